#include "engine/policies/network/buffer.h"

#include <numeric>

namespace hm {

std::vector<StepRecord::Matching> asMatchings(const std::vector<Entry>& counts) {
    std::vector<StepRecord::Matching> matchings;
    matchings.reserve(counts.size());
    for (const auto& [e, times] : counts) matchings.push_back({e, toDouble(times)});
    return matchings;
}

std::vector<double> Buffer::arrived() const {
    std::vector<double> all = arrived_;
    for (int v = 0; v < count(all); ++v) all[v] += arrivedEarlier_[v];
    return all;
}

bool Buffer::farFromCap() const {
    return std::accumulate(levels_.begin(), levels_.end(), 0.0) + std::ranges::max(arrived_) < countCap / 2;
}

std::vector<Amount> Buffer::contents() const {
    std::vector<Amount> all;
    for (int v = 0; v < count(levels_); ++v)
        if (levels_[v] > 0) all.push_back({v, levels_[v]});
    return all;
}

double Buffer::manyTimesPossible(int e) const {
    double times = std::numeric_limits<double>::infinity();
    for (const auto& [v, weight, need] : network_->edges[e].inputs)
        times = std::min(times, wholePart((levels_[v] + (weight - need)) / weight));
    return times;
}

void Buffer::noteMatching(int e, double times) {
    record_->matchings.push_back({e, times});
}

void Buffer::dropRepeatedChanges() {
    std::vector<bool> seen(levels_.size());
    for (const int v : std::span(changed_).first(std::exchange(changes_, 0)))
        if (!seen[v]) {
            seen[v] = true;
            changed_[changes_++] = v;
        }
}

void Buffer::haltAtCountCap() {
    halt("The run stopped at the cap on counts: 2⁵² matchings, or 2⁵² of the smallest unit in a queue.");
}

bool Buffer::passesCap(int v, double level) const {
    return !(level < (network_->items[v].grain > 0 ? countCap : 1e150));
}

bool Buffer::receiveSeveral(std::span<const Amount> amounts) {
    for (const Amount& arrival : amounts)
        if (!hasRoomFor(arrival) && !makeRoom(arrival)) return false;
    for (const auto& [v, amount] : amounts) {
        arrived_[v] += amount;
        change(v, amount);
    }
    return true;
}

bool Buffer::makeRoom(const Amount& arrival) {
    arrivedEarlier_[arrival.item] += std::exchange(arrived_[arrival.item], 0);
    if (!passesCap(arrival.item, levels_[arrival.item] + arrival.amount)) return true;
    haltAtCountCap();
    return false;
}

} // namespace hm
