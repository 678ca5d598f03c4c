#pragma once

#include "engine/base/error.h"

namespace hm::commands {

/// The message, with the flag or the command that settles it.
/// A front end that writes its flags in another way gives `respell`.
std::string withFlag(const Diagnostic& diagnostic, std::string (*respell)(std::string_view) = nullptr);

} // namespace hm::commands
