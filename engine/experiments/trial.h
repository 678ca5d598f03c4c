#pragma once

#include "engine/api/analyse.h"

namespace hm {

/// Runs a few good policies for a bounded number of steps, on a fixed seed, until one of them settles.
Trial runTrial(const Facts& facts, const Stop& stop = {});

} // namespace hm
