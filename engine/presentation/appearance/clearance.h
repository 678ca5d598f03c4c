#pragma once

#include "engine/model/model.h"

namespace hm {

/// Moves nodes up or down their columns, so that fewer arcs run through nodes that they do not touch. An arc that goes
/// back or skips a stage often does. A large drawing is left as it is.
void clearTheArcs(const Model& model, std::map<Id, Point>& positions);

} // namespace hm
