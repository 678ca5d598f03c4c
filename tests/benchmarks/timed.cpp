#include "engine/base/parallel.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/workshops.h"

namespace hm::benchmarks {
namespace {

/// The mean total queue over the second half of a run, which is made longer until that stops rising.
struct Plateau {
    double queue = 0;
    std::int64_t steps = 0;
    bool reached = false;
};

Plateau plateauOf(const Problem& problem, const char* policy) {
    constexpr std::int64_t mostSteps = 16'000'000;
    constexpr double mostQueue = 20000;
    const Facts facts(problem);
    Simulation run(facts, {.policy = policy});
    Plateau plateau;
    // A queue that grows like √t would double from one look to the next.
    for (std::int64_t steps = 250'000;
         steps <= mostSteps && !plateau.reached && !run.finished() && plateau.queue < mostQueue; steps *= 4) {
        run.advance(steps / 2 - run.steps());
        run.measureAfresh(facts);
        run.advance(steps / 2);
        const double queue = run.result().meanTotalQueue.mean;
        plateau = {queue, steps, plateau.steps > 0 && queue <= 1.25 * plateau.queue && !run.finished()};
    }
    return plateau;
}

Problem serversFor(int inProgress, const char* duration) {
    return compile(testing::modelOf(
        format(R"("time": "continuous", "classes": [{{"name": "job"}}, {{"name": "bench", "initial": {}}}],
        "hyperedges": [{{"name": "serve", "weights": {{"job": 1}}, "holds": {{"bench": 1}}, "duration": {}}}],
        "arrivals": [{{"rate": {}, "items": {{"job": 1}}}}])",
               2 * inProgress, duration, inProgress),
        4));
}

} // namespace

void workshops() {
    constexpr int models = 400;
    constexpr int firstSeed = 400; // the policies were designed on the ones before, and on 411
    constexpr std::array names{"virtual-queue", "planner"};
    std::vector<std::array<Plateau, 2>> found(models);
    inParallel(models, [&](int seed) {
        Random random = randomStream(static_cast<std::uint64_t>(firstSeed) + seed, 0);
        const Model model = testing::workshopAtLoad(random, Rational(9, 10));
        for (int k = 0; k < 2; ++k) {
            found[seed][k] = plateauOf(compile(model), names[k]);
            if (!found[seed][k].reached || found[seed][k].queue > 1000)
                fmt::print("model {}, {}: {:.0f} after {} steps\n{}", seed, names[k], found[seed][k].queue,
                           found[seed][k].steps, found[seed][k].reached ? "" : writeHmatch(model));
        }
    });
    fmt::print("| policy | levelled off | median queue | greatest | longest run |\n| --- | --- | --- | --- | --- |\n");
    for (int k = 0; k < 2; ++k) {
        std::ranges::sort(found, {}, [k](const auto& pair) { return pair[k].queue; });
        fmt::print("| `{}` | {} of {} | {:.0f} | {:.0f} | {} |\n", names[k],
                   std::ranges::count(found, true, [k](const auto& pair) { return pair[k].reached; }), models,
                   found[models / 2][k].queue, found.back()[k].queue,
                   std::ranges::max(found, {}, [k](const auto& pair) { return pair[k].steps; })[k].steps);
    }
}

void inProgress() {
    constexpr std::int64_t steps = 4'000'000;
    fmt::print("| duration | a step with 100,000 in progress ÷ one with 10 |\n| --- | --- |\n");
    for (const char* duration :
         {"1", R"({"law": "exponential", "mean": 1})", R"({"law": "lognormal", "mean": 1, "variance": 2})"}) {
        const auto timeWith = [&](int number) {
            Simulation run(serversFor(number, duration), {.policy = "longest"});
            run.advance(steps);
            return bestSeconds(3, [&] { run.advance(steps); });
        };
        fmt::print("| `{}` | {:.1f} |\n", duration, timeWith(100'000) / timeWith(10));
    }
    Simulation run(testing::caseProblem("timed/rework"), {.policy = "planner", .waits = true});
    run.advance(steps / 4);
    const double early = peakMegabytes();
    run.advance(25 * steps);
    fmt::print("\nPeak memory after 100 times as many steps: {:.2f} times as much.\n", peakMegabytes() / early);
}

} // namespace hm::benchmarks
