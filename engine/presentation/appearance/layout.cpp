#include "engine/presentation/appearance/layout.h"

#include "engine/model/process_edits.h"
#include "engine/presentation/appearance/clearance.h"
#include "engine/presentation/appearance/stages.h"

#include <cmath>
#include <memory>
#include <mutex>
#include <set>

#include <array>
#include <graphviz/gvc.h>

#ifdef HYPERMATCH_LINKED_LAYOUTS
extern "C" gvplugin_library_t gvplugin_dot_layout_LTX_library, gvplugin_neato_layout_LTX_library;
#endif

namespace hm {
namespace {

/// Graphviz finds its layouts in a folder of the system's. A wheel has no such folder, and links them instead.
GVC_t* newContext() {
#ifdef HYPERMATCH_LINKED_LAYOUTS
    static const std::array<lt_symlist_t, 3> layouts{
        {{"gvplugin_dot_layout_LTX_library", &gvplugin_dot_layout_LTX_library},
         {"gvplugin_neato_layout_LTX_library", &gvplugin_neato_layout_LTX_library},
         {nullptr, nullptr}}};
    return gvContextPlugins(layouts.data(), 0);
#else
    return gvContext();
#endif
}

/// Graphviz places a small line's hubs with more care. It draws a larger one as a strip.
constexpr int mostNodesForDot = 20;
/// Past this it takes longer than anyone would wait.
constexpr int mostClassesOnSprings = 500;

Point rounded(Point point) {
    return {std::round(point.x), std::round(point.y)};
}

class Graph {
public:
    Graph() : graph_(agopen(std::string("model").data(), Agdirected, nullptr), agclose) {
        ensure(graph_ != nullptr, "Graphviz opens a graph");
        agseterr(AGMAX);
        set(AGRAPH, "splines", "none");
        set(AGNODE, "label", "");
        set(AGNODE, "width", "0.8");
        set(AGNODE, "height", "0.8");
    }

    void set(int kind, std::string key, std::string value) { agattr(graph_.get(), kind, key.data(), value.data()); }
    void addNode(Id id) { nodes_[id] = agnode(graph_.get(), std::to_string(id).data(), 1); }
    void addEdge(Id from, Id to) { agedge(graph_.get(), nodes_.at(from), nodes_.at(to), nullptr, 1); }

