#include "engine/policies/maxweight.h"

#include "engine/policies/candidates.h"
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

} // namespace

MaxWeight::MaxWeight(PolicySetup& setup)
    : Copyable(setup, setup.types()), mostMoves_(static_cast<int>(setup.options().number("moves").value_or(0))),
      costs_(slots_.size()) {
    for (const auto& item : setup.network().items) usualBatch_.push_back(item.grain);
    for (const Stream& stream : setup.problem().streams)
        for (const auto& [v, size] : stream.items)
            if (!size.random() && size.mean > 0) usualBatch_[v] = setup.network().inUnits(size.mean);
    for (int t = 0; t < count(types_); ++t) refreshCosts(t);
}

void MaxWeight::act(Buffer& buffer, std::span<const Amount> arrived) {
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

int MaxWeight::assign(Buffer& buffer, const Amount& arrival) {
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

int MaxWeight::cheapestSlot(int item, double amount) const {
    return highestScoring(slotsOf(item), [&](int slot) { return -costOf(slots_[slot], amount); });
}

void MaxWeight::refreshCosts(int t) {
    for (int s = types_[t].firstSlot; s < types_[t].endSlot; ++s)
        costs_[slots_[s].place] = costOf(slots_[s], usualBatch_[slots_[s].item]);
}

void MaxWeight::settle(Buffer& buffer, int t) {
    matchWithin(buffer, t);
    refreshCosts(t);
}

void MaxWeight::reassign(Buffer& buffer) {
    int moves = 0;
    for (int next = 0; next < count(changed_); ++next) {
        const int t = changed_[next];
        for (int s = types_[t].firstSlot; s < types_[t].endSlot; ++s)
            if (moveItems(buffer, slots_[s].item) && ++moves == mostMoves_) return;
    }
}

bool MaxWeight::moveItems(Buffer& buffer, int item) {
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

PolicyInfo maxweightPolicy() {
    return {"maxweight",
            "Balance the piles",
            "The paper's policy: assigns each batch to the hyperedge where it raises L₊ least.",
            Guarantee::Proved,
            {},
            makePolicy<MaxWeight>,
            true};
}

PolicyInfo reassignPolicy() {
    return {"maxweight-reassign",
            "Balance and move the piles",
            "As maxweight, then moves assigned items between hyperedges while that lowers L₊.",
            Guarantee::Proved,
            {{"moves", "16", "The most moves in one step.", {}, {1e6, true}}},
            makePolicy<MaxWeight>,
            true};
}

} // namespace hm
