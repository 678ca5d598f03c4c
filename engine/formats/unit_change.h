#pragma once

#include "engine/model/model.h"

namespace hm {

/// Gives the model another unit of time. If it had one, every rate, cost and length of time is converted, in its
/// scenarios and studies too, so that it stands for the same system. Throws InputError.
void convertToUnit(Model& model, const std::string& unit);

} // namespace hm
