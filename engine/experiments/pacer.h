#pragma once

#include "engine/experiments/cell.h"

#include <chrono>

namespace hm {

class Stopwatch {
public:
    [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

/// Shares a limited time among the cells that want longer runs. It goes in rounds. A cell waits for a round whose slice
/// of time is long enough for it, so that cheap policies are never held up by dear ones.
class Pacer {
public:
    /// Each `twins` cells in a row are one policy in each scenario. They keep one length, and so meet the same
    /// arrivals.
    Pacer(const Experiment& experiment, int threads, int twins)
        : experiment_(experiment), threads_(threads), twins_(twins) {}

    /// Lengthens the cells that are to run in the next round; none if the study is over.
    void planRound(std::vector<Cell>& cells);
    /// A guess at the share of the whole time that has passed, from the share of this round that is done.
    [[nodiscard]] double shareDone(double ofRound) const;

private:
    const Experiment& experiment_;
    int threads_;
    int twins_;
    Stopwatch clock_;
    double slice_ = 0.02;
    double roundStart_ = 0;
    double expectedEnd_ = experiment_.secondsAllowed.value_or(0);
};

} // namespace hm
