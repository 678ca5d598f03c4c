#pragma once

#include "engine/simulation/arrivals.h"
#include "engine/simulation/ledger.h"
#include "engine/simulation/run_times.h"

// A clock says what a step is. `bringStep` puts the arrivals of the next one in the buffer, and returns them for the
// policy to act on, or nothing if the run ends first. They are valid until it is called again. If there is a
// ledger, a continuous clock enters them in it, and lets items give up between them.
namespace hm {

using StepArrivals = std::optional<std::span<const Amount>>;

/// A step is one batch, and lasts one over the total rate.
class DiscreteClock {
public:
    void start(std::uint64_t, Arrivals& arrivals) { followRates(0, arrivals); }
    void followRates(std::int64_t step, Arrivals& arrivals);

    static StepArrivals bringStep(std::int64_t, Arrivals& arrivals, RunBuffer& buffer, Measures&,
                                  std::optional<Ledger>&) {
        const std::span<const Amount> batch = arrivals.nextBatch();
        buffer.expected = arrivals.likelyNext();
        return buffer.receive(batch) ? StepArrivals(batch) : std::nullopt;
    }

    [[nodiscard]] static std::int64_t pauseAt(std::int64_t step, const Measures&) { return step; }
    [[nodiscard]] static double reading(std::int64_t step) { return static_cast<double>(step); }
    [[nodiscard]] double time(std::int64_t step) const {
        return since_.time + static_cast<double>(step - since_.step) / rate_;
    }
    [[nodiscard]] static bool ended() { return false; }

private:
    /// The last change of rates.
    Moment since_;
    double rate_ = 1;
};

/// A step is a review, with all that has come since the last.
class ContinuousClock {
public:
    ContinuousClock(const RunTimes& times, int classes);

    void start(std::uint64_t seed, Arrivals& arrivals);
    /// The wait for a batch has no memory, so it is simply drawn again.
    void followRates(std::int64_t, Arrivals& arrivals) { nextBatch_ = arrivals.firstBatchAfter(now_); }
    void setLongestGap(double gap) { longestGap_ = gap; }

    /// A warm-up that ends between two reviews is ended here.
    [[gnu::noinline]] StepArrivals bringStep(std::int64_t step, Arrivals& arrivals, RunBuffer& buffer,
                                             Measures& measures, std::optional<Ledger>& ledger);

    /// The end of a warm-up can bring the measures' next cut forward.
    [[nodiscard]] static std::int64_t pauseAt(std::int64_t step, const Measures& measures) {
        return std::min(step, measures.nextCut());
    }
    [[nodiscard]] double reading(std::int64_t) const { return now_; }
    [[nodiscard]] double time(std::int64_t) const { return now_; }
    [[nodiscard]] bool ended() const { return ended_; }

private:
    void bringBatches(double until, Arrivals& arrivals, RunBuffer& buffer, Measures& measures,
                      std::optional<Ledger>& ledger);
    /// Lets the measures look at the buffer at each time that they have marked, before `until`.
    [[gnu::noinline]] void passMarks(double until, std::int64_t step, Arrivals& arrivals, RunBuffer& buffer,
                                     Measures& measures, std::optional<Ledger>& ledger);
    void bringUntil(double until, bool wholePeriod, Arrivals& arrivals, RunBuffer& buffer, Measures& measures,
                    std::optional<Ledger>& ledger);
    bool hold(std::span<const Amount> amounts, RunBuffer& buffer);

    double period_;
    bool irregular_;
    double longestGap_;
    double warmUpTime_;
    double endTime_;
    double now_ = 0;
    double nextBatch_ = 0;
    bool ended_ = false;
    Random reviews_;
    /// What has arrived since the last review, and each class's place in that list, plus 1.
    std::vector<Amount> held_;
    std::vector<int> placeInHeld_;
};

} // namespace hm
