#include "engine/results/performance.h"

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

using MeasureByPart = std::vector<double> Replication::*;

constexpr std::array<std::pair<const char*, Measure>, 11> totalsOfARun{
    {{"mean_total_queue", &Replication::queue},
     {"mean_delay", &Replication::delay},
     {"total_cost", &Replication::cost},
     {"mean_cost", &Replication::holdingCost},
     {"loss_rate", &Replication::lossRate},
     {"value_rate", &Replication::value},
     {"reward_rate", &Replication::rewardRate},
     {"hindsight_regret", &Replication::hindsightRegret},
     {"rematching_regret", &Replication::rematchingRegret},
     {"hindsight_regret_rate", &Replication::hindsightRegretRate},
     {"rematching_regret_rate", &Replication::rematchingRegretRate}}};

/// Zeros if there is no such part.
std::vector<double> samplesOf(MeasureByPart measure, int part, const std::vector<Replication>& runs) {
    std::vector<double> samples;
    for (const Replication& run : runs) samples.push_back(part < count(run.*measure) ? (run.*measure)[part] : 0);
    return samples;
}

int placeOf(const NumberTable& table, std::string_view row) {
    return static_cast<int>(std::ranges::find(table.rows, row) - table.rows.begin());
}

} // namespace

Criterion criterionFor(const Problem& problem, std::optional<Objective> objective) {
    if (objective == Objective::Value) return Criterion::Value;
    for (int v = 0; v < problem.classes() && !objective; ++v)
        if (problem.leaky(v) && problem.penalties[v] == 0) return Criterion::Losses;
    return problem.priced() ? Criterion::Cost : Criterion::Queue;
}

std::string nameOf(Criterion criterion) {
    static const Strings names{"mean total queue", "total cost", "loss rate", "value"};
    return names[static_cast<int>(criterion)];
}

Replication::Replication(const RunResult& result, const Regrets& regrets)
    : queue(result.meanTotalQueue.mean), holdingCost(result.meanCost.mean), cost(holdingCost + result.lossCost),
      lossRate(totalOf(result.lossRates)),
      rewardRate(result.measuredTime > 0 ? result.reward / result.measuredTime : 0), value(rewardRate - cost),
      delay(totalOf(result.arrived) > 0 ? queue * result.time / totalOf(result.arrived) : 0),
      hindsightRegret(regrets.hindsight.value_or(std::nan(""))),
      rematchingRegret(regrets.rematching.value_or(std::nan(""))),
      hindsightRegretRate(result.time > 0 ? hindsightRegret / result.time : 0),
      rematchingRegretRate(result.time > 0 ? rematchingRegret / result.time : 0), prices(result.prices),
      waits(result.meanWait), matchingRates(result.matchingRates), steps(result.steps), stopped(result.stopped),
      caveat(result.caveat), settling(result.settling) {
    if (lossRate > 0) lossRates = result.lossRates;
    for (const Estimate& each : result.meanQueue) queues.push_back(each.mean);
}

std::optional<Estimate> Performance::measure(std::string_view key) const {
    if (totals.has(key)) return total(key);
    const auto dot = key.find('.');
    for (const NumberTable* table : {&queues, &classes, &hyperedges})
        if (dot != std::string_view::npos && table->has(key.substr(0, dot)))
            if (const int row = placeOf(*table, key.substr(dot + 1)); row < count(table->rows))
                return table->at(key.substr(0, dot), row);
    return std::nullopt;
}

std::optional<Estimate> Performance::change(std::string_view key) const {
    const auto found = std::ranges::find(changes, key, &decltype(changes)::value_type::first);
    return found == changes.end() ? std::nullopt : std::optional(found->second);
}

std::string Performance::doubt() const {
    if (settling.settled()) return {};
    return settling.growing ? settling.stage() : "rough";
}

std::string Performance::textOf(std::string_view key) const {
    const std::optional<Estimate> found = measure(key);
    if (!found) return {};
    if (settling.settled() && !exactTo) return estimateText(*found);
    return format("{} ({})", rounded(found->mean), exactTo ? "exact" : doubt());
}

std::string Performance::note() const {
    if (!stopped.empty()) return stopped;
    Strings sentences{caveat, imprecision, settling.advice()};
    std::erase(sentences, "");
    return join(sentences, " ");
}

