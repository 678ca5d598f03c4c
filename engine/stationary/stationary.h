#pragma once

#include "engine/markov/growth.h"
#include "engine/simulation/run.h"

namespace hm {

/// The long-run averages of one policy, found with no simulation. Amounts are the model's.
struct Stationary {
    struct Answer {
        std::vector<double> meanQueue;
        std::vector<double> matchingRates;
        std::vector<double> lossRates;
        /// By class, and then the total's.
        std::vector<std::vector<Bar>> distributions;
        /// Of holding the queues, and of the penalties for losses.
        double meanCost = 0;
        double lossCost = 0;
        /// An estimate of how far the sum of those two may be off.
        double error = 0;
        /// The same as a share, of the cost or of the total queue, whichever is worse.
        double relativeError = 0;

        [[nodiscard]] double meanTotalQueue() const { return totalOf(meanQueue); }
        [[nodiscard]] double totalCost() const { return meanCost + lossCost; }
    };

    std::string policy;
    /// Empty if none applies.
    std::string method;
    int states = 0;
    std::optional<Answer> answer;
    /// Why there is no answer, or why it is rougher than was asked.
    std::string note;
    /// Whether a larger budget might give an exact answer where this is none.
    bool cutShort = false;

    /// The answer, if it is good to three digits and so may be called exact beside a run's.
    [[nodiscard]] const Answer* exact() const { return answer && answer->relativeError <= 1e-3 ? &*answer : nullptr; }
};

/// For the policy and options of `settings`. Throws InputError if those are at fault.
Stationary solve(const Problem& problem, const RunSettings& settings, const Budget& budget = {}, const Stop& stop = {});

bool mayBeCheap(const Problem& problem);
/// As `solve`, where it takes about a second at most. Nothing is thrown but Cancelled.
Stationary solveIfCheap(const Problem& problem, const RunSettings& settings, const Stop& stop = {});

Section stationarySummary(const Problem& problem, const Stationary& stationary);
Report stationaryReport(const Problem& problem, const Stationary& stationary);

} // namespace hm
