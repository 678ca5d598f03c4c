#include "engine/experiments/trial.h"

#include "engine/simulation/trend.h"

#include <set>

namespace hm {
namespace {

constexpr std::int64_t stepsOfATrialRun = 1 << 17;
/// If those are unclear, the run with the shortest queues is made this many times as long.
constexpr int longerTrial = 8;

/// Past this size, prices are learnt with less effort, so that the verdict is not kept waiting.
constexpr double classesLearntInFull = 20;

struct TrialRun {
    RunSettings settings;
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

Facts without(const std::vector<int>& setAside, const Facts& facts) {
    if (setAside.empty()) return facts;
    std::vector<bool> kept(facts.problem().edges(), true);
    for (const int e : setAside) kept[e] = false;
    return facts.problem().withOnly(kept);
}

/// Prices come last, since they must be learnt: roughly at first, which is mostly enough.
std::vector<TrialRun> runsToTry(const Problem& problem, const RunChoice& own) {
    std::vector<TrialRun> runs;
    try {
        RunSettings chosen = settingsOf(own, problem);
        chosen.warmUp = 0;
        chosen.replay.reset();
        if (!own.policy.empty()) runs.push_back({chosen});
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch): a run says what is wrong with the choice
    }
    if (!problem.formulas.empty() && own.policy != "custom") runs.push_back({{.policy = "custom"}});
    for (const std::vector<int>& setAside : std::set{std::vector<int>(), hyperedgesOfLeakyItems(problem)})
        for (const char* policy : {"maxweight", "planner", "longest", "virtual-queue"})
            runs.push_back({{.policy = policy}, setAside});
    for (const double effort : {0.04, 0.2}) {
        const double share = std::min(1.0, classesLearntInFull / problem.classes());
        runs.push_back({{.policy = "prices", .options = {{"effort", format("{:.4f}", effort * share)}}}});
    }
    return runs;
}

/// Nothing if the policy cannot run on this model.
std::optional<TrialRun> tryPolicy(const Facts& facts, TrialRun run, std::int64_t steps, const Stop& stop) {
    try {
        run.settings.steps = steps;
        run.settings.coarse = true;
        Simulation simulation(facts, run.settings, stop);
        run.growing = runAndFindGrowth(simulation, steps, stop);
        RunResult result = simulation.result();
        result.settling.losses = {}; // a trial asks about the queues, so it need not wait for rare losses
        run.meanTotalQueue = result.meanTotalQueue.mean;
        run.settled = result.settling.settled() && run.growing.empty();
        return run;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

Trial trialOf(const TrialRun& run) {
    return {run.settled ? Trial::Result::Settles : Trial::Result::Unclear, run.settings.policy.name, run.setAside,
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

/// Where none has settled.
Trial judge(const Facts& facts, std::vector<TrialRun>& runs, const Stop& stop) {
    if (runs.empty()) return {};
    const auto inDoubt = [](const TrialRun& run) { return run.growing.empty(); };
    TrialRun& likeliest = *std::ranges::min_element(
        runs, {}, [&](const TrialRun& run) { return std::pair(!inDoubt(run), run.meanTotalQueue); });
    if (inDoubt(likeliest))
        likeliest = tryPolicy(without(likeliest.setAside, facts), likeliest, longerTrial * stepsOfATrialRun, stop)
                        .value_or(likeliest);
    return std::ranges::none_of(runs, inDoubt) ? growthIn(runs) : trialOf(likeliest);
}

} // namespace

Trial runTrial(const Facts& facts, const Stop& stop, const RunChoice& own) {
    std::vector<TrialRun> runs;
    for (const TrialRun& wanted : runsToTry(facts.problem(), own)) {
        if (auto run = tryPolicy(without(wanted.setAside, facts), wanted, stepsOfATrialRun, stop))
            runs.push_back(std::move(*run));
        if (!runs.empty() && runs.back().settled) break;
    }
    Trial trial = !runs.empty() && runs.back().settled ? trialOf(runs.back()) : judge(facts, runs, stop);
    for (const TrialRun& run : runs)
        if (std::ranges::count(trial.tried, run.settings.policy.name) == 0)
            trial.tried.push_back(run.settings.policy.name);
    return trial;
}

Analysis analyseWithTrial(const Facts& facts, AnalysisRequest request, const Stop& stop, const RunChoice& own) {
    request.runTrial = [&](const Facts& tried, const Stop& stopping) { return runTrial(tried, stopping, own); };
    return analyse(facts, request, stop);
}

} // namespace hm
