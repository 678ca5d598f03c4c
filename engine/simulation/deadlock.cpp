#include "engine/simulation/deadlock.h"

#include "engine/analysis/loops.h"
#include "engine/analysis/rounds.h"

namespace hm {
namespace {

std::string adviceFor(const Problem& problem, bool lost) {
    if (lost) return "Some of that stock was lost, to a patience or a capacity.";
    const Verdict verdict = decide(problem);
    const auto plan = planRounds(problem, verdict);
    if (plan && !plan->shortages.empty() && (plan->degraded || !verdict.stabilisable()))
        return plan->shortages.back().text;
    return "The initial stock was enough, but this policy used it up or left it half-way round. A policy that is "
           "stable "
           "wherever possible keeps it.";
}

} // namespace

std::string findDeadlock(const RunBuffer& buffer) {
    const Network& network = buffer.network();
    if (!network.hasLoop || !network.actsAtOnce) return {};
    const Problem& problem = network.problem;
    const auto present = [&](const Entry& input) {
        return problem.fed(input.index) ||
               buffer.levels()[input.index] >= network.inUnits(input.value) - network.items[input.index].tolerance;
    };
    const std::vector<bool> live = liveEdges(problem, present, false);
    const std::vector<bool> liveWithStock = liveEdges(problem, present, true);
    for (int v = 0; v < problem.classes(); ++v) {
        const auto& uses = network.items[v].uses;
        if (!problem.fed(v) || std::ranges::any_of(uses, [&](int e) { return live[e]; })) continue;
        for (const int e : uses) {
            if (!liveWithStock[e]) continue;
            Strings missing;
            const bool lost = std::ranges::any_of(problem.columns[e], [&](const Entry& arc) {
                return !problem.fed(arc.index) && buffer.removed()[arc.index] > 0;
            });
            for (const Entry& arc : problem.columns[e])
                if (arc.value > 0 && !present(arc)) missing.push_back(problem.classNames[arc.index]);
            return format("The run is deadlocked for lack of working stock: {} can never be matched, because {} needs "
                          "{}. {}",
                          problem.classNames[v], problem.edgeNames[e], listed(missing), adviceFor(problem, lost));
        }
    }
    return {};
}

} // namespace hm
