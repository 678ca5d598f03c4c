#pragma once

#include "engine/model/problem.h"

namespace hm {

/// Each firing is a hyperedge, and how often it is repeated.
using FiringOrder = std::vector<Entry>;

/// An order for these whole counts in which no intermediate class runs out, starting from `onHand`, when the fed
/// classes are in plenty. Nothing if there is none, or if a search of 20,000 states finds none.
std::optional<FiringOrder> orderWithin(const Problem& problem, const SparseVector& counts, Vector onHand,
                                       const Stop& stop);

/// By class: what must be added to `onHand` for the order never to run out.
Vector shortfallOf(const Problem& problem, const FiringOrder& order, Vector onHand);

} // namespace hm
