#include "engine/analysis/ranges.h"
#include "engine/analysis/solutions.h"
#include "engine/exact/proposal.h"
#include "engine/model/edits.h"
#include "engine/model/generators.h"
#include "engine/simulation/simulation.h"
#include "tests/benchmarks/benchmarks.h"

#include <QDir>

namespace hm::benchmarks {
namespace {

Model randomModel(int classes, int edges) {
    return generate("Random", {classes, edges, 4, 3, 1});
}

double stepsPerSecond(const Problem& problem, const std::string& policy) {
    constexpr std::int64_t steps = 3000000;
    Simulation simulation(problem, {.policy = policy});
    return steps / bestSeconds(3, [&] { simulation.advance(steps); });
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

void scaling() {
    const Problem small = compile(randomModel(100, 300));
    const Problem large = compile(randomModel(1000, 3000));
    fmt::print("{:20} million steps a second at 100 and 1,000 classes; cost ratio\n", "policy");
    for (const char* policy : {"longest", "fcfm", "virtual-queue", "maxweight", "maxweight-reassign"}) {
        const double a = stepsPerSecond(small, policy);
        const double b = stepsPerSecond(large, policy);
        fmt::print("{:20} {:5.1f} {:5.1f}  {:.2f}\n", policy, a / 1e6, b / 1e6, a / b);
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
