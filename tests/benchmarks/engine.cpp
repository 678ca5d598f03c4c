#include "engine/analysis/analysis.h"
#include "engine/analysis/ranges.h"
#include "engine/analysis/solutions.h"
#include "engine/exact/proposal.h"
#include "engine/model/edits.h"
#include "engine/model/formula_words.h"
#include "engine/model/generators.h"
#include "engine/simulation/simulation.h"
#include "tests/benchmarks/bare_longest.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/production_lines.h"

#include <QCoreApplication>
#include <QDir>

namespace hm::benchmarks {
namespace {

Model randomModel(int classes, int edges) {
    return generate("Random", {classes, edges, 4, 3, 1});
}

/// In short turns, since the machine's speed wanders: the median of the second's time over the first's.
double timeRatio(const std::function<void()>& first, const std::function<void()>& second) {
    std::vector<double> ratios;
    for (int turn = 0; turn < 31; ++turn) {
        const double unit = seconds(first);
        ratios.push_back(seconds(second) / unit);
    }
    std::ranges::sort(ratios);
    return ratios[ratios.size() / 2];
}

double laterMeanQueue(const Problem& problem, const std::string& policy) {
    Simulation simulation(problem, {.policy = policy, .steps = 600000, .warmUp = 300000});
    simulation.finish();
    return simulation.result().meanTotalQueue.mean;
}

double meanQueue(const Problem& problem, const std::string& policy) {
    double total = 0;
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
        Simulation simulation(problem, {.policy = policy, .seed = seed, .steps = 500000});
        simulation.finish();
        total += simulation.result().meanTotalQueue.mean / 4;
    }
    return total;
}

constexpr int analysisTurns = 9;

/// Each answer's time, in verdicts. The verdict is timed just before, since a machine's speed wanders.
std::map<std::string, double> timeAnalysis(const Problem& problem) {
    const double unit = bestSeconds(3, [&] { decide(problem); });
    std::map<std::string, double> times{{"verdict, in seconds", unit}};
    const auto start = std::chrono::steady_clock::now();
    const auto reach = [&](const char* part) {
        times.try_emplace(part, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / unit);
    };
    std::vector<int> inView{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}; // the sliders that fit at 1366 × 768
    const auto note = [&](const Analysis& soFar) {
        if (soFar.hasRangeOf(std::min(inView.back(), problem.classes() - 1))) reach("bands");
        if (soFar.bottlenecks) reach("bottleneck");
    };
    analyse(problem, {.onStage = note, .classesInView = [&] { return inView; }});
    reach("whole analysis");
    times["start of a run"] = seconds([&] { Simulation(problem, {.policy = "maxweight"}).advance(1); }) / unit;
    return times;
}

} // namespace

void verdict() {
    const Problem even = compile(randomModel(1000, 5000));
    const double unit = bestSeconds(3, [&] { proposeBasis(maximinProgram(even.columns, even.rates)); });
    fmt::print("1,000 × 5,000. One maximin program in lp_solve: {:.2f} s\n", unit);
    Random random = randomStream(1, 0);
    Vector uneven = even.rates;
    for (Rational& rate : uneven) rate = 1 + below(random, 100);
    Vector flooded = even.rates;
    flooded[0] *= 50;
    Vector edgeOfRange = even.rates;
    edgeOfRange[0] = rateRange(even, 0).value_or(Interval()).high.value_or(0);
    for (const auto& [name, rates] : {std::pair{"even use", even.rates},
                                      {"random rates", uneven},
                                      {"one class flooded", flooded},
                                      {"one class at its limit", edgeOfRange}}) {
        const Problem problem = problemFrom(even.classNames, even.edgeNames, even.columns, rates);
        Verdict found;
        const double time = seconds([&] { found = decide(problem); });
        fmt::print("{:24} {:13} {:5.2f} s  {:4.1f} × the program\n", name, nameOf(found.stability), time, time / unit);
    }
    fmt::print("Peak memory: {:.0f} MB\n", peakMegabytes());
}

void analysis() {
    std::vector<std::pair<std::string, Model>> models;
    for (const QString& path : QCoreApplication::arguments().mid(2))
        models.emplace_back(path.toStdString(), loadModel(path.toStdString()).model);
    if (models.empty())
        models = {{"random 200 × 1,000", randomModel(200, 1000)}, {"random 1,000 × 5,000", randomModel(1000, 5000)}};
    fmt::print("Times, in verdicts: the verdict is included in each. The median of {} turns, and the range\n",
               analysisTurns);
    for (const auto& [name, model] : models) {
        const Problem problem = compile(model);
        std::map<std::string, std::vector<double>> turns;
        for (int turn = 0; turn < analysisTurns; ++turn)
            for (const auto& [part, time] : timeAnalysis(problem)) turns[part].push_back(time);
        fmt::print("{}\n", name);
        for (auto& [part, times] : turns) {
            std::ranges::sort(times);
            fmt::print("  {:20} {:.3g} ({:.3g} to {:.3g})\n", part, times[times.size() / 2], times.front(),
                       times.back());
        }
    }
}

void weighted() {
    constexpr std::int64_t steps = 400000;
    fmt::print("Speed as a share of the bare loop's, with million steps a second\n");
    for (const int classes : {10, 30, 100, 1000}) {
        const Problem problem = compile(randomModel(classes, 3 * classes));
        BareLongest bare(problem);
        fmt::print("{:5} classes:  bare {:4.1f}", classes, steps / bestSeconds(9, [&] { bare.advance(steps); }) / 1e6);
        for (const char* policy : {"longest", "maxweight", "fcfm", "virtual-queue"}) {
            Simulation simulation(problem, {.policy = policy});
            const auto turn = [&] { simulation.advance(steps); };
            const double share = timeRatio(turn, [&] { bare.advance(steps); });
            fmt::print("  {} {:.2f} ({:.1f})", policy, share, steps / bestSeconds(9, turn) / 1e6);
        }
        fmt::print("  mean queue of the bare loop {}\n", rounded(bare.meanQueue()));
    }
}

