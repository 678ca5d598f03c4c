#pragma once

#include "engine/model/model.h"

namespace hm {

/// A model that is built into the program. Its notes are a short lesson.
struct Example {
    std::string name;
    [[nodiscard]] Model model() const;
};

/// In the order in which to teach them.
const std::vector<Example>& examples();

/// Throws InputError for a name that is not an example's.
const Example& exampleNamed(std::string_view name);

} // namespace hm
