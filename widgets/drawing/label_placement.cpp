#include "widgets/drawing/diagram.h"
#include "widgets/drawing/obstacles.h"

#include <numbers>

namespace hm {
namespace {

/// Past this many arcs a label only avoids those of its own node: in such a thicket no place is clear anyway.
constexpr int mostLinksToAvoid = 800;

QRectF sphereOf(const Diagram::Node& node) {
    const double reach = node.kind == Diagram::Kind::Outcome ? 16 : 9;
    return node.body().adjusted(-reach, -reach, reach, reach);
}

void placeBeside(Diagram::Node& node, const Obstacles& obstacles, double clearance) {
    double least = std::numeric_limits<double>::infinity();
    const QSizeF size = node.label.size();
    int rank = 0;
    for (const double gap : {clearance, clearance + 10})
        for (const double degrees : {90, 270, 0, 180, 45, 135, 315, 225, 68, 112, 292, 248, 22, 158, 338, 202}) {
            const QPointF way(std::cos(degrees * std::numbers::pi / 180), std::sin(degrees * std::numbers::pi / 180));
            // The box touches the rim with the side or corner that faces the node.
            const QPointF toCentre(std::clamp(2 * way.x(), -1.0, 1.0) * size.width() / 2,
                                   std::clamp(2 * way.y(), -1.0, 1.0) * size.height() / 2);
            const QRectF box(way * (node.radius() + gap) + toCentre - QPointF(size.width(), size.height()) / 2, size);
            const double cost = obstacles.cost(box.translated(node.at)) + 0.01 * rank++;
            if (cost >= least) continue;
            least = cost;
            node.label = box;
            if (cost < 1) return;
        }
}

} // namespace

void placeLabels(Diagram& diagram) {
    const bool crowded = count(diagram.links) + count(diagram.nodes) > 2 * mostLinksToAvoid;
    Obstacles all;
    if (!crowded) {
        for (const auto& link : diagram.links)
            if (diagram.hasLine(link)) all.lines.push_back(diagram.line(link));
        for (const auto& node : diagram.nodes) all.boxes.push_back(node.body());
        for (const auto& node : diagram.nodes)
            if (node.kind == Diagram::Kind::Class || node.kind == Diagram::Kind::Outcome)
                all.spheres.push_back(sphereOf(node));
        for (auto& link : diagram.links) {
            if (link.weight.isEmpty()) continue;
            const auto costAt = [&](double share) {
                link.weightAt = share;
                return all.cost(diagram.weightBox(link));
            };
            link.weightAt = std::ranges::min({0.45, 0.33, 0.57, 0.22, 0.68}, {}, costAt);
            all.boxes.push_back(diagram.weightBox(link));
        }
    }
    for (auto& node : diagram.nodes) {
        if (node.label.isEmpty()) continue;
        const double reach = node.label.width() + 50;
        const double rise = std::max(50.0, node.label.height() + 20);
        Obstacles nearby = all.within(node.body().adjusted(-reach, -rise, reach, rise));
        std::erase(nearby.boxes, node.body());
        std::erase(nearby.spheres, sphereOf(node));
        for (int k = 0; crowded && k < std::min(count(node.links), 12); ++k)
            nearby.lines.push_back(diagram.line(diagram.links[node.links[k]]));
        placeBeside(node, nearby, diagram.hulls && node.kind == Diagram::Kind::Class ? 21 : 4); // outside the hulls
        if (!crowded) all.boxes.push_back(node.label.translated(node.at));
    }
}

} // namespace hm
