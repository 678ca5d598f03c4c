#include "engine/analysis/structure.h"

#include "engine/analysis/planning.h"
#include "engine/exact/cones.h"
#include "engine/exact/linear_algebra.h"
#include "engine/exact/program_family.h"

#include <numeric>

namespace hm {
namespace {

constexpr int mostEdgesForTrades = 1000;
constexpr int mostTradesForVertices = 24;

std::vector<std::vector<int>> componentsOf(const Problem& problem) {
    std::vector<int> parent(problem.classes());
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](int v) {
        while (parent[v] != v) v = parent[v] = parent[parent[v]];
        return v;
    };
    for (const SparseVector& column : problem.columns)
        for (const Entry& arc : column) {
            const int a = root(arc.index);
            const int b = root(column[0].index);
            parent[std::max(a, b)] = std::min(a, b);
        }
    std::map<int, std::vector<int>> members;
    for (int v = 0; v < problem.classes(); ++v) members[root(v)].push_back(v);
    std::vector<std::vector<int>> components;
    components.reserve(members.size());
    for (auto& [first, classes] : members) components.push_back(std::move(classes));
    return components;
}

} // namespace

std::optional<std::vector<Interval>> matchingRangesOf(const Problem& problem, const Stop& stop) {
    if (problem.edges() > mostEdgesForRanges) return std::nullopt;
    ProgramFamily family(LinearProgram::equations(problem.columns, problem.rates), stop);
    if (!family.any().optimal()) return std::nullopt;
    std::vector<bool> traded(problem.edges());
    for (const SparseVector& trade : rightKernel(problem.columns, problem.classes()))
        for (const Entry& entry : trade) traded[entry.index] = trade.size() > 1;
    std::vector<Interval> ranges;
    std::vector<bool> seenAtZero(problem.edges());
    for (int e = 0; e < problem.edges(); ++e) {
        if (!traded[e]) {
            ranges.push_back({family.any().x[e], family.any().x[e]});
            continue;
        }
        const LpSolution highest = family.push(e, 1);
        for (int other = 0; other < problem.edges(); ++other)
            if (highest.x[other] == 0) seenAtZero[other] = true;
        ranges.push_back({seenAtZero[e] ? Rational(0) : family.push(e, -1).x[e],
                          highest.optimal() ? std::optional(highest.value) : std::nullopt});
    }
    return ranges;
}

Structure findStructure(const Problem& problem, const Stop& stop) {
    Structure structure{.conserved = leftKernel(problem.columns, problem.classes()),
                        .components = componentsOf(problem)};
    structure.rank = problem.classes() - count(structure.conserved);
    throwIfStopped(stop);
    if (structure.rank == problem.edges()) {
        structure.trades = Columns();
    } else if (problem.edges() <= mostEdgesForTrades) {
        Columns trades = rightKernel(problem.columns, problem.classes());
        std::erase_if(trades, [](const SparseVector& trade) { return trade.size() == 1; }); // a hyperedge with no arc
        structure.trades = std::move(trades);
    }
    if (problem.edges() > mostEdgesForRanges) return structure;
    if (!problem.processes.empty()) { // the vertices of the mean model may need more time than there is
        structure.matchingRanges = matchingRangesOf(withLimits(problem, stop), stop);
        if (structure.matchingRanges) structure.matchingRanges->resize(problem.edges());
        return structure;
    }
    structure.matchingRanges = matchingRangesOf(problem, stop);
    if (structure.rank == problem.edges() && structure.matchingRanges) {
        Vector only;
        for (const Interval& range : *structure.matchingRanges) only.push_back(range.low);
        structure.vertices = Columns{toSparse(only)};
    } else if (problem.edges() - structure.rank <= mostTradesForVertices)
        structure.vertices = polyhedronVertices(transposed(problem.columns, problem.classes()), problem.rates,
                                                problem.edges(), {}, stop);
    return structure;
}

std::optional<BestReward> bestReward(const Problem& problem, const Stop& stop) {
    if (!problem.processes.empty()) {
        auto best = bestReward(withLimits(problem, stop), stop);
        if (!best) return best;
        best->matchingRates.resize(problem.edges());
        best->prices.resize(problem.classes());
        return best;
    }
    LinearProgram program = LinearProgram::equations(problem.columns, problem.rates);
    for (int e = 0; e < problem.edges(); ++e)
        if (!problem.columns[e].empty()) program.variables[e].gain = problem.rewards[e];
    LpSolution solution = maximise(program, stop);
    if (!solution.optimal()) return std::nullopt;
    return BestReward{solution.value, std::move(solution.x), std::move(solution.prices)};
}

} // namespace hm
