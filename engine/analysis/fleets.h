#pragma once

#include "engine/model/problem.h"

// A fleet is items that go round and never arrive, such as cars or kanban cards. It is given by weights y ≥ 0 on the
// classes, such that no matching raises y·Z, however it ends.
namespace hm {

/// Those from which all others are sums, with no resource among them. Nothing if they are over budget.
std::optional<Columns> fleetsOf(const Problem& problem, const Stop& stop);

/// Why having time to spare may not be enough to keep the hyperedges with these rates going; empty if it is enough.
std::string doubtAboutStock(const Problem& problem, const Columns& fleets, const Vector& matchingRates);

/// What must be there for a matching to start.
SparseVector needsOf(const Problem& problem, int e);

} // namespace hm
