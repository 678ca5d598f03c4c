#pragma once

#include "engine/analysis/packings.h"
#include "engine/policies/network/buffer.h"

namespace hm {

/// Keeps small jobs from passing a large one for ever, in a pool whose matchings hold different amounts. It aims at one
/// packing. While a job of that packing waits for room, no other may start, so the old packing drains.
class PackingGate {
public:
    /// What one hyperedge has to do.
    struct Demand {
        int kind = 0;
        double meanDuration = 0;
        double running = 0;
        /// The commitments that lack only resources, and how long ago the oldest of them was made.
        double ready = 0;
        double age = 0;
    };

    PackingGate(const Problem& problem, const Pool& pool);

    [[nodiscard]] const Pool& pool() const { return *pool_; }
    void review(std::span<Demand> demands, double now);
    /// How many more of a kind may start.
    [[nodiscard]] double room(int kind) const;

private:
    struct Kind {
        double running = 0;
        double ready = 0;
        /// When the aim was taken: the places that it filled, and what they were worth.
        double filled = 0;
        double worth = 0;
    };

    /// Whether the aim has lost much of the work for which it was taken.
    [[nodiscard]] bool hasRunDry() const;
    void takeAim(std::span<Demand> demands, double stretch, double leadNeeded, double now);

    std::shared_ptr<const Pool> pool_;
    /// By packing and then by kind.
    std::shared_ptr<const std::vector<std::vector<double>>> packings_;
    double longestDuration_ = 0;
    std::vector<Kind> kinds_;
    int aim_ = 0;
    double aimedAt_ = -std::numeric_limits<double>::infinity();
};

} // namespace hm