Performance performanceOf(const Problem& problem, const std::vector<Replication>& runs,
                          std::optional<Objective> objective) {
    Performance performance{.replications = count(runs),
                            .criterion = criterionFor(problem, objective),
                            .priced = problem.priced(),
                            .prices = runs[0].prices,
                            .caveat = runs[0].caveat,
                            .steps = runs[0].steps};
    std::vector<Settling> settlings;
    for (const Replication& run : runs) {
        settlings.push_back(run.settling);
        if (performance.stopped.empty()) performance.stopped = run.stopped;
    }
    performance.settling = pooled(settlings);
    const auto allowed = [&](Estimate estimate) {
        estimate = performance.settling.allowedFor(estimate);
        if (performance.settling.growing) estimate.margin.reset(); // there is no mean for it to be about
        return estimate;
    };
    const auto longRun = [&](Measure measure) { return allowed(estimateOf(measure, runs)); };
    Estimate cost = longRun(&Replication::cost);
    if (cost.margin) *cost.margin *= performance.settling.losses.widening();
    performance.addTotal("mean_total_queue", longRun(&Replication::queue));
    performance.addTotal("mean_cost", longRun(&Replication::holdingCost));
    performance.addTotal("total_cost", cost);
    performance.addTotal("loss_rate", longRun(&Replication::lossRate));
    performance.addTotal("reward_rate", estimateOf(&Replication::rewardRate, runs));
    // The allowance for a short run is a share of the cost, and so is added as an amount.
    Estimate value = estimateOf(&Replication::value, runs);
    const auto plainMargin = estimateOf(&Replication::cost, runs).margin;
    value.margin = cost.margin && value.margin ? std::optional(*value.margin + *cost.margin - plainMargin.value_or(0))
                                               : std::nullopt;
    performance.addTotal("value_rate", value);
    performance.addTotal("mean_delay", longRun(&Replication::delay));
    for (const auto& [name, measure] : totalsOfARun)
        if (!performance.totals.has(name) && !std::isnan(runs[0].*measure))
            performance.addTotal(name, estimateOf(measure, runs));

    const auto byPart = [&](MeasureByPart measure, int parts) {
        std::vector<Estimate> cells;
        while (count(cells) < parts) cells.push_back(allowed(estimateMean(samplesOf(measure, count(cells), runs))));
        return cells;
    };
    performance.queues.rows = problem.classNames;
    performance.queues.add("mean_queue", byPart(&Replication::queues, problem.classes()));
    performance.queues.add("mean_wait", byPart(&Replication::waits, problem.classes()));
    performance.hyperedges.rows = problem.edgeNames;
    performance.hyperedges.add("matching_rates", byPart(&Replication::matchingRates, problem.edges()));
    std::vector<Estimate> lossRates;
    for (int v = 0; v < problem.classes(); ++v) {
        if (!problem.leaky(v)) continue;
        performance.classes.rows.push_back(problem.classNames[v]);
        const std::vector<double> samples = samplesOf(&Replication::lossRates, v, runs);
        Estimate& rate = lossRates.emplace_back(Estimate{0, allowed(estimateMean(samples)).margin});
        for (const double sample : samples) rate.mean += sample / count(runs);
    }
    performance.classes.add("loss_rates", lossRates);
    return performance;
}

void addChanges(Performance& performance, const std::vector<Replication>& runs, const Performance& baseline,
                const std::vector<Replication>& baselineRuns) {
    const auto add = [&](const std::string& key, Estimate change) {
        const double now = performance.measure(key).value_or(Estimate()).mean;
        const double before = baseline.measure(key).value_or(Estimate()).mean;
        const auto widened = [&](const Performance& side) {
            return side.settling.allowedFor({0, change.margin}).margin;
        };
        if (performance.exactTo && baseline.exactTo) change.margin = 0;
        // Both sets of runs start empty, so the errors of that mostly cancel.
        if (change.margin)
            change.margin =
                *std::max(widened(performance), widened(baseline)) +
                std::abs(performance.settling.startUpError * now - baseline.settling.startUpError * before) +
                std::abs(performance.exactTo.value_or(0) * now) + std::abs(baseline.exactTo.value_or(0) * before);
        if (performance.settling.growing || baseline.settling.growing) change.margin.reset();
        performance.changes.emplace_back(key, change);
    };
    performance.changes.clear();
    for (const auto& [name, measure] : totalsOfARun)
        if (performance.totals.has(name) && baseline.totals.has(name))
            add(name, estimateOf(measure, runs, &baselineRuns));
    const auto addParts = [&](const char* name, MeasureByPart measure, NumberTable Performance::* table,
                              const Strings& parts) {
        for (const std::string& part : parts) {
            std::vector<double> gaps = samplesOf(measure, placeOf(performance.*table, part), runs);
            const std::vector<double> earlier = samplesOf(measure, placeOf(baseline.*table, part), baselineRuns);
            for (int r = 0; r < count(gaps); ++r) gaps[r] -= earlier[r];
            add(format("{}.{}", name, part), estimateMean(gaps));
        }
    };
    addParts("mean_queue", &Replication::queues, &Performance::queues, performance.queues.rows);
    addParts("mean_wait", &Replication::waits, &Performance::queues, performance.queues.rows);
    addParts("loss_rates", &Replication::lossRates, &Performance::queues, performance.classes.rows);
    addParts("matching_rates", &Replication::matchingRates, &Performance::hyperedges, performance.hyperedges.rows);
}

