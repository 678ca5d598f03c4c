#include "engine/analysis/analysis.h"
#include "engine/analysis/parts_explosion.h"
#include "engine/exact/interior_solver.h"
#include "engine/exact/linear_program.h"
#include "engine/model/generators.h"
#include "tests/support/models.h"
#include "tests/support/production_lines.h"

using namespace hm;
using namespace hm::testing;

namespace {

/// Its rates use the hyperedges very unevenly, so that some classes have little room.
Problem unevenProblem(Random& random, int classes, int edges) {
    const Problem even = compile(
        generate("Random", {classes, edges, 2 + below(random, 3), 1 + below(random, 3), 1 + below(random, 999)}));
    Vector use;
    while (count(use) < even.edges()) use.emplace_back(below(random, 12) == 0 ? 40 : 1 + below(random, 3));
    return problemFrom(even.classNames, even.edgeNames, even.columns, combine(even.columns, use, classes));
}

} // namespace

/// The short cuts that large models take, each against the plain linear program that it stands for.
class BottlenecksTest : public QObject {
    Q_OBJECT

private slots:
    /// On a triangle each rate must lie between the difference and the sum of the other two.
    void theBottleneckIsSaidPlainly_data() {
        QTest::addColumn<QList<int>>("rates");
        QTest::addColumn<QString>("text");
        QTest::newRow("too many") << QList{3, 4, 5}
                                  << "Bottleneck: c arrives at 5 and must stay below 7, so it has 40 % to spare. Next "
                                     "come b (50 %) and a (67 %).";
        QTest::newRow("room to double") << QList{1, 1, 1} << "";
        QTest::newRow("a hair") << QList{1000, 1000, 1999}
                                << "Bottleneck: c arrives at 1999 and must stay below 2000, so it has 0.05 % to spare. "
                                   "Next come a (0.1 %) and b (0.1 %).";
        QTest::newRow("overloaded") << QList{1, 1, 3} << "";
    }
    void theBottleneckIsSaidPlainly() {
        QFETCH(const QList<int>, rates);
        QFETCH(const QString, text);
        const Problem problem = matrixProblem({{1, 1, 0}, {1, 0, 1}, {0, 1, 1}}, {rates[0], rates[1], rates[2]});
        const Analysis analysis = analyse(problem, {.last = Analysis::Stage::Ranges});
        QVERIFY(analysis.bottlenecks);
        QCOMPARE(
            replaced(bottleneckText(problem, analysis.bottlenecks.value_or(std::vector<Bottleneck>())), "\u00a0", " "),
            text.toStdString());
    }

    void noClassHasLessRoomThanItsBound() {
        Random random = randomStream(3, 0);
        int useful = 0;
        for (int trial = 0; trial < 150; ++trial) {
            const Problem problem = trial % 2 == 0 ? compile(randomLine(random)) : randomProblem(random, {8, 14});
            const Verdict verdict = decide(problem);
            if (!verdict.stabilisable()) continue;
            const std::vector<double> bounds = leastRooms(problem, verdict.matchingRates);
            for (int v = 0; v < problem.classes(); ++v) {
                if (!problem.fed(v)) continue;
                const double room = toDouble(roomIn(rateRange(problem, v).value_or(Interval()), problem.rates[v]));
                QVERIFY2(std::min(bounds[v], 1.0) <= room, matrixText(problem).c_str());
                useful += bounds[v] > room / 4 ? 1 : 0;
            }
        }
        QVERIFY(useful > 100);
    }

    void theBottlenecksComeEarlyAndDoNotChange() {
        Random random = randomStream(4, 0);
        for (int trial = 0; trial < 6; ++trial) {
            const Problem problem = trial == 0 ? compile(factoryOf(30)) : unevenProblem(random, 70, 210);
            std::optional<Analysis> early;
            const auto note = [&](const Analysis& soFar) {
                if (soFar.bottlenecks && !early) early = soFar;
            };
            analyse(problem, {.last = Analysis::Stage::Ranges, .onStage = note, .classesInView = [] {
                                  return std::vector<int>();
                              }});
            std::vector<std::optional<Interval>> ranges;
            while (count(ranges) < problem.classes()) ranges.push_back(rateRange(problem, count(ranges)));
            const Analysis first = early.value_or(Analysis());
            QVERIFY(first.verdict.stabilisable() && std::ranges::count(first.rangeKnown, false) > 0);
            QVERIFY(std::ranges::equal(first.bottlenecks.value_or(std::vector<Bottleneck>()),
                                       bottlenecksOf(problem, ranges, {1, 2}), {}, &Bottleneck::item,
                                       &Bottleneck::item));
            QVERIFY(analyse(problem, {.last = Analysis::Stage::Ranges}).rateRanges == ranges);
        }
    }

    void anInteriorSolutionIsAProof() {
        Random random = randomStream(5, 0);
        int proved = 0;
        int impossible = 0;
        for (int trial = 0; trial < 12; ++trial) {
            const Problem problem = unevenProblem(random, 30, 120);
            const InteriorSolver solver(problem.columns, problem.rates);
            const int v = below(random, problem.classes());
            const Interval range = rateRange(problem, v).value_or(Interval());
            const Rational hair = fraction(1, powerOfTen(25));
            for (const Rational& rate : Vector{0, range.low / 2, problem.rates[v], range.high.value_or(0) + hair}) {
                Vector rates = problem.rates;
                rates[v] = rate;
                const bool possible = maximise(LinearProgram::equations(problem.columns, rates)).optimal();
                const bool found = solver.findsSolution(rates);
                QVERIFY(possible || !found);
                proved += found ? 1 : 0;
                impossible += possible ? 0 : 1;
            }
        }
        QVERIFY(proved >= 12 && impossible >= 12);
    }

    /// Doubles cannot tell these from balanced rates, but every matching takes as much from one side as the other.
    void anImbalanceOfAHairIsNotProvedSolvable() {
        const Problem square = matrixProblem({{1, 1, 0, 0}, {0, 0, 1, 1}, {1, 0, 1, 0}, {0, 1, 0, 1}}, {2, 2, 2, 2});
        QVERIFY(
            !InteriorSolver(square.columns, square.rates).findsSolution({2, 2, 2, 2 + fraction(1, powerOfTen(25))}));
    }

    void aPlainBillOfMaterialsExplodesIntoItsHilbertBasis() {
        SKIP_WITHOUT_NORMALIZ();
        for (const Problem& problem : {caseProblem("bicycles"), compile(factoryOf(4))}) {
            const MatchingTypes basis = findHilbertTypes(problem).value_or(MatchingTypes());
            QVERIFY(!basis.empty());
            QVERIFY(std::ranges::is_permutation(explodedTypes(problem).value_or(MatchingTypes()), basis, {},
                                                &MatchingType::counts, &MatchingType::counts));
        }
        QVERIFY(!explodedTypes(caseProblem("lines/returned-cards")));
    }
};

const Suite<BottlenecksTest> bottlenecksSuite("bottlenecks_test");
#include "bottlenecks_test.moc"
