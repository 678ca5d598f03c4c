#include "engine/policies/fleet_routes.h"

namespace hm {

FleetRoutes::FleetRoutes(const Network& network, const SparseVector& fleet, const std::vector<bool>& used) {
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

const FleetRoutes::Way* FleetRoutes::firstStepTo(int goal, const Buffer& buffer,
                                                 const std::function<bool(int)>& mayStart, bool onlyOpenWays) const {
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
            if (buffer.possible(way.edge) && mayStart(way.edge)) return &way;
            if (buffer.levels()[classes_[way.from]] <= 0) reached.push_back(way.from);
        }
    return nullptr;
}

/// An item stays where it is until there is nothing to do there, so its visits grow longer with the backlog, and its
/// trips count for less. The work's age can outweigh only its own root of reluctance, or these trips could take the
/// place of better ones that a long virtual queue would commit to.
int FleetRoutes::fetch(const Buffer& buffer, const std::vector<Stranded>& stranded,
                       const Reluctance& reluctance) const {
    int goal = -1;
    for (int k = 0; k < count(classes_); ++k)
        if (stranded[k].commitments > buffer.network().inModel(buffer.coming(classes_[k])) &&
            (goal < 0 || stranded[k].age > stranded[goal].age))
            goal = k;
    if (goal < 0 || stranded[goal].age < longestTrip_) return -1;
    const auto mayStart = [&](int e) {
        return longestTrip_ * std::pow(std::max(0.0, reluctance(e)), 2) <= stranded[goal].age;
    };
    const Way* way = firstStepTo(goal, buffer, mayStart, true);
    if (!way) way = firstStepTo(goal, buffer, mayStart, false);
    return way && stranded[way->from].commitments == 0 ? way->edge : -1;
}

} // namespace hm
