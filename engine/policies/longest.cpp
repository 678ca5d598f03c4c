#include "engine/policies/longest.h"

#include "engine/policies/registry.h"

namespace hm {
namespace {

/// A share of the batches is marked on arrival, and a hyperedge outside the optimum needs a marked item.
class EpsilonFilter final : public LongestFirst<EpsilonFilter> {
public:
    static constexpr bool looksAgain = true;
    static constexpr bool remembers = true;

    explicit EpsilonFilter(PolicySetup& setup)
        : LongestFirst(setup), share_(setup.options().number("epsilon").value_or(0)), outside_(setup.outsideOptimum()),
          marked_(setup.problem().classes()) {}

    void onRise(Buffer& buffer, const Amount& rise) {
        if (uniform(buffer.random()) < share_) marked_[rise.item] += rise.amount;
    }
    void onLeave(const Buffer& buffer, const Departure& gone) {
        marked_[gone.item] = std::min(marked_[gone.item], buffer.levels()[gone.item]);
    }
    bool admits(const Buffer& buffer, int e) { return !outside_[e] || timesMarked(buffer, e) > 0; }
    double stride(const Buffer& buffer, int e, double times, bool contested) {
        return Greedy::stride(buffer, e, outside_[e] ? std::min(times, timesMarked(buffer, e)) : times, contested);
    }
    void onMatch(const Buffer& buffer, int e, double times) { // the optimum's hyperedges take unmarked items first
        for (const auto& [v, weight, need] : buffer.network().edges[e].inputs)
            marked_[v] = std::max(0.0, std::min(marked_[v] - (outside_[e] ? weight * times : 0), buffer.levels()[v]));
    }

private:
    double timesMarked(const Buffer& buffer, int e) {
        double times = 0;
        for (const auto& [v, weight, need] : buffer.network().edges[e].inputs)
            times = std::max(times, std::ceil((marked_[v] - (weight - need)) / weight));
        return times;
    }

    double share_;
    std::vector<bool> outside_;
    std::vector<double> marked_;
};

} // namespace

PolicyInfo longestPolicy() {
    return {"longest",
            "Longest queues first",
            "Greedy: makes the possible matching that draws on the longest queues.",
            Guarantee::None,
            {betaOption(), Filter::option()},
            makePolicy<Longest>};
}

PolicyInfo epsilonFilterPolicy() {
    return {"epsilon-filter",
            "Mostly for reward",
            "As longest, but only a small share of the items may use a hyperedge outside the best-reward solution.",
            Guarantee::None,
            {{"epsilon", "0.01", "That share, from 0 to 1.", {}, {1, true}}},
            makePolicy<EpsilonFilter>};
}

} // namespace hm
