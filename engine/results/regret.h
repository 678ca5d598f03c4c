#pragma once

#include "engine/model/problem.h"
#include "engine/results/run_result.h"

namespace hm {

/// How much more a run could have earned. Both are of the whole run, with its warm-up, and are never negative. Each is
/// nothing if a cycle of hyperedges earns without limit.
struct Regrets {
    /// With all the items that it had, matched in the best way and in fractions if need be.
    std::optional<double> hindsight;
    /// With just the items that it did match.
    std::optional<double> rematching;
    bool operator==(const Regrets&) const = default;
};

/// Each takes a linear program, unless the model has no rewards.
Regrets regretsOf(const Problem& problem, const RunResult& run, const Stop& stop = {});

} // namespace hm
