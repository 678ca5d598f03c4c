#pragma once

#include "engine/analysis/objective.h"
#include "engine/simulation/simulation.h"

namespace hm {

/// Says how good a stretch of a run was. Matchings and losses are charged what they fall short of the fluid optimum by.
/// In the long run that ranks policies as their value does. But it leaves out the luck of the arrivals, and gives no
/// credit for running down a stock, so a short stretch tells much more.
class Scorer {
public:
    Scorer(const Problem& problem, const FluidOptimum& fluid);

    /// For a unit of time. Less is better, and none is negative.
    [[nodiscard]] double shortfall(const Tally& from, const Tally& to) const;
    /// Takes the run so many steps on. One that stops early falls short without limit.
    double shortfallOver(Simulation& run, std::int64_t steps, const Stop& stop) const;

private:
    std::vector<double> ofMatching_;
    std::vector<double> ofWaiting_;
    std::vector<double> ofLosing_;
};

/// In slices, so that it can be stopped.
void advanceOrStop(Simulation& run, std::int64_t steps, const Stop& stop, const Simulation::Observer& observer = {});

} // namespace hm
