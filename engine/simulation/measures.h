#pragma once

#include "engine/policies/network/buffer.h"
#include "engine/results/history.h"
#include "engine/results/statistics.h"
#include "engine/simulation/batch_means.h"
#include "engine/simulation/period_measures.h"
#include "engine/simulation/waits.h"

#include <algorithm>
#include <bit>

namespace hm {

/// A point in a run.
struct Moment {
    std::int64_t step = 0;
    /// In the model's time.
    double time = 0;
    /// What the queues are averaged over: steps in discrete time, else the time.
    double clock = 0;
};

/// Time averages of the queues, in constant memory. A queue costs nothing until it changes.
/// Queues are numbered by class, and the total comes last.
class Measures {
public:
    /// What had happened by some moment, in the run's unit.
    struct Totals {
        Moment moment;
        std::vector<double> arrived;
        std::vector<double> matchings;
        std::vector<double> lost;
        // By queue. The first two are since the measures began.
        std::vector<double> areas;
        std::vector<double> greatest;
        std::vector<double> levels;
        // For a model with processes. The first is as the buffer's, and the others are by hyperedge.
        std::vector<double> endings;
        std::vector<double> running;
        std::vector<double> timeWorked;
    };

    /// `lastStep`, where it is known, saves cuts that would be merged away.
    Measures(const RunBuffer& buffer, std::optional<std::int64_t> lastStep);

    /// The queues that have changed have their new levels from `clock` on.
    void observe(RunBuffer& buffer, double clock) {
        __builtin_prefetch(tracks_.data() + buffer.expected); // in a large model it is out of the cache
        double total = total_;
        buffer.takeChanges([&](int v, double level) {
            total += level - tracks_[v].level;
            record(v, level, clock);
        });
        total_ = total;
        record(static_cast<int>(queues_ - 1), total > 0 ? total : 0, clock);
    }
    /// The same for every queue, after their levels were given one by one to `record`.
    void observeAll(RunBuffer& buffer, double clock);

    /// The queue has this level from `clock` on.
    void record(int queue, double level, double clock) {
        Track& track = tracks_[queue];
        const double held = clock - track.since;
        track.area += track.level * held;
        shares_[track.share] += held;
        track.share = barOf(track, level) * queues_ + queue;
        track.level = level;
        track.since = clock;
        track.low = std::min(track.low, level);
        track.high = std::max(track.high, level);
    }

    /// These amounts, now in the buffer, built up evenly over the last `duration`.
    void observeRamps(const RunBuffer& buffer, std::span<const Amount> amounts, double duration);

    /// From now on, or no longer. `stepLength` is a typical time between two steps. If the problem's schedules repeat,
    /// the measures are folded over their period too.
    void measureWaits(bool on, double stepLength, const Problem& problem, const RunBuffer& buffer, double now);
    [[nodiscard]] const std::optional<PeriodMeasures>& periodMeasures() const { return periodMeasures_; }
    [[nodiscard]] const std::vector<WaitTally>& waits() const { return waits_; }
    /// If it is not known when the items came, `since` is NaN.
    void noteWait(int item, double since, double now, double amount, bool lost) {
        if (waits_.empty() || !(now >= since)) return;
        waits_[item].add(now - since, amount, lost);
        if (periodMeasures_) periodMeasures_->noteWait(item, since, now - since, amount);
    }

    // A continuous clock calls `passMark` at each time that is marked.

    /// From the next restart, batches hold whole periods of this length. With 0 they hold numbers of steps.
    void cutAtPeriods(double period) { period_ = period; }
    /// The totals are to be kept at each of these times, in rising order.
    void keepTotalsAt(std::vector<double> times);
    [[nodiscard]] double nextMark() const { return nextMark_; }
    void passMark(const RunBuffer& buffer, Moment now);
    std::vector<Totals> takeKeptTotals() { return std::exchange(kept_, {}); }
    [[nodiscard]] Totals totalsAt(const RunBuffer& buffer, Moment now) const;
    /// Once many periods have passed, the totals at the end of a recent one. Means that stop there do not depend on the
    /// time of day at which a run ends.
    [[nodiscard]] const std::optional<Totals>& wholePeriods() const { return wholePeriods_; }

