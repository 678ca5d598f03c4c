#pragma once

#include "engine/base/error.h"

namespace hm::commands {

/// An option as a message names it: alone, with a value, or with the value of one of its keys.
struct Mention {
    std::string option;
    std::string value;
    std::string key;
};

/// How a front end's user would type that.
using Spelling = std::string (*)(const Mention&);
std::string asFlag(const Mention& mention);

/// The message, with the option or the command that settles it.
std::string withFlag(const Diagnostic& diagnostic, Spelling spell = asFlag);

} // namespace hm::commands
