#include "engine/experiments/cell.h"

namespace hm {
namespace {

/// A queue that is only filling up can grow like t for a while, so shorter runs count for nothing.
constexpr std::int64_t leastStepsToDiverge = 16000;

/// A stable queue grows at most like √t once it has filled. Over 8 times the length that is 2.8 times, and not 6.
std::string divergenceOf(const Performance& performance, const std::map<std::int64_t, double>& queues) {
    const Settling& settling = performance.settling;
    auto shorter = queues.upper_bound(performance.steps / 8);
    if (settling.guarantee != Guarantee::None || !settling.growing || !settling.obstacle.empty() ||
        settling.samplesByModel < 100 || shorter == queues.begin())
        return {};
    const auto [steps, queue] = *--shorter;
    const double times = static_cast<double>(performance.steps) / static_cast<double>(steps);
    if (steps < leastStepsToDiverge || performance.total("mean_total_queue").mean < 0.75 * times * queue) return {};
    return format("It seems to diverge: from {} to {}, its queues grew in proportion to the length of the run.",
                  counted(steps, "step", "steps"), counted(performance.steps, "step", "steps"));
}

std::vector<double> timesOfPoints(const Simulation& run, int points) {
    const RunTimes& times = run.times();
    const auto& asked = run.settings().time;
    const double end = run.network().problem.continuous ? times.endTime : toDouble(asked.value_or(0));
    std::vector<double> all;
    for (int point = 1; point <= points; ++point)
        all.push_back(end > 0 ? end * point / points
                              : times.stepLength * static_cast<double>(stepAtStage(times.lastStep, point, points)));
    return all;
}

} // namespace

void Cell::endAttempt(const Experiment& experiment) {
    const std::unique_ptr<Attempt> ended = std::move(attempt);
    runs = std::move(ended->runs);
    only = std::move(ended->only);
    secondsToStart = ended->secondsToStart;
    secondsRunning = ended->secondsRunning;
    if (ended->solved) {
        performance = std::move(ended->solved);
        return;
    }
    Performance found{.stopped = refusal};
    if (const auto& ran = ended->prototype)
        found = only ? performanceOf(ran->network().problem, only->result, ended->regrets)
                     : runs.performance(timesOfPoints(*ran, experiment.finite ? experiment.finite->points : 0));
    found.policy = settings.policy.name;
    found.lengthened = lengthened;
    if (const std::string why = experiment.secondsAllowed ? divergenceOf(found, queues) : ""; !why.empty()) {
        found.settling.obstacle = why;
        found.settling.diverges = true;
    }
    queues[found.steps] = found.total("mean_total_queue").mean;
    const bool hopeless = experiment.secondsAllowed && !found.settling.obstacle.empty();
    if (experiment.precision && refusal.empty() && !hopeless)
        found.imprecision = precisionMissed(*experiment.precision, found.total("mean_total_queue"), found.settling);
    performance = std::move(found);
}

int Cell::lengtheningWanted(const Experiment& experiment) const {
    if (!performance || performance->imprecision.empty() || !experiment.precision) return 1;
    const Estimate queue = performance->total("mean_total_queue");
    if (!experiment.secondsAllowed)
        return lengtheningFor(*experiment.precision, queue, performance->settling, lengthened);
    // The time is then the limit. Small steps let the user watch the results sharpen.
    if (!performance->stopped.empty() || lengthened > (1 << 28)) return 1;
    return std::min(4, lengtheningFor(*experiment.precision, queue, performance->settling, 1));
}

void Cell::lengthen(int times) {
    if (times == 1) return;
    lengthened *= times;
    settings.lengthen(times);
    attempt = std::make_unique<Attempt>();
}

Performance performanceOf(const Problem& problem, const Stationary::Answer& answer, const RunSettings& settings,
                          Replications& runs, int times) {
    constexpr double aeon = 1e12; // so long that the initial amounts count for nothing
    RunResult run{.time = aeon,
                  .measuredTime = aeon,
                  .matchingRates = answer.matchingRates,
                  .meanTotalQueue = {answer.meanTotalQueue()},
                  .meanCost = {answer.meanCost},
                  .lossCost = answer.lossCost,
                  .lossRates = answer.lossRates,
                  .settling = {.samples = 1e100, .rarestFirings = 1e100, .samplesByModel = 1e100},
                  .reward = answer.rewardRate * aeon};
    run.meanInProgress = answer.meanInProgress;
    run.utilisation = utilisationOf(problem, answer.meanInProgress);
    run.servedShare = servedSharesOf(problem, answer.matchingRates, answer.lossRates);
    for (const double rate : answer.matchingRates) run.matchings.push_back(rate * aeon);
    std::vector<double> leaving = servingRatesOf(problem, answer.matchingRates);
    for (int v = 0; v < problem.classes(); ++v) {
        leaving[v] += answer.lossRates[v];
        run.arrived.push_back(toDouble(problem.rates[v]) * aeon);
        run.meanQueue.push_back({answer.meanQueue[v]});
        run.meanWait.push_back(leaving[v] > 0 ? answer.meanQueue[v] / leaving[v] : 0);
    }
    run.meanDelay = isZero(problem.rates) ? 0 : answer.meanTotalQueue() / toDouble(sum(problem.rates));
    const Replications::Sample sample = runs.sampleOf(run, regretsOf(problem, run));
    runs.add(sample);
    Performance performance = runs.performance();
    while (runs.size() < times) runs.add(sample);
    std::erase_if(performance.totals.columns,
                  [](const auto& column) { return !MeasureKey(column.name).info->longRun; });
    performance.policy = settings.policy.name;
    performance.replications = 0;
    performance.exactTo = std::max(answer.relativeError, 1e-9);
    return performance;
}

} // namespace hm
