#pragma once

#include "engine/policies/policy_setup.h"

namespace hm {

// One for each file in this folder that holds a policy.
PolicyInfo maxweightPolicy();
PolicyInfo reassignPolicy();
PolicyInfo randomisedPolicy();
PolicyInfo virtualQueuePolicy();
PolicyInfo projectionPolicy();
PolicyInfo plannerPolicy();
PolicyInfo optimalPolicy();
PolicyInfo longestPolicy();
PolicyInfo fcfmPolicy();
PolicyInfo priorityPolicy();
PolicyInfo randomEdgePolicy();
PolicyInfo randomItemPolicy();
PolicyInfo epsilonFilterPolicy();
PolicyInfo constantRegretPolicy();
PolicyInfo pricesPolicy();
PolicyInfo matchRunPolicy();
PolicyInfo customPolicy();

} // namespace hm
