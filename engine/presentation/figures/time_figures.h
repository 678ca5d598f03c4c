#pragma once

#include "engine/presentation/figures/figure.h"
#include "engine/requests/study.h"

// Figures for rates that follow the clock, and for finite horizons.
namespace hm {

/// Shades the stretches in which some source is above its long-run rate, if they are few enough to see.
void shadeRushes(Figure& figure, const Problem& problem);

enum class FoldedMeasure : char { Queue, Wait, Losses };

/// By hour of the day where the model's unit allows, unless the `wholePeriod` is wanted. Throws InputError if the run
/// has not folded its measures.
Figure foldedFigure(const Model& model, const Problem& problem, const RunView& run, FoldedMeasure measure,
                    bool wholePeriod = false);

/// One measure against time, for each policy and scenario.
Figure horizonFigure(const StudyResult& result, const StudyView& view);

} // namespace hm
