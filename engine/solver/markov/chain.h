#pragma once

#include "engine/base/error.h"

#include <vector>

namespace hm {

/// A finite Markov chain in continuous time, and its linear equations. Eigen's sparse solver stays behind this header.
/// They are solved fastest if the states are numbered outwards from state 0, and the rates are about 1. So that any
/// chain has an answer, it goes back to state 0 at a rate of 10⁻¹².
class Chain {
public:
    /// Starts the moves of the next state. One that takes no time must have no cost but that of its moves.
    void addState(bool takesTime = true) {
        firstMove_.push_back(static_cast<int>(moves_.size()));
        takesTime_.push_back(takesTime);
    }
    void addMove(int to, double rate) { moves_.push_back({to, rate}); }
    [[nodiscard]] int size() const { return static_cast<int>(firstMove_.size()); }

    // Each of these starts from the guess that it is given, and returns false if it found no answer.

    /// The share of the time spent in each state. `inflows`, if any, are rates of being put in each from state 0.
    bool findShares(std::vector<double>& shares, double tolerance, const Stop& stop,
                    const std::vector<double>& inflows = {}) const;
    /// The restart shortens a queue that takes very long to settle. This takes most of that bias out of `shares`.
    bool refineShares(std::vector<double>& shares, const Stop& stop) const;
    /// The long-run mean of `costs`, plus how much more is paid in all from each state than from state 0.
    bool findValues(const std::vector<double>& costs, std::vector<double>& values, double tolerance,
                    const Stop& stop) const;

private:
    struct Move {
        int to;
        double rate;
    };
    bool solve(bool transposed, const std::vector<double>& right, std::vector<double>& unknown, double tolerance,
               const Stop& stop) const;

    std::vector<int> firstMove_;
    std::vector<bool> takesTime_;
    std::vector<Move> moves_;
};

} // namespace hm
