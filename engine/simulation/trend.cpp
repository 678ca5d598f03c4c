#include "engine/simulation/trend.h"

namespace hm {
namespace {

constexpr int trendParts = 32;
/// The mean gain in a part must be this many times its 95 % margin, which a random walk reaches once in 50,000 runs.
constexpr double marginsToBeClear = 2.5;

bool gainsSteadily(const std::vector<double>& gains) {
    const Estimate gain = estimateMean(gains);
    const double secondHalf = totalOf({gains.begin() + trendParts / 2, gains.end()});
    // Growth like √t leaves 29 % of the gain to the second half, and growth like t leaves it 50 %.
    return gain.mean > marginsToBeClear * gain.margin.value_or(0) && secondHalf > 0.35 * totalOf(gains);
}

} // namespace

std::vector<int> runAndFindGrowth(Simulation& simulation, std::int64_t steps, const Stop& stop) {
    constexpr std::int64_t stepsBetweenStops = 1024;
    const int classes = simulation.network().problem.classes();
    std::vector<std::vector<double>> gains(classes);
    for (int part = 0; part < trendParts; ++part) {
        for (int v = 0; v < classes; ++v) gains[v].push_back(-simulation.queue(v));
        for (std::int64_t left = steps / trendParts; left > 0; left -= stepsBetweenStops) {
            throwIfStopped(stop);
            simulation.advance(std::min(left, stepsBetweenStops));
        }
        for (int v = 0; v < classes; ++v) gains[v].back() += simulation.queue(v);
    }
    std::vector<int> growing;
    for (int v = 0; v < classes; ++v)
        if (!simulation.network().problem.leaky(v) && gainsSteadily(gains[v])) growing.push_back(v);
    return growing;
}

} // namespace hm
