#pragma once

#include "engine/model/laws.h"
#include "engine/policies/network/buffer.h"
#include "engine/results/run_result.h"
#include "engine/simulation/calendar.h"

namespace hm {

/// Draws how long matchings take, and puts their ends in the calendar. Each hyperedge has random numbers of its own, so
/// that its nth matching takes as long under every policy.
class Durations {
public:
    /// `period` is that of a periodic review, if there is one.
    Durations(const Network& network, const std::optional<Rational>& period, std::uint64_t seed);

    /// `ticketFor(times)` gives the ticket of each job in turn.
    template <class Ticket>
    void start(StepRecord::Matching started, double now, Calendar& calendar, const Ticket& ticketFor) {
        Timer& timer = timers_[started.edge];
        double left = started.times;
        for (int jobs = timer.draw && left > 1 ? static_cast<int>(std::min(left, mostJobsAtOnce)) : 1; jobs > 0;
             --jobs) {
            const double times = jobs > 1 ? wholePart(left / jobs) : left;
            left -= times;
            const double end = now + (timer.draw ? timer.draws.next(timer.draw) : timer.fixed);
            calendar.add({timer.onTicks ? nearestTick(end) : end, now, times, started.edge, ticketFor(times)});
        }
    }

    /// For matchings of which nothing is carried.
    void startAll(std::span<const StepRecord::Matching> started, double now, Calendar& calendar) {
        for (const StepRecord::Matching& some : started) start(some, now, calendar, [](double) { return -1; });
    }

    void noteEnd(const Calendar::Job& job) { recent_[ended_++ % recent_.size()] = job; }
    /// Fills in the spells.
    void report(const Calendar& calendar, RunResult& result) const;

private:
    /// More matchings than this that start together are cut into so many equal jobs, each of which draws one duration.
    static constexpr double mostJobsAtOnce = 1e6;

    struct Timer {
        /// Empty for a fixed duration.
        Sampler draw;
        double fixed = 0;
        bool onTicks = false;
        DrawnAhead draws;
    };

    /// Rounding would build up along a chain of fixed times, until two that are equal as typed were not.
    [[nodiscard]] double nearestTick(double time) const;

    /// By hyperedge.
    std::vector<Timer> timers_;
    /// Every fixed time of the model is a multiple of this fraction.
    double tickNumerator_ = 1;
    double tickDenominator_ = 1;
    std::array<Calendar::Job, 256> recent_{};
    std::size_t ended_ = 0;
};

} // namespace hm
