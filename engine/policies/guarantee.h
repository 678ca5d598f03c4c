#pragma once

#include "engine/requests/policies.h"

namespace hm {

/// What is known of this policy on this model, whose verdict without losses is given.
Guarantee guaranteeOn(const Problem& problem, const Verdict& verdict, const PolicyInfo& policy,
                      const OptionValues& options);

} // namespace hm
