#pragma once

#include "engine/policies/batch_queue.h"
#include "engine/policies/greedy.h"

namespace hm {

/// Makes the possible matching that takes the oldest item, and then the next oldest.
class FirstComeFirstMatched final : public Greedy<FirstComeFirstMatched> {
public:
    static constexpr bool remembers = true;

    explicit FirstComeFirstMatched(PolicySetup& setup);
    void onRise(Buffer& buffer, const Amount& rise) {
        if (rise.amount > 0 && (!hasResources_ || !buffer.network().items[rise.item].resource))
            waiting_[rise.item].push({step(), rise.amount});
    }

    void onLeave(const Buffer& buffer, const Departure& gone);
    void onMatch(const Buffer& buffer, int e, double times);
    void runOnBitsets(BitsetGraph& graph) override;
    int choose(const Buffer& buffer, std::span<const int> rivals);

    /// The choice stands until one of the oldest batches runs out.
    double stride(const Buffer& buffer, int e, double times, bool contested);
    static std::string reason() { return "of the possible matchings, it takes the oldest item"; }

    [[nodiscard]] std::size_t memory() const override;

private:
    static constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();
    [[nodiscard]] std::int64_t oldestIn(const Network::Edge& edge) const;

    /// The amount taken from each step, negated, so that the lesser list is the one whose items are older.
    [[nodiscard, gnu::noinline]] std::map<std::int64_t, double> takenBy(const Network::Edge& edge) const;

    std::vector<BatchQueue> waiting_;
    bool hasResources_;
};

} // namespace hm
