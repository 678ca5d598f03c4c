#pragma once

#include "engine/analysis/judgement.h"
#include "engine/base/report.h"

// An analysis in sentences and tables.
namespace hm {

/// "a in ab", for a pair (class, hyperedge).
std::string pairName(const Problem& reduced, std::pair<int, int> pair);

struct ConditionSummary {
    std::string title;
    std::string statement;
    /// Nothing while it is being worked out, or if it cannot be evaluated.
    std::optional<bool> holds;
    std::string evidence;
};

/// What the conditions leave out of a model with processes; empty for any other.
std::string scopeOfConditions(const Analysis& analysis);

std::vector<ConditionSummary> summariseConditions(const Analysis& analysis);

Section verdictSection(const Problem& problem, const Analysis& analysis);
Report ratesReport(const Problem& problem, const Analysis& analysis);
Report structureReport(const Problem& problem, const Analysis& analysis);
/// The assignment rates and drifts on a support of the reduced hypergraph, or why there are none.
Section supportSection(const Reduction& reduction, const Support& support, Condition condition,
                       const SupportAnswer& answer);
Section regionSection(const Problem& problem, int first, int second, const Region& region);
/// Everything that has been worked out.
Report fullReport(const Problem& problem, const Analysis& analysis);

} // namespace hm
