#include "engine/experiments/horizon_measures.h"

namespace hm {
namespace {

double ratioOrZero(double amount, double whole) {
    return whole > 0 ? amount / whole : 0;
}

} // namespace

template <class Visit>
void HorizonMeasures::measure(const Measures::Totals& totals, const Regrets& regrets, const Visit& visit) const {
    const Network& network = prototype_.network();
    const Problem& problem = network.problem;
    const double time = totals.moment.time;
    const auto meanOf = [&](int queue) {
        return network.inModel(totals.moment.clock > 0 ? totals.areas[queue] / totals.moment.clock
                                                       : totals.levels[queue]);
    };
    const auto passed = [&](int v) {
        return network.inModel(totals.greatest[v]) > horizon_.passes.value_or(0) ? 1.0 : 0.0;
    };
    std::vector<double> entered = totals.arrived;
    double reward = 0;
    for (int e = 0; e < problem.edges(); ++e) {
        reward += totals.matchings[e] * toDouble(problem.rewards[e]);
        for (const auto& [v, amount] : network.edges[e].products) entered[v] += amount * totals.matchings[e];
        visit("matching_rates", problem.edgeNames[e], ratioOrZero(totals.matchings[e], time));
    }
    double holding = 0;
    double penalties = 0;
    double anyPassed = 0;
    for (int v = 0; v < problem.classes(); ++v) {
        const std::string& name = problem.classNames[v];
        const double lossRate = ratioOrZero(network.inModel(totals.lost[v]), time);
        holding += meanOf(v) * toDouble(problem.costs[v]);
        penalties += lossRate * toDouble(problem.penalties[v]);
        anyPassed = std::max(anyPassed, passed(v));
        visit("queue", name, network.inModel(totals.levels[v]));
        visit("mean_queue", name, meanOf(v));
        visit("mean_wait", name,
              ratioOrZero(meanOf(v) * time, network.inModel(entered[v]) + toDouble(problem.initial[v])));
        if (problem.leaky(v)) visit("loss_rates", name, lossRate);
        if (problem.leaky(v)) visit("lost", name, network.inModel(totals.lost[v]));
        if (horizon_.passes) visit("chances_of_passing", name, passed(v));
    }
    const double lost = network.inModel(totalOf(totals.lost));
    const double all = network.inModel(totalOf(totals.arrived)) + toDouble(sum(problem.initial));
    for (const auto& [name, value] : {std::pair{"total_queue", network.inModel(totals.levels.back())},
                                      {"mean_total_queue", meanOf(problem.classes())},
                                      {"mean_delay", ratioOrZero(meanOf(problem.classes()) * time, all)},
                                      {"mean_cost", holding},
                                      {"total_cost", holding + penalties},
                                      {"lost", lost},
                                      {"loss_rate", ratioOrZero(lost, time)},
                                      {"reward_rate", ratioOrZero(reward, time)},
                                      {"value_rate", ratioOrZero(reward, time) - holding - penalties}})
        visit(name, "", value);
    if (horizon_.passes) visit("chance_of_passing", "", anyPassed);
    if (!hasRegrets_) return;
    visit("hindsight_regret", "", regrets.hindsight.value_or(0));
    visit("rematching_regret", "", regrets.rematching.value_or(0));
    visit("hindsight_regret_rate", "", ratioOrZero(regrets.hindsight.value_or(0), time));
    visit("rematching_regret_rate", "", ratioOrZero(regrets.rematching.value_or(0), time));
}

HorizonMeasures::HorizonMeasures(Simulation prototype, const FiniteHorizon& horizon)
    : prototype_(std::move(prototype)), horizon_(horizon) {
    const Problem& problem = prototype_.network().problem;
    const std::vector<double> none(problem.classes());
    const std::vector<double> noQueues(problem.classes() + 1);
    const Measures::Totals start{{}, none, std::vector<double>(problem.edges()), none, noQueues, noQueues, noQueues};
    hasRegrets_ = regretsAt(start, {}).hindsight.has_value();
    measure(start, {}, [&](std::string_view name, const std::string& part, double) {
        const int parts = name == "matching_rates" ? problem.edges() : problem.classes();
        if (part.empty() || parts <= mostPartsOverTime) curved_.push_back(count(keys_));
        keys_.push_back(part.empty() ? std::string(name) : format("{}.{}", name, part));
        places_[keys_.back()] = count(keys_) - 1;
    });
    moments_.assign(horizon.points - 1, std::vector<Moments>(curved_.size()));
    moments_.emplace_back(keys_.size());
}

Regrets HorizonMeasures::regretsAt(const Measures::Totals& totals, const Stop& stop) const {
    const Network& network = prototype_.network();
    RunResult soFar{.matchings = totals.matchings};
    for (const double amount : totals.arrived) soFar.arrived.push_back(network.inModel(amount));
    return regretsOf(network.problem, soFar, stop);
}

HorizonMeasures::Sample HorizonMeasures::run(std::uint64_t seed, const Stop& stop) const {
    Simulation simulation = prototype_;
    simulation.reseed(seed);
    Sample sample;
    std::vector<double> values;
    simulation.finishInStages(horizon_.points, stop, [&](const Measures::Totals& totals) {
        values.clear();
        measure(totals, hasRegrets_ ? regretsAt(totals, stop) : Regrets(),
                [&](std::string_view, std::string_view, double value) { values.push_back(value); });
        std::vector<double>& stage = sample.stages.emplace_back();
        for (const int key : curved_) stage.push_back(values[key]);
    });
    sample.stages.back() = std::move(values);
    sample.steps = simulation.steps();
    sample.stopped = simulation.stopped();
    sample.caveat = simulation.caveat();
    return sample;
}

void HorizonMeasures::add(const Sample& sample) {
    if (runs_++ == 0) first_ = {{}, sample.steps, {}, sample.caveat};
    if (first_.stopped.empty()) first_.stopped = sample.stopped;
    for (int stage = 0; stage < count(moments_); ++stage)
        for (int place = 0; place < count(moments_[stage]); ++place)
            moments_[stage][place].add(sample.stages[stage][place]);
}

int HorizonMeasures::placeOf(const std::string& key) const {
    return places_.contains(key) ? places_.at(key) : -1;
}

Estimate HorizonMeasures::estimateOf(int stage, int place, int key) const {
    const Moments& moments = moments_[stage][place];
    if (!first_.stopped.empty()) return {moments.estimate().mean};
    return keys_[key].starts_with("chance") ? moments.chance() : moments.estimate();
}

Performance HorizonMeasures::performance() const {
    const Problem& problem = prototype_.network().problem;
    const RunSettings& settings = prototype_.settings();
    const int last = horizon_.points - 1;
    Performance performance{.policy = settings.policy.name,
                            .replications = runs_,
                            .criterion = criterionFor(problem, settings.brief.objective),
                            .priced = problem.priced(),
                            .prices = prototype_.policy().prices(),
                            .stopped = first_.stopped,
                            .caveat = first_.caveat,
                            .settling = {first_.stopped, 1e100, 1e100, 1e100},
                            .steps = first_.steps};
    for (const MeasureInfo& info : measures()) {
        const Strings parts = info.partsIn(problem);
        if (const int key = placeOf(info.name); key >= 0) performance.addTotal(info.name, estimateOf(last, key, key));
        if (parts.empty() || placeOf(info.name + "." + parts[0]) < 0) continue;
        std::vector<Estimate> cells;
        for (const std::string& part : parts)
            cells.push_back(estimateOf(last, placeOf(info.name + "." + part), placeOf(info.name + "." + part)));
        NumberTable& table = info.of == MeasureInfo::Of::Hyperedges
                                 ? performance.hyperedges
                                 : (info.of == MeasureInfo::Of::Classes ? performance.queues : performance.classes);
        table.rows = parts;
        table.add(info.name, std::move(cells));
    }
    const RunTimes& schedule = prototype_.times();
    for (int stage = 1; stage <= horizon_.points; ++stage)
        performance.overTime.times.push_back(
            problem.continuous || settings.time
                ? (problem.continuous ? schedule.endTime : toDouble(*settings.time)) * stage / horizon_.points
                : schedule.stepLength * static_cast<double>(stepAtStage(schedule.lastStep, stage, horizon_.points)));
    for (int place = 0; place < count(curved_); ++place) {
        OverTime::Curve& curve = performance.overTime.curves.emplace_back(OverTime::Curve{keys_[curved_[place]]});
        for (int stage = 0; stage <= last; ++stage) {
            const int at = stage == last ? curved_[place] : place;
            curve.means.push_back(estimateOf(stage, at, curved_[place]));
            curve.spreads.push_back(moments_[stage][at].spread());
        }
    }
    return performance;
}

} // namespace hm
