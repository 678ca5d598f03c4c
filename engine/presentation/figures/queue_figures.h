#pragma once

#include "engine/presentation/figures/run_figures.h"

// The queues against time.
namespace hm {

enum class QueueView : char { Lines, Stacked, Multiples, HeatMap };

struct QueuePlotOptions {
    QueueView view = QueueView::Lines;
    bool sliding = false;
    bool withPotential = false;
    /// For an overloaded model, the predicted slope of the total.
    std::optional<double> growthRate;
    std::vector<Marker> markers;
    /// The long-run mean of the total, if it is known.
    std::optional<double> exactMean;
};

/// The least slope that the total can have; nothing unless the model is overloaded.
inline std::optional<double> predictedSlope(const Verdict& verdict) {
    return verdict.solvable() ? std::nullopt : std::optional(toDouble(verdict.growthRate));
}

Figure queueFigure(const Model& model, const RunView& run, const QueuePlotOptions& options);
/// The total queue of each run.
Figure raceFigure(const Model& model, const std::vector<const RunView*>& runs, const QueuePlotOptions& options);
} // namespace hm
