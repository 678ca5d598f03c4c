#include "engine/policies/reward_seeking.h"

namespace hm {

std::optional<Filter> Filter::from(PolicySetup& setup) {
    const auto level = setup.options().number("filter");
    return level ? std::optional(Filter(setup, *level)) : std::nullopt;
}

Filter::Filter(PolicySetup& setup, double level) : watch_(setup.network(), level), outside_(setup.outsideOptimum()) {
    const std::vector<bool> leftovers = setup.leftovers();
    for (int v = 0; v < count(leftovers); ++v)
        if (leftovers[v]) watch_.ignore(v);
    for (int e = 0; e < count(outside_); ++e)
        if (outside_[e] && setup.network().edges[e].allowed) edges_.push_back(e);
}

Marks::Marks(PolicySetup& setup)
    : share_(setup.options().number("epsilon").value_or(0)), outside_(setup.outsideOptimum()),
      marked_(setup.problem().classes()) {}

double Marks::timesAllowed(const Network& network, int e) const {
    if (!outside_[e]) return countCap;
    double times = 0;
    for (const auto& [v, weight, need] : network.edges[e].inputs)
        times = std::max(times, std::ceil((marked_[v] - (weight - need)) / weight));
    return times;
}

void Marks::noteMatching(const Network& network, int e, double times, const std::vector<double>& levels) {
    for (const auto& [v, weight, need] : network.edges[e].inputs)
        marked_[v] = std::max(0.0, std::min(marked_[v] - (outside_[e] ? weight * times : 0), levels[v]));
}

std::vector<double> rewardBias(const PolicySetup& setup) {
    const auto beta = setup.options().number("beta");
    std::vector<double> bias;
    for (const Rational& reward : setup.problem().rewards)
        bias.push_back(beta ? setup.network().inUnits(reward / setup.network().unit) / *beta : 0);
    return bias;
}

} // namespace hm