    /// Empty if the engine is not installed.
    std::map<Id, Point> positions(const char* engine) {
        static const std::unique_ptr<GVC_t, decltype(&gvFreeContext)> context(newContext(), gvFreeContext);
        std::map<Id, Point> result;
        if (gvLayout(context.get(), graph_.get(), engine) != 0) return result;
        for (const auto& [id, node] : nodes_) result[id] = rounded({ND_coord(node).x, -ND_coord(node).y});
        gvFreeLayout(context.get(), graph_.get());
        return result;
    }

private:
    static inline std::mutex turn; // Graphviz keeps its state in globals
    std::scoped_lock<std::mutex> lock_{turn};
    std::unique_ptr<Agraph_t, decltype(&agclose)> graph_;
    std::map<Id, Agnode_t*> nodes_;
};

bool hasProcesses(const Model& model) {
    return std::ranges::any_of(model.hyperedges, &Hyperedge::isProcess);
}

bool suitsStages(const Model& model) {
    return hasProcesses(model) || std::ranges::any_of(model.hyperedges, [](const Hyperedge& edge) {
               return std::ranges::any_of(edge.arcs, &Arc::looksProduced);
           });
}

/// Classes and hubs, from left to right as items flow.
std::map<Id, Point> inStages(const Model& model) {
    if (count(model.classes) + count(model.hyperedges) > mostNodesForDot) return stagePositions(model);
    Graph graph;
    graph.set(AGRAPH, "rankdir", "LR");
    const bool branches =
        std::ranges::any_of(model.hyperedges, [](const Hyperedge& edge) { return !edge.outcomes.empty(); });
    graph.set(AGRAPH, "nodesep", hasProcesses(model) ? "0.8" : "0.5");
    graph.set(AGRAPH, "ranksep", branches ? "1.6" : "0.8");
    for (const ItemClass& item : model.classes) graph.addNode(item.id);
    for (const Hyperedge& edge : model.hyperedges) {
        graph.addNode(edge.id);
        for (const Arc& arc : edge.arcs)
            arc.looksProduced() ? graph.addEdge(edge.id, arc.item) : graph.addEdge(arc.item, edge.id);
    }
    return graph.positions("dot");
}

/// The classes alone, so that each hub can then go among its classes and its arcs run straight.
std::map<Id, Point> onSprings(const Model& model) {
    if (model.classes.empty() || count(model.classes) > mostClassesOnSprings) return {};
    std::set<std::pair<Id, Id>> springs;
    for (const Hyperedge& edge : model.hyperedges)
        for (int k = 0; k < count(edge.arcs) && edge.arcs.size() > 1; ++k)
            springs.insert(std::minmax(edge.arcs[k].item, edge.arcs[(k + 1) % edge.arcs.size()].item));
    Graph graph;
    graph.set(AGRAPH, "maxiter", "200");
    graph.set(AGRAPH, "pack", "50");
    graph.set(AGEDGE, "len", "3");
    for (const ItemClass& item : model.classes) graph.addNode(item.id);
    for (const auto& [from, to] : springs) graph.addEdge(from, to);
    return graph.positions("neato");
}

/// By how much to enlarge a drawing so that its typical node has this much room.
double enlargement(const std::vector<Point*>& points, double room) {
    std::vector<double> gaps;
    for (int k = 0; k < std::min(count(points), 200); ++k) {
        gaps.push_back(room);
        for (const Point* other : points)
            if (*other != *points[k])
                gaps.back() = std::min(gaps.back(), std::hypot(other->x - points[k]->x, other->y - points[k]->y));
    }
    std::ranges::sort(gaps);
    return gaps.empty() ? 1 : room / gaps[gaps.size() / 3];
}

void enlarge(const std::vector<Point*>& points, double scale) {
    for (Point* point : points)
        *point = rounded({std::clamp(point->x * scale, -1e9, 1e9), std::clamp(point->y * scale, -1e9, 1e9)});
}

std::vector<Point*> placedPoints(Model& model) {
    std::vector<Point*> points;
    const auto collect = [&](auto& node) {
        if (node.position) points.push_back(&*node.position);
    };
    std::ranges::for_each(model.classes, collect);
    std::ranges::for_each(model.hyperedges, collect);
    return points;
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

/// Which squares of the plane hold a node.
class Ground {
public:
    void take(Point point, double radius) {
        for (const Square& square : squaresUnder(point, radius)) taken_.insert(square);
    }

    /// The nearest place to `wanted` with room for a hub, looking first below it and above.
    Point freePlace(Point wanted) {
        for (int& turn = turns_[{wanted.x, wanted.y}];; ++turn) {
            const double distance = 22 * std::sqrt(turn);
            const Point place = rounded(
                {wanted.x + distance * std::sin(2.4 * (turn - 1)), wanted.y + distance * std::cos(2.4 * (turn - 1))});
            if (std::ranges::none_of(squaresUnder(place, 10),
                                     [&](const Square& square) { return taken_.contains(square); }))
                return place;
        }
    }

private:
    using Square = std::pair<long, long>;
    static std::vector<Square> squaresUnder(Point point, double radius) {
        constexpr double side = 20;
        std::vector<Square> squares;
        for (long x = std::lround((point.x - radius) / side); x <= std::lround((point.x + radius) / side); ++x)
            for (long y = std::lround((point.y - radius) / side); y <= std::lround((point.y + radius) / side); ++y)
                squares.emplace_back(x, y);
        return squares;
    }

    std::set<Square> taken_;
    std::map<std::pair<double, double>, int> turns_;
};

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
    Point middle;
    Ground ground;
    for (ItemClass& item : model.classes) {
        const Point place = classes[item.id] = item.position ? *item.position : nextSlot();
        item.position = place;
        middle = {middle.x + place.x / count(model.classes), middle.y + place.y / count(model.classes)};
        ground.take(place, 35);
    }
    for (const Hyperedge& edge : model.hyperedges)
        if (edge.position) ground.take(*edge.position, 25);
    for (Hyperedge& edge : model.hyperedges) {
        if (edge.position) continue;
        const std::vector<Id> items = edge.classes();
        Point centre = items.empty() ? nextSlot() : Point();
        for (const Id item : items)
            centre = {centre.x + classes[item].x / count(items), centre.y + classes[item].y / count(items)};
        if (items.size() == 1) { // an outlet points away from the rest
            const double angle = std::atan2(centre.y - middle.y, centre.x - middle.x);
            centre = {centre.x + 100 * std::cos(angle), centre.y + 100 * std::sin(angle)};
        }
        ground.take(edge.position.emplace(ground.freePlace(rounded(centre))), 25);
    }
}

/// Springs make a round drawing, and the canvas is wide.
void widen(const std::vector<Point*>& points) {
    if (points.empty()) return;
    const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
    const auto [top, bottom] = std::ranges::minmax(points, {}, &Point::y);
    const double stretch = std::clamp(2.6 * (bottom->y - top->y) / std::max(1.0, right->x - left->x), 1.0, 2.6);
    for (Point* point : points) point->x = std::round(point->x * stretch);
}

/// The model as items flow through it. It has no resources, and each hyperedge has one arc to every other class that it
/// takes, holds or can make.
Model asFlow(const Model& model, const Ids& resources) {
    Model flow{.classes = model.classes, .hyperedges = model.hyperedges};
    std::erase_if(flow.classes, [&](const ItemClass& item) { return resources.contains(item.id); });
    for (Hyperedge& edge : flow.hyperedges)
        for (const Id item : edge.isProcess() ? edge.classes() : std::vector<Id>())
            if (!resources.contains(item) && !findByItem(edge.arcs, item))
                edge.arcs.push_back({item, {findByItem(edge.holds, item) ? "1" : "-1"}});
    return flow;
}

std::map<Id, Point> flowPositions(const Model& model, const Ids& resources) {
    if (!hasProcesses(model)) return inStages(model);
    const Model flow = asFlow(model, resources);
    auto positions = inStages(flow);
    clearTheArcs(flow, positions);
    return positions;
}

/// No arc leads to them, so they stand in a column beside the rest, where a wide canvas has room.
void placeResources(Model& model, const Ids& resources) {
    constexpr double pitch = 115;
    const std::vector<Point*> points = placedPoints(model);
    if (points.empty() || resources.empty()) return;
    const double right = std::ranges::max(points, {}, &Point::x)->x;
    const bool endsInBranches = std::ranges::any_of(model.hyperedges, [&](const Hyperedge& edge) {
        return !edge.outcomes.empty() && edge.position && edge.position->x > right - 70;
    });
    const double left = right + (endsInBranches ? 230 : 160);
    const auto [top, bottom] = std::ranges::minmax(points, {}, &Point::y);
    const int rows = std::min(count(resources), std::max(3, 1 + static_cast<int>((bottom->y - top->y) / pitch)));
    const double first = (top->y + bottom->y - (rows - 1) * pitch) / 2;
    int slot = 0;
    for (ItemClass& item : model.classes) {
        if (!resources.contains(item.id)) continue;
        const auto [column, row] = std::div(slot++, rows);
        item.position = rounded({left + 140.0 * column, first + pitch * row});
    }
}

} // namespace

void layOut(Model& model) {
    const Ids resources = resourcesOf(model);
    const bool stages = suitsStages(model);
    auto positions = stages ? flowPositions(model, resources) : onSprings(model);
    if (!stages) makeLandscape(positions);
    const auto assign = [&](auto& nodes) {
        for (auto& node : nodes)
            node.position = positions.contains(node.id) ? std::optional(positions[node.id]) : std::nullopt;
    };
    assign(model.classes);
    assign(model.hyperedges);
    // Each class needs room for its share of the hubs.
    const double room =
        130 *
        std::sqrt(std::max(1.0, static_cast<double>(model.hyperedges.size()) / std::max(1, count(model.classes))));
    if (const auto points = placedPoints(model); !stages) enlarge(points, std::min(20.0, enlargement(points, room)));
    if (!stages && model.classes.size() > 20) widen(placedPoints(model));
    placeResources(model, resources);
    placeTheRest(model);
}

void spreadOut(Model& model) {
    const auto points = placedPoints(model);
    if (const double scale = std::min(4.0, enlargement(points, 95)); scale > 1.25) enlarge(points, scale);
}

void narrowForPage(Model& model) {
    constexpr double pageWidth = 700;
    constexpr double narrowestGap = 190;
    std::map<double, double> places;
    const auto eachPlace = [&](const auto& visit) {
        for (ItemClass& item : model.classes)
            if (item.position) visit(*item.position);
        for (Hyperedge& edge : model.hyperedges)
            if (edge.position) visit(*edge.position);
    };
    eachPlace([&](const Point& at) { places[at.x] = at.x; });
    if (places.empty()) return;
    double widest = places.rbegin()->first - places.begin()->first;
    while (places.rbegin()->second - places.begin()->second > pageWidth && widest > narrowestGap) {
        widest = std::max(narrowestGap, 0.8 * widest);
        for (auto place = std::next(places.begin()); place != places.end(); ++place)
            place->second = std::prev(place)->second + std::min(widest, place->first - std::prev(place)->first);
    }
    eachPlace([&](Point& at) { at.x = places.at(at.x); });
}

void completeLayout(Model& model) {
    const auto placed = [](const auto& node) { return node.position.has_value(); };
    if (std::ranges::none_of(model.classes, placed) && std::ranges::none_of(model.hyperedges, placed))
        layOut(model);
    else if (!std::ranges::all_of(model.classes, placed) || !std::ranges::all_of(model.hyperedges, placed))
        placeTheRest(model);
}

} // namespace hm
