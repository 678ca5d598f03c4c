#pragma once

#include "engine/requests/study.h"

// Which of an experiment's options go to which of its policies.
namespace hm {

/// Null if no policy has the option.
const PolicyInfo* ownerOf(const Experiment& experiment, const std::string& option);

/// An option that is addressed to a policy goes to that one. Any other is meant for the policy of `experiment.run`, or
/// else for the first that has it, and goes to those that mean the same by it. One that is meant for none is left
/// in, to be refused by name.
RunSettings settingsFor(const Experiment& experiment, const PolicyChoice& policy);

/// A sentence for each option that a policy has, but is not given because it means something else there.
Strings optionsWithheld(const Experiment& experiment);

} // namespace hm
