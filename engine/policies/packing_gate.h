#pragma once

#include "engine/analysis/packings.h"
#include "engine/policies/network/buffer.h"

namespace hm {

/// Keeps small jobs from passing a large one for ever, in a pool whose matchings hold different amounts. It aims at one
/// packing. While a job of that packing waits for room, no other may start, so the old packing drains.
class PackingGate {
public:
    /// What a kind of matching has to do.
    struct Demand {
        double running = 0;
        /// The commitments that lack only resources, and how long ago the oldest of them was made.
        double ready = 0;
        double age = 0;
    };

    PackingGate(const Problem& problem, const Pool& pool);

    [[nodiscard]] const Pool& pool() const { return *pool_; }
    /// By kind.
    void review(std::vector<Demand> demands, double now);
    /// How many more of a kind may start.
    [[nodiscard]] double room(int kind) const;

private:
    std::shared_ptr<const Pool> pool_;
    /// By packing and then by kind.
    std::shared_ptr<const std::vector<std::vector<double>>> packings_;
    double longestDuration_ = 0;
    std::vector<Demand> demands_;
    int aim_ = 0;
    double aimedAt_ = 0;
};

} // namespace hm
