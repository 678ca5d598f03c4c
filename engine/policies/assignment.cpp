#include "engine/policies/assignment.h"

namespace hm {
namespace {

/// A type that borrows stock is repeated one by one up to this many times, and the rest are counted in one go.
constexpr int mostRepeats = 64;

} // namespace

Assignment::Assignment(PolicySetup& setup, MatchingTypes types)
    : recipes_(std::make_shared<const MatchingTypes>(std::move(types))), stockWanted_(setup.problem().classes()),
      stockHeld_(stockWanted_.size()) {
    const Network& network = setup.network();
    std::vector<std::vector<int>> slotsOf(network.items.size());
    for (const MatchingType& recipe : *recipes_) {
        Type type{.firstSlot = count(slots_)};
        for (const auto& [v, use] : recipe.net) {
            const double weight = network.inUnits(use);
            slotsOf[v].push_back(count(slots_));
            slots_.push_back({.weight = weight,
                              .need = weight - std::min(network.items[v].tolerance, weight / 2),
                              .item = v,
                              .type = count(types_)});
            type.size += weight;
        }
        type.endSlot = count(slots_);
        if (recipe.counts.size() == 1 && recipe.counts[0].value == 1) type.plainEdge = recipe.counts[0].index;
        types_.push_back(type);
        Plan& plan = plans_.emplace_back();
        for (const auto& [e, times] : recipe.order) plan.order.push_back({e, toDouble(times)});
        for (const auto& [v, amount] : recipe.stock) {
            plan.stock.push_back({v, network.inUnits(amount)});
            stockWanted_[v] = std::max(stockWanted_[v], plan.stock.back().amount);
        }
    }
    for (const auto& slots : slotsOf) {
        firstPlace_.push_back(count(slotsByItem_));
        for (const int slot : slots) {
            slots_[slot].place = count(slotsByItem_);
            slotsByItem_.push_back(slot);
        }
    }
    firstPlace_.push_back(count(slotsByItem_));
    stockOwed_ = static_cast<int>(std::ranges::count_if(stockWanted_, [](double wanted) { return wanted > 0; }));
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
    const Network& network = buffer.network();
    const Plan& plan = plans_[t];
    for (const auto& [v, amount] : plan.stock) {
        if (stockHeld_[v] >= amount - network.items[v].tolerance) continue;
        if (!network.problem.fed(v))
            buffer.halt(format("The run is deadlocked for lack of working stock: {} needs {} of {} on hand, and this "
                               "policy cannot gather it. Raise its initial amount.",
                               (*recipes_)[t].name, rounded(network.inModel(amount)), network.problem.classNames[v]));
        return false;
    }
    // With no stock to borrow, each run can be multiplied. Otherwise every repeat gives the stock back for the next.
    const int singly = plan.stock.empty() ? 0 : static_cast<int>(std::min<double>(times, mostRepeats));
    for (int repeat = 0; repeat < singly; ++repeat)
        for (const auto& [e, runLength] : plan.order) buffer.match(e, runLength);
    if (times > singly)
        for (const auto& [e, runLength] : plan.order) buffer.match(e, runLength * (times - singly));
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
            piles.push_back({plans_[slot.type].order.back().edge, slot.item, network.inModel(slot.amount)});
    return piles;
}

std::string Assignment::assignedText(const Buffer& buffer, int slot) const {
    return format("{} was assigned to {}", buffer.network().problem.classNames[slots_[slot].item],
                  (*recipes_)[slots_[slot].type].name);
}

} // namespace hm
