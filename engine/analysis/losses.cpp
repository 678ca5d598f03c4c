#include "engine/analysis/losses.h"

namespace hm {
namespace {

std::string explanationOf(const Problem& problem, const Losses& losses) {
    Strings piling;
    for (int v = 0; v < problem.classes() && losses.answer == WithLosses::Grows; ++v)
        if (losses.verdict.certificate[v] > 0 && problem.fed(v)) piling.push_back(problem.classNames[v]);
    const Strings answers{
        "With the losses, the queues can be kept bounded.",
        "With the losses, it depends on how long items stay: run or solve the model to see.",
        format("Even with the losses, {} will pile up.", piling.empty() ? "items" : listed(piling, 3))};
    const std::string& answer = answers[static_cast<int>(losses.answer)];
    if (losses.leastRate.value_or(0) == 0) return answer;
    return format("{} Every policy loses at least {} a unit of time.", answer, readable(losses.leastRate.value_or(0)));
}

} // namespace

std::string nameOf(WithLosses answer) {
    static const Strings names{"bounded", "undecided", "grows"};
    return names[static_cast<int>(answer)];
}

Problem withOutlets(Problem problem) {
    for (int v = 0; v < problem.classes(); ++v) {
        if (!problem.leaky(v)) continue;
        problem.edgeNames.push_back("lose " + problem.classNames[v]);
        problem.edgeIds.push_back(0);
        problem.columns.push_back({{v, 1}});
        problem.patiences[v].reset();
        problem.capacities[v].reset();
    }
    problem.rewards.resize(problem.edges());
    problem.priorities.resize(problem.edges());
    return problem;
}

std::optional<Losses> judgeLosses(const Problem& problem, const Stop& stop) {
    if (!problem.leaky()) return std::nullopt;
    Problem drained = withOutlets(problem);
    Losses losses{.verdict = decide(drained, stop)};
    bool allLeak = true;
    for (int v = 0; v < problem.classes(); ++v) allLeak = allLeak && (problem.leaky(v) || !problem.fed(v));
    if (losses.verdict.stability >= Stability::Critical)
        losses.answer = WithLosses::Grows;
    else if (allLeak || (losses.verdict.stabilisable() && problem.isPlainGraph()))
        losses.answer = WithLosses::Bounded;
    for (int e = 0; e < drained.edges(); ++e) drained.rewards[e] = e < problem.edges() ? 0 : -1;
    if (const auto best = bestReward(drained, stop)) losses.leastRate = -best->rate;
    losses.explanation = explanationOf(problem, losses);
    return losses;
}

std::optional<BestReward> bestRewardWithLosses(const Problem& problem, const Stop& stop) {
    auto best = bestReward(withOutlets(problem), stop);
    if (best) best->matchingRates.resize(problem.edges());
    return best;
}

} // namespace hm
