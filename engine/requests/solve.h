#pragma once

#include "engine/requests/run_settings.h"

// Long-run answers that need no simulation. engine/solver/ implements this.
namespace hm {

/// How far a set of states may grow.
struct Budget {
    int states = 1000000;
    std::size_t bytes = std::size_t{1} << 30;
    /// It stops once the error is this share of the answer.
    double precision = 1e-5;
    /// Called after each round, with the number of states and the error as a share of the answer.
    std::function<void(int, double)> progress;

    /// For an answer that nobody asked for, and that must therefore be quick.
    static Budget cheap() { return {20000, std::size_t{64} << 20, 1e-4}; }
};

/// For `Budget::progress`: "4,096 states, error 0.2 %".
std::string growthText(int states, double relativeError);

/// The long-run averages of one policy, found with no simulation. Amounts are the model's.
struct Stationary {
    struct Answer {
        std::vector<double> meanQueue;
        std::vector<double> matchingRates;
        std::vector<double> lossRates;
        /// By class, and then the total's.
        std::vector<std::vector<Bar>> distributions;
        /// Of holding the queues and the work in progress, and of the penalties for losses.
        double meanCost = 0;
        double lossCost = 0;
        double rewardRate = 0;
        /// An estimate of how far the sum of those two may be off, or the value if that was sought.
        double error = 0;
        /// The same as a share, of the cost or of the total queue, whichever is worse.
        double relativeError = 0;
        /// By hyperedge. It is empty for a model with no processes.
        std::vector<double> meanInProgress;

        [[nodiscard]] double meanTotalQueue() const { return totalOf(meanQueue); }
        [[nodiscard]] double totalCost() const { return meanCost + lossCost; }
        [[nodiscard]] double value() const { return rewardRate - totalCost(); }
    };

    std::string policy;
    Objective objective = Objective::Cost;
    /// Empty if none applies.
    std::string method;
    int states = 0;
    std::optional<Answer> answer;
    /// Why there is no answer, or why it is rougher than was asked.
    std::string note;
    /// Whether a larger budget might give an exact answer where this is none.
    bool cutShort = false;
    std::vector<Warning> warnings;

    /// The answer, if it is good to three digits and so may be called exact beside a run's.
    [[nodiscard]] const Answer* exact() const { return answer && answer->relativeError <= 1e-3 ? &*answer : nullptr; }
};

/// For the policy and options of `settings`. Throws InputError if those are at fault.
Stationary solve(const Facts& facts, const RunSettings& settings, const Budget& budget = {}, const Stop& stop = {});

bool mayBeCheap(const Problem& problem);
/// As `solve`, where it takes about a second at most. Nothing is thrown but Cancelled.
Stationary solveIfCheap(const Facts& facts, const RunSettings& settings, const Stop& stop = {},
                        const Budget& budget = Budget::cheap());

/// What the optimal policy and another do on meeting each of a grid of buffers. Two queues vary, and the others are as
/// short as they can then be, but hold what a hyperedge needs besides those two.
struct PolicyMap {
    struct Cell {
        Point queues;
        /// The hyperedges that are matched, each once and in the order of the file: by `optimal`, then by the other.
        std::array<std::vector<int>, 2> matched;
    };
    int first = 0;
    int second = 0;
    RunSettings settings;
    /// In rising order of the first queue.
    std::vector<Cell> cells;
    /// What the other queues hold, in words.
    std::string others;
};

/// Throws InputError, with the reason, if there is no optimal policy to show. Its code says if a larger budget might
/// find one.
PolicyMap mapPolicies(const Facts& facts, const RunSettings& settings, int first, int second, const Budget& budget,
                      const Stop& stop = {});

} // namespace hm
