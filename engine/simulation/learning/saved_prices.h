#pragma once

#include "engine/simulation/learning/training.h"

namespace hm {

/// Of all that learnt prices depend on. Names are no part of it.
std::string digestOf(const Problem& problem, Objective objective, double effort, const std::optional<Rational>& review);

/// Nothing unless the text is sound, and holds prices with this digest for so many classes.
std::optional<Curves> savedCurves(const std::string& text, const std::string& digest, int classes);

} // namespace hm
