#pragma once

#include "engine/base/text.h"

// A model's notes can work the window, through links such as [Do it](<do:set c=7; play>).
namespace hm {

inline constexpr std::string_view stepScheme = "do:";

struct Instruction {
    std::string verb;
    /// The rest, up to any "=".
    std::string subject;
    /// What follows the last "=".
    std::string value;
    bool operator==(const Instruction&) const = default;
};

/// Of a link's target, with or without its scheme.
std::vector<Instruction> instructionsIn(std::string_view step);

/// The speed and the page that a line such as "[start]: <do:speed 20; page Race>" asks for. Nothing else may happen
/// just because a file was opened.
std::vector<Instruction> openingInstructions(std::string_view notes);

} // namespace hm
