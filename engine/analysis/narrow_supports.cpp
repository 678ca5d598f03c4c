#include "engine/analysis/narrow_supports.h"

#include "engine/analysis/conditions.h"
#include "engine/analysis/room.h"

namespace hm {
namespace {

constexpr int mostSupportsRanked = 600;
constexpr int mostWallsTried = 24;

/// Each holds the piles that build up when the rates come near one wall.
std::vector<Support> supportsAtWalls(const Problem& problem, const Verdict& verdict, const Stop& stop) {
    if (!verdict.stabilisable()) return {};
    std::vector<Support> supports;
    std::vector<Vector> walls = wallsAround(problem, stop);
    if (!verdict.nearWall.empty()) walls.insert(walls.begin(), verdict.nearWall);
    for (const Vector& wall : walls) {
        Support support = supportAtWall(problem, wall);
        if (std::ranges::count(supports, support) == 0) supports.push_back(std::move(support));
        if (count(supports) == mostWallsTried) break;
    }
    return supports;
}

std::optional<Rational> marginOf(const Problem& problem, const Support& support, Condition condition,
                                 const Stop& stop) {
    const SupportAnswer answer = examine(problem, support, condition, stop);
    if (!answer.rates) return std::nullopt;
    const PairRates drifts = driftsOf(problem, *answer.rates);
    std::optional<Rational> slowest;
    for (int e = 0; e < problem.edges(); ++e)
        for (int k = 0; k < count(drifts[e]); ++k)
            if (support[e][k] && (!slowest || -drifts[e][k] < *slowest)) slowest = -drifts[e][k];
    return slowest;
}

} // namespace

SupportRanking rankSupports(const Problem& problem, const Verdict& verdict, std::vector<Support> violations,
                            const Stop& stop, const std::function<void(const SupportRanking&)>& show) {
    const auto all = allSupports(problem, Condition::Online, mostSupportsRanked);
    std::vector<Support> supports = std::move(violations);
    std::ranges::copy(all ? *all : supportsAtWalls(problem, verdict, stop), std::back_inserter(supports));
    SupportRanking ranking{.complete = all.has_value()};
    for (Support& support : supports) {
        if (pairsOf(problem, support).empty() ||
            std::ranges::count(ranking.supports, support, &RankedSupport::support) > 0)
            continue;
        const auto online = marginOf(problem, support, Condition::Online, stop);
        const auto general = std::max(online, marginOf(problem, support, Condition::General, stop));
        const auto place = std::ranges::upper_bound(ranking.supports, online, {},
                                                    [](const RankedSupport& each) { return each.margins[0]; });
        ranking.supports.insert(place, {std::move(support), {online, general}});
        if (show && !all) show(ranking);
    }
    return ranking;
}

} // namespace hm
