#include "engine/simulation/learning/scorer.h"

namespace hm {

Scorer::Scorer(const Problem& problem, const FluidOptimum& fluid) {
    for (const Rational& gain : fluid.ofMatching) ofMatching_.push_back(-toDouble(gain));
    for (const Rational& gain : fluid.ofLosing) ofLosing_.push_back(-toDouble(gain));
    for (const Rational& cost : problem.costs) ofWaiting_.push_back(toDouble(cost));
    for (const auto& [e, process] : problem.processes)
        ofMatching_[e] += toDouble(problem.netCostOf(process) * process.duration.mean);
}

double Scorer::shortfall(const Tally& from, const Tally& to) const {
    double total = 0;
    for (int e = 0; e < count(ofMatching_); ++e) total += ofMatching_[e] * (to.matchings[e] - from.matchings[e]);
    for (int v = 0; v < count(ofWaiting_); ++v)
        total += ofWaiting_[v] * (to.waited[v] - from.waited[v]) + ofLosing_[v] * (to.lost[v] - from.lost[v]);
    return to.time > from.time ? total / (to.time - from.time) : 0;
}

double Scorer::shortfallOver(Simulation& run, std::int64_t steps, const Stop& stop) const {
    const Tally before = run.tally();
    advanceOrStop(run, steps, stop);
    return run.finished() ? std::numeric_limits<double>::infinity() : shortfall(before, run.tally());
}

void advanceOrStop(Simulation& run, std::int64_t steps, const Stop& stop, const Simulation::Observer& observer) {
    constexpr std::int64_t slice = 4096;
    for (; steps > 0 && !run.finished(); steps -= slice) {
        throwIfStopped(stop);
        run.advance(std::min(steps, slice), observer);
    }
}

} // namespace hm
