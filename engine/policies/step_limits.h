#pragma once

#include "engine/network/buffer.h"

namespace hm {

// What keeps a step short, whatever arrives.

/// Past this many choices in one step, the rest wait for the next, so that every step ends.
constexpr int mostChoices = 1000000;

/// How many of `times` contested matchings to make before choosing again. Up to 32 the rule is followed one
/// matching at a time; a larger batch goes in sixteenths, so that 10⁹ items take a few hundred choices.
inline double strideOf(double times) {
    return times <= 32 ? 1 : wholePart(times / 16);
}

/// How often to fire a hyperedge that consumes nothing: just enough for the hyperedges that lack only such supplies.
double timesWanted(const Buffer& buffer, int e);

} // namespace hm
