#pragma once

#include "engine/formats/parsing/xml.h"

namespace hm::petri {

/// A label in any dialect: <x><text>…, <x><value>…, <x value="…">, <x>… or the attribute x.
inline std::string label(const Element& element, std::string_view name) {
    const Element* child = element.child(name);
    if (!child) return std::string(trimmed(element.attribute(name)));
    for (const char* inner : {"text", "value"})
        if (const Element* content = child->child(inner)) return std::string(trimmed(content->text));
    const std::string value = child->attribute("value");
    return std::string(trimmed(value.empty() ? child->text : value));
}

inline const Element* toolBlock(const Element& element, std::string_view tool) {
    for (const Element& child : element.children)
        if (child.name == "toolspecific" && lowerCase(child.attribute("tool")) == tool) return &child;
    return nullptr;
}

} // namespace hm::petri
