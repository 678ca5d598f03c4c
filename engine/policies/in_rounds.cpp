#include "engine/policies/in_rounds.h"

namespace hm {

InRounds::InRounds(const Network& network, const RoundPlan& plan, PolicySetup& inner)
    : seen_(inner.sharedNetwork()), policy_(inner.info().make(inner)), primer_(asMatchings(plan.primer)) {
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
    chosen_.wantsReasons = buffer.record_ != nullptr;
    seen_.record_ = &chosen_;
    seen_.random() = buffer.random();
    policy_->act(seen_, arrived);
    buffer.random() = seen_.random();
    for (const std::string& reason : chosen_.reasons) buffer.explain([&] { return reason; });
    for (const auto& [round, times] : chosen_.matchings)
        buffer.matchInOrder(orders_[round], times, orders_[round].size() > 1);
    if (!seen_.halted_.empty()) buffer.halt(seen_.halted_);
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
