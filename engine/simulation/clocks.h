#pragma once

#include "engine/simulation/arrivals.h"
#include "engine/simulation/ledger.h"
#include "engine/simulation/run_times.h"

// A clock says what a step is. `bringStep` puts the arrivals of the next one in the buffer, and returns them for the
// policy to act on, or nothing if the run ends first. They are valid until it is called again.
namespace hm {

using StepArrivals = std::optional<std::span<const Amount>>;

/// What a clock moves on.
struct RunParts {
    Arrivals& arrivals;
    RunBuffer& buffer;
    Measures& measures;
    Calendar& calendar;
    std::optional<Ledger>& ledger;
    /// Null if nothing takes time.
    Durations* durations;
};

/// A step is one batch, and lasts one over the total rate. It needs no calendar.
class DiscreteClock {
public:
    void start(std::uint64_t, const RunParts& run) { followRates(0, run); }
    void followRates(std::int64_t step, const RunParts& run);

    static StepArrivals bringStep(std::int64_t, const RunParts& run) {
        const std::span<const Amount> batch = run.arrivals.nextBatch();
        run.buffer.expected = run.arrivals.likelyNext();
        return run.buffer.receive(batch) ? StepArrivals(batch) : std::nullopt;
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

/// A step is all that the calendar holds up to the next review.
class ContinuousClock {
public:
    ContinuousClock(RunTimes times, int classes);

    void start(std::uint64_t seed, const RunParts& run);
    void followRates(std::int64_t, const RunParts& run) const {
        run.calendar.setArrivals(run.arrivals.firstBatchesAfter(now_));
    }
    void setLongestGap(double gap) { times_.longestGap = gap; }

    [[gnu::flatten, gnu::noinline]] StepArrivals bringStep(std::int64_t step, const RunParts& run);

    /// The end of a warm-up can bring the measures' next cut forward.
    [[nodiscard]] static std::int64_t pauseAt(std::int64_t step, const Measures& measures) {
        return std::min(step, measures.nextCut());
    }
    [[nodiscard]] double reading(std::int64_t) const { return now_; }
    [[nodiscard]] double time(std::int64_t) const { return now_; }
    [[nodiscard]] bool ended() const { return ended_; }

private:
    [[gnu::flatten, gnu::noinline]] StepArrivals bringUpToReview(std::int64_t step, double lastReview,
                                                                 const RunParts& run);
    double nextReview(std::int64_t step);
    void bringBatch(const RunParts& run);
    void endJob(const RunParts& run);
    void reviewIfAtEveryEvent(const RunParts& run) const;
    void note(const Amount& risen);
    [[nodiscard]] bool flowsComeFirst(Event event, const RunParts& run) const;
    [[gnu::noinline]] void bringFlows(bool wholePeriod, const RunParts& run);
    bool hold(std::span<const Amount> amounts, RunBuffer& buffer);

    RunTimes times_;
    double period_;
    double now_ = 0;
    /// Flows have been brought up to this time.
    double flowedUntil_ = 0;
    bool ended_ = false;
    Random reviews_;
    /// What has arrived or been made since the last review, and each class's place in that list, plus 1.
    std::vector<Amount> held_;
    std::vector<int> placeInHeld_;
};

} // namespace hm
