#pragma once

#include "engine/policies/network/buffer.h"

namespace hm {

/// Tells whether any queue is at a level, looking only at the queues that have risen.
class LevelWatch {
public:
    LevelWatch(const Network& network, double level)
        : level_(level * network.inUnits(1)), listed_(network.items.size()) {
        for (const int v : network.problem.resources) ignore(v);
    }
    void noteRise(int item) {
        if (!listed_[item]) suspects_.push_back(item);
        listed_[item] = true;
    }
    /// That queue no longer counts.
    void ignore(int item) { listed_[item] = true; }
    bool reached(const Buffer& buffer, bool strictly = false);

private:
    double level_;
    std::vector<bool> listed_;
    std::vector<int> suspects_;
};

} // namespace hm
