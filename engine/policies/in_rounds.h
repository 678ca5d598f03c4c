#pragma once

#include "engine/analysis/rounds.h"
#include "engine/policies/policy_setup.h"

namespace hm {

/// Runs a policy on the rounds of a model whose loops could jam. The policy has a buffer of its own, in which it
/// never sees the working stock, and each matching that it makes there is carried out as a whole round.
class InRounds final : public Copyable<InRounds> {
public:
    /// `inner` sets the policy up on the plan's problem.
    InRounds(const Network& network, const RoundPlan& plan, PolicySetup& inner);

    void act(Buffer& buffer, std::span<const Amount> arrived) override;
    void itemsLeft(const Buffer& buffer, const Departure& gone) override;
    [[nodiscard]] bool looksOnlyAtQueues() const override { return memoryless_ && policy_->looksOnlyAtQueues(); }
    bool resume(Buffer& buffer) override;
    [[nodiscard]] std::size_t memory() const override { return policy_->memory(); }
    [[nodiscard]] std::size_t cacheSize() const override { return policy_->cacheSize(); }
    [[nodiscard]] std::optional<double> potential() const override { return policy_->potential(); }
    [[nodiscard]] std::vector<Pile> piles(const Network& network) const override;
    [[nodiscard]] std::shared_ptr<const PriceList> prices() const override { return policy_->prices(); }
    [[nodiscard]] std::string caveat() const override { return policy_->caveat(); }
    [[nodiscard]] bool stale() const override { return policy_->stale(); }
    bool followRates(const Problem& problem, const Stop& stop) override;

private:
    using Order = std::vector<StepRecord::Matching>;

    bool start(Buffer& buffer);
    void letPolicyAct(Buffer& buffer, std::span<const Amount> arrived);

    /// It runs the inner policy, and passes on the states that a solver puts it in.
    struct InnerBuffer : RunBuffer {
        using Buffer::setLevel;
        using RunBuffer::RunBuffer;
    };
    InnerBuffer seen_;
    PolicyHolder policy_;
    std::vector<Order> orders_;
    Order primer_;
    std::vector<double> neededToStart_;
    std::vector<double> stock_;
    std::string deadlock_;
    bool started_ = false;
    /// Whether the queues show if it has started.
    bool memoryless_;
    StepRecord chosen_;
};

} // namespace hm
