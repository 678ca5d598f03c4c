#include "engine/network/bitset_graph.h"

namespace hm {

std::optional<BitsetGraph> BitsetGraph::forModel(const Network& network, const Arrivals& arrivals) {
    const int classes = count(network.items);
    if (network.problem.continuous || network.produces || classes > mostClasses || !arrivals.bringsSingleUnits())
        return std::nullopt;
    BitsetGraph lane;
    lane.classes_ = classes;
    lane.edgeCount_ = network.edges.size();
    lane.edges_.resize(std::size_t{mostClasses} * classes);
    for (int v = 0; v < classes; ++v) {
        if (network.items[v].grain != 1 || network.items[v].uses.empty()) return std::nullopt;
        for (const Network::Use& use : network.items[v].uses) {
            if (!use.simple || use.weight != 1 || use.partnerWeight != 1 ||
                (lane.neighbours_[v] & only(use.partner)) != 0)
                return std::nullopt;
            lane.inFileOrder_ = lane.inFileOrder_ && only(use.partner) > lane.neighbours_[v];
            lane.neighbours_[v] |= only(use.partner);
            lane.edges_[v * mostClasses + use.partner] = use.edge;
        }
    }
    lane.outcomes_.resize(lane.edges_.size());
    lane.crossings_.resize(windowStride * classes);
    lane.totals_.resize((window + 2) * classes + 3);
    return lane;
}

int BitsetGraph::take(int steps, const std::function<void()>& offer, Arrivals& arrivals, Buffer& buffer,
                      Measures& measures, std::vector<double>& arrived, double clock) {
    random_ = &arrivals.picks();
    picker_ = &arrivals.classPicker();
    steps_ = steps;
    taken_ = 0;
    waiting_ = 0;
    for (int v = 0; v < classes_; ++v) {
        levels_[v] = static_cast<std::int64_t>(buffer.levels_[v]);
        floors_[v] = levels_[v] - static_cast<std::int64_t>(window / 2);
        if (levels_[v] > 0) waiting_ |= only(v);
    }
    offer();
    if (taken_ == 0) return 0;
    for (int v = 0; v < classes_; ++v) {
        arrived[v] += std::exchange(outcomes_[v * mostClasses + v], 0);
        for (Mask left = neighbours_[v]; left != 0; left &= left - 1) {
            const int times = std::exchange(outcomes_[v * mostClasses + std::countr_zero(left)], 0);
            arrived[v] += times;
            buffer.matchings_[edgeBetween(v, std::countr_zero(left))] += times;
        }
        buffer.levels_[v] = static_cast<double>(levels_[v]);
        settleQueue(v, measures, clock);
    }
    settleTotal(measures.level(classes_), measures, clock);
    return taken_;
}

void BitsetGraph::settleQueue(int item, Measures& measures, double clock) {
    const auto gaps = std::span(crossings_).subspan(item * windowStride, window);
    std::size_t gap = window / 2;
    while (gap > 0 && gaps[gap - 1] != 0) --gap;
    // Going up from the least level reached, each takes the time above the gap below it, less that above the next.
    for (int timeAbove = taken_; timeAbove > 0 || (gap < window && gaps[gap] != 0); ++gap) {
        const std::int64_t level = floors_[item] + static_cast<std::int64_t>(gap);
        const int crossings = gap < window ? static_cast<std::int32_t>(std::exchange(gaps[gap], 0)) : 0;
        const int timeAboveNext = crossings + (levels_[item] > level ? taken_ : 0);
        if (timeAbove > timeAboveNext) measures.record(item, static_cast<double>(level), clock + taken_ - timeAbove);
        timeAbove = timeAboveNext;
    }
    measures.record(item, static_cast<double>(levels_[item]), clock + taken_);
}

void BitsetGraph::settleTotal(double before, Measures& measures, double clock) {
    const int middle = count(totals_) / 2;
    int place = middle;
    while (totals_[place - 1] != 0) --place;
    for (int time = 0; time < taken_; ++place) {
        if (totals_[place] > 0) measures.record(classes_, before + place - middle, clock + time);
        time += std::exchange(totals_[place], 0);
    }
    double total = 0;
    for (int v = 0; v < classes_; ++v) total += static_cast<double>(levels_[v]);
    measures.record(classes_, total, clock + taken_);
}

} // namespace hm
