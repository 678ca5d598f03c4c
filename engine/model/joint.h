#pragma once

#include "engine/model/problem.h"

namespace hm {

/// The joint distribution of two classes' batch sizes, as the rate of each pair of sizes. In a model it is one
/// source for each pair.
using JointRates = std::map<std::pair<int, int>, Rational>;

/// Sizes run from 0 to one less than this.
inline constexpr int jointSizes = 9;

/// From the unnamed batch sources that bring fixed whole amounts of these classes and no others.
JointRates jointRates(const Model& model, const Problem& problem, Id first, Id second);

/// What the other batch sources add to each pair of sizes, with sizes rounded to whole numbers. Larger sizes are left
/// out.
std::map<std::pair<int, int>, double> otherJointRates(const Model& model, const Problem& problem, Id first, Id second);

/// Replaces those sources.
void setJointRates(Model& model, Id first, Id second, const JointRates& rates);

} // namespace hm
