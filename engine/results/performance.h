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

/// What an experiment keeps of one run.
struct Replication {
    Replication() = default;
    explicit Replication(const RunResult& result, const Regrets& regrets = {});

    double queue = 0;
    double holdingCost = 0;
    /// With the penalties.
    double cost = 0;
    double lossRate = 0;
    double rewardRate = 0;
    /// The reward less the cost.
    double value = 0;
    /// The mean wait of all the items that arrive.
    double delay = 0;
    /// Of the whole run, and for a unit of time. NaN where they do not exist.
    double hindsightRegret = 0;
    double rematchingRegret = 0;
    double hindsightRegretRate = 0;
    double rematchingRegretRate = 0;
    std::shared_ptr<const PriceList> prices;
    // By class.
    std::vector<double> queues;
    std::vector<double> waits;
    std::vector<double> lossRates;
    std::vector<double> matchingRates;
    std::int64_t steps = 0;
    std::string stopped;
    std::string caveat;
    Settling settling;
};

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

    /// One row, with mean_total_queue, mean_cost (of holding), total_cost (with the penalties), loss_rate, reward_rate,
    /// value_rate, mean_delay and, where they exist, hindsight_regret and rematching_regret with their _rate. A
    /// comparison adds excess and excess_score: how far its queue, and its score by the criterion, are behind those of
    /// the best policy on the same seeds. A single run adds time, measured_time, max_total_queue, loss_cost, reward and
    /// any regret.
    NumberTable totals{{"total"}};
    /// Over several runs, the loss_rates of each leaky class. A single run has every class, and adds arrived, lost,
    /// mean_queue, max_queue, final_queue and mean_wait.
    NumberTable classes;
    /// Over several runs, the mean_queue and mean_wait of every class.
    NumberTable queues;
    /// The matching_rates. A single run adds matchings.
    NumberTable hyperedges;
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

/// Its intervals come from the run itself, by batch means.
Performance performanceOf(const Problem& problem, const RunResult& run, const Regrets& regrets = {});
/// Its intervals come from the differences between the runs. The policy is left for the caller to fill in.
Performance performanceOf(const Problem& problem, const std::vector<Replication>& runs,
                          std::optional<Objective> objective = {});

/// Fills in the `changes` of `performance`. The two sets of runs had the same seeds.
void addChanges(Performance& performance, const std::vector<Replication>& runs, const Performance& baseline,
                const std::vector<Replication>& baselineRuns);

/// Whether the first ranks before the second, by its criterion.
bool ranksBefore(const Performance& first, const Performance& second);

/// Best first, with their excesses. Each comes with its replications. A policy that was chosen as the best on other
/// arrivals may be put first. Where runs differ in length, a short one flatters a policy whose queues are still
/// growing, and `growingLast` puts those behind the rest.
std::vector<Performance> ranked(std::vector<std::pair<Performance, const std::vector<Replication>*>> entries,
                                std::string_view first = {}, bool growingLast = false);

} // namespace hm
