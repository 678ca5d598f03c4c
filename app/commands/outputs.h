#pragma once

#include "app/commands/console.h"

namespace hm::commands {

/// Before any work is done, refuses an output that would replace an input or another output, or cannot be written.
void checkOutputs(const Console& console);

} // namespace hm::commands
