#include "engine/results/replications.h"

namespace hm {
namespace {

/// A run that stopped early had less time for its queues to grow, so it ranks last. A queue that grows for ever is no
/// way to avoid losses.
auto rankOf(const Performance& performance) {
    const bool byLosses = performance.criterion == Criterion::Losses;
    return std::tuple(!performance.stopped.empty(), byLosses && performance.settling.growing,
                      byLosses ? performance.total("loss_rate").mean : 0,
                      performance.criterion == Criterion::Value ? -performance.total("value_rate").mean
                                                                : performance.total("total_cost").mean);
}

} // namespace

Replications::Replications(const Problem& problem, std::optional<Objective> objective,
                           std::optional<FiniteHorizon> horizon, bool keepsParts)
    : blank_{.criterion = criterionFor(problem, objective),
             .priced = problem.priced(),
             .classes = {problem.classNames},
             .hyperedges = {problem.edgeNames}},
      horizon_(horizon), regretsHaveCurves_(horizon && (horizon->regretsOverTime || isZero(problem.rewards) ||
                                                        problem.edges() <= mostPartsOverTime)) {
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.leaky(v)) blank_.leaky.push_back(problem.classNames[v]);
    const auto addPlace = [&](const Place& place, bool curved) {
        places_.push_back(place);
        if (horizon && curved && place.tellsAnything) curved_.push_back(count(places_) - 1);
    };
    for (const MeasureInfo& info : measures())
        if (info.measuredWith(horizon) && info.hasTotal()) addPlace({&info}, regretsHaveCurves_ || !info.isRegret());
    width_ = count(places_);
    for (const MeasureInfo& info : measures()) {
        if (!info.measuredWith(horizon) || info.of == MeasureInfo::Of::Model) continue;
        if (info.needs == MeasureInfo::Needs::Durations && problem.processes.empty()) continue;
        const int parts = info.of == MeasureInfo::Of::Hyperedges ? problem.edges() : problem.classes();
        for (int part = 0; part < parts; ++part)
            addPlace({&info, part, info.appliesTo(problem, part)}, parts <= mostPartsOverTime);
    }
    if (keepsParts) width_ = count(places_);
    moments_.resize(places_.size());
    if (horizon) earlier_.assign(horizon->points - 1, std::vector<Moments>(curved_.size()));
}

std::string Replications::keyAt(int place) const {
    const auto& [info, part, tells] = places_[place];
    const NumberTable& table = info->of == MeasureInfo::Of::Hyperedges ? blank_.hyperedges : blank_.classes;
    return part < 0 ? info->name : format("{}.{}", info->name, table.rows[part]);
}

Replications::Sample Replications::sampleOf(const RunResult& run, const Regrets& regrets) const {
    const Measured from{run, regrets, horizon_ ? horizon_->passes.value_or(0) : 0};
    Sample sample{.run = {.steps = run.steps,
                          .stopped = run.stopped,
                          .caveat = run.caveat,
                          .settling = run.settling,
                          .prices = run.prices}};
    for (const Place& place : places_) sample.values.push_back(place.info->read(from, place.part));
    return sample;
}

std::vector<double> Replications::curvedValuesOf(const RunResult& run, const Regrets& regrets) const {
    const Measured from{run, regrets, horizon_ ? horizon_->passes.value_or(0) : 0};
    std::vector<double> values;
    for (const int place : curved_) values.push_back(places_[place].info->read(from, places_[place].part));
    return values;
}

void Replications::add(const Sample& sample) {
    const RunResult& run = sample.run;
    if (size_++ == 0)
        std::tie(blank_.steps, blank_.caveat, blank_.prices) = std::tie(run.steps, run.caveat, run.prices);
    if (blank_.stopped.empty()) blank_.stopped = run.stopped;
    if (!horizon_) settlings_.push_back(run.settling);
    for (int place = 0; place < count(places_); ++place) moments_[place].add(sample.values[place]);
    for (int point = 0; point < count(sample.earlier); ++point)
        for (int k = 0; k < count(curved_); ++k) earlier_[point][k].add(sample.earlier[point][k]);
    kept_.insert(kept_.end(), sample.values.begin(), sample.values.begin() + width_);
}

