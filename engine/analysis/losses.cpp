#include "engine/analysis/losses.h"

namespace hm {
namespace {

std::vector<bool> comesInWholeItems(const Problem& problem) {
    std::vector<bool> whole(problem.classes(), true);
    for (const Stream& stream : problem.streams)
        for (const auto& [v, size] : stream.items)
            if (stream.rate > 0 && (stream.kind != SourceKind::Batch || !size.grain || size.grain->get_den() != 1))
                whole[v] = false;
    return whole;
}

} // namespace

std::string nameOf(WithLosses answer) {
    static const Strings names{"bounded", "undecided", "grows"};
    return names[static_cast<int>(answer)];
}

std::string nameOf(Trial::Result result) {
    static const Strings names{"settles", "grows", "unclear"};
    return names[static_cast<int>(result)];
}

std::vector<bool> classesWithOutlets(const Problem& problem) {
    std::vector<bool> hasOutlet(problem.classes());
    for (const SparseVector& column : problem.columns)
        if (column.size() == 1 && column[0].value > 0) hasOutlet[column[0].index] = true;
    return hasOutlet;
}

Problem withOutlets(Problem problem) {
    for (int v = 0; v < problem.classes(); ++v) {
        if (!problem.leaky(v)) continue;
        problem.addEdge("lose " + problem.classNames[v], {{v, 1}});
        problem.patiences[v].reset();
        problem.capacities[v].reset();
    }
    return problem;
}

/// A stable policy can gather the patient items of a hyperedge into bundles. If a bundle then lacks only one leaky
/// item, that item is matched as it arrives, however impatient it is. Two leaky items may never be there together.
Problem withDependableHyperedges(const Problem& problem) {
    const std::vector<bool> whole = comesInWholeItems(problem);
    const auto dependable = [&](const SparseVector& column) {
        int leakyClasses = 0;
        for (const auto& [v, weight] : column)
            if (problem.leaky(v) && (++leakyClasses > 1 || !whole[v] || weight.get_num() != 1)) return false;
        return true;
    };
    std::vector<bool> kept(problem.edges());
    const bool produces = problem.produces();
    for (int e = 0; e < problem.edges(); ++e) kept[e] = !produces && dependable(problem.columns[e]);
    for (const auto& [e, process] : problem.processes) // what it holds may be busy when the leaky item comes
        if (!process.holds.empty() &&
            std::ranges::any_of(process.needs(), [&](const Entry& need) { return problem.leaky(need.index); }))
            kept[e] = false;
    return withOutlets(problem.withOnly(kept));
}

bool allArrivalsLeak(const Problem& problem) {
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v) && !problem.leaky(v)) return false;
    return true;
}

std::optional<Losses> judgeLosses(const Problem& problem, const Stop& stop) {
    if (!problem.leaky()) return std::nullopt;
    Problem drained = withOutlets(problem);
    Losses losses{.verdict = decide(drained, stop)};
    if (losses.verdict.stability >= Stability::Critical)
        losses.answer = WithLosses::Grows;
    else if (allArrivalsLeak(problem) || decide(withDependableHyperedges(problem), stop).provedStabilisable())
        losses.answer = WithLosses::Bounded;
    for (int e = 0; e < drained.edges(); ++e) drained.rewards[e] = e < problem.edges() ? 0 : -1;
    if (const auto best = bestReward(drained, stop)) losses.leastRate = -best->rate;
    return losses;
}

std::optional<BestReward> bestRewardWithLosses(const Problem& problem, const Stop& stop) {
    auto best = bestReward(withOutlets(problem), stop);
    if (best) best->matchingRates.resize(problem.edges());
    return best;
}

} // namespace hm
