#include "engine/simulation/learning/shape.h"

namespace hm {
namespace {

/// A bend is kept as a table, which reaches five times its width. Less than 1 % of its height is left there.
constexpr int placesInAWidth = 16;
constexpr int placesInABend = 5 * placesInAWidth;

} // namespace

Shape::Shape(const Training& training, bool bends) : training_(training), bends_(bends), stakes_(training.lots.size()) {
    const Network& network = training.network();
    const Problem& problem = training.problem();
    const auto isOutlet = [&](int e) { return network.edges[e].arcs.size() == 1; };
    const auto supplies = [&](int e) { return network.edges[e].inputs.empty(); };
    for (int v = 0; v < problem.classes(); ++v) {
        const bool spare = std::ranges::any_of(network.items[v].uses, isOutlet) ||
                           (problem.leaky(v) && (!bends || training.keepsLong(v)));
        roles_.push_back(std::ranges::any_of(network.items[v].makers, supplies) ? Supplied
                         : !problem.fed(v)                                      ? Intermediate
                         : spare                                                ? Spare
                                                                                : Needed);
    }
    for (int e = 0; e < problem.edges(); ++e) {
        double gain = training.objective == Objective::Value ? toDouble(problem.rewards[e]) : 0;
        for (const auto& [v, weight] : problem.columns[e]) gain -= toDouble(abs(weight)) * training.priceOfLosing(v);
        for (const auto& [v, weight] : problem.columns[e])
            stakes_[v] = std::max(stakes_[v], gain / toDouble(abs(weight)));
    }
}

/// The genes are the inverse hyperbolic sine of the target in lots, and the logarithm of the slope.
PriceCurve Shape::lineOf(int v, double first, double second) const {
    const double lot = training_.lots[v];
    const double slope = std::exp(std::clamp(1.5 * second, -40.0, 40.0)) * training_.costs[v] / lot;
    const double target = lot * std::sinh(std::clamp(first, -9.0, 9.0));
    PriceCurve curve = training_.flatCurve(v, toDouble(training_.fluid.prices[v]) + slope * target);
    curve.fall = slope;
    return curve;
}

/// The genes are the logarithms of the width, against the fullest queue, and of the height, against the stake.
PriceCurve Shape::bendOf(int v, double first, double second) const {
    PriceCurve curve = training_.flatCurve(v, training_.priceOfLosing(v));
    curve.step = (training_.fullQueue(v) + training_.lots[v]) * std::exp(std::clamp(first, -9.0, 3.0)) / placesInAWidth;
    const double height = stakes_[v] * std::exp(std::clamp(second, -9.0, 5.0));
    while (count(curve.table) < placesInABend)
        curve.table.push_back(height * std::exp(-(count(curve.table) + 0.5) / placesInAWidth));
    return curve;
}

Curves Shape::curvesOf(const Genes& genes) const {
    const int classes = count(roles_);
    Curves curves;
    for (int v = 0; v < classes; ++v)
        curves.push_back(isBent(v) ? bendOf(v, genes[v], genes[classes + v]) : lineOf(v, genes[v], genes[classes + v]));
    return curves;
}

/// Too little stock is unstable, so it tries plenty too. The common size of the slopes matters only against rewards and
/// penalties, and goes with the time that an item waits.
std::vector<Genes> Shape::starts() const {
    const int classes = count(roles_);
    double lotsInATime = 1e-300;
    for (int v = 0; v < classes; ++v)
        lotsInATime += toDouble(training_.problem().rates[v]) / training_.lots[v] / classes;
    const bool weighed = bends_ || !isZero(training_.fluid.ofMatching) || !isZero(training_.fluid.ofLosing);
    std::vector<Genes> all;
    for (const double wait : weighed ? std::vector{1.0, 10.0, 100.0} : std::vector{1.0})
        for (const bool hurried : {false, true})
            for (const double lots : {0.0, 1.0, 2.0, 4.0, 8.0, 16.0}) {
                Genes& genes = all.emplace_back(2 * classes);
                for (int v = 0; v < classes; ++v) {
                    const bool hurries = hurried && roles_[v] == Needed;
                    genes[v] = isBent(v) ? std::log((lots + 0.5) / 16) : std::asinh(hurries ? -lots : lots);
                    genes[classes + v] =
                        isBent(v) ? std::log(wait / 100) / 2 - (hurries ? 3 : 0) : std::log(wait / lotsInATime) / 1.5;
                }
            }
    return all;
}

} // namespace hm
