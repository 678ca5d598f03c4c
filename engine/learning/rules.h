#pragma once

#include "engine/learning/training.h"

namespace hm {

/// For each hyperedge that has arcs, its name and when these prices match it, such as "only when the queue of board
/// is over 33". A rule ends in a star if it takes other queues at their usual lengths.
std::vector<std::pair<std::string, std::string>> rulesOf(const Network& network, const Curves& curves,
                                                         Objective objective);

} // namespace hm
