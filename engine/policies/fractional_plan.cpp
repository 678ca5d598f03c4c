#include "engine/policies/fractional_plan.h"

#include "engine/policies/network/buffer.h"

#include <array>

namespace hm {
namespace {

/// A step is not worth making if it gains less than this share of the square of the hyperedge's least weight.
constexpr double leastGainShare = 0.01;
constexpr int trialSteps = 8;

} // namespace

/// Most hyperedges have few arcs, so the first four lie beside their other numbers, and are summed with no branch.
struct FractionalPlan::Layout {
    static constexpr int near = 4;
    struct alignas(64) Edge {
        std::array<std::uint16_t, near> items{};
        std::array<double, near> weights{};
        double squaredNorm = 1;
        double overSquaredNorm = 1;
        double leastGain = 0;
    };
    std::vector<Edge> edges;
    /// The other arcs of each, from `firstFar`.
    std::vector<Amount> far;
    std::vector<int> firstFar{0};
    std::vector<int> edgesByItem;
    std::vector<int> firstOfItem;

    /// A fixed number, so that there is no length to guess. `edgesByItem` is padded for it.
    static constexpr int fetchedAhead = 10;
    void prefetchEdgesAt(int v) const {
        for (const int e : std::span(edgesByItem).subspan(firstOfItem[v], fetchedAhead)) __builtin_prefetch(&edges[e]);
    }
    template <class Visit>
    void forEachFarArc(int e, const Visit& visit) const {
        if (far.empty()) return;
        for (int k = firstFar[e]; k < firstFar[e + 1]; ++k) visit(far[k].item, far[k].amount);
    }
    template <class Visit>
    void forEachArc(int e, const Visit& visit) const {
        const Edge& edge = edges[e];
        for (int k = 0; k < near; ++k) visit(edge.items[k], edge.weights[k]);
        forEachFarArc(e, visit);
    }
};

FractionalPlan::FractionalPlan(const Network& network)
    : amounts_(network.edges.size()), residual_(network.items.size() + 1), isStale_(residual_.size()) {
    const int spare = count(network.items);
    isStale_[spare] = 1; // so that it is never listed
    Layout layout;
    std::vector<std::vector<int>> edgesOf(spare);
    for (const Network::Edge& given : network.edges) {
        Layout::Edge edge;
        edge.items.fill(static_cast<std::uint16_t>(spare));
        double least = countCap;
        for (int k = 0; given.allowed && k < count(given.arcs); ++k) {
            const auto [v, weight] = given.arcs[k];
            edgesOf[v].push_back(count(layout.edges));
            least = std::min(least, std::abs(weight));
            if (k >= Layout::near) layout.far.push_back({v, weight});
            if (k < Layout::near)
                std::tie(edge.items[k], edge.weights[k]) = std::pair(static_cast<std::uint16_t>(v), weight);
        }
        layout.firstFar.push_back(count(layout.far));
        edge.squaredNorm = given.allowed ? given.squaredNorm : 1;
        edge.overSquaredNorm = 1 / edge.squaredNorm;
        edge.leastGain = leastGainShare * least * least;
        layout.edges.push_back(edge);
    }
    for (const std::vector<int>& edges : edgesOf) {
        layout.firstOfItem.push_back(count(layout.edgesByItem));
        layout.edgesByItem.insert(layout.edgesByItem.end(), edges.begin(), edges.end());
    }
    layout.firstOfItem.push_back(count(layout.edgesByItem));
    layout.edgesByItem.resize(layout.edgesByItem.size() + Layout::fetchedAhead);
    layout_ = std::make_shared<const Layout>(std::move(layout));
}

std::span<const int> FractionalPlan::edgesAt(int v) const {
    const int* all = layout_->edgesByItem.data();
    return {all + layout_->firstOfItem[v], all + layout_->firstOfItem[v + 1]};
}

inline double FractionalPlan::slopeOf(int e) const {
    const Layout::Edge& edge = layout_->edges[e];
    const double* y = residual_.data();
    double slope = (y[edge.items[0]] * edge.weights[0] + y[edge.items[1]] * edge.weights[1]) +
                   (y[edge.items[2]] * edge.weights[2] + y[edge.items[3]] * edge.weights[3]);
    layout_->forEachFarArc(e, [&](int v, double weight) { slope += y[v] * weight; });
    return slope;
}

inline void FractionalPlan::shift(int e, double by) {
    amounts_[e] += by;
    layout_->forEachArc(e, [&](int v, double weight) { residual_[v] -= by * weight; });
}

[[gnu::flatten]] double FractionalPlan::stepDown(int steps, double enough) {
    steps_.clear();
    double fall = 0;
    std::size_t next = 0;
    for (; next < stale_.size() && count(steps_) < steps && fall < enough; ++next) {
        isStale_[stale_[next]] = 0;
        if (next + 1 < stale_.size()) layout_->prefetchEdgesAt(stale_[next + 1]);
        int best = -1;
        double bestGain = 0;
        for (const int e : edgesAt(stale_[next])) {
            const Layout::Edge& edge = layout_->edges[e];
            const double slope = slopeOf(e);
            const double by = greater(-amounts_[e], slope * edge.overSquaredNorm);
            const double gain = by * (2 * slope - by * edge.squaredNorm) - edge.leastGain;
            best = gain > bestGain ? e : best;
            bestGain = greater(gain, bestGain);
        }
        if (best < 0) continue;
        const Layout::Edge& edge = layout_->edges[best];
        steps_.push_back({best, std::max(-amounts_[best], slopeOf(best) * edge.overSquaredNorm)});
        fall += bestGain + edge.leastGain;
        shift(best, steps_.back().by);
        layout_->forEachArc(best, [&](int v, double) { markStale(v); });
    }
    for (; next < stale_.size(); ++next) isStale_[stale_[next]] = 0;
    stale_.clear();
    return fall;
}

void FractionalPlan::listRisen(std::vector<int>& risen) const {
    for (const auto& [e, by] : steps_)
        if (by > 0) risen.push_back(e);
}

void FractionalPlan::descend(int steps, std::vector<int>& risen) {
    stepDown(steps, std::numeric_limits<double>::infinity());
    listRisen(risen);
}

double FractionalPlan::costOfToppingUp(int e) const {
    const double lack = 1 - amounts_[e];
    return lack * (lack - 2 * slopeOf(e) * layout_->edges[e].overSquaredNorm);
}

bool FractionalPlan::tryTakeOut(int e, double tolerance, std::vector<int>& risen) {
    const Layout::Edge& edge = layout_->edges[e];
    const double held = amounts_[e];
    const double excess = (costOfToppingUp(e) - tolerance) * edge.squaredNorm - 1e-9 * edge.leastGain;
    // Where y points well away from the hyperedge, no short descent will make up for it.
    if (excess > 0 && slopeOf(e) <= -0.5 * std::sqrt(edge.squaredNorm * edge.leastGain / leastGainShare)) return false;
    shift(e, 1 - held);
    amounts_[e] = 0;
    const auto markArcs = [&] { layout_->forEachArc(e, [&](int v, double) { markStale(v); }); };
    if (excess > 0) {
        markArcs();
        if (stepDown(trialSteps, excess) < excess) {
            for (const auto& [other, by] : steps_) shift(other, -by);
            shift(e, held - 1);
            amounts_[e] = held;
            return false;
        }
        listRisen(risen);
    }
    markArcs();
    return true;
}

} // namespace hm
