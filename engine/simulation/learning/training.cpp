#include "engine/simulation/learning/training.h"

#include "engine/policies/price_rule.h"

namespace hm {
namespace {

/// Far from any seed that a user would type.
constexpr std::uint64_t firstLearningSeed = 0x9E3779B97F4A7C15;
constexpr double lotsInATrainingLimit = 10000;
constexpr double lotsThatMayPerish = 200;
constexpr std::int64_t leastSteps = 100;
constexpr double lotsInALongQueue = 12;
/// A larger batch is matched in strides, and takes no longer.
constexpr double mostChoicesCounted = 1000;

/// Roughly: what arrives in a step, counted in each class's greatest weight.
double matchingsInAStep(const Problem& problem, const std::vector<double>& greatestWeights, double period) {
    double steps = 0;
    for (const Stream& stream : problem.streams) steps += toDouble(stream.rate);
    double total = 0;
    for (int v = 0; v < problem.classes(); ++v)
        if (greatestWeights[v] > 0 && problem.fed(v))
            total += toDouble(problem.rates[v]) * (period > 0 ? period : 1 / steps) / greatestWeights[v];
    return total;
}

} // namespace

Training::Training(const Facts& facts, Objective sought, double effort, const std::optional<Rational>& review,
                   Stop stopping)
    : objective(sought), stop(std::move(stopping)), fluid(fluidOptimum(facts.problem(), sought, stop)),
      scorer(facts.problem(), fluid), lots(facts.problem().classes()),
      start_(facts, {.policy = "longest", .review = review, .coarse = true}, stop), stepsInAUnit_(effort) {
    const Problem& problem = facts.problem();
    const RunTimes& times = start_.times();
    const bool atBatches = times.review == 0 && times.longestGap == RunTimes::never;
    const double period = atBatches ? 0 : times.stepLength;
    double batches = 0;
    for (const SparseVector& column : problem.columns)
        for (const auto& [v, weight] : column) lots[v] = std::max(lots[v], toDouble(abs(weight)));
    const double matchings = matchingsInAStep(problem, lots, period);
    for (int v = 0; v < problem.classes(); ++v) // large batches pass through the intermediates in large amounts
        if (!problem.fed(v)) lots[v] *= std::max(1.0, matchings / problem.classes());
    for (const Stream& stream : problem.streams) {
        const bool batched = stream.kind == SourceKind::Batch;
        batches += batched ? period * toDouble(stream.rate) : (times.review > 0 ? 1 : 0);
        for (const auto& [v, size] : stream.items)
            if (stream.rate > 0)
                lots[v] = std::max(lots[v], toDouble(size.mean) * (batched ? 1 : period * toDouble(stream.rate)));
    }
    // The more matchings a step has, the more rivals each is chosen from. Up to six or so, that hardly shows.
    stepsInAUnit_ /= std::max({1.0, batches, std::min(matchings * matchings / 40, mostChoicesCounted)});

    if (times.longestGap < RunTimes::never) // most steps then only follow a flow, and take little time
        stepsInAUnit_ *=
            std::max(1.0, stepsInAnEvent(problem) * toDouble(gapForFlows(problem).value_or(0)) / times.longestGap);

    double typical = 0;
    for (int v = 0; v < problem.classes(); ++v) {
        if (lots[v] == 0) lots[v] = 1;
        typical += toDouble(problem.costs[v]) * lots[v] / problem.classes();
    }
    for (int v = 0; v < problem.classes(); ++v)
        costs.push_back(toDouble(problem.costs[v]) + 1e-3 * (typical > 0 ? typical : 1) / lots[v]);
}

std::int64_t Training::scaled(double steps) const {
    return std::max<std::int64_t>(leastSteps, std::llround(steps * stepsInAUnit_));
}

Simulation Training::freshRun(int stream) const {
    Simulation run = start_;
    run.reseed(firstLearningSeed + static_cast<std::uint64_t>(stream));
    return run;
}

void Training::usePrices(Simulation& run, const Curves& curves) const {
    run.replacePolicy(std::make_unique<PriceRule>(network(), curves, objective));
}

PriceCurve Training::flatCurve(int item, double price) const {
    // Trial prices may buy up to the limit, and what perishes they buy again and again.
    const double limit = problem().patiences[item] ? fullQueue(item) + lotsThatMayPerish * lots[item]
                                                   : lotsInATrainingLimit * lots[item];
    return {.start = price, .step = lots[item], .limit = limit};
}

double Training::fullQueue(int item) const {
    const auto& patience = problem().patiences[item];
    const auto& capacity = problem().capacities[item];
    if (!patience) return capacity ? toDouble(*capacity) : lots[item];
    const double waiting = toDouble(patience->mean * problem().rates[item]);
    return capacity ? std::min(waiting, toDouble(*capacity)) : waiting;
}

bool Training::keepsLong(int item) const {
    return fullQueue(item) > lotsInALongQueue * lots[item];
}

double Training::priceOfLosing(int item) const {
    const auto& patience = problem().patiences[item];
    const double wait =
        patience ? toDouble(patience->mean) : lots[item] / std::max(1e-9, toDouble(problem().rates[item]));
    return -toDouble(problem().penalties[item]) - costs[item] * wait;
}

} // namespace hm
