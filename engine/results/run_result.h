#pragma once

#include "engine/results/folded.h"
#include "engine/results/price_list.h"
#include "engine/results/settling.h"

// What one run has found.
namespace hm {

/// The share of the time for which a queue was at least `from` and under `to`.
struct Bar {
    double from;
    double to;
    double share;
    bool operator==(const Bar&) const = default;
};

/// How long the items of one class stayed, among those that have left. Each is weighed by its amount.
struct Waits {
    /// The waits from `low` to `high`, with the shares of all items that were matched and lost after such a wait.
    struct Bar {
        double low = 0;
        double high = 0;
        double matched = 0;
        double lost = 0;
        bool operator==(const Bar&) const = default;
    };
    /// In rising order; empty if nothing has left.
    std::vector<Bar> bars;
    double mean = 0;

    [[nodiscard]] std::optional<double> quantile(double share) const;
    /// The share that was matched within this time. Those that were lost count as not served.
    [[nodiscard]] std::optional<double> servedWithin(double time) const;
    bool operator==(const Waits&) const = default;
};

/// Matchings of one hyperedge that were in progress together.
struct Spell {
    int edge = 0;
    double from = 0;
    /// For those that have not ended, the present time.
    double to = 0;
    double times = 1;
    bool ended = true;
};

/// Those that are reported.
inline constexpr std::array waitQuantiles{0.5, 0.9, 0.99};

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
    // Over the whole run, so that initial + arrived + made − taken − lost = finalQueue + held. A resource's final
    // queue is its idle units.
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
    /// Of holding the queues and the work in progress, and of the penalties for losses. Both are for a unit of time.
    Estimate meanCost;
    double lossCost = 0;
    std::vector<double> lossRates;
    /// Empty unless they are measured.
    std::vector<Waits> waits;
    /// With the waits, if a schedule repeats.
    Folded folded;
    Settling settling;
    /// By class, and then the total's.
    std::vector<std::vector<Bar>> distributions;
    double reward = 0;
    /// Of a policy that has learnt them.
    std::shared_ptr<const PriceList> prices;
    double measuredSince = 0;
    /// The mean wait of all the items that arrive.
    double meanDelay = 0;
    /// By hyperedge, the matchings that are in progress at the end, and their mean number.
    std::vector<double> inProgress;
    std::vector<double> meanInProgress;
    /// By class, the mean share of its units that is held. It is NaN for one that is no resource.
    std::vector<double> utilisation;
    /// By class: of the items that have left, the share that was matched. It is NaN if none has left.
    std::vector<double> servedShare;
    /// Every spell that ends after `spellsSince`, in the order in which they began. Only the last few hundred are kept.
    std::vector<Spell> spells;
    double spellsSince = 0;
};

/// By class, from the mean numbers in progress. It is NaN for a class that is no resource.
std::vector<double> utilisationOf(const Problem& problem, const std::vector<double>& meanInProgress);

/// By class, the rate at which matchings take it for good, in the long run. What is given back has not left.
std::vector<double> servingRatesOf(const Problem& problem, const std::vector<double>& matchingRates);
/// The same as a share of all that leaves. It is NaN where nothing does.
std::vector<double> servedSharesOf(const Problem& problem, const std::vector<double>& matchingRates,
                                   const std::vector<double>& lossRates);

} // namespace hm
