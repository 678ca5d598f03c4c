#include "engine/policies/fleet_routes.h"

namespace hm {
namespace {

constexpr double notIdle = std::numeric_limits<double>::infinity();

} // namespace

FleetRoutes::FleetRoutes(const Network& network, const SparseVector& fleet, const std::vector<bool>& used)
    : idleSince_(fleet.size(), notIdle) {
    for (const Entry& member : fleet) classes_.push_back(member.index);
    for (int from = 0; from < count(classes_); ++from)
        for (const int e : network.items[classes_[from]].uses)
            for (const Amount& product : network.edges[e].products) {
                const auto to = static_cast<int>(std::ranges::find(classes_, product.item) - classes_.begin());
                if (to == count(classes_) || to == from || (!used[e] && network.edges[e].inputs.size() > 1)) continue;
                ways_.push_back({e, from, to});
                if (network.lasts(e))
                    longestTrip_ = std::max(longestTrip_, toDouble(network.problem.processes.at(e).duration.mean));
            }
}

bool FleetRoutes::noteIdle(const Buffer& buffer) {
    for (int k = 0; k < count(classes_); ++k)
        idleSince_[k] = buffer.levels()[classes_[k]] > 0 ? std::min(idleSince_[k], buffer.time()) : notIdle;
    return std::ranges::min(idleSince_) <= buffer.time() - longestTrip_;
}

const FleetRoutes::Way* FleetRoutes::firstStepTo(int goal, const Buffer& buffer, double idleBefore,
                                                 bool onlyOpenWays) const {
    const auto isOpen = [&](const Way& way) {
        return std::ranges::all_of(buffer.network().edges[way.edge].inputs, [&](const Network::Input& input) {
            return input.item == classes_[way.from] || buffer.levels()[input.item] >= input.need;
        });
    };
    std::vector<int> reached{goal};
    for (int k = 0; k < count(reached); ++k)
        for (const Way& way : ways_) {
            if (way.to != reached[k] || std::ranges::count(reached, way.from) > 0 || (onlyOpenWays && !isOpen(way)))
                continue;
            if (idleSince_[way.from] <= idleBefore && buffer.possible(way.edge)) return &way;
            if (idleSince_[way.from] == notIdle) reached.push_back(way.from);
        }
    return nullptr;
}

/// An item that is idle only for a moment is better left where it is. So it must have been idle for a time that grows
/// with the backlog, but more slowly: neither the trips nor the idling then use up the fleet's time to spare.
int FleetRoutes::fetch(const Buffer& buffer, const std::vector<Stranded>& stranded) {
    int goal = -1;
    double most = 0;
    for (int k = 0; k < count(classes_); ++k)
        if (const double unserved = stranded[k].commitments - buffer.network().inModel(buffer.coming(classes_[k]));
            unserved > most)
            std::tie(goal, most) = std::pair(k, unserved);
    if (goal < 0) return -1;
    const double idleBefore =
        buffer.time() - std::sqrt(longestTrip_ * (stranded[goal].age + longestTrip_ * stranded[goal].queue));
    const Way* way = firstStepTo(goal, buffer, idleBefore, true);
    if (!way) way = firstStepTo(goal, buffer, idleBefore, false);
    if (!way || stranded[way->from].commitments >= stranded[goal].commitments) return -1;
    idleSince_[way->from] = notIdle;
    return way->edge;
}

} // namespace hm
