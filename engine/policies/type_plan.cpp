#include "engine/policies/type_plan.h"

#include "engine/analysis/room.h"
#include "engine/analysis/type_search.h"

namespace hm {
namespace {

/// A larger Hilbert basis would spread the items over too many piles. The size of the weights decides whether to try,
/// so that a run does not depend on how quick the machine is; the time is only a backstop.
constexpr ConeBudget smallBasis{std::chrono::minutes(2), 40, 12};
constexpr int mostEdgesForBasis = 12;
/// A type that fires a hyperedge more often than this keeps its first items waiting too long for its last.
constexpr int mostWholeCount = 12;

bool isLarge(const MatchingType& type) {
    return largestMagnitude(type.counts) > mostWholeCount;
}

bool canRunWhole(const Problem& problem, const MatchingTypes& types) {
    return std::ranges::all_of(types,
                               [&](const MatchingType& type) { return !isLarge(type) && hasItsStock(problem, type); });
}

MatchingTypes hyperedgesAsTypes(const Problem& problem) {
    MatchingTypes types;
    const auto comes = [&](const Entry& arc) { return problem.fed(arc.index) || problem.initial[arc.index] > 0; };
    for (int e = 0; e < problem.edges(); ++e)
        if (!problem.columns[e].empty() && std::ranges::all_of(problem.columns[e], comes))
            types.push_back(makeType(problem, {{e, 1}}));
    return types;
}

Reduction roomyTypes(const Problem& problem, MatchingTypes start, const Stop& stop) {
    Reduction reduction = withExtremeTypes(problem, std::move(start), stop);
    if (reduction.verdict.stabilisable()) widenRoom(problem, reduction.types, stop);
    return reduction;
}

/// Nothing unless the generators are small, have their stock, and leave room enough.
std::optional<TypePlan> generatorsOf(const Problem& problem, const Stop& stop) {
    auto reduction = findSmallTypes(problem, mostWholeCount, stop);
    if (!reduction) return std::nullopt;
    MatchingTypes& types = reduction->types;
    for (MatchingType& type : types) type = makeType(problem, type.counts);
    if (!canRunWhole(problem, types)) return std::nullopt;
    const std::size_t generators = types.size();
    if (reduction->verdict.stabilisable()) widenRoom(problem, types, stop);
    return types.size() == generators ? std::optional(TypePlan{std::move(types)}) : std::nullopt;
}

/// Cuts the types down until none fires a hyperedge more than once. All get the same greatest net use, since L₊ would
/// let more wait for a larger one.
void cutIntoInstalments(const Problem& problem, MatchingTypes& types) {
    std::optional<Rational> size;
    for (const MatchingType& type : types) {
        const Rational fits = largestMagnitude(type.net) / largestMagnitude(type.counts);
        size = std::min(size.value_or(fits), fits);
    }
    for (MatchingType& type : types)
        type = unorderedType(problem, scaled(type.counts, size.value_or(1) / largestMagnitude(type.net)));
}

} // namespace

bool raysRuleOutASmallBasis(const Problem& problem, const Stop& stop) {
    Columns rows = transposed(problem.columns, problem.classes());
    int width = problem.edges();
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v)) rows[v].push_back({width++, -1}); // its net use, as a variable
    const Columns rays = extremeRays(rows, width, {.time = smallBasis.time}, stop).value_or(Columns());
    return count(rays) > smallBasis.mostResults || std::ranges::any_of(rays, [&](SparseVector counts) {
               std::erase_if(counts, [&](const Entry& entry) { return entry.index >= problem.edges(); });
               return isStabilising(problem, counts) && largestMagnitude(primitive(counts)) > mostWholeCount;
           });
}

std::optional<TypePlan> smallBasisOf(const Problem& problem, const Stop& stop) {
    if (!problem.produces()) return TypePlan{hyperedgesAsTypes(problem), false, true};
    if (!hasNormaliz || problem.edges() > mostEdgesForBasis || !problem.exact || raysRuleOutASmallBasis(problem, stop))
        return std::nullopt;
    auto basis = findHilbertTypes(problem, smallBasis, stop);
    if (!basis || !canRunWhole(problem, *basis)) return std::nullopt;
    return TypePlan{std::move(*basis), false, true};
}

TypePlan planWithoutBasis(const Problem& problem, const Stop& stop) {
    if (auto plan = generatorsOf(problem, stop)) return std::move(*plan);
    Reduction reduction = roomyTypes(problem, plainTypes(problem), stop);
    if (!reduction.complete()) throw InputError(reduction.obstacle + ". Try virtual-queue or projection");
    cutIntoInstalments(problem, reduction.types);
    return {std::move(reduction.types), true};
}

bool stillServes(const TypePlan& plan, const Problem& problem, const Stop& stop) {
    if (plan.wholeBasis) return true;
    MatchingTypes types = plan.types;
    std::erase_if(types, [&](const MatchingType& type) { return !isStabilising(problem, type.counts); });
    return roomyTypes(problem, types, stop).types.size() == types.size();
}

} // namespace hm
