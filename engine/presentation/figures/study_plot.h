#pragma once

#include "engine/presentation/figures/figure.h"
#include "engine/requests/study.h"

// What the figures of a study of several runs share.
namespace hm {

/// The keys that a measure stands for: itself or, if it is of all the classes or hyperedges, those where it is
/// greatest.
struct MeasuresShown {
    MeasuresShown(const StudyResult& result, const std::string& measure, int most);

    Strings keys;
    /// How many there were to choose from.
    int all = 1;
};

/// With a log scale for the values if the largest would flatten the rest, and with a caption.
Figure finished(Figure figure, const StudyResult& result);

/// A performance that has not settled gets no error bar.
void addEstimate(Series& series, double x, const Estimate& estimate, const Performance& performance);

// One for each kind of study.

/// Nothing varies but the policies and the scenarios.
Figure rankingFigure(const StudyResult& result, const StudyView& view);
Figure curvesFigure(const StudyResult& result, const StudyView& view);
Figure gridFigure(const StudyResult& result, const StudyView& view);
/// One measure against another.
Figure tradeOffFigure(const StudyResult& result, const StudyView& view);

} // namespace hm
