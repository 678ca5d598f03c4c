#include "engine/simulation/summary.h"

namespace hm {
namespace {

RareLosses rareLossesOf(const RunBuffer& buffer, const Measures& measures, Moment now) {
    const Network& network = buffer.network();
    const Problem& problem = network.problem;
    RareLosses losses;
    if (measures.lossBursts().empty()) return losses;
    losses.totalPaid = network.inModel(measures.weightedMean(problem.costs, now.clock).mean) *
                       (now.time - measures.start().moment.time);
    for (int v = 0; v < problem.classes(); ++v) {
        const double penalty = toDouble(problem.penalties[v]);
        const double paid = penalty * network.inModel(buffer.removed()[v] - measures.start().lost[v]);
        losses.totalPaid += paid;
        // The chance of a queue three times as long as any seen is about the cube of the chance of that one.
        const auto& capacity = problem.capacities[v];
        const bool outOfReach = paid == 0 && !problem.patiences[v] && capacity &&
                                3 * network.inModel(measures.greatest(v)) < toDouble(*capacity);
        if (penalty > 0 && problem.leaky(v) && !outOfReach)
            losses.classes.push_back(
                {problem.classNames[v], std::max(measures.lossBursts()[v], paid > 0 ? 1.0 : 0.0), paid, penalty});
    }
    return losses;
}

} // namespace

RunResult summarise(const RunBuffer& buffer, const Measures& measures, Moment now, const Outlook& outlook) {
    const Network& network = buffer.network();
    const Measures::Totals& start = measures.start();
    const Measures::Totals end = measures.wholePeriods() ? *measures.wholePeriods() : measures.totalsAt(buffer, now);
    const int classes = count(network.items);
    RunResult result{.steps = now.step,
                     .time = now.time,
                     .stopped = buffer.halted(),
                     .matchings = buffer.matchings(),
                     .measuredTime = end.moment.time - start.moment.time};
    result.measuredSince = start.moment.time;
    result.settling = settlingAfter(outlook.settling, result.measuredTime, measures.fineMeans());
    result.settling.losses = rareLossesOf(buffer, measures, now);
    if (!result.stopped.empty()) result.settling.obstacle = result.stopped;
    const auto inModel = [&](const Estimate& units) {
        return result.settling.allowedFor(
            {network.inModel(units.mean), units.margin ? std::optional(network.inModel(*units.margin)) : std::nullopt});
    };
    const auto meanOf = [&](int queue) { return inModel(measures.mean(queue, now.clock)); };
    std::vector<double> inflow(classes);
    for (int e = 0; e < count(network.edges); ++e) {
        const double made = end.matchings[e] - start.matchings[e];
        result.matchingRates.push_back(result.measuredTime > 0 ? made / result.measuredTime : 0);
        result.reward += made * toDouble(network.problem.rewards[e]);
        for (const auto& [v, amount] : network.edges[e].products) inflow[v] += amount * made;
    }
    const std::vector<double> arrived = buffer.arrived();
    for (int v = 0; v < classes; ++v) {
        result.arrived.push_back(network.inModel(arrived[v]));
        result.finalQueue.push_back(std::max(0.0, network.inModel(buffer.levels()[v])));
        result.lost.push_back(network.inModel(buffer.removed()[v]));
        result.lossRates.push_back(
            result.measuredTime > 0 ? network.inModel(end.lost[v] - start.lost[v]) / result.measuredTime : 0);
        result.lossCost += result.lossRates[v] * toDouble(network.problem.penalties[v]);
        result.meanQueue.push_back(meanOf(v));
        result.maxQueue.push_back(network.inModel(measures.greatest(v)));
        const double entered = network.inModel(inflow[v] + end.arrived[v] - start.arrived[v]);
        result.meanWait.push_back(entered > 0 ? result.meanQueue[v].mean * result.measuredTime / entered : 0);
    }
    result.meanTotalQueue = meanOf(classes);
    result.meanCost = network.problem.priced() ? inModel(measures.weightedMean(network.problem.costs, now.clock))
                                               : result.meanTotalQueue;
    for (const WaitTally& tally : measures.waits()) result.waits.push_back(tally.waits());
    if (measures.periodMeasures()) result.folded = measures.periodMeasures()->inModel(network);
    result.maxTotalQueue = network.inModel(measures.greatest(classes));
    for (int queue = 0; queue <= classes; ++queue)
        result.distributions.push_back(measures.distribution(queue, now.clock, network));
    if (outlook.bestRewardRate) result.regret = *outlook.bestRewardRate * result.measuredTime - result.reward;
    return result;
}

} // namespace hm
