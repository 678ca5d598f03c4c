#include "engine/network/bitset_graph.h"
#include "engine/policies/assignment.h"
#include "engine/policies/registry.h"

#include <array>

namespace hm {
namespace {

/// The index of the first least value.
int firstLeast(const double* values, int size) {
    int best = 0;
    if (size <= 6) {
        double least = values[0];
        for (int k = 1; k < size; ++k) {
            best += (k - best) * static_cast<int>(values[k] < least);
            least = std::min(least, values[k]);
        }
        return best;
    }
    // Four running minima, so that the comparisons do not wait for each other.
    std::array<double, 4> least{values[size - 1], values[size - 2], values[size - 3], values[size - 4]};
    for (int k = 0; k + 4 <= size; k += 4)
        for (int j = 0; j < 4; ++j) least[j] = std::min(least[j], values[k + j]);
    const double overall = std::min(std::min(least[0], least[1]), std::min(least[2], least[3]));
    while (values[best] > overall) ++best;
    return best;
}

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

class MaxWeight final : public Copyable<MaxWeight, Assignment> {
public:
    explicit MaxWeight(PolicySetup& setup)
        : Copyable(setup, setup.types()), mostMoves_(static_cast<int>(setup.options().number("moves").value_or(0))),
          costs_(slots_.size()) {
        for (const auto& item : setup.network().items) usualBatch_.push_back(item.grain);
        for (const Stream& stream : setup.problem().streams)
            for (const auto& [v, size] : stream.items)
                if (!size.random() && size.mean > 0) usualBatch_[v] = setup.network().inUnits(size.mean);
        for (int t = 0; t < count(types_); ++t) refreshCosts(t);
    }

    void act(Buffer& buffer, std::span<const Amount> arrived) override {
        if (arrived.size() == 1 && mostMoves_ == 0) {
            if (const int t = assign(buffer, arrived[0]); t >= 0) settle(buffer, t);
        } else {
            changed_.clear();
            for (const Amount& arrival : arrived) {
                const int t = assign(buffer, arrival);
                if (t < 0) continue;
                changed_.push_back(t);
                refreshCosts(t);
            }
            for (const int t : changed_) settle(buffer, t);
            if (mostMoves_ > 0) reassign(buffer);
        }
        if (takeStockArrived())
            for (int t = 0; t < count(types_); ++t) settle(buffer, t);
        spendCredits(buffer, arrived);
    }

    void runOnBitsets(BitsetGraph& graph) override {
        if (mostMoves_ > 0 || types_.size() != graph.edgeCount()) return;
        // Every type is an edge, with two slots side by side, of which at least one is empty.
        Leads leads(count(usualBatch_));
        for (int s = 0; s < count(slots_); ++s) {
            if (slots_[s].amount >= Leads::reach || slots_[s ^ 1].amount >= Leads::reach) return;
            leads.put(slots_[s].item, slots_[s ^ 1].item, static_cast<int>(slots_[s].amount - slots_[s ^ 1].amount));
        }
        graph.run([&](int item, BitsetGraph::Mask, bool& goOn) { return leads.step(graph, item, goOn); });
        leads.forEach([&](int item, int other, int lead) {
            Type& type = types_[graph.edgeBetween(item, other)];
            slots_[type.firstSlot + (item < other ? 0 : 1)].amount = std::max(lead, 0);
            type.amount = std::abs(lead);
        });
        for (int t = 0; t < count(types_); ++t) refreshCosts(t);
    }

private:
    /// Returns the type that got the batch, or −1.
    int assign(Buffer& buffer, const Amount& arrival) {
        const double amount = assignable(arrival);
        if (amount <= 0) return -1;
        const int first = firstPlace_[arrival.item];
        const int slot = amount == usualBatch_[arrival.item]
                             ? slotsByItem_[first + firstLeast(&costs_[first], firstPlace_[arrival.item + 1] - first)]
                             : cheapestSlot(arrival.item, amount);
        buffer.explain([&] { return assignedText(buffer, slot) + ", where it raises L₊ least"; });
        add(slot, amount);
        return slots_[slot].type;
    }

    [[nodiscard]] std::span<const int> slotsOf(int item) const {
        return std::span(slotsByItem_).subspan(firstPlace_[item], firstPlace_[item + 1] - firstPlace_[item]);
    }

    [[nodiscard]] int cheapestSlot(int item, double amount) const {
        return highestScoring(slotsOf(item), [&](int slot) { return -costOf(slots_[slot], amount); });
    }

    void refreshCosts(int t) {
        for (int s = types_[t].firstSlot; s < types_[t].endSlot; ++s)
            costs_[slots_[s].place] = costOf(slots_[s], usualBatch_[slots_[s].item]);
    }

    void slotsChanged(int t) override { refreshCosts(t); }

    void settle(Buffer& buffer, int t) {
        matchWithin(buffer, t);
        refreshCosts(t);
    }

    /// Only the classes of a type that has changed can have a better place. `changed_` grows as moves are made.
    void reassign(Buffer& buffer) {
        int moves = 0;
        for (int next = 0; next < count(changed_); ++next) {
            const int t = changed_[next];
            for (int s = types_[t].firstSlot; s < types_[t].endSlot; ++s)
                if (moveItems(buffer, slots_[s].item) && ++moves == mostMoves_) return;
        }
    }

    bool moveItems(Buffer& buffer, int item) {
        const Network::Item& about = buffer.network().items[item];
        const double least = about.grain > 0 ? about.grain : about.barWidth / 64;
        const int to = cheapestSlot(item, least);
        const int from = highestScoring(slotsOf(item), [&](int s) {
            return slots_[s].amount >= least && s != to ? costOf(slots_[s], -least) : -countCap;
        });
        if (from == to || slots_[from].amount < least) return false;
        // Moving δ changes L₊ by δ·(δ·curvature − slope), which is least at slope / (2·curvature).
        const double slope = costOf(slots_[from], 0) - costOf(slots_[to], 0);
        const double curvature = costOf(slots_[to], 1) - costOf(slots_[from], -1) + slope;
        double amount = curvature > 0 ? std::min(slots_[from].amount, slope / (2 * curvature)) : slots_[from].amount;
        if (about.grain > 0)
            amount =
                about.grain * std::min(std::round(amount / about.grain), std::floor(slots_[from].amount / about.grain));
        if (amount < least || slope - amount * curvature <= 1e-9) return false;
        buffer.explain([&] { return assignedText(buffer, to) + " from another pile, which lowers L₊"; });
        add(from, -amount);
        add(to, amount);
        for (const int s : {from, to}) {
            settle(buffer, slots_[s].type);
            changed_.push_back(slots_[s].type);
        }
        return true;
    }

    int mostMoves_;
    /// By place, the cost of each class's usual batch: most choices are then a scan of adjacent numbers.
    std::vector<double> costs_;
    std::vector<double> usualBatch_;
    std::vector<int> changed_;
};

} // namespace

PolicyInfo maxweightPolicy() {
    return {"maxweight",           "The paper's policy: assigns each batch to the hyperedge where it raises L₊ least.",
            Guarantee::Proved,     {},
            makePolicy<MaxWeight>, true};
}

PolicyInfo reassignPolicy() {
    return {"maxweight-reassign",  "As maxweight, then moves assigned items between hyperedges while that lowers L₊.",
            Guarantee::Proved,     {{"moves", "16", "The most moves in one step.", {}, {1e6, true}}},
            makePolicy<MaxWeight>, true};
}

} // namespace hm
