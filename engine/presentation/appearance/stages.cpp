#include "engine/presentation/appearance/stages.h"

#include <cmath>
#include <set>

namespace hm {
namespace {

constexpr double canvasShape = 3;
constexpr double rowPitch = 66;
constexpr double columnPitch = 150;
/// A stage of up to this many stays one straight column.
constexpr int tallestPlainStage = 12;

struct FlowNode {
    Id id;
    bool isHub;
    std::vector<int> before;
    std::vector<int> after;
    int stage = 0;
    /// From 0 at the top of its stage to 1 at the bottom.
    double height = 0;
};
using Flow = std::vector<FlowNode>;
using Stages = std::vector<std::vector<int>>;

/// One that lasts, holds or branches has a longer label than a stub has room for.
bool isStub(const Hyperedge& edge) {
    return edge.arcs.size() < 2 && !edge.isProcess();
}

/// The classes, and then the hyperedges that are no stubs.
Flow flowOf(const Model& model) {
    Flow flow;
    for (const ItemClass& item : model.classes) flow.push_back({item.id, false});
    const auto indexOf = indexById(model.classes);
    for (const Hyperedge& edge : model.hyperedges) {
        if (isStub(edge)) continue;
        flow.push_back(
            {.id = edge.id, .isHub = true, .stage = edge.arcs.size() == 1 && edge.arcs[0].looksProduced() ? 0 : 1});
        for (const Arc& arc : edge.arcs) {
            auto [from, to] = std::pair(indexOf.at(arc.item), count(flow) - 1);
            if (arc.looksProduced()) std::swap(from, to);
            flow[from].after.push_back(to);
            flow[to].before.push_back(from);
        }
    }
    return flow;
}

/// By longest paths. A loop is entered at a node that something placed already leads to, and else at a class.
Stages stagesOf(Flow& flow) {
    std::vector<int> waits(flow.size());
    const auto turnOf = [&](int k) { return std::tuple(waits[k] > 0, waits[k] == count(flow[k].before), waits[k], k); };
    std::set<decltype(turnOf(0))> unplaced;
    for (int k = 0; k < count(flow); ++k) {
        waits[k] = count(flow[k].before);
        unplaced.insert(turnOf(k));
    }
    while (!unplaced.empty()) {
        const FlowNode& node = flow[std::get<3>(unplaced.extract(unplaced.begin()).value())];
        for (const int next : node.after) {
            if (unplaced.erase(turnOf(next)) == 0) continue;
            --waits[next];
            unplaced.insert(turnOf(next));
            flow[next].stage = std::max(flow[next].stage, node.stage + 1);
        }
    }
    Stages stages;
    for (int k = 0; k < count(flow); ++k) {
        FlowNode& node = flow[k];
        if (node.before.empty() && !node.after.empty()) // raw material waits just before its first use
            node.stage = std::max(
                0, flow[std::ranges::min(node.after, {}, [&](int next) { return flow[next].stage; })].stage - 1);
        stages.resize(std::max(count(stages), node.stage + 1));
        stages[node.stage].push_back(k);
    }
    std::erase(stages, std::vector<int>());
    return stages;
}

/// Each node moves towards the mean height of its neighbours, which undoes most crossings.
void untangle(Flow& flow, Stages& stages) {
    for (int pass = 0; pass < 12; ++pass)
        for (std::vector<int>& stage : stages) {
            for (const int k : pass > 0 ? stage : std::vector<int>()) {
                double total = 0.01 * flow[k].height;
                for (const auto* side : {&flow[k].before, &flow[k].after})
                    for (const int other : *side) total += flow[other].height;
                flow[k].height = total / (0.01 + count(flow[k].before) + count(flow[k].after));
            }
            std::ranges::stable_sort(stage, {}, [&](int k) { return flow[k].height; });
            for (int place = 0; place < count(stage); ++place) flow[stage[place]].height = (place + 0.5) / count(stage);
        }
}

int columnsFor(const std::vector<int>& stage, int rows) {
    return (count(stage) + rows - 1) / rows;
}

double widthFor(const Stages& stages, int rows) {
    double width = 0;
    for (const auto& stage : stages) width += columnPitch * columnsFor(stage, rows);
    return width;
}

} // namespace

std::map<Id, Point> stagePositions(const Model& model) {
    Flow flow = flowOf(model);
    Stages stages = stagesOf(flow);
    if (stages.empty()) return {};
    untangle(flow, stages);
    const int tallest = count(std::ranges::max(stages, {}, &std::vector<int>::size));
    int rows = std::min(tallest, tallestPlainStage);
    while (rows < tallest && widthFor(stages, rows) > 0.6 * canvasShape * rows * rowPitch) ++rows;
    // Durations and tags make labels taller, and can be read only while the drawing is not much wider than the canvas.
    const bool tall = std::ranges::any_of(model.hyperedges, &Hyperedge::isProcess);
    const double height = std::max(rows, 2) * rowPitch * (tall ? 1.5 : 1);
    const double width = widthFor(stages, rows);
    const double bands = std::max(1.0, std::floor(std::sqrt(width / canvasShape / (height + rowPitch)) + 0.3));
    const double pitch =
        columnPitch * std::clamp(canvasShape * height / std::max(width - columnPitch, 1.0), 1.0, tall ? 1.08 : 4.0);

    std::map<Id, Point> positions;
    Point corner;
    for (int s = 0; s < count(stages); ++s) {
        const int columns = columnsFor(stages[s], rows);
        // Out of line, so that an arc that skips a stage, or goes back, does not run through the nodes between.
        const double lift = count(stages[s]) <= 2 && flow[stages[s][0]].isHub ? (s % 4 < 2 ? -0.5 : 0.5) * rowPitch : 0;
        for (int place = 0; place < count(stages[s]); ++place) {
            const FlowNode& node = flow[stages[s][place]];
            positions[node.id] = {std::round(corner.x + pitch * (place % columns)),
                                  std::round(corner.y + height * node.height + lift)};
        }
        corner.x += pitch * columns;
        if (bands > 1 && corner.x >= width / bands) corner = {0, corner.y + height + rowPitch};
    }
    std::map<Id, int> stubs;
    for (const Hyperedge& edge : model.hyperedges) {
        if (edge.arcs.empty() || !isStub(edge)) continue;
        const Point at = positions.at(edge.arcs[0].item);
        const double turn = 2.8 + 0.7 * stubs[edge.arcs[0].item]++;
        positions[edge.id] = {std::round(at.x + 58 * std::cos(turn)), std::round(at.y + 58 * std::sin(turn))};
    }
    return positions;
}

} // namespace hm
