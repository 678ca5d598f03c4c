#include "engine/requests/solve.h"
#include "engine/simulation/simulation.h"
#include "tests/benchmarks/benchmarks.h"

#include <QCoreApplication>
#include <QProcess>

namespace hm::benchmarks {
namespace {

/// Asks a program that iterates on the buffers of at most `most` items. It reads the numbers of classes, hyperedges and
/// sources, `most`, G by rows, and each source's rate and items. It prints two bounds on the optimum.
double optimumBy(const QString& program, const Problem& problem, int most) {
    std::string input = format("{0} {1} {0} {2}", problem.classes(), problem.edges(), most);
    for (const SparseVector& row : transposed(problem.columns, problem.classes()))
        for (const Rational& weight : toDense(row, problem.edges())) input += " " + weight.get_str();
    for (int v = 0; v < problem.classes(); ++v) {
        input += format(" {}", toDouble(problem.rates[v]));
        for (int u = 0; u < problem.classes(); ++u) input += u == v ? " 1" : " 0";
    }
    QProcess process;
    process.start(program, {});
    process.write(QByteArray::fromStdString(input));
    process.closeWriteChannel();
    const QList<QByteArray> bounds = process.waitForFinished(-1) ? process.readAll().split(' ') : QList<QByteArray>();
    if (bounds.size() < 2) throw std::runtime_error("give the baseline program after the name of the benchmark");
    return (bounds[0].toDouble() + bounds[1].toDouble()) / 2;
}

} // namespace

void optimum() {
    constexpr double accuracy = 3e-4;
    const QString baseline = QCoreApplication::arguments().value(2);
    for (const char* name : {"triangle", "known/busy-triangle", "known/three-kits"}) {
        const Problem problem = testing::caseProblem(name);
        const auto cost = [&](double precision) {
            return solve(problem, {.policy = "optimal"}, {.precision = precision})
                .answer.value_or(Stationary::Answer())
                .meanCost;
        };
        const double truth = cost(1e-7);
        int most = 10;
        while (std::abs(optimumBy(baseline, problem, most) / truth - 1) > accuracy) most += 2;
        const double theirs = bestSeconds(3, [&] { optimumBy(baseline, problem, most); });
        const double ours = bestSeconds(3, [&] { cost(accuracy); });
        fmt::print("{}: the baseline needs {} items and {:.3f} s. Ours is off by {:.1g}, and {:.1f} times faster\n",
                   name, most, theirs, std::abs(cost(accuracy) / truth - 1), theirs / ours);
    }
}

void losses() {
    const auto stepTime = [](const Problem& problem, bool waits) {
        Simulation simulation(problem, {.policy = "fcfm", .waits = waits});
        simulation.advance(2000000);
        return bestSeconds(3, [&] { simulation.advance(1000000); });
    };
    for (const char* name : {"triangle", "bicycles"})
        fmt::print("{}: measuring waits takes {:.1f} times as long\n", name,
                   stepTime(testing::caseProblem(name), true) / stepTime(testing::caseProblem(name), false));
    // Half of the first class gives up, so its queue is as long as its patience.
    Problem problem = testing::matrixProblem({{1}, {1}}, {2, 1});
    problem.continuous = true;
    double unit = 0;
    for (const int queue : {10, 1000, 100000}) {
        problem.patiences[0] = testing::exponentialPatience(queue);
        const double time = stepTime(problem, false);
        unit = unit > 0 ? unit : time;
        fmt::print("a queue of {} that give up: {:.2f} times the cost of a step at 10\n", queue, time / unit);
    }
}

} // namespace hm::benchmarks
