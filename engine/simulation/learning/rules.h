#pragma once

#include "engine/simulation/learning/training.h"

namespace hm {

/// Fills in the rules and the preferences that follow from the list's curves. A rule is such as "only when the queue of
/// board is over 33", and ends in a star if it takes other queues at their usual lengths.
void putIntoWords(PriceList& list, const Network& network, Objective objective);

} // namespace hm
