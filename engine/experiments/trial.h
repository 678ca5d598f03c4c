#pragma once

#include "engine/requests/analyse.h"

namespace hm {

/// Runs the user's policy and a few good ones for a bounded number of steps, on a fixed seed, until one of them
/// settles.
Trial runTrial(const Facts& facts, const Stop& stop = {}, const RunChoice& own = {});

} // namespace hm
