#pragma once

#include "engine/analysis/supports.h"
#include "engine/analysis/verdict.h"

namespace hm {

struct RankedSupport {
    Support support;
    /// By condition: how fast its slowest pile drains, at the best rates. Nothing if no rates drain them all. With
    /// reassignment this is only a lower bound, since moving items can often make it as fast as one likes.
    std::array<std::optional<Rational>, 2> margins;
};

struct SupportRanking {
    /// The narrowest first, by their margin without reassignment.
    std::vector<RankedSupport> supports;
    /// Whether these are all the maximal supports. If not, they are those that press on the nearest walls of the
    /// stability region, and there may be narrower ones.
    bool complete = false;
};

/// For non-negative weights with every class fed. `violations` are ranked too. `show` gets the ranking as it grows.
SupportRanking rankSupports(const Problem& problem, const Verdict& verdict, std::vector<Support> violations,
                            const Stop& stop = {}, const std::function<void(const SupportRanking&)>& show = {});

} // namespace hm
