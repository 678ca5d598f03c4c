#pragma once

#include "engine/base/report.h"
#include "engine/simulation/measures.h"
#include "engine/simulation/settling.h"

// What a run is asked to do, and what it found.
namespace hm {

struct RunSettings {
    std::string policy = "maxweight";
    Options options;
    std::uint64_t seed = 1;
    /// With neither of these the run goes on until it is left.
    std::optional<std::int64_t> steps;
    std::optional<Rational> time;
    /// Left out of the measures. It is a time if the run is for a time, else a number of steps.
    Rational warmUp;
    /// The review period; 0 acts at every batch. By default 0 if there are only batch sources, else 1.
    std::optional<Rational> review;
    /// Gaps between reviews are then uniform from half a period to one and a half.
    bool irregular = false;
    /// Whether to measure the distribution of waits, which slows a run.
    bool waits = false;
    /// On what is remembered of waiting items.
    std::size_t memoryCap = std::size_t{512} << 20;

    /// If there is one, its rows arrive in place of the sources, and the run ends with it.
    std::shared_ptr<const ArrivalLog> replay;

    /// Sets the review period from an expression, unless that is empty.
    void setReview(const std::string& period, const Problem& problem);
    void lengthen(int times);
    bool operator==(const RunSettings&) const = default;
};

/// The settings that a model's file asks for, with the values of its parameters filled in.
RunSettings settingsOf(const RunChoice& choice, const Problem& problem);

/// The same choice after an edit that renamed parameters or hyperedges. A deleted parameter gives way to its value.
RunChoice withNamesFollowed(RunChoice choice, const Model& before, const Model& after);

/// Amounts are the model's. Lists are by class or by hyperedge.
struct RunResult {
    std::string policy;
    std::uint64_t seed = 0;
    std::int64_t steps = 0;
    double time = 0;
    /// Why it ended early; empty if it did not.
    std::string stopped;
    /// Where the policy falls short of its description on this model.
    std::string caveat;
    // Over the whole run, so that initial + arrived − G·matchings − lost = finalQueue.
    std::vector<double> arrived;
    std::vector<double> matchings;
    std::vector<double> lost;
    std::vector<double> finalQueue;
    // Since the warm-up, or the last change of rates.
    double measuredTime = 0;
    std::vector<Estimate> meanQueue;
    std::vector<double> maxQueue;
    /// By Little's law.
    std::vector<double> meanWait;
    std::vector<double> matchingRates;
    Estimate meanTotalQueue;
    double maxTotalQueue = 0;
    /// Of holding the queues, and of the penalties for losses. Both are for a unit of time.
    Estimate meanCost;
    double lossCost = 0;
    std::vector<double> lossRates;
    /// Empty unless they are measured.
    std::vector<Waits> waits;
    Settling settling;
    /// By class, and then the total's.
    std::vector<std::vector<Bar>> distributions;
    double reward = 0;
    /// What the best long-run reward would have earned, less the reward.
    std::optional<double> regret;
};

/// With `within`, the table of waits gives the share that was served within that time.
Report runReport(const Problem& problem, const RunResult& result, std::optional<double> within = {});

/// "Mean cost: 5.2 a unit of time", with the penalties if there are any.
std::string costText(const std::string& holding, double holdingCost, double lossCost);

/// Those that are reported.
constexpr std::array waitQuantiles{0.5, 0.9, 0.99};

} // namespace hm
