#include "engine/experiments/outcome.h"

namespace hm {
namespace {

using Measure = double Replication::*;

/// Of one measure, less the same measure of `others` if there are any.
Estimate estimateOf(Measure measure, const std::vector<Replication>& runs,
                    const std::vector<Replication>* others = nullptr) {
    std::vector<double> samples;
    samples.reserve(runs.size());
    for (int r = 0; r < count(runs); ++r) samples.push_back(runs[r].*measure - (others ? (*others)[r].*measure : 0));
    return estimateMean(samples);
}

} // namespace

Criterion criterionFor(const Problem& problem) {
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.leaky(v) && problem.penalties[v] == 0) return Criterion::Losses;
    return problem.priced() ? Criterion::Cost : Criterion::Queue;
}

std::string nameOf(Criterion criterion) {
    static const Strings names{"mean total queue", "mean cost", "loss rate"};
    return names[static_cast<int>(criterion)];
}

Replication::Replication(const RunResult& result)
    : queue(result.meanTotalQueue.mean), holdingCost(result.meanCost.mean), cost(holdingCost + result.lossCost),
      lossRate(totalOf(result.lossRates)),
      rewardRate(result.measuredTime > 0 ? result.reward / result.measuredTime : 0), steps(result.steps),
      stopped(result.stopped), caveat(result.caveat), settling(result.settling) {
    if (lossRate > 0) lossRates = result.lossRates;
}

std::string Outcome::note() const {
    if (!stopped.empty()) return stopped;
    Strings sentences{caveat, imprecision, settling.advice()};
    std::erase(sentences, "");
    return join(sentences, " ");
}

Outcome outcomeOf(const Problem& problem, const std::vector<Replication>& runs) {
    Outcome outcome{.replications = count(runs),
                    .criterion = criterionFor(problem),
                    .priced = problem.priced(),
                    .caveat = runs[0].caveat,
                    .steps = runs[0].steps};
    std::vector<Settling> settlings;
    for (const Replication& run : runs) {
        settlings.push_back(run.settling);
        if (outcome.stopped.empty()) outcome.stopped = run.stopped;
    }
    outcome.settling = pooled(settlings);
    const auto longRun = [&](Measure measure) {
        Estimate estimate = outcome.settling.allowedFor(estimateOf(measure, runs));
        if (outcome.settling.growing) estimate.margin.reset(); // there is no mean for it to be about
        return estimate;
    };
    outcome.meanTotalQueue = longRun(&Replication::queue);
    outcome.holdingCost = longRun(&Replication::holdingCost);
    outcome.cost = longRun(&Replication::cost);
    outcome.lossRate = longRun(&Replication::lossRate);
    outcome.rewardRate = estimateOf(&Replication::rewardRate, runs);
    for (int v = 0; v < problem.classes(); ++v) {
        if (!problem.leaky(v)) continue;
        double& mean = outcome.lossRates.emplace_back(problem.classNames[v], 0).second;
        for (const Replication& run : runs) mean += run.lossRates.empty() ? 0 : run.lossRates[v] / count(runs);
    }
    return outcome;
}

std::vector<Outcome> ranked(std::vector<std::pair<Outcome, const std::vector<Replication>*>> entries) {
    // A run that stopped early had less time for its queues to grow, so it ranks last. A queue that grows for ever is
    // no way to avoid losses.
    std::ranges::stable_sort(entries, {}, [](const auto& entry) {
        const Outcome& outcome = entry.first;
        const bool byLosses = outcome.criterion == Criterion::Losses;
        return std::tuple(!outcome.stopped.empty(), byLosses && outcome.settling.growing,
                          byLosses ? outcome.lossRate.mean : 0, outcome.cost.mean);
    });
    std::vector<Outcome> outcomes;
    for (auto& [outcome, runs] : entries) {
        outcome.excess = estimateOf(&Replication::queue, *runs, entries[0].second);
        outcome.excessScore =
            estimateOf(outcome.criterion == Criterion::Losses ? &Replication::lossRate : &Replication::cost, *runs,
                       entries[0].second);
        outcomes.push_back(std::move(outcome));
    }
    return outcomes;
}

} // namespace hm
