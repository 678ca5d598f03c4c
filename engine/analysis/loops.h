#pragma once

#include "engine/model/problem.h"

#include <functional>

namespace hm {

/// Classes that can all be turned into each other, and the hyperedges that do it. Both lists rise.
struct Loop {
    std::vector<int> classes;
    std::vector<int> edges;

    [[nodiscard]] bool holds(int item) const { return std::ranges::binary_search(classes, item); }
};

std::vector<Loop> loopsOf(const Problem& problem);

/// The loops through an intermediate class that a policy can jam if it fires their hyperedges one by one: by starting
/// what the stock cannot finish, or by shipping the stock.
std::vector<Loop> loopsThatCanJam(const Problem& problem, const Stop& stop = {});

/// By hyperedge: whether each input is in `present`, or is made by another such hyperedge. With `selfStarting`, a loop
/// counts as making its own inputs.
std::vector<bool> liveEdges(const Problem& problem, const std::function<bool(const Entry& input)>& present,
                            bool selfStarting);

} // namespace hm
