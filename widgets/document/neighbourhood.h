#pragma once

#include "widgets/document/document.h"

namespace hm {

/// Past this many, a class's hyperedges would make another thicket.
inline constexpr int mostNeighbouringHyperedges = 24;

/// A hyperedge with its classes, or a class with its hyperedges and their classes, laid out afresh. The parts keep
/// their ids. Nothing if the model has no such class or hyperedge.
std::optional<Snapshot> neighbourhoodOf(const Snapshot& whole, Id centre);

} // namespace hm