void custom() {
    fmt::print("The speed of custom, with two formulas on every hyperedge, as a share of that of longest\n");
    const auto row = [](const std::string& name, Model model) {
        for (Hyperedge& edge : model.hyperedges) {
            const std::string first = classInFormula(byId(model.classes, edge.arcs[0].item).name, {});
            const std::string last = classInFormula(byId(model.classes, edge.arcs.back().item).name, {});
            edge.when = Number::typed(format("{} > 2 or {} + {} >= 4", first, first, last));
            edge.score = Number::typed(format("2 * {} + min({}, 10)", first, last));
        }
        const Problem problem = compile(model);
        Simulation own(problem, {.policy = "custom"});
        Simulation longest(problem, {.policy = "longest"});
        fmt::print("{}: {:.2f}\n", name, timeRatio([&] { own.advance(400000); }, [&] { longest.advance(400000); }));
    };
    for (const int classes : {10, 1000}) row(format("random, {} classes", classes), randomModel(classes, 3 * classes));
    for (const QString& path : QCoreApplication::arguments().mid(2))
        row(path.toStdString(), loadModel(path.toStdString()).model);
}

void scaling() {
    const Problem small = compile(randomModel(100, 300));
    const Problem large = compile(randomModel(1000, 3000));
    fmt::print("The cost of a step at 1,000 classes over that at 100, and million steps a second at 1,000\n");
    for (const std::string policy :
         {"longest", "fcfm", "virtual-queue", "maxweight", "maxweight-reassign", "planner"}) {
        const int steps = policy == "planner" ? 20000 : 200000;
        Simulation a(small, {.policy = policy});
        Simulation b(large, {.policy = policy});
        const double ratio = timeRatio([&] { a.advance(steps); }, [&] { b.advance(steps); });
        fmt::print("{:20} {:.2f}  {:5.2f}\n", policy, ratio, steps / bestSeconds(5, [&] { b.advance(steps); }) / 1e6);
    }
}

void planner() {
    fmt::print("{:14} {:>9} {:>10} {:>14} {:>8}  ratio to the best\n", "model", "longest", "maxweight", "virtual-queue",
               "planner");
    const auto row = [](const std::string& name, const Problem& problem) {
        std::vector<double> queues;
        for (const char* policy : {"longest", "maxweight", "virtual-queue"})
            queues.push_back(laterMeanQueue(problem, policy));
        const double ours = laterMeanQueue(problem, "planner");
        fmt::print("{:14} {:9.1f} {:10.1f} {:14.1f} {:8.1f}  {:.2f}\n", name, queues[0], queues[1], queues[2], ours,
                   ours / std::ranges::min(queues));
    };
    for (const int classes : {10, 30, 100, 1000})
        row(format("random, {}", classes), compile(randomModel(classes, 3 * classes)));
    for (const int orders : {5, 20}) {
        const Problem factory = compile(testing::factoryOf(orders));
        row(format("factory, {}", factory.classes()), factory);
    }
}

void memory() {
    for (const char* policy : {"maxweight", "fcfm", "virtual-queue"}) {
        Simulation simulation(testing::caseProblem("diamond"), {.policy = policy});
        simulation.advance(1000000);
        const double early = peakMegabytes();
        simulation.advance(999000000);
        fmt::print("{:14} peak after 10⁶ steps {:.1f} MB, after 10⁹ {:.1f} MB: ratio {:.3f}\n", policy, early,
                   peakMegabytes(), peakMegabytes() / early);
    }
}

void projection() {
    fmt::print("{:14} {:>9} {:>14} {:>11}  ratio to the better\n", "case", "longest", "virtual-queue", "projection");
    for (const QFileInfo& file : QDir(QString::fromStdString(testing::casePath(""))).entryInfoList({"*.hmatch"})) {
        const Problem problem = testing::caseProblem(file.baseName().toStdString());
        if (!decide(problem).stabilisable()) continue;
        const double longest = meanQueue(problem, "longest");
        const double virtualQueue = meanQueue(problem, "virtual-queue");
        const double ours = meanQueue(problem, "projection");
        const double better = std::min(longest, virtualQueue);
        fmt::print("{:14} {:>9} {:>14} {:>11}  {:.3f}\n", file.baseName().toStdString(), rounded(longest),
                   rounded(virtualQueue), rounded(ours), ours == better ? 1 : ours / better);
    }
}

void reading() {
    const Model usual = randomModel(200, 1000);
    const Model tenfold = randomModel(2000, 10000);
    const Model wide = randomModel(200, 10000); // a matrix is as large as classes × hyperedges
    fmt::print("{:8} time for ten times the bytes, per byte\n", "format");
    for (const char* path : {"m.hmatch", "m.pnml", "m.csv"}) {
        const auto perByte = [&](const Model& model) {
            const std::string bytes = writerFor(dataFormats(), path).write(model, {}).bytes;
            return bestSeconds(5, [&] { readModel(path, bytes); }) / static_cast<double>(bytes.size());
        };
        fmt::print("{:8} {:.2f}\n", path + 2, perByte(path == std::string("m.csv") ? wide : tenfold) / perByte(usual));
    }
}

} // namespace hm::benchmarks
