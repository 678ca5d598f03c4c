#pragma once

#include "engine/policies/level_watch.h"
#include "engine/policies/policy_setup.h"

namespace hm {

/// The option `filter=k`: the hyperedges outside the optimum are forbidden while every queue is under k.
class Filter {
public:
    static OptionInfo option() {
        return {"filter",
                "",
                "Forbid the hyperedges outside the best-reward solution while every queue is under this.",
                {}};
    }
    /// Nothing if the option is off.
    static std::optional<Filter> from(PolicySetup& setup);

    void noteRise(int item) { watch_.noteRise(item); }
    bool forbids(const Buffer& buffer, int e) { return outside_[e] && !watch_.reached(buffer); }
    /// The hyperedges that it would forbid, if it is now lifted.
    std::span<const int> released(const Buffer& buffer) {
        return watch_.reached(buffer) ? std::span(edges_) : std::span<int>();
    }

private:
    Filter(PolicySetup& setup, double level);
    LevelWatch watch_;
    std::vector<bool> outside_;
    std::vector<int> edges_;
};

/// A share `epsilon` of the batches is marked on arrival, and a hyperedge outside the optimum needs a marked item.
class Marks {
public:
    explicit Marks(PolicySetup& setup);

    void noteRise(Buffer& buffer, const Amount& rise) {
        if (uniform(buffer.random()) < share_) marked_[rise.item] += rise.amount;
    }
    void noteLevel(int item, double level) { marked_[item] = std::max(0.0, std::min(marked_[item], level)); }
    [[nodiscard]] double timesAllowed(const Network& network, int e) const;
    /// The optimum's hyperedges take unmarked items first. `levels` are the queues after the matching.
    void noteMatching(const Network& network, int e, double times, const std::vector<double>& levels);

private:
    double share_;
    std::vector<bool> outside_;
    std::vector<double> marked_;
};

inline OptionInfo betaOption() {
    return {"beta", "", "Add reward/beta to each score: the smaller, the more reward is sought.", {}};
}
/// By hyperedge, reward/beta in the square of the run's unit; zeros if the option is off.
std::vector<double> rewardBias(const PolicySetup& setup);

} // namespace hm
