#pragma once

#include "engine/simulation/simulation.h"

namespace hm {

/// Takes so many steps, and returns the classes whose queues clearly gained in proportion to time. A queue that
/// wanders or is slowly filling does not count, and nor does one that can lose items.
std::vector<int> runAndFindGrowth(Simulation& simulation, std::int64_t steps, const Stop& stop = {});

} // namespace hm
