#include "engine/model/layout.h"

#include <cmath>
#include <memory>
#include <mutex>

#include <graphviz/gvc.h>

namespace hm {
namespace {

/// Past these sizes Graphviz takes longer than anyone would wait.
constexpr int mostNodesInStages = 150;
constexpr int mostNodesOnSprings = 500;

Point rounded(Point point) {
    return {std::round(point.x), std::round(point.y)};
}

class Graph {
public:
    Graph() : graph_(agopen(std::string("model").data(), Agdirected, nullptr), agclose) {
        ensure(graph_ != nullptr, "Graphviz opens a graph");
    }

    void set(int kind, std::string key, std::string value) { agattr(graph_.get(), kind, key.data(), value.data()); }
    void addNode(Id id) { nodes_[id] = agnode(graph_.get(), std::to_string(id).data(), 1); }
    void addEdge(Id from, Id to) { agedge(graph_.get(), nodes_.at(from), nodes_.at(to), nullptr, 1); }

    /// Empty if the engine is not installed.
    std::map<Id, Point> positions(const char* engine) {
        static const std::unique_ptr<GVC_t, decltype(&gvFreeContext)> context(gvContext(), gvFreeContext);
        std::map<Id, Point> result;
        if (gvLayout(context.get(), graph_.get(), engine) != 0) return result;
        for (const auto& [id, node] : nodes_) result[id] = rounded({ND_coord(node).x, -ND_coord(node).y});
        gvFreeLayout(context.get(), graph_.get());
        return result;
    }

private:
    std::unique_ptr<Agraph_t, decltype(&agclose)> graph_;
    std::map<Id, Agnode_t*> nodes_;
};

bool isProduced(const Arc& arc) {
    return arc.weight.text.starts_with('-');
}

std::map<Id, Point> graphvizPositions(const Model& model) {
    const int nodes = count(model.classes) + count(model.hyperedges);
    int arcs = 0;
    for (const Hyperedge& edge : model.hyperedges) arcs += count(edge.arcs);
    // A large model has only its classes laid out; each hub then goes among its classes.
    const bool withHubs = nodes <= mostNodesOnSprings && arcs <= 4 * mostNodesOnSprings;
    if (model.classes.empty() || count(model.classes) > mostNodesOnSprings || arcs > 20 * mostNodesOnSprings) return {};
    const bool stages = nodes <= mostNodesInStages && arcs <= 3 * mostNodesInStages &&
                        std::ranges::any_of(model.hyperedges, [](const Hyperedge& edge) {
                            return std::ranges::any_of(edge.arcs, isProduced);
                        });

    static std::mutex mutex; // Graphviz keeps its state in globals
    const std::scoped_lock lock(mutex);
    agseterr(AGMAX);
    Graph graph;
    graph.set(AGRAPH, "rankdir", "LR");
    graph.set(AGRAPH, "nodesep", "0.5");
    graph.set(AGRAPH, "ranksep", "0.8");
    graph.set(AGRAPH, "splines", "none");
    graph.set(AGRAPH, "maxiter", "200");
    if (!stages) graph.set(AGRAPH, "pack", "30");
    graph.set(AGNODE, "label", "");
    graph.set(AGNODE, "width", "0.8");
    graph.set(AGNODE, "height", "0.8");
    const double crowding = std::sqrt(static_cast<double>(nodes) / count(model.classes));
    graph.set(AGEDGE, "len", shortest(withHubs ? std::max(1.5, 0.75 * crowding) : 3 * crowding));
    for (const ItemClass& item : model.classes) graph.addNode(item.id);
    for (const Hyperedge& edge : model.hyperedges) {
        if (withHubs) graph.addNode(edge.id);
        for (const Arc& arc : edge.arcs) {
            if (!withHubs) {
                if (arc.item != edge.arcs[0].item) graph.addEdge(edge.arcs[0].item, arc.item);
            } else if (isProduced(arc)) {
                graph.addEdge(edge.id, arc.item);
            } else {
                graph.addEdge(arc.item, edge.id);
            }
        }
    }
    return graph.positions(stages ? "dot" : "neato");
}

/// Turns a drawing so that its long side lies along the window's.
void makeLandscape(std::map<Id, Point>& positions) {
    const double size = count(positions);
    Point centre;
    for (const auto& [id, p] : positions) centre = {centre.x + p.x / size, centre.y + p.y / size};
    double stretch = 0;
    double skew = 0;
    for (auto& [id, p] : positions) {
        p = {p.x - centre.x, p.y - centre.y};
        stretch += p.x * p.x - p.y * p.y;
        skew += 2 * p.x * p.y;
    }
    const double angle = std::atan2(skew, stretch) / 2;
    for (auto& [id, p] : positions)
        p = rounded({p.x * std::cos(angle) + p.y * std::sin(angle), p.y * std::cos(angle) - p.x * std::sin(angle)});
}

/// Unplaced classes go in rows under the rest, and unplaced hubs among their classes.
void placeTheRest(Model& model) {
    double top = 0;
    for (const ItemClass& item : model.classes)
        if (item.position) top = std::max(top, item.position->y + 140);
    const int perRow = 1 + static_cast<int>(std::sqrt(1.6 * count(model.classes)));
    int slot = 0;
    const auto nextSlot = [&] {
        const auto [row, column] = std::div(slot++, perRow);
        return Point{160.0 * column, top + 160.0 * row};
    };
    std::map<Id, Point> classes;
    for (ItemClass& item : model.classes)
        item.position = classes[item.id] = item.position ? *item.position : nextSlot();
    std::map<std::pair<double, double>, int> stacked;
    for (const auto& [id, p] : classes) stacked[{p.x, p.y}] = 2;
    for (Hyperedge& edge : model.hyperedges) {
        if (edge.position) continue;
        Point centre = edge.arcs.empty() ? nextSlot() : Point();
        for (const Arc& arc : edge.arcs)
            centre = {centre.x + classes[arc.item].x / count(edge.arcs),
                      centre.y + classes[arc.item].y / count(edge.arcs)};
        centre = rounded(centre);
        const int others = stacked[{centre.x, centre.y}]++;
        edge.position = Point{centre.x + 20 * others, centre.y + 30 * others};
    }
}

} // namespace

void layOut(Model& model) {
    auto positions = graphvizPositions(model);
    const auto produces = [](const Hyperedge& edge) { return std::ranges::any_of(edge.arcs, isProduced); };
    if (std::ranges::none_of(model.hyperedges, produces)) makeLandscape(positions);
    const auto assign = [&](auto& nodes) {
        for (auto& node : nodes)
            node.position = positions.contains(node.id) ? std::optional(positions[node.id]) : std::nullopt;
    };
    assign(model.classes);
    assign(model.hyperedges);
    placeTheRest(model);
}

void spreadOut(Model& model) {
    constexpr double room = 95;
    std::vector<Point*> points;
    const auto collect = [&](auto& node) {
        if (node.position) points.push_back(&*node.position);
    };
    std::ranges::for_each(model.classes, collect);
    std::ranges::for_each(model.hyperedges, collect);
    std::vector<double> gaps;
    for (int k = 0; k < std::min(count(points), 200); ++k) {
        gaps.push_back(room);
        for (const Point* other : points)
            if (*other != *points[k])
                gaps.back() = std::min(gaps.back(), std::hypot(other->x - points[k]->x, other->y - points[k]->y));
    }
    std::ranges::sort(gaps);
    const double scale = gaps.empty() ? 1 : std::min(4.0, room / gaps[gaps.size() / 2]);
    if (scale < 1.25) return;
    for (Point* point : points)
        *point = rounded({std::clamp(point->x * scale, -1e9, 1e9), std::clamp(point->y * scale, -1e9, 1e9)});
}

void completeLayout(Model& model) {
    const auto placed = [](const auto& node) { return node.position.has_value(); };
    if (std::ranges::none_of(model.classes, placed) && std::ranges::none_of(model.hyperedges, placed))
        layOut(model);
    else
        placeTheRest(model);
}

} // namespace hm
