#pragma once

#include "engine/analysis/verdict.h"
#include "engine/figures/figure.h"
#include "engine/simulation/history.h"

namespace hm {

/// What a run has shown so far.
struct RunView {
    RunSettings settings;
    History history;
    RunResult result;
    bool hasPotential = false;
};

/// Runs to the end, keeping a history for plots.
RunView watchRun(Simulation& simulation, const Stop& stop = {}, const std::function<void(double)>& progress = {},
                 const Simulation::Observer& observer = {});

/// "Triangle · longest (beta=2) · seed 1".
std::string provenanceOf(const Model& model, const RunSettings& settings);

struct QueuePlotOptions {
    bool sliding = false;
    bool withPotential = false;
    /// For an overloaded model, the predicted slope of the total.
    std::optional<double> growthRate;
    std::vector<Marker> markers;
};

/// The least slope that the total can have; nothing unless the model is overloaded.
inline std::optional<double> predictedSlope(const Verdict& verdict) {
    return verdict.solvable() ? std::nullopt : std::optional(toDouble(verdict.growthRate));
}

Figure queueFigure(const Model& model, const RunView& run, const QueuePlotOptions& options);
/// The total queue of each run.
Figure raceFigure(const Model& model, const std::vector<const RunView*>& runs, const QueuePlotOptions& options);
/// If `tail`, the probability of more than each length, else of each length.
Figure distributionFigure(const Model& model, const RunView& run, bool tail, bool logScale);
Figure matchingRateFigure(const Model& model, const RunView& run, const Verdict* predicted);
Figure pathFigure(const Model& model, const RunView& run, int first, int second);

} // namespace hm
