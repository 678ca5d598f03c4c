#include "engine/policies/fcfm.h"
#include "engine/policies/longest.h"
#include "engine/policies/maxweight.h"
#include "engine/policies/network/bitset_graph.h"
#include "engine/policies/virtual_queue.h"

// Four policies again, for plain graphs on bit sets. Each rule takes exactly the steps that its policy's `act` would,
// and a test holds it to that.
namespace hm {
namespace {

/// On a graph, an edge's cost to a class rises with that class's lead there: its assigned items less its neighbour's.
/// Each class keeps its neighbours in buckets by lead, so the cheapest is in the first bucket that is not empty.
class Leads {
public:
    using Mask = BitsetGraph::Mask;
    static constexpr int reach = 31;

    explicit Leads(int classes) : rows_(classes) {}

    void put(int item, int other, int lead) {
        rows_[item].buckets[reach + lead] |= BitsetGraph::only(other);
        rows_[item].filled |= BitsetGraph::only(reach + lead);
    }

    int step(const BitsetGraph& graph, int item, bool& goOn) {
        const int bucket = std::countr_zero(rows_[item].filled);
        const int other = graph.firstInFile(item, rows_[item].buckets[bucket]);
        rows_[item].move(other, bucket, bucket + 1);
        rows_[other].move(item, 2 * reach - bucket, 2 * reach - bucket - 1);
        goOn = bucket + 1 < 2 * reach;
        return item + (other - item) * static_cast<int>(bucket < reach);
    }

    template <class Visit>
    void forEach(const Visit& visit) const {
        for (int item = 0; item < count(rows_); ++item)
            for (int bucket = 0; bucket <= 2 * reach; ++bucket)
                for (Mask left = rows_[item].buckets[bucket]; left != 0; left &= left - 1)
                    visit(item, std::countr_zero(left), bucket - reach);
    }

private:
    struct Row {
        Mask filled = 0;
        std::array<Mask, 2 * reach + 1> buckets{};

        void move(int other, int from, int to) {
            const Mask left = buckets[from] ^= BitsetGraph::only(other);
            buckets[to] |= BitsetGraph::only(other);
            filled = (filled ^ Mask{left == 0} << from) | BitsetGraph::only(to);
        }
    };
    std::vector<Row> rows_;
};

} // namespace

/// The same state as sets of classes.
struct VirtualQueue::OnBitsets {
    using Mask = BitsetGraph::Mask;
    static constexpr int reach = 200;

    OnBitsets(VirtualQueue& owner, const BitsetGraph& bitsets) : policy(owner), graph(bitsets) {
        for (int v = 0; v < count(policy.virtual_); ++v) {
            levels[v] = static_cast<int>(policy.virtual_[v]);
            for (int level = -reach; level <= levels[v]; ++level) atLeast[reach + level] |= BitsetGraph::only(v);
            for (Mask left = graph.neighbours(v); left != 0; left &= left - 1)
                if (const int other = std::countr_zero(left); policy.edges_[graph.edgeBetween(v, other)].pending > 0)
                    committed[v] |= BitsetGraph::only(other);
        }
    }

    int step(int item, Mask waiting, bool& goOn) {
        const Mask ready = committed[item] & waiting;
        // Before this arrival no gain was as much as 0, so any that now is 0 is the greatest.
        if (const Mask gaining = graph.neighbours(item) & atLeast[reach - levels[item]]; gaining == 0) {
            atLeast[reach + ++levels[item]] |= BitsetGraph::only(item);
            goOn = levels[item] < reach;
        } else {
            const int other = graph.firstInFile(item, gaining);
            atLeast[reach + levels[other]--] &= ~BitsetGraph::only(other);
            goOn = levels[other] > -reach;
            if (ready == 0 && (waiting & BitsetGraph::only(other)) != 0) return other;
            const int e = graph.edgeBetween(item, other);
            policy.commitments_[e].push({++policy.commitmentsMade_, 1});
            ++policy.edges_[e].pending;
            committed[item] |= BitsetGraph::only(other);
            committed[other] |= BitsetGraph::only(item);
        }
        if (ready == 0) return item;
        const int oldest = graph.best(
            item, ready, [&](int other) { return -policy.commitments_[graph.edgeBetween(item, other)][0].since; });
        const int e = graph.edgeBetween(item, oldest);
        policy.commitments_[e].takeOne();
        const Mask none = --policy.edges_[e].pending > 0 ? 0 : 1;
        committed[item] ^= none << oldest;
        committed[oldest] ^= none << item;
        return oldest;
    }

    VirtualQueue& policy;
    const BitsetGraph& graph;
    std::array<int, BitsetGraph::mostClasses> levels{};
    /// By level of Q, from −reach: the classes at it or above.
    std::array<Mask, 2 * reach + 1> atLeast{};
    /// By class: the neighbours with which it has a commitment.
    std::array<Mask, BitsetGraph::mostClasses> committed{};
};

void Longest::runOnBitsets(BitsetGraph& graph) {
    if (!atRest()) return;
    graph.run([&](int item, BitsetGraph::Mask waiting, bool&) {
        const BitsetGraph::Mask partners = graph.neighbours(item) & waiting;
        // With one partner or none, as is usual, there is no branch to guess.
        if ((partners & (partners - 1)) == 0)
            return std::countr_zero(partners | BitsetGraph::Mask{partners == 0} << item);
        return graph.best(item, partners, [&](int other) {
            return static_cast<double>(graph.level(other)) + bias(graph.edgeBetween(item, other));
        });
    });
}

void FirstComeFirstMatched::runOnBitsets(BitsetGraph& graph) {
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

void MaxWeight::runOnBitsets(BitsetGraph& graph) {
    if (mostMoves_ > 0 || types_.size() != graph.edgeCount()) return;
    // Every type is an edge, with two slots side by side, of which at least one is empty.
    Leads leads(count(usualBatch_));
    for (int s = 0; s < count(slots_); ++s) {
        if (slots_[s].amount >= Leads::reach || slots_[s ^ 1].amount >= Leads::reach) return;
        leads.put(slots_[s].item, slots_[s ^ 1].item, static_cast<int>(slots_[s].amount - slots_[s ^ 1].amount));
    }
    graph.run([&](int item, BitsetGraph::Mask, bool& goOn) { return leads.step(graph, item, goOn); });
    leads.forEach([&](int item, int other, int lead) {
        const int slot = types_[graph.edgeBetween(item, other)].firstSlot + (item < other ? 0 : 1);
        add(slot, std::max(lead, 0) - slots_[slot].amount);
    });
    for (int t = 0; t < count(types_); ++t) refreshCosts(t);
}

void VirtualQueue::runOnBitsets(BitsetGraph& graph) {
    const auto inRange = [](double level) { return std::abs(level) < OnBitsets::reach - 1; };
    if (!plain_ || !unbiased_ || !toCommit_.empty() || !toCarryOut_.empty() || !std::ranges::all_of(virtual_, inRange))
        return;
    OnBitsets state(*this, graph);
    graph.run([&](int item, BitsetGraph::Mask waiting, bool& goOn) { return state.step(item, waiting, goOn); });
    std::copy_n(state.levels.begin(), virtual_.size(), virtual_.begin());
}

} // namespace hm
