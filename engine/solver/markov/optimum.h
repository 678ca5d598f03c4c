#pragma once

#include "engine/solver/markov/dynamics.h"
#include "engine/solver/markov/growth.h"

namespace hm {

/// What the policy of least long-run cost does with each buffer of a finite set.
struct OptimalTable {
    static constexpr int wait = -1;
    static constexpr int unknown = -2;

    /// The hyperedge to match next, or one of the above.
    [[nodiscard]] int choiceAt(std::span<const int> state) const {
        const int number = states.find(state);
        return number < 0 ? unknown : choices[number];
    }

    /// Whether it was cut short too soon to be called optimal.
    [[nodiscard]] bool rough() const { return error > 0.01 * cost; }

    StateSet states;
    std::vector<int> choices;
    /// How many of the states it could choose to wait in.
    int postStates = 0;
    /// The least cost on this set, penalties included, and how far that may be from the true one.
    double cost = 0;
    double error = 0;
    /// The share of the time at which as many of some purchase are on order as were tried.
    double shareAtMost = 0;
};

/// By relative value iteration, on a set that grows from `start`, at first where the stable policy `guide` goes.
/// It takes in `alsoWanted`, however unlikely they are.
/// Throws NoAnswer if the budget is far too small.
OptimalTable findOptimum(Dynamics dynamics, const Dynamics::Rule& guide, const State& start, const Budget& budget,
                         const Stop& stop, const std::vector<State>& alsoWanted = {});

} // namespace hm
