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

/// What the matchings between two moments did to each class, in the run's unit.
struct Turnover {
    std::vector<double> made;
    /// For good: what is given back has not left.
    std::vector<double> taken;
    double reward = 0;
};

Turnover turnoverOf(const Measures::Totals& start, const Measures::Totals& end, const Network& network) {
    Turnover found{std::vector<double>(network.items.size()), std::vector<double>(network.items.size())};
    for (int e = 0; e < count(network.edges); ++e) {
        const double started = end.matchings[e] - start.matchings[e];
        const Process* process = network.problem.process(e);
        if (started > 0)
            found.reward += started * toDouble(process ? process->startReward : network.problem.rewards[e]);
        for (const Network::Input& input : network.edges[e].inputs) found.taken[input.item] += input.weight * started;
        if (!process)
            for (const auto& [v, amount] : network.edges[e].products) found.made[v] += amount * started;
    }
    for (const Network::Work& work : network.works) {
        for (const auto& [v, amount] : work.carries) // those in progress may yet come back
            found.taken[v] -= amount * (end.running[work.edge] - start.running[work.edge]);
        for (int k = 0; k < count(work.endings); ++k) {
            const double ended = end.endings[work.firstEnding + k] - start.endings[work.firstEnding + k];
            found.reward += ended * toDouble(network.problem.processes.at(work.edge).endings[k].reward);
            for (const auto& [v, amount] : work.endings[k].brings) found.made[v] += amount * ended;
            for (const auto& [v, amount] : work.endings[k].givesBack) {
                found.made[v] -= amount * ended;
                found.taken[v] -= amount * ended;
            }
        }
    }
    return found;
}

/// The mean cost of the queues must be there already.
void addWork(RunResult& result, const Measures::Totals& start, const Measures::Totals& end, const Network& network) {
    result.meanInProgress.resize(network.edges.size());
    for (const Network::Work& work : network.works)
        if (const int e = work.edge; work.lasts) {
            result.meanInProgress[e] = result.measuredTime > 0
                                           ? (end.timeWorked[e] - start.timeWorked[e]) / result.measuredTime
                                           : end.running[e];
            result.meanCost.mean += work.cost * result.meanInProgress[e];
        }
    result.meanCost.mean += network.idleCost;
    result.utilisation = utilisationOf(network.problem, result.meanInProgress);
}

/// Fills in all that needs no more than the totals at two moments. The mean queues must be there already.
void addRates(RunResult& result, const Measures::Totals& start, const Measures::Totals& end, const Network& network,
              const Vector& alsoEntered) {
    const double time = result.measuredTime = end.moment.time - start.moment.time;
    const auto ratio = [](double amount, double whole) { return whole > 0 ? amount / whole : 0; };
    const Turnover turnover = turnoverOf(start, end, network);
    const std::vector<double>& produced = turnover.made;
    result.reward = turnover.reward;
    for (int e = 0; e < count(network.edges); ++e)
        result.matchingRates.push_back(ratio(end.matchings[e] - start.matchings[e], time));
    double allArrived = 0;
    for (int v = 0; v < count(produced); ++v) {
        result.lossRates.push_back(ratio(network.inModel(end.lost[v] - start.lost[v]), time));
        result.lossCost += result.lossRates[v] * toDouble(network.problem.penalties[v]);
        const double arrived =
            network.inModel(end.arrived[v] - start.arrived[v]) + (alsoEntered.empty() ? 0 : toDouble(alsoEntered[v]));
        allArrived += arrived;
        const double left = turnover.taken[v] + end.lost[v] - start.lost[v];
        result.servedShare.push_back(left > 0 && !network.items[v].resource ? turnover.taken[v] / left : std::nan(""));
        result.meanWait.push_back(ratio(result.meanQueue[v].mean * time, arrived + network.inModel(produced[v])));
    }
    result.meanDelay = ratio(result.meanTotalQueue.mean * time, allArrived);
}

} // namespace

RunResult meansAt(const Measures::Totals& totals, const Network& network) {
    const auto meanOf = [&](int queue) {
        return network.inModel(totals.moment.clock > 0 ? totals.areas[queue] / totals.moment.clock
                                                       : totals.levels[queue]);
    };
    RunResult result{.time = totals.moment.time, .matchings = totals.matchings};
    for (int v = 0; v < count(network.items); ++v) {
        result.arrived.push_back(network.inModel(totals.arrived[v]));
        result.lost.push_back(network.inModel(totals.lost[v]));
        result.finalQueue.push_back(network.inModel(totals.levels[v]));
        result.maxQueue.push_back(network.inModel(totals.greatest[v]));
        result.meanQueue.push_back({meanOf(v)});
        result.meanCost.mean += meanOf(v) * toDouble(network.problem.costs[v]);
    }
    result.meanTotalQueue = {meanOf(count(network.items))};
    const std::vector<double> none(network.items.size());
    const std::vector<double> idle(network.edges.size());
    const Measures::Totals start{.arrived = none,
                                 .matchings = idle,
                                 .lost = none,
                                 .endings = std::vector<double>(totals.endings.size()),
                                 .running = idle,
                                 .timeWorked = idle};
    Vector initial = network.problem.initial;
    for (const int v : network.problem.resources) initial[v] = 0;
    addRates(result, start, totals, network, initial);
    addWork(result, start, totals, network);
    return result;
}

RunResult summarise(const RunBuffer& buffer, const Measures& measures, Moment now, const Settling& expected) {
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
    result.settling = settlingAfter(expected, result.measuredTime, measures.fineMeans());
    result.settling.losses = rareLossesOf(buffer, measures, now);
    if (!result.stopped.empty()) result.settling.obstacle = result.stopped;
    const auto inModel = [&](const Estimate& units) {
        return result.settling.allowedFor(
            {network.inModel(units.mean), units.margin ? std::optional(network.inModel(*units.margin)) : std::nullopt});
    };
    const auto meanOf = [&](int queue) { return inModel(measures.mean(queue, now.clock)); };
    const std::vector<double> arrived = buffer.arrived();
    for (int v = 0; v < classes; ++v) {
        result.arrived.push_back(network.inModel(arrived[v]));
        result.finalQueue.push_back(std::max(0.0, network.inModel(buffer.levels()[v])));
        result.lost.push_back(network.inModel(buffer.removed()[v]));
        result.meanQueue.push_back(meanOf(v));
        result.maxQueue.push_back(network.inModel(measures.greatest(v)));
    }
    result.meanTotalQueue = meanOf(classes);
    addRates(result, start, end, network, {});
    result.meanCost = network.problem.priced() ? inModel(measures.weightedMean(network.problem.costs, now.clock))
                                               : result.meanTotalQueue;
    addWork(result, start, end, network);
    if (network.problem.timed()) result.inProgress = buffer.running();
    for (const WaitTally& tally : measures.waits()) result.waits.push_back(tally.waits());
    if (measures.periodMeasures()) result.folded = measures.periodMeasures()->inModel(network);
    result.maxTotalQueue = network.inModel(measures.greatest(classes));
    for (int queue = 0; queue <= classes; ++queue)
        result.distributions.push_back(measures.distribution(queue, now.clock, network));
    return result;
}

} // namespace hm
