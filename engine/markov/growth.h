#pragma once

#include "engine/base/error.h"
#include "engine/base/text.h"

#include <functional>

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

/// What would leave a set of states is shed to the state that it was found from or, with this chance, right back to the
/// start. Without that, a pocket of the edge could be a trap. It takes off about one item on average.
double restartShare(std::span<const int> origin);

/// A reason for NoAnswer.
std::string unsettledText(int states);

/// Follows an answer as its set of states is doubled, and says when to stop.
class Growth {
public:
    explicit Growth(Budget budget) : budget_(std::move(budget)) {}

    /// `edgeShare` is the share of the steps that would have left the set. `whole` says that none could.
    void note(int states, double answer, double edgeShare, bool whole);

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
        double edgeShare;
    };
    Budget budget_;
    std::vector<Round> rounds_;
    double error_ = 0;
};

} // namespace hm
