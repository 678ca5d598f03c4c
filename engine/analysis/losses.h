#pragma once

#include "engine/analysis/structure.h"
#include "engine/analysis/verdict.h"

// What patience and capacity change. See docs/theory.md.
namespace hm {

enum class WithLosses { Bounded, Undecided, Grows };

std::string nameOf(WithLosses answer);

struct Losses {
    WithLosses answer = WithLosses::Undecided;
    /// Of the model with outlets.
    Verdict verdict;
    /// Every policy loses at least this much a unit of time. Nothing if even the outlets cannot take what is left.
    std::optional<Rational> leastRate;
    std::string explanation;
};

/// Each leaky class has an outlet in place of its patience and capacity. The outlets come last.
Problem withOutlets(Problem problem);

/// Nothing if no class is leaky.
std::optional<Losses> judgeLosses(const Problem& problem, const Stop& stop = {});

/// As `bestReward`, where a leaky class need not all be matched.
std::optional<BestReward> bestRewardWithLosses(const Problem& problem, const Stop& stop = {});

} // namespace hm
