#pragma once

#include "engine/base/random.h"

#include <vector>

namespace hm {

/// Stands in for random numbers. Work that is done again after each `next` meets every outcome of its draws in
/// turn.
class Branches {
public:
    int pick(int size) {
        if (negligible()) return below(random_, size);
        chance_ /= size;
        return draw(size);
    }
    bool happens(double chance) {
        if (chance <= 0 || chance >= 1) return chance >= 1;
        if (negligible()) return uniform(random_) < chance;
        const bool happened = draw(2) == 0;
        chance_ *= happened ? chance : 1 - chance;
        return happened;
    }

    /// Of the draws since the last `next`.
    [[nodiscard]] double chance() const { return chance_; }

    /// False once all have been met, when it is ready for other work.
    bool next() {
        while (!draws_.empty() && ++draws_.back().outcome == draws_.back().outcomes) draws_.pop_back();
        made_ = 0;
        chance_ = 1;
        return !draws_.empty();
    }

private:
    struct Draw {
        int outcome;
        int outcomes;
    };
    /// A matching that is tried until it works has no last outcome. So past this, one is drawn to stand for them all.
    [[nodiscard]] bool negligible() const { return chance_ < 1e-13; }
    int draw(int outcomes) {
        if (made_ == draws_.size()) draws_.push_back({0, outcomes});
        return draws_[made_++].outcome;
    }

    std::vector<Draw> draws_;
    std::size_t made_ = 0;
    double chance_ = 1;
    Random random_;
};

} // namespace hm
