#pragma once

#include "engine/requests/solve.h"
#include "engine/solver/markov/state_set.h"

namespace hm {

/// What would leave a set of states is redirected to the state that it was found from or, with this chance, right back
/// to the start. Without that, a pocket of the edge could be a trap. It takes off about one item on average.
double restartShare(std::span<const int> origin);

/// A reason for NoAnswer.
std::string unsettledText(int states);

/// Follows an answer as its set of states is doubled, and says when to stop.
class Growth {
public:
    Growth(Budget budget, const StateSet& states) : budget_(std::move(budget)), states_(states) {}

    /// `boundaryShare` is the share of the steps that would have left the set. `whole` says that none could.
    void note(int states, double answer, double boundaryShare, bool whole);

    /// From the last changes, supposing that those to come shrink as they did.
    [[nodiscard]] double error() const { return error_; }
    [[nodiscard]] double relativeError() const;
    [[nodiscard]] bool precise() const { return relativeError() <= budget_.precision; }
    /// Whether the answer grows so fast, or the probability keeps so close to the edge, that the budget cannot be
    /// enough.
    [[nodiscard]] bool hopeless() const;
    /// How many states the next round should have; no more than now if the budget is spent.
    [[nodiscard]] int nextSize(std::size_t bytesUsed) const;

private:
    struct Round {
        int states;
        double answer;
        double boundaryShare;
    };
    Budget budget_;
    const StateSet& states_;
    std::vector<Round> rounds_;
    double error_ = 0;
};

} // namespace hm
