#include "engine/experiments/trial.h"

#include "engine/simulation/trend.h"

#include <set>

namespace hm {
namespace {

constexpr std::int64_t stepsOfATrialRun = 1 << 17;
/// If those are unclear, the run with the shortest queues is made this many times as long.
constexpr int longerTrial = 8;

struct TrialRun {
    std::string policy;
    std::vector<int> setAside;
    double meanTotalQueue = 0;
    bool settled = false;
    std::vector<int> growing;
};

/// The hyperedges that only take leaky items away. A policy that uses them can leave none for the patient classes, and
/// the losses would do the same work later.
std::vector<int> hyperedgesOfLeakyItems(const Problem& problem) {
    const auto takesLeaky = [&](const Entry& arc) { return problem.leaky(arc.index) && arc.value > 0; };
    std::vector<int> edges;
    for (int e = 0; e < problem.edges(); ++e)
        if (!problem.columns[e].empty() && std::ranges::all_of(problem.columns[e], takesLeaky)) edges.push_back(e);
    return edges;
}

/// A trial asks about the queues, so it need not wait for rare losses, and there are no penalties.
Facts forTrial(Problem problem, const std::vector<int>& setAside) {
    for (const int e : setAside) problem.columns[e].clear();
    std::ranges::fill(problem.penalties, 0);
    return problem;
}

/// Nothing if the policy cannot run on this model.
std::optional<TrialRun> tryPolicy(const Facts& facts, TrialRun run, std::int64_t steps, const Stop& stop) {
    try {
        Simulation simulation(
            facts, {.policy = run.policy, .steps = steps, .review = reviewForPatience(facts.problem())}, stop);
        run.growing = runAndFindGrowth(simulation, steps, stop);
        const RunResult result = simulation.result();
        run.meanTotalQueue = result.meanTotalQueue.mean;
        run.settled = result.settling.settled() && run.growing.empty();
        return run;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

Trial trialOf(const TrialRun& run) {
    return {run.settled ? Trial::Result::Settles : Trial::Result::Unclear, run.policy, run.setAside,
            run.meanTotalQueue};
}

Trial growthIn(const std::vector<TrialRun>& runs) {
    Trial trial = trialOf(std::ranges::min(runs, {}, &TrialRun::meanTotalQueue));
    trial.result = Trial::Result::Grows;
    std::map<int, int> timesGrown;
    for (const TrialRun& run : runs)
        for (const int v : run.growing) ++timesGrown[v];
    trial.sameClassesGrew =
        std::ranges::any_of(timesGrown, [&](const auto& entry) { return entry.second == count(runs); });
    for (const auto& [v, times] : timesGrown)
        if (times == count(runs) || !trial.sameClassesGrew) trial.growing.push_back(v);
    return trial;
}

} // namespace

Trial runTrial(const Facts& facts, const Stop& stop) {
    const Problem& problem = facts.problem();
    std::vector<TrialRun> runs;
    for (const std::vector<int>& setAside : std::set{std::vector<int>(), hyperedgesOfLeakyItems(problem)}) {
        const Facts tried = forTrial(problem, setAside);
        for (const char* policy : {"maxweight", "planner", "longest", "virtual-queue"}) {
            const auto run = tryPolicy(tried, {policy, setAside}, stepsOfATrialRun, stop);
            if (run && run->settled) return trialOf(*run);
            if (run) runs.push_back(*run);
        }
    }
    if (runs.empty()) return {};
    const auto inDoubt = [](const TrialRun& run) { return run.growing.empty(); };
    TrialRun& likeliest = *std::ranges::min_element(
        runs, {}, [&](const TrialRun& run) { return std::pair(!inDoubt(run), run.meanTotalQueue); });
    if (inDoubt(likeliest))
        likeliest = tryPolicy(forTrial(problem, likeliest.setAside), likeliest, longerTrial * stepsOfATrialRun, stop)
                        .value_or(likeliest);
    return std::ranges::none_of(runs, inDoubt) ? growthIn(runs) : trialOf(likeliest);
}

Analysis analyseWithTrial(const Facts& facts, AnalysisRequest request, const Stop& stop) {
    request.runTrial = runTrial;
    return analyse(facts, request, stop);
}

} // namespace hm
