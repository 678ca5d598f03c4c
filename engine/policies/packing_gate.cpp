#include "engine/policies/packing_gate.h"

namespace hm {

PackingGate::PackingGate(const Problem& problem, const Pool& pool)
    : pool_(std::make_shared<const Pool>(pool)), kinds_(pool.kinds.size()) {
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

/// Draining wastes time, so a packing is kept for a stretch. That grows with the backlog, but more slowly: the waste
/// then tends to nothing, and so does the unfairness.
void PackingGate::review(std::span<Demand> demands, double now) {
    constexpr double leadToChangeEarly = 1.25;
    for (Kind& kind : kinds_) kind.running = kind.ready = 0;
    for (const Demand& demand : demands) {
        kinds_[demand.kind].running += demand.running;
        kinds_[demand.kind].ready += demand.ready;
    }
    const double oldest = std::ranges::max(demands, {}, &Demand::age).age / longestDuration_;
    const double stretch = longestDuration_ * std::sqrt(oldest * std::sqrt(oldest)) / 2;
    if (const bool due = now - aimedAt_ >= stretch; due || hasRunDry())
        takeAim(demands, stretch, due ? 1 : leadToChangeEarly, now);
}

bool PackingGate::hasRunDry() const {
    constexpr double shareLeft = 0.8;
    double then = 0;
    double now = 0;
    for (const Kind& kind : kinds_) {
        then += kind.worth;
        if (kind.filled > 0) now += kind.worth * std::min(1.0, (kind.ready + kind.running) / std::ceil(kind.filled));
    }
    return now <= shareLeft * then;
}

/// A job weighs e^(age/scale), so the oldest commitments come first, as they do on a single resource. A place counts
/// only for as much of the stretch as there is work to fill it, or each part that was made would call for a change of
/// packing.
void PackingGate::takeAim(std::span<Demand> demands, double stretch, double leadNeeded, double now) {
    std::ranges::sort(demands, {}, [](const Demand& demand) {
        return std::tuple(demand.kind, -demand.age, demand.ready, demand.running, demand.meanDuration);
    });
    const double oldest = std::ranges::max(demands, {}, &Demand::age).age;
    std::vector<double> weights;
    std::vector<double> places;
    for (const Demand& demand : demands) {
        weights.push_back(std::exp((demand.age - oldest) / (2 * stretch + longestDuration_)));
        const double length = std::max(demand.meanDuration, longestDuration_ / 100); // an instant one must count too
        places.push_back(demand.ready > 0 ? (demand.ready + demand.running) * length / std::max(length, stretch) : 0);
    }
    const auto fill = [&](const std::vector<double>& packing) {
        double total = 0;
        for (Kind& kind : kinds_) kind.filled = kind.worth = 0;
        for (int d = 0; d < count(demands); ++d) {
            Kind& kind = kinds_[demands[d].kind];
            const double jobs = std::min(packing[demands[d].kind] - kind.filled, places[d]);
            kind.filled += jobs;
            kind.worth += jobs * weights[d];
            total += jobs * weights[d];
        }
        return total;
    };
    const int before = aim_;
    double toBeat = leadNeeded * fill((*packings_)[aim_]);
    for (int p = 0; p < count(*packings_); ++p)
        if (const double worth = fill((*packings_)[p]); worth > toBeat) std::tie(aim_, toBeat) = std::pair(p, worth);
    fill((*packings_)[aim_]);
    if (aim_ != before) aimedAt_ = now;
}

double PackingGate::room(int kind) const {
    const std::vector<double>& aim = (*packings_)[aim_];
    for (int k = 0; k < count(kinds_); ++k)
        if (kinds_[k].ready > 0 && kinds_[k].running < aim[k]) return std::max(0.0, aim[kind] - kinds_[kind].running);
    return countCap;
}

} // namespace hm
