#include "engine/policies/price_gains.h"

namespace hm {

PriceGains::PriceGains(const Network& network, const std::vector<PriceCurve>& curves, Objective objective) {
    const Problem& problem = network.problem;
    const double unit = network.inModel(1);
    std::vector<double> sizes;
    for (int v = 0; v < problem.classes(); ++v) {
        const PriceCurve& curve = curves[v];
        const auto& capacity = problem.capacities[v];
        curves_.push_back({curve.start * unit, curve.fall * unit * unit,
                           capacity ? network.inUnits(*capacity) : std::numeric_limits<double>::infinity(),
                           capacity ? toDouble(problem.penalties[v]) * unit : 0, unit / curve.step,
                           static_cast<double>(curve.table.size()), sums_.size()});
        falls_.push_back(curves_.back().fall);
        sums_.push_back(0);
        for (const double price : curve.table) sums_.push_back(sums_.back() + price * curve.step);
        straight_ = straight_ && curve.table.empty() && !capacity && curve.fall > 0;
        sizes.push_back(std::abs(curve.priceAt(0)) * unit);
    }
    for (int e = 0; e < problem.edges(); ++e) {
        rewards_.push_back(objective == Objective::Value ? toDouble(problem.rewards[e]) : 0);
        double size = std::abs(rewards_[e]);
        double constant = rewards_[e];
        for (const auto& [v, weight] : network.edges[e].arcs) {
            size += std::abs(weight) * sizes[v] + falls_[v] * weight * weight;
            constant -= weight * (curves_[v].start + falls_[v] * weight / 2);
        }
        ties_.push_back(1e-10 * size);
        constants_.push_back(constant - ties_[e]);
    }
}

} // namespace hm
