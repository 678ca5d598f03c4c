#include "engine/analysis/parts_explosion.h"

#include <map>

namespace hm {
namespace {

/// By class: the hyperedge that makes it and how many it makes, or an index of −1 for a fed class.
std::optional<std::vector<Entry>> makersOf(const Problem& problem) {
    std::vector<Entry> makers(problem.classes(), {-1});
    for (int e = 0; e < problem.edges(); ++e) {
        int products = 0;
        for (const auto& [v, weight] : problem.columns[e]) {
            if (weight > 0) continue;
            if (++products > 1 || problem.fed(v) || makers[v].index >= 0) return std::nullopt;
            makers[v] = {e, -weight};
        }
    }
    for (int v = 0; v < problem.classes(); ++v)
        if (!problem.fed(v) && makers[v].index < 0) return std::nullopt;
    return makers;
}

/// The hyperedges, each before those that supply it. Those on a loop, or that supply one, are left out.
std::vector<int> fromProductsToParts(const Problem& problem, const std::vector<Entry>& makers) {
    const auto forEachSupplier = [&](int e, const auto& visit) {
        for (const auto& [v, weight] : problem.columns[e])
            if (weight > 0 && makers[v].index >= 0) visit(makers[v].index);
    };
    std::vector<int> usersLeft(problem.edges());
    for (int e = 0; e < problem.edges(); ++e) forEachSupplier(e, [&](int supplier) { ++usersLeft[supplier]; });
    std::vector<int> order;
    for (int e = 0; e < problem.edges(); ++e)
        if (usersLeft[e] == 0) order.push_back(e);
    for (int k = 0; k < count(order); ++k)
        forEachSupplier(order[k], [&](int supplier) {
            if (--usersLeft[supplier] == 0) order.push_back(supplier);
        });
    return order;
}

} // namespace

std::optional<MatchingTypes> explodedTypes(const Problem& problem) {
    const auto makers = makersOf(problem);
    if (!makers) return std::nullopt;
    const std::vector<int> order = fromProductsToParts(problem, *makers);
    if (count(order) < problem.edges()) return std::nullopt;

    MatchingTypes types;
    for (int last = 0; last < problem.edges(); ++last) {
        const SparseVector& column = problem.columns[last];
        if (column.empty() || std::ranges::any_of(column, [](const Entry& arc) { return arc.value < 0; })) continue;
        std::map<int, Rational> needed{{last, 1}};
        for (const int e : order) {
            if (!needed.contains(e)) continue;
            for (const auto& [v, weight] : problem.columns[e])
                if (const auto& [maker, made] = (*makers)[v]; weight > 0 && maker >= 0)
                    needed[maker] += needed.at(e) * weight / made;
        }
        SparseVector counts;
        for (auto& [e, times] : needed) counts.push_back({e, std::move(times)});
        types.push_back(unorderedType(problem, primitive(counts)));
        if (types.back().net.empty()) return std::nullopt;
    }
    return types;
}

} // namespace hm
