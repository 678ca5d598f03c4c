#pragma once

#include "engine/policies/policy_setup.h"

namespace hm {

const std::vector<PolicyInfo>& policies();

/// Throws InputError for a name that is not a policy's.
const PolicyInfo& policyNamed(std::string_view name);

/// "stable wherever possible", and so on.
std::string guaranteeText(Guarantee guarantee);

/// "longest: Longest queues first".
std::string labelOf(const PolicyInfo& info);
/// A heading for the policies that have this guarantee. They stand together in `policies()`.
std::string groupTitle(Guarantee guarantee);

/// The description, and whether it is stable.
std::string summaryOf(const PolicyInfo& info);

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

/// What a comparison starts with. On a large model it leaves out `projection`, which could take hours.
Strings usualPolicies(const Problem& problem);

} // namespace hm
