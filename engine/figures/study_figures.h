#pragma once

#include "engine/analysis/ranges.h"
#include "engine/experiments/yardsticks.h"
#include "engine/figures/figure.h"

// Figures of analyses, experiments and sources.
namespace hm {

/// An unbounded region is cut off outside the view, which reaches a little past every corner and the present rates.
Figure regionFigure(const Model& model, const Problem& problem, int first, int second, const Region& region);

/// With losses, each policy is a point: what it holds against what it loses.
Figure comparisonFigure(const Model& model, const Experiment& experiment, const std::vector<Outcome>& outcomes,
                        const std::optional<Stationary::Answer>& optimum = {});

/// The stability boundary is marked.
Figure sweepFigure(const Model& model, const Sweep& sweep, const Experiment& experiment,
                   const std::vector<SweepRow>& rows, const SolvableStretches& solvable,
                   const std::vector<ExactCurve>& exact = {});

/// The amounts that one source has brought, over the time of some thirty batches.
Figure samplePathFigure(const Model& model, const Problem& problem, int source);

} // namespace hm
