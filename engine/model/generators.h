#pragma once

#include "engine/model/model.h"

namespace hm {

/// A family of models made from a few whole numbers.
struct ModelGenerator {
    struct Setting {
        std::string name;
        int value;
        int least;
        int most;
    };
    std::string name;
    std::vector<Setting> settings;
    Model (*build)(const std::vector<int>& values);
};

const std::vector<ModelGenerator>& modelGenerators();

/// The model, without positions. Its rates are those that use every hyperedge equally.
Model generate(std::string_view name, const std::vector<int>& values);

} // namespace hm
