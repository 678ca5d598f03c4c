#include "engine/requests/prices.h"

#include "engine/model/timeline.h"
#include "engine/policies/policy_setup.h"
#include "engine/policies/price_rule.h"
#include "engine/policies/registry.h"

namespace hm {
namespace {

/// Up to this size the stable policy is projection, which looks only at the queues. Beyond, it is planner.
constexpr int mostClassesForProjection = 12;
/// Starting planner afresh takes a while, so it keeps the queues until they are well inside their limits.
constexpr double shareToReturnAt = 0.75;

/// The run's own where they will do, since on a large model they take seconds to work out again.
Facts factsToLearnOn(const PolicySetup& setup) {
    Problem steady = withoutSchedules(setup.network().allowedProblem());
    const Problem& known = setup.facts().problem();
    return steady.columns == known.columns && steady.streams == known.streams ? setup.facts()
                                                                              : Facts(std::move(steady));
}

/// Learnt prices near where they were learnt, and a stable policy wherever a queue is past its limit. The prices act
/// only on a bounded set of queues, so the whole is as stable as that policy is.
class Prices final : public Copyable<Prices> {
public:
    explicit Prices(PolicySetup& setup)
        : list_(within("prices cannot run",
                       [&] {
                           return learnPrices(factsToLearnOn(setup), setup.brief(),
                                              setup.options().number("effort").value_or(1), setup.period(),
                                              setup.stop());
                       })),
          rule_(setup.network(), list_->curves, setup.brief().sought()), network_(setup.sharedNetwork()) {
        if (setup.facts().verdictOnRuns(setup.stop()).stability < Stability::Critical)
            stable_.emplace(
                setup.other(setup.problem().classes() <= mostClassesForProjection ? "projection" : "planner", false));
    }

    void act(Buffer& buffer, std::span<const Amount> arrived) override {
        for (const Amount& arrival : arrived)
            if (buffer.levels()[arrival.item] > rule_.limit(arrival.item)) [[unlikely]]
                inDoubt_ = true;
        if (inDoubt_ && handOver(buffer, arrived)) [[unlikely]]
            return;
        rule_.act(buffer, arrived);
        inDoubt_ = rule_.takeOverflow();
    }
    void itemsLeft(const Buffer& buffer, const Departure& gone) override {
        acting_ ? (*acting_)->itemsLeft(buffer, gone) : rule_.itemsLeft(buffer, gone);
    }
    [[nodiscard]] bool looksOnlyAtQueues() const override { return !stable_ || (*stable_)->looksOnlyAtQueues(); }
    bool resume(Buffer& buffer) override {
        inDoubt_ = true;
        return rule_.resume(buffer);
    }
    [[nodiscard]] std::size_t cacheSize() const override { return stable_ ? (*stable_)->cacheSize() : 0; }
    [[nodiscard]] std::shared_ptr<const PriceList> prices() const override { return list_; }
    [[nodiscard]] std::string caveat() const override {
        return stale_ ? "Learning prices for the new rates. Meanwhile the old ones are used." : "";
    }
    [[nodiscard]] bool stale() const override { return stale_; }
    bool followRates(const Problem& problem, const Stop& stop) override {
        stale_ = problem.streams != network_->problem.streams;
        // If the stable policy cannot follow either, it is replaced with the prices.
        return !stable_ || (*stable_)->followRates(problem, stop) || stale_;
    }

private:
    /// False if the prices are to act after all.
    [[gnu::noinline]] bool handOver(Buffer& buffer, std::span<const Amount> arrived) {
        const auto isFar = [&](int v) { return buffer.levels()[v] > (acting_ ? shareToReturnAt : 1) * rule_.limit(v); };
        for (int v = 0; v < count(buffer.levels()) && !isFar(farthest_); ++v) farthest_ = v;
        if (!stable_ || buffer.levels().empty() || !isFar(farthest_)) {
            acting_.reset();
            return false;
        }
        buffer.explain([&] {
            return format("the queue of {} is far past any that the prices were learnt on, so a stable policy acts",
                          network_->problem.classNames[farthest_]);
        });
        rule_.resume(buffer);
        if ((*stable_)->looksOnlyAtQueues()) {
            (*stable_)->resume(buffer);
            (*stable_)->act(buffer, {});
        } else if (acting_) {
            (*acting_)->act(buffer, arrived);
        } else {
            acting_.emplace(*stable_)->act(buffer, buffer.contents());
        }
        return true;
    }

    std::shared_ptr<const PriceList> list_;
    PriceRule rule_;
    std::shared_ptr<const Network> network_;
    /// There is none if no policy could be stable. One that remembers is never run itself: a copy of it acts.
    std::optional<PolicyHolder> stable_;
    std::optional<PolicyHolder> acting_;
    int farthest_ = 0;
    bool inDoubt_ = true;
    bool stale_ = false;
};

} // namespace

PolicyInfo pricesPolicy() {
    return {"prices",
            "Learn what items are worth",
            "Learns a price for each waiting item, and makes the matching that gains most at those prices. It seeks "
            "the least "
            "cost or the greatest value. Far from the queues that it learnt on, it hands over to a stable policy.",
            Guarantee::Argued,
            {{"effort", "1", "How long it learns for, as a multiple of the usual.", {}, {1000}}},
            makePolicy<Prices>};
}

} // namespace hm
