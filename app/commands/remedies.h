#pragma once

#include "engine/base/error.h"

namespace hm::cli {

/// The message, with the flag or the command that settles it.
std::string withFlag(const Diagnostic& diagnostic);

} // namespace hm::cli