    /// Forgets everything before now: the end of a warm-up, or a change of rates.
    void restart(const RunBuffer& buffer, Moment now);
    [[nodiscard]] const Totals& start() const { return start_; }
    /// The step after which `cut` must next be called.
    [[nodiscard]] std::int64_t nextCut() const {
        return period_ > 0 ? std::numeric_limits<std::int64_t>::max()
                           : std::min(batches_.nextCut(), fineBatches_.nextCut());
    }
    /// Returns whether a long batch has ended, as one does some sixteen times for each doubling of the run.
    bool cut(std::int64_t step, double clock, const RunBuffer& buffer) {
        return period_ == 0 && cutAt(step, clock, buffer);
    }
    /// By class, the short batches in which it lost something. It is empty if no loss has a penalty.
    [[nodiscard]] const std::vector<double>& lossBursts() const { return lossBursts_; }
    /// Of each queue and the total, since this was last asked.
    std::vector<Extent> takeExtents(double clock, const Network& network);

    [[nodiscard]] double area(int queue, double clock) const {
        return tracks_[queue].area + tracks_[queue].level * (clock - tracks_[queue].since);
    }
    /// By batch means, which allow for autocorrelation.
    [[nodiscard]] Estimate mean(int queue, double clock) const;
    /// The same for the sum of the queues, each times its weight. Its margin allows for the cost of the work in
    /// progress too.
    [[nodiscard]] Estimate weightedMean(const Vector& weights, double clock) const;
    /// The total's means over 1,024 to 2,048 batches, which show how long it takes to forget its past.
    [[nodiscard]] std::vector<double> fineMeans() const { return fineBatches_.means(0); }
    [[nodiscard]] double greatest(int queue) const { return std::max(tracks_[queue].greatest, tracks_[queue].high); }
    [[nodiscard]] std::vector<Bar> distribution(int queue, double clock, const Network& network) const;

private:
    /// Bars are one grain wide up to here, and then sixteen to a doubling.
    static constexpr int linearBars = 128;
    static constexpr int barsPerQueue = 520;

    struct alignas(64) Track {
        double level = 0;
        double since = 0;
        double area = 0;
        double low = 0;
        double high = 0;
        double barsPerUnit = 1;
        double greatest = 0;
        /// The place in `shares_` of its present bar.
        std::int64_t share = 0;
    };

    static int barOf(const Track& track, double level) {
        const double bars = level * track.barsPerUnit + 1e-6;
        if (bars < linearBars) [[likely]]
            return static_cast<int>(bars);
        // The exponent and the first four bits of a double count sixteenths of a doubling.
        const auto sixteenths =
            (std::bit_cast<std::int64_t>(bars) - std::bit_cast<std::int64_t>(double{linearBars})) >> 48;
        return static_cast<int>(std::min<std::int64_t>(barsPerQueue - 1, linearBars + sixteenths));
    }

    /// `tick` counts steps, or periods since the start.
    bool cutAt(std::int64_t tick, double clock, const RunBuffer& buffer);
    [[nodiscard]] std::vector<double> areasAt(double clock) const;
    /// Since the measures began, as if it were the area under a queue.
    [[nodiscard]] double costOfWork(const RunBuffer& buffer, double clock) const;
    [[nodiscard]] std::int64_t nextTick() const { return std::min(batches_.nextCut(), fineBatches_.nextCut()); }
    [[nodiscard]] double timeOfNextTick() const {
        return start_.moment.clock + period_ * static_cast<double>(nextTick());
    }
    void findNextMark();

    std::vector<Track> tracks_;
    std::int64_t queues_;
    /// By bar and then by queue, so that the low bars, which are used most, lie together.
    std::vector<double> shares_;
    double total_ = 0;
    /// The clock and the areas when extents were last taken.
    double takenAt_ = 0;
    std::vector<double> takenAreas_;
    Totals start_;
    std::optional<std::int64_t> lastStep_;
    BatchMeans batches_;
    BatchMeans fineBatches_;
    std::vector<WaitTally> waits_;
    std::vector<double> lossBursts_;
    std::vector<double> lostAtLastCut_;
    double period_ = 0;
    double nextMark_ = std::numeric_limits<double>::infinity();
    std::optional<Totals> wholePeriods_;
    std::optional<PeriodMeasures> periodMeasures_;
    /// The latest first.
    std::vector<double> timesToKeep_;
    std::vector<Totals> kept_;
};

} // namespace hm