/// In the long run, a measure that never varies is known. Up to a horizon, another value may just be rare.
Estimate Replications::estimateOf(const Moments& moments, const MeasureInfo& info) const {
    const Estimate estimate = info.isChance() ? moments.chance() : moments.estimate();
    if (!estimate.known()) return estimate;
    if (horizon_) return blank_.stopped.empty() ? estimate : Estimate{estimate.mean};
    return size_ > 1 ? Estimate{estimate.mean, estimate.margin.value_or(0)} : estimate;
}

Performance Replications::performance(std::vector<double> times) const {
    Performance found = blank_;
    found.replications = size_;
    found.settling = horizon_ ? Settling{found.stopped, 1e100, 1e100, 1e100} : pooled(settlings_);
    for (int place = 0; place < count(places_); ++place) {
        const auto& [info, part, tells] = places_[place];
        const Estimate estimate = estimateOf(moments_[place], *info);
        if (part < 0 && !estimate.known()) continue;
        NumberTable& table =
            part < 0 ? found.totals : (info->of == MeasureInfo::Of::Hyperedges ? found.hyperedges : found.classes);
        if (part <= 0) table.add(info->name, std::vector<Estimate>());
        table.columns.back().cells.push_back(estimate);
    }
    if (!horizon_) allowForShortRuns(found);
    found.overTime.times = std::move(times);
    for (int k = 0; k < count(curved_); ++k) {
        if (std::isnan(moments_[curved_[k]].estimate().mean)) continue;
        OverTime::Curve& curve = found.overTime.curves.emplace_back(OverTime::Curve{keyAt(curved_[k])});
        for (int point = 0; point <= count(earlier_); ++point) {
            const Moments& moments = point < count(earlier_) ? earlier_[point][k] : moments_[curved_[k]];
            curve.means.push_back(estimateOf(moments, *places_[curved_[k]].info));
            curve.spreads.push_back(moments.spread());
        }
    }
    return found;
}

/// Rewards vary little with the queues, so the value is widened only by the amount that the cost is.
void Replications::allowForShortRuns(Performance& performance) {
    const Settling& settling = performance.settling;
    const double plainMargin = performance.total("total_cost").margin.value_or(0);
    for (NumberTable* table : {&performance.totals, &performance.classes, &performance.hyperedges})
        for (auto& [name, cells] : table->columns) {
            if (MeasureKey(name).info->needs == MeasureInfo::Needs::Rewards) continue;
            for (Estimate& cell : cells) {
                cell = settling.allowedFor(cell);
                if (settling.growing) cell.margin.reset(); // there is no mean for it to be about
                if (cell.margin && name == "total_cost") *cell.margin *= settling.losses.widening();
            }
        }
    const auto widened = performance.total("total_cost").margin;
    auto& margin = findByName(performance.totals.columns, "value_rate")->cells[0].margin;
    margin = margin && widened ? std::optional(*margin + *widened - plainMargin) : std::nullopt;
}

Estimate Replications::differenceOf(int place, const Replications& other, int otherPlace) const {
    Moments gaps;
    const std::int64_t seeds = std::min(size_, other.size_);
    for (std::int64_t r = 0; r < seeds; ++r)
        gaps.add(kept_[r * width_ + place] - (otherPlace < 0 ? 0 : other.kept_[r * other.width_ + otherPlace]));
    const Estimate gap = gaps.estimate();
    return seeds > 1 && (!horizon_ || gap.mean == 0) ? Estimate{gap.mean, gap.margin.value_or(0)} : gap;
}

Estimate Replications::excessOver(const Replications& other, std::string_view total) const {
    const auto place =
        static_cast<int>(std::ranges::find(places_, MeasureKey(total).info, &Place::info) - places_.begin());
    return differenceOf(place, other, place);
}

