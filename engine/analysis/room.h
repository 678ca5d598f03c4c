#pragma once

#include "engine/analysis/matching_type.h"

namespace hm {

/// Any generators prove stability, but they can leave a roomy model nearly critical, and the queues grow as one over
/// the room. This adds to stabilisable `types` until each fed rate can move at least half as far, each way, as the
/// model lets it, up to doubling it. The room is measured in doubles. The new types have no firing order yet.
void widenRoom(const Problem& problem, MatchingTypes& types, const Stop& stop = {});

/// The walls of the stability region that are met by moving one fed rate, up to doubling it or down to nothing. Each is
/// a y, found in doubles, that no hyperedge lowers. The nearest comes first.
std::vector<Vector> wallsAround(const Problem& problem, const Stop& stop = {});

} // namespace hm
