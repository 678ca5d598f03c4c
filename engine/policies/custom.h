#pragma once

#include "engine/policies/policy.h"

namespace hm {

/// The policy custom, with these formulas in place of the network's own.
std::unique_ptr<Policy> customWith(const std::map<int, EdgeFormulas>& formulas, const Network& network);

} // namespace hm
