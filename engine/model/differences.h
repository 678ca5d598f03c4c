#pragma once

#include "engine/model/model.h"

namespace hm {

/// A sentence for each edit that could change a run. Parts are told apart by their names.
Strings editsBetween(const Model& before, const Model& after);

} // namespace hm
