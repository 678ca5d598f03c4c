#pragma once

#include "engine/policies/network/buffer.h"

namespace hm {

/// Says so if a fed class can never be matched again because a loop has too little of an intermediate class.
/// Empty otherwise.
std::string findDeadlock(const RunBuffer& buffer);

} // namespace hm
