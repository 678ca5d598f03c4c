#pragma once

#include "engine/analysis/ranges.h"
#include "engine/analysis/verdict.h"
#include "engine/presentation/figures/figure.h"
#include "engine/requests/solve.h"
#include "engine/results/history.h"

namespace hm {

/// "Triangle · longest (beta=2) · seed 1".
std::string provenanceOf(const Model& model, const RunSettings& settings);

/// More curves than this cannot be told apart, so only the longest queues are drawn.
inline constexpr int mostCurves = 10;

/// The indices of the `most` largest values, in rising order.
std::vector<int> largest(const std::vector<double>& values, int most);

/// The same for values by class. A resource is no queue, and is left out.
std::vector<int> longestQueues(const Model& model, const std::vector<double>& values, int most);
/// How many classes are no resources.
int queuesIn(const Model& model);

/// If `tail`, the probability of more than each length, else of each length.
Series distributionOf(const std::vector<Bar>& bars, bool tail, std::string name, std::string colour);
/// With the `exact` one over it, if there is one.
Figure distributionFigure(const Model& model, const RunView& run, bool tail, bool logScale,
                          const Stationary::Answer* exact = nullptr);
/// The share of each class that was served within each time, and in the legend within `within`.
Figure waitsFigure(const Model& model, const RunView& run, std::optional<double> within);
/// The prediction is shown only if its ranges are known, since one solution among many would mislead, and only if
/// nothing is lost, since it is for matching everything.
Figure matchingRateFigure(const Model& model, const RunView& run, const Verdict* predicted,
                          const std::optional<std::vector<Interval>>& ranges);
Figure pathFigure(const Model& model, const RunView& run, int first, int second);

} // namespace hm
