#pragma once

#include "engine/model/model.h"

#include <array>

namespace hm {

/// After Okabe and Ito's and Paul Tol's sets: told apart with any common colour blindness, on white or on black.
inline std::string paletteColour(int index) {
    static constexpr std::array colours{"#1f83c4", "#e69f00", "#009e73", "#d55e00", "#cc79a7",
                                        "#56b4e9", "#999933", "#8c6bd0", "#aa4499", "#44aa99"};
    return colours[static_cast<std::size_t>(index) % colours.size()];
}

/// A class has one colour everywhere.
inline std::string classColour(const Model& model, int index) {
    return model.classes[index].colour.empty() ? paletteColour(index) : model.classes[index].colour;
}

} // namespace hm
