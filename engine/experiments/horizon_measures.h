#pragma once

#include "engine/requests/study.h"
#include "engine/simulation/simulation.h"

namespace hm {

/// What is measured of one policy's runs to a finite horizon, and the running means of that. Its memory does not grow
/// with the runs.
class HorizonMeasures {
public:
    /// One run's measures, in the order of `keys`. Every stage but the last has only those that get a curve.
    struct Sample {
        std::vector<std::vector<double>> stages;
        std::int64_t steps = 0;
        std::string stopped;
        std::string caveat;
    };

    /// `prototype` has not started.
    HorizonMeasures(Simulation prototype, const FiniteHorizon& horizon);

    /// Several threads may call this at once.
    [[nodiscard]] Sample run(std::uint64_t seed, const Stop& stop) const;
    void add(const Sample& sample);

    [[nodiscard]] const Strings& keys() const { return keys_; }
    /// −1 if it has no such measure.
    [[nodiscard]] int placeOf(const std::string& key) const;
    [[nodiscard]] Performance performance() const;

private:
    /// Calls `visit(measure, part, value)` for each measure. The part is empty for a total.
    template <class Visit>
    void measure(const Measures::Totals& totals, const Regrets& regrets, const Visit& visit) const;
    [[nodiscard]] Regrets regretsAt(const Measures::Totals& totals, const Stop& stop) const;
    [[nodiscard]] Estimate estimateOf(int stage, int place, int key) const;

    Simulation prototype_;
    FiniteHorizon horizon_;
    /// False if a cycle earns without limit.
    bool hasRegrets_ = true;
    Strings keys_;
    std::map<std::string, int> places_;
    /// The places in `keys_` of those that get a curve.
    std::vector<int> curved_;
    /// By stage, and then as in a sample.
    std::vector<std::vector<Moments>> moments_;
    int runs_ = 0;
    /// With no stages.
    Sample first_;
};

} // namespace hm
