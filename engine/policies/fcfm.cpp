#include "engine/network/bitset_graph.h"
#include "engine/policies/greedy.h"
#include "engine/policies/registry.h"

namespace hm {
namespace {

class FirstComeFirstMatched final : public Greedy<FirstComeFirstMatched> {
public:
    static constexpr bool remembers = true;

    explicit FirstComeFirstMatched(PolicySetup& setup) : Greedy(setup), waiting_(setup.problem().classes()) {}

    void onRise(Buffer&, const Amount& rise) {
        if (rise.amount > 0) waiting_[rise.item].push({step(), rise.amount});
    }

    /// The oldest are taken to have left.
    void onLeave(const Buffer& buffer, const Amount& gone) {
        waiting_[gone.item].take(gone.amount, buffer.network().items[gone.item].tolerance);
    }

    void onMatch(const Buffer& buffer, int e, double times) {
        for (const auto& [v, weight, need] : buffer.network().edges[e].inputs)
            waiting_[v].take(weight * times, weight - need);
    }

    void runOnBitsets(BitsetGraph& graph) override {
        if (!atRest()) return;
        graph.run([&](int item, BitsetGraph::Mask waiting, bool&) {
            const BitsetGraph::Mask partners = graph.neighbours(item) & waiting;
            if (partners == 0) {
                waiting_[item].push({nextStep(), 1});
                return item;
            }
            const int oldest = graph.best(item, partners, [&](int other) { return -waiting_[other][0].since; });
            waiting_[oldest].takeOne();
            return oldest;
        });
    }

    int choose(const Buffer& buffer, std::span<const int> rivals) {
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

    /// The choice stands until one of the oldest batches runs out.
    double stride(const Buffer& buffer, int e, double times, bool contested) {
        const Network::Edge& edge = buffer.network().edges[e];
        if (!contested) return times;
        for (const auto& input : edge.inputs)
            if (!waiting_[input.item].empty())
                times = std::min(times, wholePart(waiting_[input.item][0].amount / input.weight));
        return edge.products.empty() ? std::max(1.0, times) : strideOf(times);
    }

    static std::string reason() { return "of the possible matchings, it takes the oldest item"; }

    [[nodiscard]] std::size_t memory() const override {
        std::size_t bytes = 0;
        for (const BatchQueue& queue : waiting_) bytes += queue.memory();
        return bytes;
    }

private:
    static constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();

    [[nodiscard]] std::int64_t oldestIn(const Network::Edge& edge) const {
        std::int64_t oldest = never;
        for (const auto& input : edge.inputs)
            if (!waiting_[input.item].empty()) oldest = std::min(oldest, waiting_[input.item][0].since);
        return oldest;
    }

    /// The amount taken from each step, negated, so that the lesser list is the one whose items are older.
    [[nodiscard]] std::map<std::int64_t, double> takenBy(const Network::Edge& edge) const {
        std::map<std::int64_t, double> taken{{never, 0}};
        for (const auto& input : edge.inputs) {
            const BatchQueue& queue = waiting_[input.item];
            double left = input.weight;
            for (std::size_t k = 0; k < queue.size() && left > 0; ++k) {
                taken[queue[k].since] -= std::min(left, queue[k].amount);
                left -= queue[k].amount;
            }
        }
        return taken;
    }

    std::vector<BatchQueue> waiting_;
};

} // namespace

PolicyInfo fcfmPolicy() {
    return {"fcfm",
            "First come, first matched: makes the possible matching that takes the oldest item.",
            Guarantee::None,
            {Filter::option()},
            makePolicy<FirstComeFirstMatched>};
}

} // namespace hm
