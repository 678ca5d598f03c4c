#include "engine/policies/assignment.h"
#include "engine/policies/registry.h"

#include <Eigen/Core>

#include <bit>

namespace hm {
namespace {

/// The costs of one class's slots. Each carries its own index in its last sixteen bits, so that the least of them,
/// which takes no branches to find, says which slot is cheapest, and the first of equals wins.
class CostRow {
public:
    explicit CostRow(int size) : keys_((size + lanes - 1) / lanes * lanes, std::numeric_limits<double>::infinity()) {}

    void set(int index, double cost) {
        const auto bits = std::bit_cast<std::int64_t>(cost);
        keys_[index] = std::bit_cast<double>(
            (bits & ~indexMask) | ((index ^ (bits >> 63)) & indexMask)); // a negative number falls as its bits rise
    }

    [[nodiscard]] int cheapest() const {
        using Lanes = Eigen::Array<double, lanes, 1>;
        Lanes least = Lanes::Map(keys_.data());
        for (std::size_t k = lanes; k < keys_.size(); k += lanes) least = least.min(Lanes::Map(&keys_[k]));
        const auto bits = std::bit_cast<std::int64_t>(least.minCoeff());
        return static_cast<int>((bits ^ (bits >> 63)) & indexMask);
    }

private:
    static constexpr int lanes = 4;
    static constexpr std::int64_t indexMask = 0xFFFF;
    std::vector<double> keys_;
};

class MaxWeight final : public Copyable<MaxWeight, Assignment> {
public:
    explicit MaxWeight(PolicySetup& setup)
        : Copyable(setup, setup.types()), mostMoves_(static_cast<int>(setup.number("moves", 1e6, true).value_or(0))) {
        for (int v = 0; v < setup.problem().classes(); ++v) costs_.emplace_back(count(slotsOf(v)));
        for (const auto& item : setup.network().items) usualBatch_.push_back(item.grain);
        for (const Stream& stream : setup.problem().streams)
            for (const auto& [v, size] : stream.items)
                if (!size.random() && size.mean > 0) usualBatch_[v] = setup.network().inUnits(size.mean);
        for (int t = 0; t < count(types_); ++t) refreshCosts(t);
        unitsOnEdges_ = mostMoves_ == 0 && !setup.network().produces &&
                        std::ranges::all_of(slots_, [&](const Slot& slot) { return usualBatch_[slot.item] == 1; });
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
    }

    bool shortcut(Buffer&, PairLane& lane, int item, Neighbours) {
        if (!unitsOnEdges_ || firstPlace_[item] == firstPlace_[item + 1]) return false;
        const int chosen = cheapestSlot(item);
        Slot& own = slots_[chosen];
        Type& type = types_[own.type];
        Slot& other = slots_[2 * type.firstSlot + 1 - chosen];
        const double lead = own.amount + 1 - other.amount;
        if (other.amount >= other.need) {
            other.amount -= 1;
            type.amount -= 1;
            lane.pair({other.item, type.plainEdge});
        } else {
            own.amount += 1;
            type.amount += 1;
            lane.wait(item);
        }
        // What costOf comes to for a pair.
        costs_[item].set(own.rank, 0.25 + lead / 2);
        costs_[other.item].set(other.rank, 0.25 - lead / 2);
        return true;
    }

private:
    /// Returns the type that got the batch, or −1.
    int assign(Buffer& buffer, const Amount& arrival) {
        const double amount = assignable(arrival);
        if (amount <= 0) return -1;
        const int slot =
            amount == usualBatch_[arrival.item] ? cheapestSlot(arrival.item) : cheapestSlot(arrival.item, amount);
        buffer.explain([&] { return assignedText(buffer, slot) + ", where it raises L₊ least"; });
        add(slot, amount);
        return slots_[slot].type;
    }

    [[nodiscard]] std::span<const int> slotsOf(int item) const {
        return std::span(slotsByItem_).subspan(firstPlace_[item], firstPlace_[item + 1] - firstPlace_[item]);
    }

    /// For its usual batch.
    [[nodiscard]] int cheapestSlot(int item) const { return slotsByItem_[firstPlace_[item] + costs_[item].cheapest()]; }

    [[nodiscard]] int cheapestSlot(int item, double amount) const {
        return highestScoring(slotsOf(item), [&](int slot) { return -costOf(slots_[slot], amount); });
    }

    void refreshCosts(int t) {
        for (int s = types_[t].firstSlot; s < types_[t].endSlot; ++s)
            costs_[slots_[s].item].set(slots_[s].rank, costOf(slots_[s], usualBatch_[slots_[s].item]));
    }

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
    /// By class, for its usual batch: most choices are then a scan of adjacent numbers.
    std::vector<CostRow> costs_;
    /// Whether items are never moved, and the types are the hyperedges, each with a usual batch of one unit.
    bool unitsOnEdges_ = false;
    std::vector<double> usualBatch_;
    std::vector<int> changed_;
};

} // namespace

PolicyInfo maxweightPolicy() {
    return {"maxweight",
            "The paper's policy: assigns each batch to the hyperedge where it raises L₊ least.",
            Guarantee::Proved,
            {},
            makePolicy<MaxWeight>};
}

PolicyInfo reassignPolicy() {
    return {"maxweight-reassign",
            "As maxweight, then moves assigned items between hyperedges while that lowers L₊.",
            Guarantee::Proved,
            {{"moves", "16", "The most moves in one step.", {}}},
            makePolicy<MaxWeight>};
}

} // namespace hm
