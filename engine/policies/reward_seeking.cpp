#include "engine/policies/reward_seeking.h"

namespace hm {

std::optional<Filter> Filter::from(PolicySetup& setup) {
    const auto level = setup.options().number("filter");
    return level ? std::optional(Filter(setup, *level)) : std::nullopt;
}

Filter::Filter(PolicySetup& setup, double level) : watch_(setup.network(), level), outside_(setup.outsideOptimum()) {
    for (int e = 0; e < count(outside_); ++e)
        if (outside_[e] && setup.network().edges[e].allowed) edges_.push_back(e);
}

std::vector<double> rewardBias(const PolicySetup& setup) {
    const auto beta = setup.options().number("beta");
    std::vector<double> bias;
    for (const Rational& reward : setup.problem().rewards)
        bias.push_back(beta ? setup.network().inUnits(reward / setup.network().unit) / *beta : 0);
    return bias;
}

} // namespace hm
