#include "engine/policies/price_rule.h"

#include "engine/policies/step_limits.h"

namespace hm {

PriceRule::PriceRule(const Network& network, const std::vector<PriceCurve>& curves, Objective objective)
    : gains_(std::make_shared<const PriceGains>(network, curves, objective)) {
    for (const PriceCurve& curve : curves) limits_.push_back(curve.limit / network.inModel(1));
    for (const Network::Edge& edge : network.edges) {
        double inALot = countCap;
        for (const auto& [v, weight] : edge.arcs)
            inALot = std::min(inALot, curves[v].step / network.inModel(std::abs(weight)));
        leastStrides_.push_back(std::max(1.0, wholePart(inALot / 32)));
    }
    for (const Stream& stream : network.problem.streams)
        for (const auto& [v, size] : stream.items)
            if (stream.kind != SourceKind::Batch && stream.rate * size.mean > 0 && !stream.scheduled() &&
                !network.problem.leaky(v)) {
                flowing_.resize(curves.size());
                flowing_[v] = true;
            }
}

/// With straight lines, a rise can only help the hyperedges that take the class, and a fall those that make it.
void PriceRule::lookAt(const Buffer& buffer, int item, bool rose) {
    const Network& network = buffer.network();
    const auto gains = [&](int e) { return gains_->gain(network, e, buffer.levels()) > 0; };
    if (rose || !gains_->straight()) {
        candidates_.reserve(network.items[item].uses.size());
        buffer.scanUses(item, [&](int use, double spare) {
            if (spare >= 0) candidates_.offer(network.edgeOfUse[use], gains(network.edgeOfUse[use]));
        });
    }
    if (network.produces && (!rose || !gains_->straight())) candidates_.addWhere(network.items[item].makers, gains);
}

void PriceRule::act(Buffer& buffer, std::span<const Amount> arrived) {
    if (lookAtAll_) [[unlikely]] {
        lookAtAll_ = false;
        for (int e = 0; e < count(buffer.network().edges); ++e)
            if (buffer.network().edges[e].allowed) candidates_.add({&e, 1});
    }
    for (const int item : fallen_) lookAt(buffer, item, false);
    fallen_.clear();
    for (const Amount& arrival : arrived) lookAt(buffer, arrival.item, true);
    if (!candidates_.empty()) matchWhileGaining(buffer);
}

double PriceRule::timesGaining(const Buffer& buffer, int e) const {
    const Network& network = buffer.network();
    double most = std::min(buffer.timesPossible(e), countCap);
    if (network.edges[e].endless)
        for (const auto& [v, amount] : network.edges[e].products)
            most = std::min(most, wholePart(std::max(0.0, limits_[v] - buffer.levels()[v]) / amount));
    double times = std::min(most, leastStrides_[e]);
    // A large batch is not made one by one. Doubling finds how far the gain lasts, to within a half.
    if (most > 32)
        while (2 * times <= most && gains_->gain(network, e, buffer.levels(), 2 * times - 1) > 0) times *= 2;
    return times;
}

/// A flow reaches a small weight before a large one. Without this wait, the hyperedge with the small weight would take
/// all of it, however much more the other gained.
bool PriceRule::betterIsFlowingIn(const Buffer& buffer, int e, double gain) const {
    const Network& network = buffer.network();
    const auto isComing = [&](const Network::Input& input) {
        return flowing_[input.item] || buffer.levels()[input.item] >= input.need;
    };
    for (const Network::Input& input : network.edges[e].inputs)
        if (flowing_[input.item])
            for (const int rival : network.items[input.item].uses)
                if (!buffer.possible(rival) && std::ranges::all_of(network.edges[rival].inputs, isComing) &&
                    gains_->gain(network, rival, buffer.levels()) > gain)
                    return true;
    return false;
}

void PriceRule::matchWhileGaining(Buffer& buffer) {
    const Network& network = buffer.network();
    for (int choice = 0; choice < mostChoices; ++choice) {
        int best = -1;
        double greatest = 0;
        candidates_.keep([&](int e) {
            if (!buffer.possible(e) || (network.edges[e].endless && timesGaining(buffer, e) == 0)) return false;
            const double gain = gains_->gain(network, e, buffer.levels());
            if (gain > 0 && !flowing_.empty() && betterIsFlowingIn(buffer, e, gain)) return true;
            if (gain > greatest || (gain == greatest && e < best)) std::tie(best, greatest) = std::pair(e, gain);
            return gain > 0;
        });
        if (best < 0) return;
        const double times = timesGaining(buffer, best);
        buffer.explain(
            [&] { return format("at the present prices it gains {:.3g}, and no other gains more", greatest); });
        const double stride = candidates_.all().size() > 1 ? strideOf(times) : times;
        buffer.match(best, std::max(stride, std::min(times, leastStrides_[best])));
        for (const auto& [v, weight] : network.edges[best].arcs) {
            lookAt(buffer, v, weight < 0);
            overflowed_ = overflowed_ || (weight < 0 && buffer.levels()[v] > limits_[v]);
        }
        if (candidates_.all().size() > 2) candidates_.tidy();
    }
}

} // namespace hm
