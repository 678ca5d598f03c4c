#pragma once

#include "engine/analysis/supports.h"
#include "engine/analysis/verdict.h"

namespace hm {

/// Up to this many supports are enumerated, one linear program each.
inline constexpr int supportBudget = 6000;

struct SupportCondition {
    bool holds = false;
    /// Whether the supports were enumerated, without looking at Condition 3; else witnesses were constructed.
    bool enumerated = false;
    int supportsChecked = 0;
    std::optional<Support> violation;
};

struct IncidenceCondition {
    bool holds = false;
    int rank = 0;
    std::optional<Vector> positiveSolution;
};

struct Conditions {
    SupportCondition online;
    SupportCondition general;
    IncidenceCondition incidence;
};

/// Every support that the condition must be judged on, if there are at most `budget`.
std::optional<std::vector<Support>> allSupports(const Problem& problem, Condition condition, int budget);

/// The three conditions, each by its own method, for non-negative weights with every class fed.
Conditions evaluateConditions(const Problem& problem, const Stop& stop = {}, int budget = supportBudget);

} // namespace hm
