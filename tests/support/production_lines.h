#pragma once

#include "engine/base/random.h"
#include "engine/model/problem.h"

namespace hm::testing {

/// A production line such as a user might bring: stages with yields and other ways to make a part, by-products,
/// rework, carriers that go round, reorders, batches and flows. Its rates run every hyperedge, and its carriers have
/// the stock for at least one way round, so nearly all are stabilisable.
Model randomLine(Random& random, int mostStages = 6);

/// Takes a line through the analysis and every stable policy. Returns what went wrong, a sentence each.
Strings faultsOnLine(const Model& line, std::int64_t steps);

/// Parts make modules, and modules fill orders. Spare parts are returned. Each order uses 6 parts, one each of 6 kinds,
/// and each kind serves 3 orders; so at rate 4 a part has a quarter to spare, and "part 3", at 3.2, a sixteenth.
Model factoryOf(int orders);

} // namespace hm::testing