void Replications::addChanges(Performance& performance, const Performance& baseline,
                              const Replications& baselineRuns) const {
    std::map<std::string, int> placesThere;
    for (int place = 0; place < baselineRuns.width_; ++place) placesThere[baselineRuns.keyAt(place)] = place;
    performance.changes.clear();
    for (int place = 0; place < width_; ++place) {
        const std::string key = keyAt(place);
        const int there = placesThere.contains(key) ? placesThere.at(key) : -1;
        Estimate change = differenceOf(place, baselineRuns, there);
        const bool solved = performance.exactTo || baseline.exactTo;
        if (std::isnan(change.mean) || !places_[place].tellsAnything || (solved && !places_[place].info->longRun))
            continue;
        const double now = moments_[place].estimate().mean;
        const double before = there < 0 ? 0 : baselineRuns.moments_[there].estimate().mean;
        // Rounding aside, every run gave the same on both sides, so the change cannot have reached this measure.
        if (change.margin && std::abs(change.mean) + *change.margin <= 1e-10 * std::abs(now)) {
            performance.changes.emplace_back(key, Estimate{0, 0});
            continue;
        }
        const auto widened = [&](const Performance& side) {
            return side.settling.allowedFor({0, change.margin}).margin;
        };
        if (performance.exactTo && baseline.exactTo) change.margin = 0;
        // Both sets of runs start empty, so the errors of that mostly cancel.
        if (change.margin && !horizon_)
            change.margin =
                *std::max(widened(performance), widened(baseline)) +
                std::abs(performance.settling.startUpError * now - baseline.settling.startUpError * before) +
                std::abs(performance.exactTo.value_or(0) * now) + std::abs(baseline.exactTo.value_or(0) * before);
        if (performance.settling.growing || baseline.settling.growing) change.margin.reset();
        performance.changes.emplace_back(key, change);
    }
}

Performance performanceOf(const Problem& problem, const RunResult& run, const Regrets& regrets) {
    Replications one(problem, {});
    one.add(one.sampleOf(run, regrets));
    Performance found = one.performance();
    std::tie(found.policy, found.settling, found.distributions, found.waits, found.folded) =
        std::tie(run.policy, run.settling, run.distributions, run.waits, run.folded);
    findByName(found.totals.columns, "mean_total_queue")->cells = {run.meanTotalQueue};
    findByName(found.totals.columns, "mean_cost")->cells = {run.meanCost};
    if (auto* queues = findByName(found.classes.columns, "mean_queue")) queues->cells = run.meanQueue;
    for (const auto& [name, value] : {std::pair{"time", run.time},
                                      {"measured_time", run.measuredTime},
                                      {"max_total_queue", run.maxTotalQueue},
                                      {"loss_cost", run.lossCost},
                                      {"reward", run.reward}})
        found.addTotal(name, {value});
    for (const auto& [name, values] : {std::pair{"arrived", &run.arrived},
                                       {"lost", &run.lost},
                                       {"max_queue", &run.maxQueue},
                                       {"final_queue", &run.finalQueue}})
        found.classes.add(name, *values);
    found.hyperedges.add("matchings", run.matchings);
    if (!run.inProgress.empty()) found.hyperedges.add("final_in_progress", run.inProgress);
    return found;
}

std::vector<Performance> ranked(std::vector<std::pair<Performance, const Replications*>> entries,
                                std::string_view first, bool growingLast) {
    std::ranges::stable_sort(entries, {}, [](const auto& entry) { return rankOf(entry.first); });
    if (growingLast)
        std::ranges::stable_partition(
            entries, [](const auto& entry) { return entry.first.stopped.empty() && !entry.first.settling.growing; });
    std::ranges::stable_partition(entries, [&](const auto& entry) { return entry.first.policy == first; });
    std::vector<Performance> performances;
    for (auto& [performance, runs] : entries) {
        const Replications& best = *entries[0].second;
        const std::string score = keyOf(performance.criterion);
        performance.addTotal("excess", runs->excessOver(best, "mean_total_queue"));
        performance.addTotal("excess_score", performance.criterion == Criterion::Value ? best.excessOver(*runs, score)
                                                                                       : runs->excessOver(best, score));
        performances.push_back(std::move(performance));
    }
    return performances;
}

} // namespace hm
