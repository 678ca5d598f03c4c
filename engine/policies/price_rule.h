#pragma once

#include "engine/policies/candidates.h"
#include "engine/policies/policy.h"
#include "engine/policies/price_gains.h"

namespace hm {

/// Makes the possible matching that gains most at the given prices, while one gains. That alone need not be stable.
/// After a step none gains, so only the hyperedges of the classes that have changed since need a look.
class PriceRule final : public Copyable<PriceRule> {
public:
    PriceRule(const Network& network, const std::vector<PriceCurve>& curves, Objective objective);

    void act(Buffer& buffer, std::span<const Amount> arrived) override;
    void itemsLeft(const Buffer&, const Departure& gone) override { fallen_.push_back(gone.item); }
    [[nodiscard]] bool looksOnlyAtQueues() const override { return true; }
    bool resume(Buffer&) override { return lookAtAll_ = true; }

    /// Whether it has made a product that took a queue past its limit, since this was last asked.
    bool takeOverflow() { return std::exchange(overflowed_, false); }
    /// In the run's unit.
    [[nodiscard]] double limit(int item) const { return limits_[item]; }

private:
    void lookAt(const Buffer& buffer, int item, bool rose);
    /// How many of this hyperedge can be made in a row, each with a gain.
    [[nodiscard]] double timesGaining(const Buffer& buffer, int e) const;
    [[nodiscard, gnu::noinline]] bool betterIsFlowingIn(const Buffer& buffer, int e, double gain) const;
    [[gnu::noinline]] void matchWhileGaining(Buffer& buffer);

    std::shared_ptr<const PriceGains> gains_;
    std::vector<double> limits_;
    /// By hyperedge. Where batches are huge, two stages that feed each other would else take turns one item at a time.
    std::vector<double> leastStrides_;
    /// By class, whether it flows in steadily and is never lost. Empty if none does.
    std::vector<bool> flowing_;
    Candidates candidates_;
    std::vector<int> fallen_;
    bool lookAtAll_ = true;
    bool overflowed_ = false;
};

} // namespace hm
