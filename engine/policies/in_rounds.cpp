#include "engine/policies/in_rounds.h"

namespace hm {

InRounds::InRounds(const Network& network, const RoundPlan& plan, PolicySetup& inner)
    : seen_(inner.sharedNetwork()), policy_(inner.info().make(inner)), primer_(asMatchings(plan.primer)),
      memoryless_(primer_.empty() && !network.problem.leaky()) {
    for (const MatchingType& round : plan.rounds) orders_.push_back(asMatchings(round.order));
    for (int v = 0; v < network.problem.classes(); ++v) {
        neededToStart_.push_back(network.inUnits(plan.neededToStart[v]) - network.items[v].tolerance);
        stock_.push_back(network.inUnits(plan.stock[v]));
    }
    if (plan.degraded) deadlock_ = "The run is deadlocked for lack of working stock. " + plan.shortages.back().text;
}

void InRounds::act(Buffer& buffer, std::span<const Amount> arrived) {
    if (started_)
        letPolicyAct(buffer, arrived);
    else
        started_ = start(buffer);
}

/// If they were of the working stock, the policy lets go of everything, and starts again once the stock is back.
void InRounds::itemsLeft(const Buffer& buffer, const Departure& gone) {
    if (!started_) return;
    started_ = gone.amount <= seen_.levels()[gone.item] + buffer.network().items[gone.item].tolerance;
    for (const Amount& lost : started_ ? std::vector<Amount>{gone} : seen_.contents()) {
        seen_.remove(lost.item, lost.amount);
        policy_->itemsLeft(seen_, {lost, gone.stepsAgo});
    }
    if (started_) return;
    primer_.clear();
    for (int v = 0; v < count(stock_); ++v) neededToStart_[v] = stock_[v] - buffer.network().items[v].tolerance;
}

bool InRounds::resume(Buffer& buffer) {
    started_ = deadlock_.empty() && std::ranges::equal(buffer.levels(), stock_, std::greater_equal());
    for (int v = 0; v < count(stock_); ++v) seen_.setLevel(v, started_ ? buffer.levels()[v] - stock_[v] : 0);
    return policy_->resume(seen_) && started_;
}

bool InRounds::start(Buffer& buffer) {
    if (!deadlock_.empty()) buffer.halt(deadlock_);
    if (!std::ranges::equal(buffer.levels(), neededToStart_, std::greater_equal())) {
        buffer.explain([] { return std::string("the working stock of a loop is being gathered"); });
        return false;
    }
    buffer.matchInOrder(primer_, 1, false);
    std::vector<Amount> rest;
    for (int v = 0; v < count(stock_); ++v)
        if (buffer.levels()[v] > stock_[v]) rest.push_back({v, buffer.levels()[v] - stock_[v]});
    letPolicyAct(buffer, rest);
    return true;
}

void InRounds::letPolicyAct(Buffer& buffer, std::span<const Amount> arrived) {
    for (const auto& [v, amount] : arrived) seen_.add(v, amount);
    chosen_.matchings.clear();
    chosen_.reasons.clear();
    chosen_.wantsReasons = buffer.record() && buffer.record()->wantsReasons;
    seen_.recordTo(&chosen_);
    seen_.random() = buffer.random();
    policy_->act(seen_, arrived);
    buffer.random() = seen_.random();
    for (const std::string& reason : chosen_.reasons) buffer.explain([&] { return reason; });
    for (const auto& [round, times] : chosen_.matchings)
        buffer.matchInOrder(orders_[round], times, orders_[round].size() > 1);
    if (!seen_.halted().empty()) buffer.halt(seen_.halted());
}

std::vector<Pile> InRounds::piles(const Network&) const {
    std::vector<Pile> piles = policy_->piles(seen_.network());
    for (Pile& pile : piles) pile.edge = orders_[pile.edge].back().edge;
    return piles;
}

bool InRounds::followRates(const Problem& problem, const Stop& stop) {
    Problem inner = seen_.network().problem;
    inner.rates = problem.rates;
    inner.streams = problem.streams;
    // Rounds that were left out, or never made, may matter at rates at which these are not enough.
    return decide(inner, stop).stability <= decide(problem, stop).stability && policy_->followRates(inner, stop);
}

} // namespace hm
