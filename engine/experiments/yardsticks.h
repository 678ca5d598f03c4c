#pragma once

#include "engine/experiments/experiments.h"

namespace hm {

/// Whether the least cost is something to measure these runs against. It is not if it may be got by losing items for
/// free.
bool optimumApplies(const Problem& problem, const RunSettings& settings);

/// Nothing if it does not apply, or is not cheap.
std::optional<Stationary::Answer> cheapOptimum(const Facts& facts, const RunSettings& settings, const Stop& stop = {});

/// For each policy of the experiment that has one, and for `optimal`. When stopped, it returns what it has.
std::vector<ExactCurve> exactCurves(const Model& model, const Sweep& sweep, const Experiment& experiment,
                                    const Stop& stop = {});

} // namespace hm
