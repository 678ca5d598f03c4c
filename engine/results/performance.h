#pragma once

#include "engine/analysis/objective.h"
#include "engine/results/measure_keys.h"
#include "engine/results/number_table.h"
#include "engine/results/over_time.h"
#include "engine/results/regret.h"
#include "engine/results/run_result.h"

namespace hm {

/// What makes one policy better than another. Where a loss has no price, short queues may have been got by losing
/// items, so the losses come first.
enum class Criterion { Queue, Cost, Losses, Value };

Criterion criterionFor(const Problem& problem, std::optional<Objective> objective = {});
/// "mean total queue", "total cost", "loss rate" or "value".
std::string nameOf(Criterion criterion);
/// The key of that measure.
std::string keyOf(Criterion criterion);

/// What one policy gave, in one run or over several. Amounts are the model's.
struct Performance {
    std::string policy;
    /// 0 if it could not run, or was solved.
    int replications = 0;
    /// If it was solved and not run: an estimate of the error, as a share.
    std::optional<double> exactTo;
    Criterion criterion = Criterion::Queue;
    /// Whether its cost is anything but its queue.
    bool priced = false;

    // A column for each of `measures()` that it has. A comparison adds the totals excess and excess_score: how far its
    // queue, and its score by the criterion, are behind those of the best policy on the same seeds. A single run adds
    // its counts and extremes, such as arrived and max_queue.
    NumberTable totals{{"total"}};
    NumberTable classes;
    NumberTable hyperedges;
    /// The classes that can lose items.
    Strings leaky;
    /// How each measure differs from the same policy's in a baseline, if there is one.
    std::vector<std::pair<std::string, Estimate>> changes;
    /// Of a single run, as in RunResult.
    std::vector<std::vector<Bar>> distributions;
    std::vector<Waits> waits;
    /// Of a policy that has learnt them.
    std::shared_ptr<const PriceList> prices;

    /// Why it could not run, or why a run ended early.
    std::string stopped;
    /// Where the policy falls short of its description on this model.
    std::string caveat;
    Settling settling;
    /// Of the first run.
    std::int64_t steps = 0;
    /// How many times longer than asked its runs were made, for the sake of precision, and whether that failed.
    int lengthened = 1;
    std::string imprecision;
    /// Of a single run, as in RunResult.
    Folded folded;
    /// For a finite horizon. Nothing need settle then, and `settling` only says if a run could not go on.
    OverTime overTime;

    [[nodiscard]] bool finite() const { return !overTime.times.empty(); }
    [[nodiscard]] Estimate total(std::string_view measure) const { return totals.at(measure, 0); }
    /// A total, or one such as "mean_queue.a". Nothing if it has no such measure.
    [[nodiscard]] std::optional<Estimate> measure(std::string_view key) const;
    [[nodiscard]] std::optional<Estimate> change(std::string_view key) const;
    /// Whether its queues are known, or have been shown, to grow for ever.
    [[nodiscard]] bool unbounded() const { return settling.growing && !settling.obstacle.empty(); }
    /// Empty if it has settled; else a word or two, such as "rough" or "diverging".
    [[nodiscard]] std::string doubt() const;
    /// "2.31 ± 0.02", "2.3 (exact)" or "2829 (still growing)"; empty if it has no such measure.
    [[nodiscard]] std::string textOf(std::string_view key) const;
    [[nodiscard]] bool answered() const { return replications > 0 || exactTo; }
    [[nodiscard]] bool endedEarly() const { return replications > 0 && !stopped.empty(); }
    void addTotal(std::string_view measure, const Estimate& value) { totals.add(measure, std::vector{value}); }
    [[nodiscard]] bool hasInterval() const { return settling.settled() && total("mean_total_queue").margin; }
    /// Whatever keeps the mean from being taken at its word; empty if nothing does.
    [[nodiscard]] std::string note() const;
    bool operator==(const Performance&) const = default;
};

} // namespace hm