Performance performanceOf(const Problem& problem, const RunResult& run, const Regrets& regrets) {
    Performance performance{.policy = run.policy,
                            .replications = 1,
                            .criterion = criterionFor(problem),
                            .priced = problem.priced(),
                            .classes = {problem.classNames},
                            .hyperedges = {problem.edgeNames},
                            .distributions = run.distributions,
                            .waits = run.waits,
                            .prices = run.prices,
                            .stopped = run.stopped,
                            .caveat = run.caveat,
                            .settling = run.settling,
                            .steps = run.steps,
                            .folded = run.folded};
    const Replication means(run);
    performance.addTotal("mean_total_queue", run.meanTotalQueue);
    performance.addTotal("mean_cost", run.meanCost);
    for (const auto& [measure, value] : {std::pair{"total_cost", means.cost},
                                         {"loss_rate", means.lossRate},
                                         {"reward_rate", means.rewardRate},
                                         {"value_rate", means.value},
                                         {"time", run.time},
                                         {"measured_time", run.measuredTime},
                                         {"max_total_queue", run.maxTotalQueue},
                                         {"loss_cost", run.lossCost},
                                         {"reward", run.reward}})
        performance.addTotal(measure, {value});
    for (const auto& [measure, regret] : {std::pair{"regret", run.regret},
                                          {"hindsight_regret", regrets.hindsight},
                                          {"rematching_regret", regrets.rematching}})
        if (regret) performance.addTotal(measure, {*regret});
    performance.classes.add("mean_queue", run.meanQueue);
    for (const auto& [measure, values] : {std::pair{"arrived", &run.arrived},
                                          {"lost", &run.lost},
                                          {"loss_rates", &run.lossRates},
                                          {"max_queue", &run.maxQueue},
                                          {"final_queue", &run.finalQueue},
                                          {"mean_wait", &run.meanWait}})
        performance.classes.add(measure, *values);
    performance.hyperedges.add("matchings", run.matchings);
    performance.hyperedges.add("matching_rates", run.matchingRates);
    return performance;
}

bool ranksBefore(const Performance& first, const Performance& second) {
    // A run that stopped early had less time for its queues to grow, so it ranks last. A queue that grows for ever is
    // no way to avoid losses.
    const auto place = [](const Performance& performance) {
        const bool byLosses = performance.criterion == Criterion::Losses;
        return std::tuple(!performance.stopped.empty(), byLosses && performance.settling.growing,
                          byLosses ? performance.total("loss_rate").mean : 0,
                          performance.criterion == Criterion::Value ? -performance.total("value_rate").mean
                                                                    : performance.total("total_cost").mean);
    };
    return place(first) < place(second);
}

std::vector<Performance> ranked(std::vector<std::pair<Performance, const std::vector<Replication>*>> entries,
                                std::string_view first, bool growingLast) {
    std::ranges::stable_sort(entries, ranksBefore, [](const auto& entry) -> const Performance& { return entry.first; });
    if (growingLast)
        std::ranges::stable_partition(
            entries, [](const auto& entry) { return entry.first.stopped.empty() && !entry.first.settling.growing; });
    std::ranges::stable_partition(entries, [&](const auto& entry) { return entry.first.policy == first; });
    std::vector<Performance> performances;
    for (auto& [performance, runs] : entries) {
        performance.addTotal("excess", estimateOf(&Replication::queue, *runs, entries[0].second));
        const Measure score = performance.criterion == Criterion::Losses ? &Replication::lossRate : &Replication::cost;
        performance.addTotal("excess_score", performance.criterion == Criterion::Value
                                                 ? estimateOf(&Replication::value, *entries[0].second, runs)
                                                 : estimateOf(score, *runs, entries[0].second));
        performances.push_back(std::move(performance));
    }
    return performances;
}

} // namespace hm
