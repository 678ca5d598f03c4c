#include "engine/simulation/measures.h"

#include <cmath>

namespace hm {
namespace {

constexpr int mostBatches = 32;
constexpr int fewestBatches = 8;
constexpr int barsPerDoubling = 16;

} // namespace

Measures::Measures(const Network& network) : tracks_(network.items.size() + 1), shares_(tracks_.size() * barsPerQueue) {
    double totalWidth = network.items.empty() ? 1 : network.items[0].barWidth;
    for (const auto& item : network.items) totalWidth = std::min(totalWidth, item.barWidth);
    for (int queue = 0; queue < count(tracks_); ++queue) {
        tracks_[queue].barsPerUnit = 1 / (queue < count(network.items) ? network.items[queue].barWidth : totalWidth);
        tracks_[queue].bar = tracks_[queue].firstBar = queue * barsPerQueue;
    }
    restart(0);
}

void Measures::recordRamp(int queue, double amount, double duration, double peak) {
    tracks_[queue].area += amount * duration / 2;
    tracks_[queue].high = std::max(tracks_[queue].high, peak);
}

void Measures::restart(double clock) {
    for (Track& track : tracks_) {
        track.since = clock;
        track.area = track.greatest = 0;
        track.low = track.high = track.level;
    }
    std::ranges::fill(shares_, 0);
    cuts_ = {{clock, std::vector<double>(tracks_.size())}};
}

bool Measures::cut(double clock) {
    cuts_.push_back({clock, {}});
    for (int queue = 0; queue < count(tracks_); ++queue) cuts_.back().areas.push_back(area(queue, clock));
    if (count(cuts_) <= mostBatches) return false;
    for (std::size_t k = 1; 2 * k < cuts_.size(); ++k) cuts_[k] = std::move(cuts_[2 * k]);
    cuts_.resize(mostBatches / 2 + 1);
    return true;
}

Extent Measures::takeExtent(int queue, const Network& network) {
    Track& track = tracks_[queue];
    const auto amount = [&](double units) { return static_cast<float>(std::clamp(network.inModel(units), 0.0, 1e38)); };
    const Extent extent{amount(track.low), amount(track.high), amount(track.level)};
    track.greatest = greatest(queue);
    track.low = track.high = track.level;
    return extent;
}

std::vector<double> Measures::batchMeans(int queue) const {
    std::vector<double> means;
    for (int k = 1; k < count(cuts_); ++k)
        if (const double length = cuts_[k].clock - cuts_[k - 1].clock; length > 0)
            means.push_back((cuts_[k].areas[queue] - cuts_[k - 1].areas[queue]) / length);
    return means;
}

Estimate Measures::mean(int queue, double clock) const {
    const double length = clock - cuts_[0].clock;
    if (length <= 0) return {tracks_[queue].level, std::nullopt};
    const std::vector<double> means = batchMeans(queue);
    return {std::max(0.0, area(queue, clock) / length),
            count(means) >= fewestBatches ? estimateMean(means).margin : std::nullopt};
}

bool Measures::settled() const {
    return count(cuts_) > fewestBatches && lagOneCorrelation(batchMeans(count(tracks_) - 1)) < 0.55;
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
            shares_[track.firstBar + bar] + (track.firstBar + bar == track.bar ? clock - track.since : 0);
        if (held > 0) bars.push_back({edge(bar), edge(bar + 1), held / (clock - cuts_[0].clock)});
    }
    return bars;
}

} // namespace hm
