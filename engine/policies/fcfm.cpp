#include "engine/policies/fcfm.h"

#include "engine/policies/registry.h"

namespace hm {
namespace {

/// For a model in which items are given back to their queue. Only the run knows how old those are.
class OldestByAge final : public Greedy<OldestByAge> {
public:
    static constexpr bool remembers = true;

    explicit OldestByAge(PolicySetup& setup) : Greedy(setup), taken_(setup.problem().classes()) {}

    [[nodiscard]] bool asksForAges() const override { return true; }
    void actKnowing(const Ages& ages, Buffer& buffer, std::span<const Amount> arrived) override {
        ages_ = &ages;
        act(buffer, arrived);
        ages_ = nullptr;
        std::ranges::fill(taken_, 0);
    }
    void onMatch(const Buffer& buffer, int e, double times) {
        for (const Network::Input& input : buffer.network().edges[e].inputs) taken_[input.item] += input.weight * times;
        buffer.forEachMade(e, times, [&](int v, double amount) { taken_[v] -= std::min(amount, taken_[v]); });
    }
    int choose(const Buffer& buffer, std::span<const int> rivals) {
        return highestScoring(rivals, [&](int e) {
            std::vector<double> ages;
            for (const Network::Input& input : buffer.network().edges[e].inputs)
                if (ages_ && input.weight > 0 && !buffer.network().items[input.item].resource)
                    ages.push_back(ages_->oldest(input.item, taken_[input.item]));
            std::ranges::sort(ages, std::greater());
            return ages;
        });
    }
    static std::string reason() { return FirstComeFirstMatched::reason(); }

private:
    const Ages* ages_ = nullptr;
    /// By class, what has left its queue in this step.
    std::vector<double> taken_;
};

std::unique_ptr<Policy> makeFcfm(PolicySetup& setup) {
    const bool givesBack =
        std::ranges::any_of(setup.network().works, [](const Network::Work& work) { return !work.carries.empty(); });
    return givesBack ? makePolicy<OldestByAge>(setup) : makePolicy<FirstComeFirstMatched>(setup);
}

} // namespace

FirstComeFirstMatched::FirstComeFirstMatched(PolicySetup& setup)
    : Greedy(setup), waiting_(setup.problem().classes()), hasResources_(!setup.problem().resources.empty()) {}

void FirstComeFirstMatched::onLeave(const Buffer& buffer, const Departure& gone) {
    waiting_[gone.item].takeAround(step() - gone.stepsAgo, gone.amount, buffer.network().items[gone.item].tolerance);
}

void FirstComeFirstMatched::onMatch(const Buffer& buffer, int e, double times) {
    for (const auto& [v, weight, need] : buffer.network().edges[e].inputs)
        waiting_[v].take(weight * times, buffer.network().items[v].tolerance);
}

int FirstComeFirstMatched::choose(const Buffer& buffer, std::span<const int> rivals) {
    const auto& edges = buffer.network().edges;
    int best = rivals[0];
    std::int64_t bestSince = oldestIn(edges[best]);
    for (const int e : rivals.subspan(1)) {
        const std::int64_t since = oldestIn(edges[e]);
        if (since < bestSince || (since == bestSince && takenBy(edges[e]) < takenBy(edges[best]))) {
            best = e;
            bestSince = since;
        }
    }
    return best;
}

double FirstComeFirstMatched::stride(const Buffer& buffer, int e, double times, bool contested) {
    const Network::Edge& edge = buffer.network().edges[e];
    if (!contested) return times;
    for (const auto& input : edge.inputs)
        if (!waiting_[input.item].empty() && input.weight > 0)
            times = std::min(times, wholePart(waiting_[input.item][0].amount / input.weight));
    return edge.products.empty() ? std::max(1.0, times) : strideOf(times);
}

std::size_t FirstComeFirstMatched::memory() const {
    std::size_t bytes = 0;
    for (const BatchQueue& queue : waiting_) bytes += queue.memory();
    return bytes;
}

std::int64_t FirstComeFirstMatched::oldestIn(const Network::Edge& edge) const {
    std::int64_t oldest = never;
    for (const auto& input : edge.inputs)
        if (!waiting_[input.item].empty() && input.weight > 0) oldest = std::min(oldest, waiting_[input.item][0].since);
    return oldest;
}

std::map<std::int64_t, double> FirstComeFirstMatched::takenBy(const Network::Edge& edge) const {
    std::map<std::int64_t, double> taken{{never, 0}};
    for (const auto& input : edge.inputs) {
        const BatchQueue& queue = waiting_[input.item];
        double left = input.weight;
        for (std::size_t k = 0; k < queue.size() && left > 0; ++k) {
            if (queue[k].amount > 0) taken[queue[k].since] -= std::min(left, queue[k].amount);
            left -= queue[k].amount;
        }
    }
    return taken;
}

PolicyInfo fcfmPolicy() {
    return {"fcfm",
            "Oldest item first",
            "First come, first matched: makes the possible matching that takes the oldest item.",
            Guarantee::None,
            {Filter::option()},
            makeFcfm};
}

} // namespace hm
