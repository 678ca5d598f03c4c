#include "engine/policies/assignment.h"

#include "engine/analysis/loops.h"

namespace hm {

Assignment::Assignment(PolicySetup& setup, TypePlan plan)
    : plan_(std::make_shared<const TypePlan>(std::move(plan))), stockWanted_(setup.problem().classes()),
      stockHeld_(stockWanted_.size()) {
    const Network& network = setup.network();
    std::vector<std::vector<int>> itsSlots(network.items.size());
    for (const MatchingType& planned : plan_->types) {
        Type type{.firstSlot = count(slots_)};
        for (const auto& [v, use] : planned.net) {
            const double weight = network.inUnits(use);
            itsSlots[v].push_back(count(slots_));
            slots_.push_back({.weight = weight,
                              .need = weight - std::min(network.items[v].tolerance, weight / 2),
                              .item = v,
                              .type = count(types_)});
            type.size += weight;
        }
        type.endSlot = count(slots_);
        type.lacking = count(planned.net);
        onlyPairs_ = onlyPairs_ && planned.net.size() <= 2;
        if (planned.counts.size() == 1 && planned.counts[0].value == 1 && !plan_->inInstalments)
            type.plainEdge = planned.counts[0].index;
        types_.push_back(type);
        Recipe& recipe = recipes_.emplace_back();
        recipe.order = asMatchings(plan_->inInstalments ? planned.counts : planned.order);
        for (const auto& [v, amount] : planned.stock) {
            recipe.stock.push_back({v, network.inUnits(amount)});
            stockWanted_[v] = std::max(stockWanted_[v], recipe.stock.back().amount);
        }
    }
    for (const Network::Edge& edge : network.edges) allowed_.push_back(edge.allowed);
    if (plan_->inInstalments) {
        credits_.emplace(network);
        reserveForLoops(network);
    }
    for (const auto& slots : itsSlots) {
        firstPlace_.push_back(count(slotsByItem_));
        for (const int slot : slots) {
            slots_[slot].place = count(slotsByItem_);
            slotsByItem_.push_back(slot);
        }
    }
    firstPlace_.push_back(count(slotsByItem_));
    stockOwed_ = static_cast<int>(std::ranges::count_if(stockWanted_, [](double wanted) { return wanted > 0; }));
}

/// Each hyperedge may lag its credit by a matching, and on a loop of fed classes that comes out of their stock.
void Assignment::reserveForLoops(const Network& network) {
    for (const Loop& loop : loopsOf(network.allowedProblem())) {
        if (!std::ranges::all_of(loop.classes, [&](int v) { return network.problem.fed(v); })) continue;
        for (const int e : loop.edges)
            for (const auto& [v, weight] : network.edges[e].arcs)
                if (loop.holds(v)) stockWanted_[v] += std::abs(weight);
    }
}

bool Assignment::followRates(const Problem& problem, const Stop& stop) {
    return stillServes(*plan_, problem.withOnly(allowed_), stop);
}

/// They come out of the largest piles first, and then out of the working stock, which later arrivals make up.
void Assignment::itemsLeft(const Buffer&, const Departure& gone) {
    const auto places = slotsOf(gone.item);
    double left = gone.amount;
    while (left > 0 && !places.empty()) {
        const int slot = *std::ranges::max_element(places, {}, [&](int s) { return slots_[s].amount; });
        const double taken = std::min(left, slots_[slot].amount);
        if (taken <= 0) break;
        add(slot, -taken);
        slotsChanged(slots_[slot].type);
        left -= taken;
    }
    if (left <= 0) return;
    if (stockHeld_[gone.item] >= stockWanted_[gone.item]) ++stockOwed_;
    stockHeld_[gone.item] -= left;
}

double Assignment::setAside(const Amount& arrival) {
    const double owed = stockWanted_[arrival.item] - stockHeld_[arrival.item];
    if (owed <= 0) return arrival.amount;
    stockArrived_ = true;
    if (arrival.amount < owed) {
        stockHeld_[arrival.item] += arrival.amount;
        return 0;
    }
    stockHeld_[arrival.item] = stockWanted_[arrival.item];
    --stockOwed_;
    return arrival.amount - owed;
}

bool Assignment::carryOut(Buffer& buffer, int t, double times) {
    const Recipe& recipe = recipes_[t];
    for (const auto& [v, amount] : recipe.stock)
        if (stockHeld_[v] < amount - buffer.network().items[v].tolerance) return false;
    if (credits_)
        credits_->grant(recipe.order, times);
    else
        buffer.matchInOrder(recipe.order, times, !recipe.stock.empty());
    return true;
}

std::optional<double> Assignment::potential() const {
    double twice = 0;
    for (const Slot& slot : slots_) twice += slot.amount * slot.amount / slot.weight;
    for (const Type& type : types_) twice -= type.amount * type.amount / type.size;
    return std::max(0.0, twice / 2);
}

std::vector<Pile> Assignment::piles(const Network& network) const {
    std::vector<Pile> piles;
    for (const Slot& slot : slots_)
        if (slot.amount > slot.weight - slot.need)
            piles.push_back({recipes_[slot.type].order.back().edge, slot.item, network.inModel(slot.amount)});
    return piles;
}

std::string Assignment::assignedText(const Buffer& buffer, int slot) const {
    return format("{} was assigned to {}", buffer.network().problem.classNames[slots_[slot].item],
                  plan_->types[slots_[slot].type].name);
}

} // namespace hm
