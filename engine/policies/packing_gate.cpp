#include "engine/policies/packing_gate.h"

namespace hm {

PackingGate::PackingGate(const Problem& problem, const Pool& pool) : pool_(std::make_shared<const Pool>(pool)) {
    std::vector<std::vector<double>> packings;
    for (const SparseVector& packing : pool.packings) {
        packings.emplace_back(pool.kinds.size());
        for (const auto& [kind, times] : packing) packings.back()[kind] = toDouble(times);
    }
    packings_ = std::make_shared<const std::vector<std::vector<double>>>(std::move(packings));
    for (const Pool::Kind& kind : pool.kinds)
        for (const int e : kind.edges)
            longestDuration_ = std::max(longestDuration_, toDouble(problem.processes.at(e).duration.mean));
}

/// A kind weighs e^(age/scale), so the oldest commitments come first, as they do on a single resource. Draining wastes
/// time, so a packing is kept for a stretch. Both the stretch and the scale grow with the backlog, but more slowly: the
/// waste then tends to nothing, and so does the unfairness.
void PackingGate::review(std::vector<Demand> demands, double now) {
    demands_ = std::move(demands);
    const double oldest = std::ranges::max(demands_, {}, &Demand::age).age;
    const double stretch = longestDuration_ * std::pow(oldest / longestDuration_, 0.75) / 2;
    std::vector<Amount> weights;
    for (int k = 0; k < count(demands_); ++k)
        if (demands_[k].ready > 0)
            weights.push_back({k, std::exp((demands_[k].age - oldest) / (2 * stretch + longestDuration_))});
    if (weights.empty()) return;
    const auto worth = [&](const std::vector<double>& packing) {
        double total = 0;
        for (const auto& [k, weight] : weights)
            total += weight * std::min(packing[k], demands_[k].ready + demands_[k].running);
        return total;
    };
    const auto best = std::ranges::max_element(*packings_, {}, worth);
    if (worth(*best) <= (now - aimedAt_ < stretch ? 2 : 1) * worth((*packings_)[aim_])) return;
    aim_ = static_cast<int>(best - packings_->begin());
    aimedAt_ = now;
}

double PackingGate::room(int kind) const {
    const std::vector<double>& aim = (*packings_)[aim_];
    for (int k = 0; k < count(demands_); ++k)
        if (demands_[k].ready > 0 && demands_[k].running < aim[k])
            return std::max(0.0, aim[kind] - demands_[kind].running);
    return countCap;
}

} // namespace hm
