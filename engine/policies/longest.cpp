#include "engine/policies/longest.h"

#include "engine/policies/registry.h"
#include "engine/policies/virtual_queue.h"

namespace hm {
namespace {

class EpsilonFilter final : public LongestFirst<EpsilonFilter> {
public:
    static constexpr bool looksAgain = true;
    static constexpr bool remembers = true;

    explicit EpsilonFilter(PolicySetup& setup) : LongestFirst(setup), marks_(setup) { leaveOut(setup.leftovers()); }

    void onRise(Buffer& buffer, const Amount& rise) { marks_.noteRise(buffer, rise); }
    void onLeave(const Buffer& buffer, const Departure& gone) {
        marks_.noteLevel(gone.item, buffer.levels()[gone.item]);
    }
    bool admits(const Buffer& buffer, int e) { return marks_.timesAllowed(buffer.network(), e) > 0; }
    double stride(const Buffer& buffer, int e, double times, bool contested) {
        return Greedy::stride(buffer, e, std::min(times, marks_.timesAllowed(buffer.network(), e)), contested);
    }
    void onMatch(const Buffer& buffer, int e, double times) {
        marks_.noteMatching(buffer.network(), e, times, buffer.levels());
    }

private:
    Marks marks_;
};

std::unique_ptr<Policy> makeEpsilonFilter(PolicySetup& setup) {
    if (setup.options().text("base") == "longest") return std::make_unique<EpsilonFilter>(setup);
    return std::make_unique<VirtualQueue>(setup, rewardBias(setup), std::nullopt, Marks(setup));
}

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
            {{"epsilon", "0.01", "That share, from 0 to 1.", {}, {1, true}},
             {"base",
              "longest",
              "The policy that chooses among the hyperedges that are allowed.",
              {"longest", "virtual-queue"}}},
            makeEpsilonFilter};
}

} // namespace hm
