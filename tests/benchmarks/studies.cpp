#include "engine/simulation/simulation.h"
#include "tests/benchmarks/benchmarks.h"

#include <ctime>
#include <thread>

namespace hm::benchmarks {

void grid() {
    const Model model = testing::caseModel("candy");
    const Strings names = namesOf(model.classes);
    const Problem problem = compile(model);
    const auto around = [&](int v) {
        return Axis{names[v], {problem.rates[v] * 9 / 10, problem.rates[v] * 11 / 10}, 20};
    };
    const Sweep sweep{{around(0), around(1)}};
    const int cores = static_cast<int>(std::thread::hardware_concurrency());
    double firstPeak = 0;
    for (const std::int64_t steps : {20000, 200000}) {
        const Experiment experiment{{.steps = steps}, {"maxweight"}, 5};
        // As in the window, each report is copied.
        const StudyProgress keep = [kept = std::optional<StudyResult>()](double, const StudyResult& soFar) mutable {
            kept = soFar;
        };
        const auto runsAlone = [&](int first) {
            for (int point = first; point <= sweep.points(); point += cores) {
                const Simulation prototype(sweep.problemAt(model, sweep.valuesAt(point)), experiment.run);
                for (int replication = 0; replication < experiment.replications; ++replication) {
                    Simulation run = prototype;
                    run.reseed(1 + static_cast<std::uint64_t>(replication));
                    run.finish();
                }
            }
        };
        double whole = 1e9;
        double alone = 1e9;
        double busy = 0;
        for (int turn = 0; turn < 3; ++turn) {
            const std::clock_t start = std::clock();
            const double wall = seconds([&] { testing::swept(model, sweep, experiment, {}, keep); });
            busy = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / wall;
            whole = std::min(whole, wall);
            alone = std::min(alone, seconds([&] {
                                 std::vector<std::jthread> threads;
                                 while (count(threads) < cores) threads.emplace_back(runsAlone, count(threads) + 1);
                             }));
        }
        firstPeak = firstPeak > 0 ? firstPeak : peakMegabytes();
        fmt::print("400 cells of {} steps: {:.2f} times the cost of the runs alone, on {:.2f} of {} cores, with {:.3f} "
                   "times the first's memory\n",
                   steps, whole / alone, busy, cores, peakMegabytes() / firstPeak);
    }
}

} // namespace hm::benchmarks
