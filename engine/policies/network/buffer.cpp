#include "engine/policies/network/buffer.h"

#include <boost/random/binomial_distribution.hpp>

#include <numeric>

namespace hm {

std::vector<StepRecord::Matching> asMatchings(const std::vector<Entry>& counts) {
    std::vector<StepRecord::Matching> matchings;
    matchings.reserve(counts.size());
    for (const auto& [e, times] : counts) matchings.push_back({e, toDouble(times)});
    return matchings;
}

Buffer::Buffer(std::shared_ptr<const Network> network)
    : network_(std::move(network)), levels_(network_->items.size()), matchings_(network_->edges.size()),
      arrived_(levels_.size()), arrivedEarlier_(levels_.size()), removed_(levels_.size()),
      mostChanges_(2 * levels_.size() + 64), changed_(mostChanges_ + levels_.size() + Network::Packed::width),
      running_(matchings_.size()), workedBefore_(matchings_.size()), outcomeDraws_(network_->works.size()) {
    for (const Network::Work& work : network_->works) endings_.resize(work.firstEnding + count(work.endings));
}

void Buffer::seedOutcomes(std::uint64_t seed) {
    for (int w = 0; w < count(outcomeDraws_); ++w)
        outcomeDraws_[w] =
            randomStream(seed, streamCalled("outcomes of " + network_->problem.edgeNames[network_->works[w].edge]));
}

double Buffer::coming(int v) const {
    double amount = 0;
    for (const int e : network_->items[v].makers)
        if (running_[e] > 0)
            amount += running_[e] * std::ranges::find(network_->edges[e].products, v, &Amount::item)->amount;
    return amount;
}

void Buffer::start(int e, double times) {
    for (const Network::Input& input : network_->edges[e].inputs) move(input.item, -input.weight * times);
    matchings_[e] += times;
    if (matchings_[e] >= countCap) [[unlikely]]
        haltAtCountCap();
    if (record_) noteMatching(e, times);
    if (!network_->lasts(e)) {
        drawn_.clear();
        return drawEndings(e, times, drawn_);
    }
    running_[e] += times;
    workedBefore_[e] -= times * time_;
    if (started_.empty() || started_.back().edge != e)
        started_.push_back({e, times});
    else
        started_.back().times += times;
}

inline void Buffer::endAs(const StepRecord::Ending& ending, std::vector<StepRecord::Ending>& into) {
    const Network::Work& work = *network_->workOf(ending.edge);
    for (const auto& [v, amount] : work.endings[ending.ending].brings) add(v, amount * ending.times);
    endings_[work.firstEnding + ending.ending] += ending.times;
    into.push_back(ending);
    if (record_) record_->ended.push_back(ending);
}

void Buffer::drawEndings(int e, double times, std::vector<StepRecord::Ending>& into) {
    constexpr double mostDrawnSingly = 16;
    const auto& endings = network_->workOf(e)->endings;
    Random& random = outcomeDraws_[network_->packed[e].work];
    double chanceLeft = 1;
    for (int k = 0; k + 1 < count(endings) && times > 0; ++k) {
        const double chance = std::min(1.0, endings[k].chance / chanceLeft);
        double some = 0;
        if (times > mostDrawnSingly && !branches_)
            some = static_cast<double>(
                boost::random::binomial_distribution<std::int64_t>(std::llround(times), chance)(random));
        else
            for (std::int64_t left = std::llround(times); left > 0; --left)
                some += (branches_ ? branches_->happens(chance) : uniform(random) < chance) ? 1 : 0;
        if (some > 0) endAs({e, k, some}, into);
        times -= some;
        chanceLeft -= endings[k].chance;
    }
    if (times > 0) endAs({e, count(endings) - 1, times}, into);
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
