#include "engine/policies/level_watch.h"

namespace hm {

bool LevelWatch::reached(const Buffer& buffer, bool strictly) {
    for (; !suspects_.empty(); suspects_.pop_back()) {
        const int v = suspects_.back();
        const double tolerance = buffer.network().items[v].tolerance;
        if (buffer.levels()[v] >= level_ + (strictly ? tolerance : -tolerance)) return true;
        listed_[v] = false;
    }
    return false;
}

} // namespace hm
