#pragma once

#include "engine/analysis/ranges.h"

namespace hm {

/// A larger model gets its kernels, but neither the ranges nor the vertices of its matching rates.
inline constexpr int mostEdgesForRanges = 400;

/// The linear algebra of G, and the polytope of matching rates. A part that is over budget is left out.
struct Structure {
    int rank = 0;
    /// The left kernel: weighted sums of queues that no matching changes.
    Columns conserved;
    /// The right kernel: ways to trade some matchings for others.
    std::optional<Columns> trades;
    /// The classes of each connected component.
    std::vector<std::vector<int>> components;
    /// By hyperedge. Left out too if the model is overloaded.
    std::optional<std::vector<Interval>> matchingRanges;
    std::optional<Columns> vertices;
};

/// The rates that each hyperedge can have. Nothing if the model is overloaded, or too large.
std::optional<std::vector<Interval>> matchingRangesOf(const Problem& problem, const Stop& stop = {});

Structure findStructure(const Problem& problem, const Stop& stop = {});

struct BestReward {
    /// Per unit of time.
    Rational rate;
    Vector matchingRates;
    /// By class: what one more unit of its rate is worth.
    Vector prices;
};

/// Nothing if the model is overloaded, or if a cycle of hyperedges earns without limit.
std::optional<BestReward> bestReward(const Problem& problem, const Stop& stop = {});

} // namespace hm
