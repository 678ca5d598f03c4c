#include "engine/analysis/loops.h"

#include "engine/exact/linear_algebra.h"
#include "engine/exact/linear_program.h"

namespace hm {
namespace {

using Graph = std::vector<std::vector<int>>;

/// Appends the nodes that `start` reaches and that are not yet seen, each after all that it leads to.
void explore(const Graph& graph, int start, std::vector<bool>& seen, std::vector<int>& finished) {
    if (seen[start]) return;
    seen[start] = true;
    for (std::vector<std::pair<int, int>> path{{start, 0}}; !path.empty();) {
        auto& [node, next] = path.back();
        if (next == count(graph[node])) {
            finished.push_back(node);
            path.pop_back();
        } else if (const int onward = graph[node][next++]; !seen[onward]) {
            seen[onward] = true;
            path.emplace_back(onward, 0);
        }
    }
}

/// The strong components, by Kosaraju's two passes. The classes are the first nodes, and the hyperedges the rest.
std::vector<Loop> loopsAmong(const Problem& problem, const std::vector<bool>& included) {
    const int classes = problem.classes();
    Graph forward(classes + problem.edges());
    Graph backward(forward.size());
    for (int e = 0; e < problem.edges(); ++e)
        for (const auto& [v, weight] : problem.columns[e]) {
            if (!included[v]) continue;
            const auto [from, to] = weight > 0 ? std::pair(v, classes + e) : std::pair(classes + e, v);
            forward[from].push_back(to);
            backward[to].push_back(from);
        }
    std::vector<bool> seen(forward.size());
    std::vector<int> order;
    for (int node = 0; node < count(forward); ++node) explore(forward, node, seen, order);
    seen.assign(forward.size(), false);
    std::vector<Loop> loops;
    for (; !order.empty(); order.pop_back()) {
        std::vector<int> nodes;
        explore(backward, order.back(), seen, nodes);
        if (nodes.size() < 2) continue;
        std::ranges::sort(nodes);
        Loop& loop = loops.emplace_back();
        for (const int node : nodes)
            node < classes ? loop.classes.push_back(node) : loop.edges.push_back(node - classes);
    }
    return loops;
}

/// The loop's own hyperedges, on its own classes, which are numbered from 0.
Columns columnsWithin(const Problem& problem, const Loop& loop) {
    Columns columns;
    for (const int e : loop.edges) {
        SparseVector& column = columns.emplace_back();
        for (const auto& [v, weight] : problem.columns[e])
            if (loop.holds(v))
                column.push_back(
                    {static_cast<int>(std::ranges::lower_bound(loop.classes, v) - loop.classes.begin()), weight});
    }
    return columns;
}

/// Whether the classes have values at which each input of a hyperedge is worth more than all its products. Then every
/// turn loses some, so whatever waits on the loop is fed from outside it in the end.
bool losesAtEveryTurn(const Problem& problem, const Loop& loop, const Stop& stop) {
    LinearProgram program;
    program.variables.resize(loop.classes.size());
    for (const SparseVector& column : columnsWithin(problem, loop))
        for (const Entry& input : column) {
            if (input.value < 0) continue;
            const int row = program.addRow(Relation::AtLeast, 1);
            for (const auto& [v, weight] : column)
                if (v == input.index || weight < 0) program.variables[v].column.push_back({row, weight});
        }
    return maximise(program, stop).optimal();
}

/// Whether some mix of its hyperedges gives back all that it takes of the loop's classes.
bool sustainsItself(const Problem& problem, const Loop& loop, const Stop& stop) {
    LinearProgram program;
    program.rows.resize(loop.classes.size(), {Relation::AtMost, 0});
    const int total = program.addRow(Relation::Equal, 1);
    for (SparseVector& column : columnsWithin(problem, loop)) {
        column.push_back({total, 1});
        program.addVariable(std::move(column));
    }
    return maximise(program, stop).optimal();
}

/// Whether the loop is a pool of carriers that cannot run dry: they are neither made nor lost, no hyperedge waits for
/// two kinds of them, and one class, through which they all pass, starts with more than the others can hold up.
bool isAmplePool(const Problem& problem, const Loop& loop) {
    const int size = count(loop.classes);
    const Columns columns = columnsWithin(problem, loop);
    const Columns conserved = leftKernel(columns, size);
    if (conserved.size() != 1 || count(conserved[0]) < size ||
        std::ranges::any_of(conserved[0], [](const Entry& worth) { return worth.value < 0; }))
        return false;
    const auto isInput = [&](const Entry& arc) { return arc.value > 0 && loop.holds(arc.index); };
    for (int e = 0; e < problem.edges(); ++e)
        if (std::ranges::count_if(problem.columns[e], isInput) > std::ranges::count(loop.edges, e)) return false;
    Vector heldUp(size);
    Vector greatestNeed(size);
    const Columns rows = transposed(columns, size);
    for (int k = 0; k < size; ++k) {
        Rational grain;
        for (const Entry& arc : rows[k]) {
            grain = commonUnit(grain, arc.value);
            heldUp[k] += std::max<Rational>(0, arc.value);
            greatestNeed[k] = std::max(greatestNeed[k], arc.value);
        }
        heldUp[k] = (heldUp[k] - grain) * conserved[0][k].value;
    }
    for (int k = 0; k < size; ++k) {
        if ((problem.initial[loop.classes[k]] - greatestNeed[k]) * conserved[0][k].value < sum(heldUp) - heldUp[k])
            continue;
        std::vector<bool> others(problem.classes());
        for (const int v : loop.classes) others[v] = v != loop.classes[k];
        if (loopsAmong(problem, others).empty()) return true;
    }
    return false;
}

} // namespace

std::vector<Loop> loopsOf(const Problem& problem) {
    return problem.produces() ? loopsAmong(problem, std::vector<bool>(problem.classes(), true)) : std::vector<Loop>();
}

std::vector<Loop> loopsThatCanJam(const Problem& problem, const Stop& stop) {
    std::vector<Loop> risky;
    for (const Loop& loop : loopsOf(problem)) {
        std::vector<bool> intermediate(problem.classes());
        for (const int v : loop.classes) intermediate[v] = !problem.fed(v);
        const auto intermediates = std::ranges::count(intermediate, true);
        if (intermediates > 0 && intermediates < count(loop.classes) && sustainsItself(problem, loop, stop)) {
            risky.push_back(loop);
            continue;
        }
        for (const Loop& closed : loopsAmong(problem, intermediate))
            if (!isAmplePool(problem, closed) && !losesAtEveryTurn(problem, closed, stop)) risky.push_back(closed);
    }
    return risky;
}

std::vector<bool> liveEdges(const Problem& problem, const std::function<bool(const Entry& input)>& present,
                            bool selfStarting) {
    const Columns rows = transposed(problem.columns, problem.classes());
    std::vector<bool> live(problem.edges(), selfStarting);
    const auto obtainable = [&](const Entry& arc) {
        return arc.value < 0 || present(arc) ||
               std::ranges::any_of(rows[arc.index], [&](const Entry& by) { return by.value < 0 && live[by.index]; });
    };
    for (bool changed = true; changed;) {
        changed = false;
        for (int e = 0; e < problem.edges(); ++e) {
            if (live[e] != selfStarting || std::ranges::all_of(problem.columns[e], obtainable) == selfStarting)
                continue;
            live[e] = !selfStarting;
            changed = true;
        }
    }
    return live;
}

} // namespace hm
