#pragma once

#include "engine/formats/petri/net.h"

#include <set>

// In a net, tokens stay in their places until a transition fires, so that another can take them first. A matching takes
// them at its start, and is never interrupted. This finds where the two agree.
namespace hm::petri {

/// One or more transitions that act as one hyperedge, or as a source. What it produces, it produces in any case.
struct Step : Transition {
    struct Branch {
        std::string name;
        Rational chance;
        Tokens produced;
    };
    std::vector<Branch> branches;
};

struct Steps {
    std::vector<Step> list;
    /// Places that only marked how far a step had got.
    std::set<int> innerPlaces;
};

/// Each capacity adds a place to the net, which holds the free places. Throws InputError for a race.
Steps stepsOf(Net& net);

/// Removes from both what they share, and returns that.
Tokens takeShared(Tokens& first, Tokens& second);

} // namespace hm::petri
