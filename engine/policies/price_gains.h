#pragma once

#include "engine/analysis/objective.h"
#include "engine/policies/network/buffer.h"
#include "engine/results/price_list.h"

namespace hm {

/// Prices laid out for the inner loop, in the run's unit. A matching gains its reward, plus the prices of what it
/// makes, less the prices of what it takes. An item over the capacity has minus the penalty for its price.
class PriceGains {
public:
    PriceGains(const Network& network, const std::vector<PriceCurve>& curves, Objective objective);

    /// The sum of the prices of all that is in a queue of this length.
    [[nodiscard]] double worth(int item, double level) const {
        const Curve& curve = curves_[item];
        const double kept = lesser(level, curve.capacity);
        double total = kept * (curve.start - curve.fall * kept / 2) - curve.penalty * (level - kept);
        if (curve.places == 0) return total;
        const double places = kept * curve.placesInAUnit;
        const auto place = static_cast<std::size_t>(greater(0, lesser(places, curve.places - 1)));
        const double* sums = &sums_[curve.first + place];
        return total + sums[0] + (sums[1] - sums[0]) * (places - static_cast<double>(place));
    }

    /// Of one more matching, after `made` of them.
    [[nodiscard]] double gain(const Network& network, int e, const std::vector<double>& levels, double made = 0) const {
        if (straight_) {
            double total = constants_[e];
            network.forEachArc(
                e, [&](int v, double weight, double) { total += falls_[v] * weight * (levels[v] - made * weight); });
            return total;
        }
        double total = rewards_[e];
        for (const auto& [v, weight] : network.edges[e].arcs)
            total += worth(v, levels[v] - (made + 1) * weight) - worth(v, levels[v] - made * weight);
        return total - ties_[e];
    }
    [[nodiscard]] double reward(int e) const { return rewards_[e]; }
    /// Whether every price is a straight line that falls.
    [[nodiscard]] bool straight() const { return straight_; }

private:
    struct Curve {
        double start = 0;
        double fall = 0;
        double capacity = 0;
        double penalty = 0;
        double placesInAUnit = 0;
        double places = 0;
        /// Where its table's running sums start.
        std::size_t first = 0;
    };

    std::vector<Curve> curves_;
    std::vector<double> sums_;
    std::vector<double> falls_;
    // By hyperedge.
    std::vector<double> rewards_;
    /// A smaller gain is rounding, and must not depend on the units.
    std::vector<double> ties_;
    /// With straight lines, the gain at empty queues.
    std::vector<double> constants_;
    bool straight_ = true;
};

} // namespace hm
