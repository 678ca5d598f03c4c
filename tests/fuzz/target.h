#pragma once

#include "engine/formats/formats.h"

#include <cstdint>

namespace hm::fuzz {

inline std::string_view textOf(const std::uint8_t* data, std::size_t size) {
    return {reinterpret_cast<const char*>(data), size};
}

/// A reader may refuse its input with InputError. What it accepts must be saved and read again without loss.
/// Returns the model, if there is one.
template <class Read>
std::optional<Model> readAndSave(const Read& read) {
    std::optional<Model> model;
    try {
        model = read().model;
    } catch (const InputError&) {
        return std::nullopt;
    }
    const std::string saved = writeHmatch(*model);
    ensure(writeHmatch(readHmatch(saved).model) == saved, "a saved model comes back");
    return model;
}

} // namespace hm::fuzz
