#pragma once

#include "engine/analysis/ranges.h"
#include "engine/presentation/figures/figure.h"
#include "engine/requests/study.h"

// Figures of analyses, experiments and sources.
namespace hm {

/// An unbounded region is cut off outside the view, which reaches a little past every corner and the present rates.
Figure regionFigure(const Model& model, const Problem& problem, int first, int second, const Region& region);

/// What the figure of one run can show: queues, stacked, multiples, heat, distribution, tail, rates, path or waits.
/// That needs its history. Any other study gets the figure of its own view, whatever the `kind`.
Figure studyFigure(const StudyResult& result, std::string_view kind = "queues");

/// Of a study of several runs: ranked bars, curves or a heat map, by how many numbers vary.
Figure studyFigure(const StudyResult& result, const StudyView& view);

/// The amounts that one source has brought, over the time of some thirty batches.
Figure samplePathFigure(const Model& model, const Problem& problem, int source);

} // namespace hm
