#pragma once

#include "engine/requests/run_settings.h"

namespace hm {

/// The policies and options that are worth trying on this model, each with the rest of `base`. The first list is quick
/// to start. Those of the second must learn or solve first.
std::array<std::vector<RunSettings>, 2> entrantsFor(const Problem& problem, const RunSettings& base, double effort);

} // namespace hm
