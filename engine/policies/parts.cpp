#include "engine/policies/parts.h"

namespace hm {

double timesWanted(const Buffer& buffer, int e) {
    const Network& network = buffer.network();
    const auto supplied = [&](int v) {
        return std::ranges::any_of(network.items[v].makers,
                                   [&](int maker) { return network.edges[maker].inputs.empty(); });
    };
    double wanted = 0;
    for (const auto& [product, amount] : network.edges[e].products)
        for (const auto& use : network.items[product].uses) {
            std::optional<double> demand;
            for (const auto& [v, weight, need] : network.edges[use.edge].inputs)
                if (!supplied(v))
                    demand =
                        std::min(demand.value_or(countCap), std::floor((buffer.levels()[v] + weight - need) / weight));
            const double shortfall =
                demand.value_or(1) * use.weight - buffer.levels()[product] - (use.weight - use.need);
            wanted = std::max(wanted, std::ceil(shortfall / amount));
        }
    return wanted;
}

void BatchQueue::grow() {
    std::vector<WaitingBatch> larger(std::max<std::size_t>(4, 2 * ring_.size()));
    for (std::size_t k = 0; k < size(); ++k) larger[k] = (*this)[k];
    tail_ = size();
    head_ = 0;
    ring_ = std::move(larger);
    mask_ = ring_.size() - 1;
}

bool LevelWatch::reached(const Buffer& buffer, bool strictly) {
    for (; !suspects_.empty(); suspects_.pop_back()) {
        const int v = suspects_.back();
        const double tolerance = buffer.network().items[v].tolerance;
        if (buffer.levels()[v] >= level_ + (strictly ? tolerance : -tolerance)) return true;
        listed_[v] = false;
    }
    return false;
}

std::optional<Filter> Filter::from(PolicySetup& setup) {
    const auto level = setup.number("filter");
    return level ? std::optional(Filter(setup, *level)) : std::nullopt;
}

Filter::Filter(PolicySetup& setup, double level) : watch_(setup.network(), level), outside_(setup.outsideOptimum()) {
    for (int e = 0; e < count(outside_); ++e)
        if (outside_[e] && setup.network().edges[e].allowed) edges_.push_back(e);
}

std::vector<double> rewardBias(const PolicySetup& setup) {
    const auto beta = setup.number("beta");
    std::vector<double> bias;
    for (const Rational& reward : setup.problem().rewards)
        bias.push_back(beta ? setup.network().inUnits(reward / setup.network().unit) / *beta : 0);
    return bias;
}

void Candidates::tidy() {
    const auto end = edges_.begin() + static_cast<std::ptrdiff_t>(size_);
    std::sort(edges_.begin(), end);
    size_ = static_cast<std::size_t>(std::unique(edges_.begin(), end) - edges_.begin());
}

} // namespace hm
