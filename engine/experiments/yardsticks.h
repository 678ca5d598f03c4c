#pragma once

#include "engine/experiments/experiments.h"
#include "engine/stationary/stationary.h"

// The exact values that stand beside an experiment's, where they are cheap.
namespace hm {

/// Whether the least cost is something to measure these runs against. It is not if it may be got by losing items for
/// free.
bool optimumApplies(const Problem& problem, const RunSettings& settings);

/// Nothing if it does not apply, or is not cheap.
std::optional<Stationary::Answer> cheapOptimum(const Problem& problem, const RunSettings& settings,
                                               const Stop& stop = {});

/// As a share of the optimum. Nothing if the outcome has not settled.
std::optional<Estimate> aboveOptimum(const Outcome& outcome, const std::optional<Stationary::Answer>& optimum);

struct ExactCurve {
    std::string policy;
    /// By the value that is swept.
    std::map<double, Stationary::Answer> answers;
};

/// For each policy of the experiment that has one, and for `optimal`. When stopped, it returns what it has.
std::vector<ExactCurve> exactCurves(const Model& model, const Sweep& sweep, const Experiment& experiment,
                                    const Stop& stop = {});

} // namespace hm
