#pragma once

#include "engine/simulation/learning/scorer.h"

namespace hm {

/// A run of the policy custom that has not started, with other values for some parameters of its formulas.
Simulation withParameters(Simulation run, const std::map<std::string, Rational>& values);

/// Searches for the best values of the problem's tunable parameters, one at a time, on `runs` seeds from `seed` on.
/// Returns those that should change. It finds a local optimum, which need not be the best of all.
std::map<std::string, Rational> tuneParameters(const Simulation& custom, const Scorer& scorer, std::uint64_t seed,
                                               int runs, std::int64_t steps, const Stop& stop);

} // namespace hm
