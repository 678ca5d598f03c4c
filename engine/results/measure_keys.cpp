#include "engine/results/measure_keys.h"

namespace hm {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

double costOf(const RunResult& run) {
    return run.meanCost.mean + run.lossCost;
}

double overTime(double amount, double time) {
    return amount / (time > 0 ? time : std::numeric_limits<double>::infinity());
}

double passed(const Measured& from, int v) {
    const auto passes = [&](double queue) { return queue > from.level; };
    return (v < 0 ? std::ranges::any_of(from.run.maxQueue, passes) : passes(from.run.maxQueue[v])) ? 1 : 0;
}

double partOrTotal(const std::vector<double>& values, int part) {
    return part < 0 ? totalOf(values) : values[part];
}

} // namespace

const std::vector<MeasureInfo>& measures() {
    using enum MeasureInfo::Of;
    using enum MeasureInfo::Needs;
    using From = const Measured&;
    constexpr auto lossRate = [](From m, int v) { return partOrTotal(m.run.lossRates, v); };
    constexpr auto queue = [](From m, int v) {
        double waiting = 0; // a resource's idle units are no queue
        for (int each = std::max(v, 0); each < (v < 0 ? count(m.run.finalQueue) : v + 1); ++each)
            waiting += std::isnan(m.run.utilisation[each]) ? m.run.finalQueue[each] : 0;
        return waiting;
    };
    static const std::vector<MeasureInfo> all{
        {"mean_total_queue", "mean total queue", [](From m, int) { return m.run.meanTotalQueue.mean; }},
        {"mean_delay", "mean delay", [](From m, int) { return m.run.meanDelay; }},
        {"total_cost", "total cost", [](From m, int) { return costOf(m.run); }, Model, Costs},
        {"mean_cost", "mean holding cost", [](From m, int) { return m.run.meanCost.mean; }, Model, Penalties},
        {"loss_rate", "loss rate", lossRate, Model, Losses},
        {"value_rate", "value", [](From m, int) { return overTime(m.run.reward, m.run.measuredTime) - costOf(m.run); },
         Model, Rewards, true},
        {"reward_rate", "reward rate", [](From m, int) { return overTime(m.run.reward, m.run.measuredTime); }, Model,
         Rewards, true},
        {"hindsight_regret_rate", "rate of regret in hindsight",
         [](From m, int) { return overTime(m.regrets.hindsight.value_or(none), m.run.time); }, Model, Rewards},
        {"rematching_regret_rate", "rate of rematching regret",
         [](From m, int) { return overTime(m.regrets.rematching.value_or(none), m.run.time); }, Model, Rewards},
        {"hindsight_regret", "regret in hindsight", [](From m, int) { return m.regrets.hindsight.value_or(none); },
         Model, Rewards, false, false},
        {"rematching_regret", "rematching regret", [](From m, int) { return m.regrets.rematching.value_or(none); },
         Model, Rewards, false, false},
        {"mean_queue", "mean queue", [](From m, int v) { return m.run.meanQueue[v].mean; }, Classes},
        {"mean_wait", "mean wait", [](From m, int v) { return m.run.meanWait[v]; }, Classes},
        {"loss_rates", "loss rate", lossRate, LeakyClasses, Losses},
        {"matching_rates", "matching rate", [](From m, int e) { return m.run.matchingRates[e]; }, Hyperedges, Nothing,
         true},
        {"served_share", "share served", [](From m, int v) { return m.run.servedShare[v]; }, LeakyClasses, Losses,
         true},
        {"utilisation", "utilisation", [](From m, int v) { return m.run.utilisation[v]; }, Resources, Durations},
        {"mean_in_progress", "mean number in progress", [](From m, int e) { return m.run.meanInProgress[e]; },
         Hyperedges, Durations},
        {"total_queue", "total queue", queue, Model, Nothing, false, false, true},
        {"queue", "queue", queue, Classes, Nothing, false, false, true},
        {"lost", "amount lost", [](From m, int v) { return partOrTotal(m.run.lost, v); }, ModelAndLeakyClasses, Losses,
         false, false, true},
        {"chance_of_passing", "chance that some queue passes the level", passed, Model, Nothing, false, false, true},
        {"chances_of_passing", "chance of passing the level", passed, Classes, Nothing, false, false, true}};
    return all;
}

double measureOf(const RunResult& run, std::string_view total) {
    return MeasureKey(total).info->read({run}, -1);
}

bool MeasureInfo::suits(const Problem& problem) const {
    const std::array has{
        true, problem.priced(), !isZero(problem.penalties), problem.leaky(), !isZero(problem.rewards), problem.timed()};
    return has[static_cast<int>(needs)] && (of != Of::Resources || !problem.resources.empty());
}

bool MeasureInfo::appliesTo(const Problem& problem, int part) const {
    if (of == Of::Hyperedges)
        return needs != Needs::Durations || (problem.process(part) && problem.process(part)->lasts());
    if (of == Of::Classes || of == Of::Resources) return problem.isResource(part) == (of == Of::Resources);
    return of != Of::Model && problem.leaky(part);
}

Strings MeasureInfo::partsIn(const Problem& problem) const {
    const Strings& all = of == Of::Hyperedges ? problem.edgeNames : problem.classNames;
    Strings names;
    for (int part = 0; part < count(all); ++part)
        if (appliesTo(problem, part)) names.push_back(all[part]);
    return names;
}

MeasureKey::MeasureKey(std::string_view key) : info(findByName(measures(), key.substr(0, key.find('.')))) {
    if (const auto dot = key.find('.'); dot != std::string_view::npos) part = key.substr(dot + 1);
    if (!info || (info->of == MeasureInfo::Of::Model && !part.empty()))
        throw InputError(format("no measure is called {}.{} The measures are {}", inQuotes(key),
                                suggestion(key, namesOf(measures())), listed(namesOf(measures()), 30)));
}

std::string MeasureKey::label() const {
    return part.empty() ? info->label : format("{} of {}", info->label, part);
}

} // namespace hm
