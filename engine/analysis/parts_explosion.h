#pragma once

#include "engine/analysis/matching_type.h"

namespace hm {

/// For a plain bill of materials, a type for each hyperedge that produces nothing: that hyperedge, and all that goes
/// into it. These are the extreme types, and every other is a mix of them. They have no firing order yet.
///
/// Nothing for any other model. A bill is plain if each intermediate class has one hyperedge that makes it and nothing
/// else, no fed class is made, and there is no loop.
std::optional<MatchingTypes> explodedTypes(const Problem& problem);

} // namespace hm
