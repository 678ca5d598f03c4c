#pragma once

#include "engine/analysis/objective.h"
#include "engine/policies/network/buffer.h"
#include "engine/policies/network/leak.h"
#include "engine/solver/markov/state_set.h"

#include <functional>

namespace hm {

/// Says why there is no stationary answer, in words that can follow "since".
struct NoAnswer : std::runtime_error {
    explicit NoAnswer(const std::string& why, bool forWantOfBudget = false)
        : std::runtime_error(why), cutShort(forWantOfBudget) {}
    bool cutShort;
};

/// What happens to the queues other than by matching, for a policy that acts at every batch. Amounts are in grains.
/// Discrete time is taken as continuous, since steps at the ticks of a Poisson clock have the same means.
struct Dynamics {
    struct Change {
        int item;
        int by;
    };
    using Changes = std::vector<Change>;
    struct Batch {
        double rate;
        Changes items;
        /// The same, as a policy is told of it.
        std::vector<Amount> amounts;
    };
    /// A process whose ending is still to come, or to be drawn. A state counts its matchings.
    struct Job {
        int edge = 0;
        /// If not, a state in which one is open lasts no time: only its ending can happen there.
        bool lasts = false;
        /// Their rates are for one matching.
        std::vector<Batch> endings;
        /// For a purchase, which nothing else limits, the most that a search need try at once.
        int most = 0;
        /// The mean holding cost of what one makes.
        double costToCome = 0;
    };
    struct Queue {
        /// In the run's unit, and in the model's amounts.
        double grain = 1;
        double amount = 1;
        // Each of these is for one grain.
        double cost = 0;
        double penalty = 0;
        /// Every patience is taken as exponential.
        double leavingRate = 0;
        Leak leak;

        [[nodiscard]] int overflow(int grains) const {
            return static_cast<int>(std::lround(leak.overflow(grains * grain) / grain));
        }
    };
    /// Makes a policy's matchings.
    using Rule = std::function<void(SolverBuffer&, std::span<const Amount>)>;

    /// Throws NoAnswer if the queues cannot be counted.
    explicit Dynamics(std::shared_ptr<const Network> source);

    /// Turns the greatest value into a least cost. Each matching and loss is charged what it falls short of the fluid
    /// optimum by, so no charge is negative, and the value is that optimum's bound less the cost.
    void chargeShortfalls(const FluidOptimum& fluid);
    /// Per unit of time, with the penalties of those who give up.
    [[nodiscard]] double costOf(std::span<const int> state) const;
    /// The same, as it will be once the matchings in progress have brought what they make.
    [[nodiscard]] double burdenOf(std::span<const int> state) const;
    [[nodiscard]] int classes() const { return count(network->items); }
    [[nodiscard]] bool takesTime(std::span<const int> state) const {
        for (int k = 0; k < count(jobs); ++k)
            if (!jobs[k].lasts && state[classes() + k] > 0) return false;
        return true;
    }
    /// Calls `visit(rate, batch)` for each arrival or ending that can come next. The policy acts after each.
    template <class Visit>
    void forEachEvent(const State& state, const Visit& visit) const {
        const bool waits = takesTime(state);
        for (const Batch& batch : batches)
            if (waits) visit(batch.rate, batch);
        for (int k = 0; k < count(jobs); ++k)
            if (const int open = state[classes() + k]; open > 0 && jobs[k].lasts == waits)
                for (const Batch& ending : jobs[k].endings) visit(open * ending.rate, ending);
    }
    /// Cuts each queue down to its capacity, and returns the penalty.
    double overflow(State& state) const;

    void read(const Buffer& buffer, State& state) const;
    void write(std::span<const int> state, SolverBuffer& buffer) const;
    /// The initial buffer or, if that is long, the shortest that `rule` brings it to in a trial run.
    [[nodiscard]] State start(const Rule& rule, const Stop& stop) const;

    std::shared_ptr<const Network> network;
    /// By class, and then by job.
    std::vector<Queue> queues;
    std::vector<Job> jobs;
    /// Every outcome of every source. Sizes past which under 10⁻¹³ of a law lies are left out.
    std::vector<Batch> batches;
    /// Of all the batches or, with none, of a typical ending. Other rates are measured against it.
    double batchRate = 0;
    /// By hyperedge, what a start does, and the least that must be there for it.
    std::vector<Changes> matchings;
    std::vector<Changes> needs;
    std::vector<double> matchingCosts;
    /// Per unit of time, whatever the state.
    double fixedCost = 0;

private:
    void addBatches(const Stream& stream);
    void addMatching(int e);
    [[nodiscard]] Changes inGrains(const SparseVector& amounts, int sign) const;
    [[nodiscard]] Batch batchOf(double rate, Changes items) const;
    /// With no regard to a patience.
    void drawEvent(State& state, Random& random) const;
};

/// Returns whether no queue went below 0.
inline bool applyChanges(const Dynamics::Changes& changes, State& state) {
    bool possible = true;
    for (const auto& [v, by] : changes) possible = (state[v] += by) >= 0 && possible;
    return possible;
}

/// The first class whose patience has a memory, so that the queues alone do not say what comes next.
std::optional<int> patienceWithMemory(const Problem& problem);

} // namespace hm
