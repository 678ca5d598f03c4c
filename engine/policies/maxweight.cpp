#include "engine/policies/maxweight.h"

#include "engine/policies/candidates.h"
#include "engine/policies/registry.h"

namespace hm {
namespace {

/// The index of the first least value, with no branch on the values.
int firstLeast(const double* values, int size) {
    int best = 0;
    double least = values[0];
    for (int k = 1; k < size; ++k) {
        best = values[k] < least ? k : best;
        least = lesser(values[k], least);
    }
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
    for (const int s : slotsByItem_)
        places_.push_back({s, slots_[s].type, types_[slots_[s].type].firstSlot, types_[slots_[s].type].endSlot});
    for (Slot& slot : slots_) slot.usualRise = riseOf(slot, usualBatch_[slot.item]);
    for (int t = 0; t < count(types_); ++t) refreshCosts(t);
}

void MaxWeight::act(Buffer& buffer, std::span<const Amount> arrived) {
    if (arrived.size() == 1 && mostMoves_ == 0) [[likely]] {
        if (const Place* place = assign(buffer, arrived[0])) {
            matchWithin(buffer, place->type);
            refreshCosts(*place);
        }
    } else {
        assignAll(buffer, arrived);
    }
    if (takeStockArrived()) settleAll(buffer);
    spendCredits(buffer, arrived);
}

void MaxWeight::assignAll(Buffer& buffer, std::span<const Amount> arrived) {
    changed_.clear();
    for (const Amount& arrival : arrived) {
        const Place* place = assign(buffer, arrival);
        if (!place) continue;
        changed_.push_back(place->type);
        refreshCosts(*place);
    }
    for (const int t : changed_) settle(buffer, t);
    if (mostMoves_ > 0) reassign(buffer);
}

void MaxWeight::settleAll(Buffer& buffer) {
    for (int t = 0; t < count(types_); ++t) settle(buffer, t);
}

const MaxWeight::Place* MaxWeight::assign(Buffer& buffer, const Amount& arrival) {
    const double amount = assignable(arrival);
    if (amount <= 0) return nullptr;
    const int first = firstPlace_[arrival.item];
    // In a large model these are out of the cache.
    const int next = firstPlace_[buffer.expected];
    __builtin_prefetch(costs_.data() + next);
    __builtin_prefetch(costs_.data() + next + 8);
    __builtin_prefetch(places_.data() + next);
    __builtin_prefetch(places_.data() + next + 4);
    __builtin_prefetch(places_.data() + next + 8);
    const Place& place = places_[amount == usualBatch_[arrival.item]
                                     ? first + firstLeast(&costs_[first], firstPlace_[arrival.item + 1] - first)
                                     : slots_[cheapestSlot(arrival.item, amount)].place];
    buffer.explain(
        [this, &buffer, &place] { return assignedText(buffer, place.slot) + ", which is most short of it"; });
    add(slots_[place.slot], types_[place.type], amount);
    return &place;
}

int MaxWeight::cheapestSlot(int item, double amount) const {
    return highestScoring(slotsOf(item), [&](int slot) { return -costOf(slots_[slot], amount); });
}

void MaxWeight::refreshCosts(const Place& place) {
    const double size = types_[place.type].size;
    const double held = types_[place.type].amount;
    visitSlots(place.firstSlot, place.endSlot,
               [&](const Slot& slot) { costs_[slot.place] = costOf(slot, size, held, slot.usualRise); });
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
