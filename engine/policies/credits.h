#pragma once

#include "engine/policies/network/buffer.h"

#include <deque>

namespace hm {

/// Carries types out in instalments. Each adds a fraction of a matching to the credit of its hyperedges, and a
/// hyperedge fires whenever its credit has reached 1 and its items are there.
class Credits {
public:
    explicit Credits(const Network& network) : credits_(network.edges.size()), listed_(credits_.size()) {}

    void grant(std::span<const StepRecord::Matching> counts, double times) {
        for (const auto& [e, share] : counts) {
            credits_[e] += share * times;
            listIfDue(e);
        }
    }

    /// Makes the matchings that are due, now that these items have come.
    [[gnu::noinline]] void spend(Buffer& buffer, std::span<const Amount> arrived);

private:
    /// Sums of fractions such as thirds fall just short of a whole.
    static constexpr double rounding = 1e-9;

    void listIfDue(int e) {
        if (credits_[e] + rounding < 1 || listed_[e]) return;
        listed_[e] = true;
        due_.push_back(e);
    }
    void listUsesOf(const Network& network, std::span<const Amount> risen);

    std::vector<double> credits_;
    /// The hyperedges with credit that may have become possible.
    std::deque<int> due_;
    std::vector<bool> listed_;
};

} // namespace hm
