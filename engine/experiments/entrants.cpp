#include "engine/experiments/entrants.h"

#include "engine/requests/solve.h"

namespace hm {
namespace {

// Past these sizes a policy is too slow to race.
constexpr int mostEdgesForProjection = 12;
constexpr int mostEdgesForMatchRun = 100;

} // namespace

std::array<std::vector<RunSettings>, 2> entrantsFor(const Problem& problem, const RunSettings& base, double effort) {
    std::array<std::vector<RunSettings>, 2> lists;
    const auto enter = [&](const char* policy, const Options& options = {}, bool slow = false) {
        RunSettings& settings = lists[slow ? 1 : 0].emplace_back(base);
        settings.policy = policy;
        settings.options = options;
    };
    for (const char* policy : {"maxweight", "virtual-queue", "planner", "longest", "fcfm", "priority"}) enter(policy);
    if (!problem.formulas.empty()) enter("custom");
    for (const char* tau : {"0.02", "0.5"}) enter("planner", {{"tau", tau}}, true);
    enter("maxweight-reassign", {}, true);
    if (problem.edges() <= mostEdgesForProjection) {
        enter("projection");
        for (const char* batches : {"3", "10"}) enter("projection", {{"lookahead", batches}}, true);
    }
    if (base.brief.sought() == Objective::Value && !isZero(problem.rewards)) {
        const Rational reward = largestMagnitude(toSparse(problem.rewards));
        for (const char* policy : {"longest", "virtual-queue"}) {
            for (const int queues : {1, 4, 16, 64})
                enter(policy, {{"beta", Number::of(roundToDigits(reward / queues, 2)).text}});
            for (const char* level : {"4", "16"}) enter(policy, {{"filter", level}});
        }
    }
    if (base.review.value_or(0) > 0 && problem.edges() <= mostEdgesForMatchRun) enter("match-run", {}, true);
    enter("prices", effort == 1 ? Options() : Options{{"effort", format("{}", effort)}}, true);
    const double states = std::clamp(effort, 0.1, 10.0) * static_cast<double>(Budget::cheap().states);
    if (mayBeCheap(problem)) enter("optimal", {{"states", format("{:.0f}", states)}}, true);
    return lists;
}

} // namespace hm
