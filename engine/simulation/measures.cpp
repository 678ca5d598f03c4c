#include "engine/simulation/measures.h"

#include <array>
#include <cmath>

namespace hm {
namespace {

constexpr int mostBatches = 32;
constexpr int mostFineBatches = 2048;
constexpr int fewestBatches = 8;
constexpr int fewestPeriodsToRoundTo = 50;
constexpr int barsPerDoubling = 16;

} // namespace

Measures::Measures(const RunBuffer& buffer, std::optional<std::int64_t> lastStep)
    : tracks_(buffer.levels().size() + 1), queues_(count(tracks_)), shares_(tracks_.size() * barsPerQueue),
      lastStep_(lastStep), batches_(mostBatches, count(tracks_) + 1), fineBatches_(mostFineBatches, 1) {
    const Network& network = buffer.network();
    double totalWidth = network.items.empty() ? 1 : network.items[0].barWidth;
    for (const auto& item : network.items) totalWidth = std::min(totalWidth, item.barWidth);
    for (int queue = 0; queue < count(tracks_); ++queue) {
        tracks_[queue].barsPerUnit = 1 / (queue < count(network.items) ? network.items[queue].barWidth : totalWidth);
        tracks_[queue].share = queue;
    }
    if (network.problem.leaky() && !isZero(network.problem.penalties)) lossBursts_.resize(network.items.size());
    restart(buffer, {});
}

void Measures::observeAll(RunBuffer& buffer, double clock) {
    buffer.takeChanges([](int, double) {});
    total_ = 0;
    for (int v = 0; v < count(buffer.levels()); ++v) {
        record(v, buffer.levels()[v], clock);
        total_ += buffer.levels()[v];
    }
    record(count(tracks_) - 1, total_, clock);
}

void Measures::observeRamps(const RunBuffer& buffer, std::span<const Amount> amounts, double duration) {
    double total = total_;
    for (const auto& [v, amount] : amounts)
        for (const auto& [track, peak] :
             {std::pair(&tracks_[v], buffer.levels()[v]), std::pair(&tracks_.back(), total += amount)}) {
            track->area += amount * duration / 2;
            track->high = std::max(track->high, peak);
        }
}

void Measures::restart(const RunBuffer& buffer, Moment now) {
    const auto [step, time, clock] = now;
    const std::int64_t stepsToCome = period_ > 0 ? 0 : lastStep_.value_or(step) - step;
    const std::int64_t tick = period_ > 0 ? 0 : step;
    for (Track& track : tracks_) {
        track.since = clock;
        track.area = track.greatest = 0;
        track.low = track.high = track.level;
    }
    std::ranges::fill(shares_, 0);
    takenAt_ = clock;
    takenAreas_.assign(tracks_.size(), 0);
    start_ = totalsAt(buffer, now);
    for (WaitTally& tally : waits_) tally.clear();
    std::ranges::fill(lossBursts_, 0);
    lostAtLastCut_ = start_.lost;
    batches_.restart(tick, clock, 1);
    const auto fineLength = std::bit_floor(static_cast<std::uint64_t>(stepsToCome / mostFineBatches) | 1);
    fineBatches_.restart(tick, clock, static_cast<std::int64_t>(fineLength));
    wholePeriods_.reset();
    if (periodMeasures_) periodMeasures_->restart(time, start_.areas, start_.lost);
    findNextMark();
}

void Measures::measureWaits(bool on, double stepLength, const Problem& problem, const RunBuffer& buffer, double now) {
    waits_.assign(on ? queues_ - 1 : 0, WaitTally(stepLength / 256));
    periodMeasures_ = on ? PeriodMeasures::of(problem, stepLength) : std::nullopt;
    if (periodMeasures_) periodMeasures_->restart(now, areasAt(now), buffer.removed());
    findNextMark();
}

void Measures::keepTotalsAt(std::vector<double> times) {
    timesToKeep_ = std::move(times);
    std::ranges::reverse(timesToKeep_);
    findNextMark();
}

void Measures::findNextMark() {
    nextMark_ = period_ > 0 ? timeOfNextTick() : std::numeric_limits<double>::infinity();
    if (periodMeasures_) nextMark_ = std::min(nextMark_, periodMeasures_->nextMark());
    if (!timesToKeep_.empty()) nextMark_ = std::min(nextMark_, timesToKeep_.back());
}

void Measures::passMark(const RunBuffer& buffer, Moment now) {
    if (period_ > 0 && timeOfNextTick() <= now.time) {
        if (nextTick() >= fewestPeriodsToRoundTo) wholePeriods_ = totalsAt(buffer, now);
        cutAt(nextTick(), now.clock, buffer);
    }
    if (periodMeasures_ && periodMeasures_->nextMark() <= now.time)
        periodMeasures_->endPart(areasAt(now.clock), buffer.removed());
    if (!timesToKeep_.empty() && timesToKeep_.back() <= now.time) {
        timesToKeep_.pop_back();
        kept_.push_back(totalsAt(buffer, now));
    }
    findNextMark();
}

std::vector<double> Measures::areasAt(double clock) const {
    std::vector<double> areas(tracks_.size());
    for (int queue = 0; queue < count(tracks_); ++queue) areas[queue] = area(queue, clock);
    return areas;
}

double Measures::costOfWork(const RunBuffer& buffer, double clock) const {
    double cost = 0;
    for (const Network::Work& work : buffer.network().works)
        cost += work.cost * (buffer.timeWorked(work.edge, clock) - start_.timeWorked[work.edge]);
    return cost / buffer.network().inModel(1);
}

Measures::Totals Measures::totalsAt(const RunBuffer& buffer, Moment now) const {
    Totals totals{now, buffer.arrived(), buffer.matchings(), buffer.removed(), areasAt(now.clock)};
    for (int queue = 0; queue < count(tracks_); ++queue) {
        totals.greatest.push_back(greatest(queue));
        totals.levels.push_back(tracks_[queue].level);
    }
    if (buffer.network().works.empty()) return totals;
    std::tie(totals.endings, totals.running) = std::tie(buffer.endings(), buffer.running());
    for (int e = 0; e < count(totals.running); ++e) totals.timeWorked.push_back(buffer.timeWorked(e, now.clock));
    return totals;
}

bool Measures::cutAt(std::int64_t tick, double clock, const RunBuffer& buffer) {
    if (tick == fineBatches_.nextCut()) {
        fineBatches_.cut(clock, std::array{area(count(tracks_) - 1, clock)});
        for (int v = 0; v < count(lossBursts_); ++v)
            if (std::exchange(lostAtLastCut_[v], buffer.removed()[v]) < buffer.removed()[v]) ++lossBursts_[v];
    }
    if (tick != batches_.nextCut()) return false;
    std::vector<double> areas = areasAt(clock);
    areas.push_back(costOfWork(buffer, clock));
    batches_.cut(clock, areas);
    return true;
}

std::vector<Extent> Measures::takeExtents(double clock, const Network& network) {
    const auto amount = [&](double units) { return static_cast<float>(std::clamp(network.inModel(units), 0.0, 1e38)); };
    const double length = clock - std::exchange(takenAt_, clock);
    std::vector<Extent> extents;
    for (int queue = 0; queue < count(tracks_); ++queue) {
        Track& track = tracks_[queue];
        const double gained = area(queue, clock) - std::exchange(takenAreas_[queue], area(queue, clock));
        extents.push_back({amount(track.low), amount(track.high), amount(length > 0 ? gained / length : track.level),
                           amount(track.level)});
        track.greatest = greatest(queue);
        track.low = track.high = track.level;
    }
    return extents;
}

Estimate Measures::mean(int queue, double clock) const {
    const double length = (wholePeriods_ ? wholePeriods_->moment.clock : clock) - start_.moment.clock;
    if (length <= 0) return {tracks_[queue].level, std::nullopt};
    const std::vector<double> means = batches_.means(queue);
    return {std::max(0.0, (wholePeriods_ ? wholePeriods_->areas[queue] : area(queue, clock)) / length),
            count(means) >= fewestBatches ? estimateMean(means).margin : std::nullopt};
}

Estimate Measures::weightedMean(const Vector& weights, double clock) const {
    double total = 0;
    std::vector<double> means = batches_.means(count(tracks_));
    for (int v = 0; v < count(weights); ++v) {
        const double weight = toDouble(weights[v]);
        total += weight * mean(v, clock).mean;
        const std::vector<double> own = batches_.means(v);
        for (int k = 0; k < count(own); ++k) means[k] += weight * own[k];
    }
    return {total, count(means) >= fewestBatches ? estimateMean(means).margin : std::nullopt};
}

std::vector<Bar> Measures::distribution(int queue, double clock, const Network& network) const {
    const Track& track = tracks_[queue];
    const auto edge = [&](int bar) {
        const auto [doublings, part] = std::div(bar - linearBars, barsPerDoubling);
        const double bars =
            bar <= linearBars ? bar
                              : std::ldexp(linearBars * (1.0 + static_cast<double>(part) / barsPerDoubling), doublings);
        return network.inModel(bars / track.barsPerUnit);
    };
    std::vector<Bar> bars;
    for (int bar = 0; bar < barsPerQueue; ++bar) {
        const double held =
            shares_[bar * queues_ + queue] + (bar * queues_ + queue == track.share ? clock - track.since : 0);
        if (held > 0) bars.push_back({edge(bar), edge(bar + 1), held / (clock - start_.moment.clock)});
    }
    return bars;
}

} // namespace hm
