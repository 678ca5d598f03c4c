#pragma once

#include "engine/model/problem.h"

// A law of batch sizes as bars that can be dragged.
namespace hm {

struct SizeBar {
    Rational size;
    /// From 0 to 1, in proportion to its probability.
    double height = 0;
};

/// Evenly spaced sizes from near 0 to a little past the law's, so that there is room to draw. A table that does
/// not fit such a scale keeps its own values.
std::vector<SizeBar> barsOf(const Distribution& distribution);

/// The table whose weights are these heights, in hundredths.
NumberOrLaw tableOf(const std::vector<SizeBar>& bars);

} // namespace hm
