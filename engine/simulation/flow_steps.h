#pragma once

#include "engine/model/problem.h"

// A flow never stops arriving, so a policy that is to act at once must look between the batches too.
namespace hm {

/// The longest that the policy can wait between two looks, if halving that wait is to move no queue by more than about
/// 2 %. Nothing if nothing flows.
std::optional<Rational> gapForFlows(const Problem& problem);

/// About how many such steps pass before a batch comes, or a flow has brought a matching's worth. It is 1 if nothing
/// flows.
int stepsInAnEvent(const Problem& problem);

} // namespace hm
