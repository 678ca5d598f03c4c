#pragma once

#include "engine/policies/policy_setup.h"

namespace hm {

/// What virtual-queue is on a model that does not act at once or, with `tau`, what planner is.
std::unique_ptr<Policy> makeDispatcher(PolicySetup& setup, std::optional<double> tau);

} // namespace hm
