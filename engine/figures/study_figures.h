#pragma once

#include "engine/analysis/ranges.h"
#include "engine/experiments/experiments.h"
#include "engine/figures/figure.h"

// Figures of analyses, experiments and sources.
namespace hm {

/// An unbounded region is cut off outside the view, which reaches a little past every corner and the present rates.
Figure regionFigure(const Model& model, const Problem& problem, int first, int second, const Region& region);

Figure comparisonFigure(const Model& model, const Experiment& experiment, const std::vector<Outcome>& outcomes);

/// The stability boundary is marked.
Figure sweepFigure(const Model& model, const Sweep& sweep, const Experiment& experiment,
                   const std::vector<SweepRow>& rows, const SolvableStretches& solvable);

/// The amounts that one source has brought, over the time of some thirty batches.
Figure samplePathFigure(const Model& model, const Problem& problem, int source);

} // namespace hm
