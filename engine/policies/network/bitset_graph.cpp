#include "engine/policies/network/bitset_graph.h"

namespace hm {

std::optional<BitsetGraph> BitsetGraph::of(const Network& network) {
    const int classes = count(network.items);
    if (network.problem.continuous || network.produces || classes > mostClasses) return std::nullopt;
    BitsetGraph graph;
    graph.classes_ = classes;
    graph.edgeCount_ = network.edges.size();
    graph.edges_.resize(std::size_t{mostClasses} * classes);
    for (int v = 0; v < classes; ++v) {
        if (network.items[v].grain != 1 || network.items[v].uses.empty()) return std::nullopt;
        for (const int e : network.items[v].uses) {
            const std::vector<Amount>& arcs = network.edges[e].arcs;
            if (arcs.size() != 2 || arcs[0].amount != 1 || arcs[1].amount != 1) return std::nullopt;
            const int partner = arcs[arcs[0].item == v ? 1 : 0].item;
            if ((graph.neighbours_[v] & only(partner)) != 0) return std::nullopt;
            graph.inFileOrder_ = graph.inFileOrder_ && only(partner) > graph.neighbours_[v];
            graph.neighbours_[v] |= only(partner);
            graph.edges_[v * mostClasses + partner] = e;
        }
    }
    graph.outcomes_.resize(graph.edges_.size());
    graph.crossings_.resize(windowStride * classes);
    graph.totals_.resize((window + 2) * classes + 3);
    return graph;
}

void BitsetGraph::startBlock(int steps, const RunBuffer& buffer, const SourcePicker& picker, Random& random) {
    random_ = &random;
    picker_ = &picker;
    steps_ = steps;
    taken_ = 0;
    waiting_ = 0;
    totalAtStart_ = 0;
    for (int v = 0; v < classes_; ++v) {
        levels_[v] = static_cast<std::int64_t>(buffer.levels()[v]);
        floors_[v] = levels_[v] - static_cast<std::int64_t>(window / 2);
        totalAtStart_ += buffer.levels()[v];
        if (levels_[v] > 0) waiting_ |= only(v);
    }
}

int BitsetGraph::endBlock(RunBuffer& buffer, const LevelHeld& held) {
    if (taken_ == 0) return 0;
    for (int v = 0; v < classes_; ++v) {
        Amount arrived{v, static_cast<double>(std::exchange(outcomes_[v * mostClasses + v], 0))};
        for (Mask left = neighbours_[v]; left != 0; left &= left - 1) {
            const int times = std::exchange(outcomes_[v * mostClasses + std::countr_zero(left)], 0);
            arrived.amount += times;
            if (times > 0) buffer.match(edgeBetween(v, std::countr_zero(left)), times);
        }
        buffer.receive({&arrived, 1});
        reportQueue(v, held);
    }
    reportTotal(held);
    return taken_;
}

void BitsetGraph::reportQueue(int item, const LevelHeld& held) {
    const auto gaps = std::span(crossings_).subspan(item * windowStride, window);
    std::size_t gap = window / 2;
    while (gap > 0 && gaps[gap - 1] != 0) --gap;
    // Going up from the least level reached, each takes the time above the gap below it, less that above the next.
    for (int timeAbove = taken_; timeAbove > 0 || (gap < window && gaps[gap] != 0); ++gap) {
        const std::int64_t level = floors_[item] + static_cast<std::int64_t>(gap);
        const int crossings = gap < window ? static_cast<std::int32_t>(std::exchange(gaps[gap], 0)) : 0;
        const int timeAboveNext = crossings + (levels_[item] > level ? taken_ : 0);
        if (timeAbove > timeAboveNext) held(item, static_cast<double>(level), taken_ - timeAbove);
        timeAbove = timeAboveNext;
    }
}

void BitsetGraph::reportTotal(const LevelHeld& held) {
    const int middle = count(totals_) / 2;
    int place = middle;
    while (totals_[place - 1] != 0) --place;
    for (int time = 0; time < taken_; ++place) {
        if (totals_[place] > 0) held(classes_, totalAtStart_ + place - middle, time);
        time += std::exchange(totals_[place], 0);
    }
}

} // namespace hm
