#pragma once

#include "engine/base/error.h"
#include "engine/base/text.h"

#include <optional>

namespace hm {

/// An XML element. Names are in lower case, without their namespace.
struct Element {
    std::string name;
    int line = 0;
    std::vector<std::pair<std::string, std::string>> attributes;
    std::string text;
    std::vector<Element> children;

    /// Empty if it is not there.
    [[nodiscard]] std::string attribute(std::string_view key) const;
    /// The first of that name, or null.
    [[nodiscard]] const Element* child(std::string_view childName) const;
};

/// Throws InputError. Entities are never fetched, and a file that declares its own is refused.
Element parseXml(std::string_view bytes);

} // namespace hm
