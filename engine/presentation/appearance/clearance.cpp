#include "engine/presentation/appearance/clearance.h"

#include <cmath>

namespace hm {
namespace {

constexpr int mostNodesToClear = 60;
/// From the middle of a node to an arc that passes it, and to the node above or below.
constexpr double roomFromArcs = 42;
constexpr double roomFromNodes = 90;

using Ends = std::pair<Id, Id>;

double distanceToArc(Point point, Point from, Point to) {
    const Point along{to.x - from.x, to.y - from.y};
    const double share = std::clamp(((point.x - from.x) * along.x + (point.y - from.y) * along.y) /
                                        std::max(1.0, along.x * along.x + along.y * along.y),
                                    0.0, 1.0);
    return std::hypot(from.x + share * along.x - point.x, from.y + share * along.y - point.y);
}

/// What one node has a part in: arcs that pass too near to it, nodes that its arcs pass too near, and crowding.
double crowdingAt(Id moved, const std::vector<Ends>& arcs, const std::map<Id, Point>& positions) {
    const Point here = positions.at(moved);
    double cost = 0;
    for (const auto& [from, to] : arcs) {
        const auto intrusion = [&, start = positions.at(from), end = positions.at(to)](Point node) {
            return std::max(0.0, roomFromArcs - distanceToArc(node, start, end));
        };
        if (from != moved && to != moved) {
            cost += intrusion(here);
            continue;
        }
        cost += 0.02 * std::abs(positions.at(from).y - positions.at(to).y); // level arcs read best
        for (const auto& [id, place] : positions) cost += id == from || id == to ? 0 : intrusion(place);
    }
    for (const auto& [id, place] : positions)
        if (id != moved) cost += 3 * std::max(0.0, roomFromNodes - std::hypot(place.x - here.x, place.y - here.y));
    return cost;
}

} // namespace

void clearTheArcs(const Model& model, std::map<Id, Point>& positions) {
    if (positions.empty() || count(positions) > mostNodesToClear) return;
    std::vector<Ends> arcs;
    for (const Hyperedge& edge : model.hyperedges)
        for (const Arc& arc : edge.arcs) arcs.emplace_back(edge.id, arc.item);
    if (count(arcs) > 3 * mostNodesToClear) return;
    const std::map<Id, Point> start = positions;
    for (int pass = 0; pass < 3; ++pass)
        for (auto& node : positions) {
            const double first = start.at(node.first).y;
            const auto costAt = [&](double shift) {
                node.second.y = first + shift;
                return crowdingAt(node.first, arcs, positions) + 0.1 * std::abs(shift);
            };
            const double best =
                std::ranges::min({0.0, -25.0, 25.0, -50.0, 50.0, -90.0, 90.0, -140.0, 140.0}, {}, costAt);
            node.second.y = first + best;
        }
}

} // namespace hm
