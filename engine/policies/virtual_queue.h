#pragma once

#include "engine/policies/batch_queue.h"
#include "engine/policies/candidates.h"
#include "engine/policies/reward_seeking.h"

namespace hm {

/// Nazari and Stolyar's scheme. Matchings are committed against a virtual buffer Q that may go negative, and are
/// carried out, oldest first, once their items are there.
class VirtualQueue final : public Copyable<VirtualQueue> {
public:
    /// With `fading`, the bias grows as that power of the step, so that the queues count for less and less.
    VirtualQueue(PolicySetup& setup, const std::vector<double>& bias, std::optional<double> fading,
                 std::optional<Marks> marks = {});

    [[gnu::flatten]] void act(Buffer& buffer, std::span<const Amount> arrived) override;

    /// Commitments stand, and wait for other items. With less in Q, it may now pay to make this class.
    void itemsLeft(const Buffer& buffer, const Departure& gone) override;
    [[nodiscard]] bool looksOnlyAtQueues() const override { return false; }

    void runOnBitsets(BitsetGraph& graph) override;
    [[nodiscard]] std::size_t memory() const override;

private:
    struct OnBitsets;
    struct EdgeState {
        /// Committing gains Q·G[:,e] − threshold, plus the growing bias.
        double threshold;
        double growingBias;
        double pending;
        std::int64_t lastChosen;
    };

    /// Working stock comes out of the first arrivals, and Q never sees it.
    double setAside(int item, double amount);
    [[nodiscard]] double gain(const Network& network, int e) const;

    /// Finds the hyperedges that a rise of this class may have made worth committing, or ready to carry out.
    void lookAt(const Buffer& buffer, int item);
    void noteArrivals(Buffer& buffer, std::span<const Amount> arrived);
    bool mayCommit(const Buffer& buffer, int e);

    /// Turns the choice to the best hyperedge that puts no class into debt. Returns how often Q covers it, or 0 if
    /// there is no such hyperedge.
    double preferCovered(const Network& network, int& chosen, double& greatest) const;
    [[gnu::flatten, gnu::noinline]] void commit(Buffer& buffer);
    [[gnu::flatten, gnu::noinline]] void carryOut(Buffer& buffer);

    std::optional<Filter> filter_;
    std::optional<Marks> marks_;
    std::optional<double> fading_;
    /// What the growing bias is multiplied by at this step.
    double growth_ = 0;
    /// The classes that an overloaded model leaves over. What no commitment wants of them leaves Q at once.
    std::vector<bool> leftovers_;
    bool plain_;
    bool unbiased_;
    bool coveredFirst_ = false;
    std::vector<double> stockOwed_;
    std::vector<double> virtual_;
    std::vector<EdgeState> edges_;
    std::vector<BatchQueue> commitments_;
    Candidates toCommit_;
    Candidates toCarryOut_;
    std::int64_t step_ = 0;
    std::int64_t commitmentsMade_ = 0;
};

} // namespace hm
