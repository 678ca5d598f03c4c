#pragma once

#include "engine/model/problem.h"

// What a plain drawing, which another tool makes, shows of a hyperedge.
namespace hm {

struct SketchedArc {
    enum class Way : char { Taken, Made, Held };
    int item = 0;
    Way way = Way::Taken;
    /// The amount unless that is 1, and its chance unless that is certain.
    std::string label;
};

std::vector<SketchedArc> sketchedArcs(const Problem& problem, int e);

/// "after 2 days", or empty if it takes no time.
std::string durationCaption(const Problem& problem, int e);

} // namespace hm
