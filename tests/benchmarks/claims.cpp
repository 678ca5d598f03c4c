#include "engine/experiments/experiments.h"
#include "engine/simulation/simulation.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/production_lines.h"

// How often the words "stable" and "settled" hold.
namespace hm::benchmarks {
namespace {

using Trial = std::function<std::pair<Settling, Estimate>(std::int64_t steps, std::uint64_t seed)>;

/// Doubles the length until nearly every trial settles.
void printCoverage(const std::string& name, double truth, int trials, const Trial& trial) {
    fmt::print("{}, mean {:.4g}. Steps (covered/settled of {}):", name, truth, trials);
    for (std::int64_t steps = 500, settled = 0; settled < trials * 98 / 100; steps *= 2) {
        int covered = 0;
        settled = 0;
        for (int k = 0; k < trials; ++k) {
            const auto [settling, estimate] = trial(steps, 100 * static_cast<std::uint64_t>(k));
            if (!settling.settled()) continue;
            ++settled;
            covered += std::abs(estimate.mean - truth) <= estimate.margin.value_or(0) ? 1 : 0;
        }
        if (settled > 0) fmt::print(" {} ({}/{})", steps, covered, settled);
    }
    fmt::print("\n");
    std::fflush(stdout);
}

Trial singleRuns(const Problem& problem, const std::string& policy) {
    return [=](std::int64_t steps, std::uint64_t seed) {
        Simulation run(problem, {.policy = policy, .seed = seed, .steps = steps});
        run.finish();
        const RunResult result = run.result();
        return std::pair(result.settling, result.meanTotalQueue);
    };
}

} // namespace

void lines() {
    int failures = 0;
    int stabilisable = 0;
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
        Random random = randomStream(seed, 0);
        const Model line = testing::randomLine(random);
        const Strings faults = testing::faultsOnLine(line, 4000);
        if (!faults.empty()) fmt::print("seed {}: {}\n", seed, join(faults, "; "));
        std::fflush(stdout);
        failures += faults.empty() ? 0 : 1;
        stabilisable += decide(compile(line)).stabilisable() ? 1 : 0;
    }
    fmt::print("{} of 1000 lines failed; {} were stabilisable\n", failures, stabilisable);
}

void scheduledCoverage() {
    printCoverage("items that only wait out a patience", 11.25, 400,
                  singleRuns(compile(testing::impatientRush()), "longest"));
    const Problem rush = compile(loadModel("example:rush-hour").model);
    const Trial trial = singleRuns(rush, "longest");
    const double mean = trial(50000000, 1).second.mean;
    printCoverage("rush-hour", mean, 200, trial);
    printCoverage("  five replications", mean, 100, [&](std::int64_t steps, std::uint64_t seed) {
        const Performance performance =
            testing::comparePolicies(rush, {{.seed = seed, .steps = steps}, {"longest"}})[0];
        return std::pair(performance.settling, performance.total("mean_total_queue"));
    });
}

void coverage() {
    for (const int percent : {100, 150, 180, 190, 198}) {
        const auto [problem, mean] = testing::triangleAt(fraction(percent, 100));
        printCoverage(format("fcfm, c = {}", percent / 100.0), mean, percent > 190 ? 100 : 400,
                      singleRuns(problem, "fcfm"));
        if (percent > 180) continue;
        printCoverage("  five replications", mean, 400, [&triangle = problem](std::int64_t steps, std::uint64_t seed) {
            const Performance performance =
                testing::comparePolicies(triangle, {{.seed = seed, .steps = steps}, {"fcfm"}})[0];
            return std::pair(performance.settling, performance.total("mean_total_queue"));
        });
    }
    // M/M/1 at load 3/4 with room for 30, where a lost job costs 100,000 and an idle server 0.001.
    double cost = 0;
    for (int n = 0; n <= 30; ++n)
        cost +=
            std::pow(0.75, n) * 0.25 / (1 - std::pow(0.75, 31)) * (n + (n == 30 ? 75000 : 0) + (n == 0 ? 0.001 : 0));
    const Problem rareLoss = testing::caseProblem("markets/rare-loss");
    printCoverage("the cost of rare-loss, five replications", cost, 100, [&](std::int64_t steps, std::uint64_t seed) {
        const Performance performance =
            testing::comparePolicies(rareLoss, {{.seed = seed, .steps = steps}, {"longest"}})[0];
        return std::pair(performance.settling, performance.total("total_cost"));
    });
    for (const char* name : {"candy", "bicycles", "lines/returned-cards"}) { // against a run of 10⁸ steps
        const Trial trial = singleRuns(testing::caseProblem(name), "maxweight");
        printCoverage(format("maxweight on {}", name), trial(100000000, 1).second.mean, 200, trial);
    }
}

} // namespace hm::benchmarks
