#pragma once

#include "engine/simulation/run.h"

namespace hm {

/// What makes one policy better than another. Where a loss has no price, short queues may have been got by losing
/// items, so the losses come first.
enum class Criterion { Queue, Cost, Losses };

Criterion criterionFor(const Problem& problem);
/// "mean total queue", "mean cost" or "loss rate".
std::string nameOf(Criterion criterion);

/// What an experiment keeps of one run.
struct Replication {
    Replication() = default;
    explicit Replication(const RunResult& result);

    double queue = 0;
    double holdingCost = 0;
    /// With the penalties.
    double cost = 0;
    double lossRate = 0;
    double rewardRate = 0;
    std::vector<double> lossRates;
    std::int64_t steps = 0;
    std::string stopped;
    std::string caveat;
    Settling settling;
};

/// One policy, over its replications.
struct Outcome {
    std::string policy;
    int replications = 0;
    Criterion criterion = Criterion::Queue;
    /// Whether its cost is anything but its queue.
    bool priced = false;
    Estimate meanTotalQueue;
    Estimate holdingCost;
    /// With the penalties.
    Estimate cost;
    Estimate lossRate;
    /// Of each leaky class, by its name.
    std::vector<std::pair<std::string, double>> lossRates;
    Estimate rewardRate;
    /// Why it could not run, or why a replication ended early.
    std::string stopped;
    std::string caveat;
    /// In a comparison, its queue and its score by the criterion less those of the first policy, paired by seed.
    Estimate excess;
    Estimate excessScore;
    Settling settling;
    /// Of the first replication.
    std::int64_t steps = 0;
    /// How many times longer than asked its runs were made, for the sake of precision, and whether that failed.
    int lengthened = 1;
    std::string imprecision;

    /// Whatever keeps the mean from being taken at its word; empty if nothing does.
    [[nodiscard]] std::string note() const;
    bool operator==(const Outcome&) const = default;
};

/// With all that the runs say, and the policy left for the caller to fill in.
Outcome outcomeOf(const Problem& problem, const std::vector<Replication>& runs);

/// Best first, with their excesses. Each comes with its replications.
std::vector<Outcome> ranked(std::vector<std::pair<Outcome, const std::vector<Replication>*>> entries);

} // namespace hm
