#include "engine/analysis/analysis.h"
#include "engine/analysis/narrow_supports.h"
#include "engine/analysis/rounds.h"
#include "engine/base/system/helper.h"
#include "engine/formats/tables/rules.h"
#include "engine/policies/registry.h"
#include "engine/policies/type_plan.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"
#include "tests/support/production_lines.h"

#include <csignal>
#include <thread>

using namespace hm;
using namespace hm::testing;

namespace {

Strings stablePolicies() {
    Strings names;
    for (const PolicyInfo& info : policies())
        if (stableAtAnySize(info)) names.push_back(info.name);
    return names;
}

RunResult runOf(const Problem& problem, const std::string& policy, std::int64_t steps, const Options& options = {}) {
    return runToEnd(problem, {.policy = policy, .options = options, .steps = steps});
}

Problem withInitial(Problem problem, int item, const Rational& amount) {
    problem.initial[item] = amount;
    return problem;
}

} // namespace

class LinesTest : public QObject {
    Q_OBJECT

private slots:
    void theSupportsOfAnyLineCanBeRanked() {
        for (std::uint64_t seed = 0; seed < 40; ++seed) {
            Random random = randomStream(seed, 0);
            const Reduction reduction = findReduction(compile(seed == 0 ? factoryOf(5) : randomLine(random)));
            if (!reduction.complete() || !reduction.verdict.stabilisable()) continue;
            Rational narrower; // by the theorem, every support of a stabilisable model drains
            for (const auto& [support, margins] : rankSupports(reduction.reduced, reduction.verdict, {}).supports) {
                QVERIFY2(margins[0].value_or(0) > 0 && margins[0] >= narrower, qPrintable(QString::number(seed)));
                narrower = margins[0].value_or(0);
            }
        }
    }

    void generatedLinesWork() {
        int withLoops = 0;
        for (std::uint64_t seed = 0; seed < 40; ++seed) {
            Random random = randomStream(seed, 0);
            const Model line = randomLine(random, 3);
            const Strings faults = faultsOnLine(line, 2000);
            QVERIFY2(faults.empty(), format("seed {}: {}", seed, join(faults, "; ")).c_str());
            withLoops += planRounds(compile(line), decide(compile(line))) ? 1 : 0;
        }
        QVERIFY(withLoops >= 4);
    }

    void stablePoliciesHoldShortQueues_data() {
        // Each bound is a few times what one way through the line must hold, or a review's arrivals.
        QTest::addColumn<double>("most");
        QTest::newRow("yields") << 8.0;
        QTest::newRow("irrational-yield") << 4.0;
        QTest::newRow("kanban") << 12.0;
        QTest::newRow("culture") << 5.0;
        QTest::newRow("cards") << 7.0;
        QTest::newRow("bought-parts") << 100.0; // its three cards go round some twenty times in a step
        QTest::newRow("returned-cards") << 60.0;
        QTest::newRow("unused-outlet") << 20.0;
        QTest::newRow("by-product") << 700.0;
    }
    void stablePoliciesHoldShortQueues() {
        QFETCH(const double, most);
        for (const std::string& policy : stablePolicies()) {
            const RunResult result = runOf(caseProblem(format("lines/{}", QTest::currentDataTag())), policy, 20000,
                                           quickOptions(policy, "0.1"));
            QVERIFY2(result.stopped.empty() && result.meanTotalQueue.mean < most,
                     format("{}: {} {}", policy, result.meanTotalQueue.mean, result.stopped).c_str());
        }
    }

    void theSteepestCommitmentsCanStillBeAskedFor() {
        const RunSettings settings{
            .policy = "virtual-queue", .options = {{"commit", "steepest"}}, .steps = 2000, .review = Rational(1)};
        QVERIFY(runToEnd(caseProblem("lines/by-product"), settings).meanTotalQueue.mean > 7000);
    }

    void theTypesKeepHalfTheRoom() {
        for (std::uint64_t seed = 100; seed < 160; ++seed) {
            Random random = randomStream(seed, 0);
            const Problem problem = seed == 100 ? caseProblem("lines/unused-outlet") : compile(randomLine(random));
            if (!decide(problem).stabilisable()) continue;
            const auto basis = smallBasisOf(problem, {});
            const Problem reduced = reduce(problem, (basis ? *basis : planWithoutBasis(problem, {})).types);
            for (int v = 0, row = 0; v < problem.classes(); ++v) {
                if (!problem.fed(v)) continue;
                const Rational& rate = problem.rates[v];
                const Interval model = rateRange(problem, v).value_or(Interval());
                const Interval types = rateRange(reduced, row++).value_or(Interval{rate, rate});
                const auto up = [&](const Interval& range) {
                    return toDouble(std::min<Rational>(range.high.value_or(2 * rate) / rate - 1, 1));
                };
                QVERIFY2(up(types) >= up(model) / 2 - 1e-6, qPrintable(QString::number(seed)));
                QVERIFY2(toDouble(1 - types.low / rate) >= toDouble(1 - model.low / rate) / 2 - 1e-6,
                         qPrintable(QString::number(seed)));
            }
        }
    }

    void newRatesBringNewTypes() {
        const auto at = [](const char* rate) {
            return compile(modelOf(format(R"("classes": [{{"name": "a"}}, {{"name": "b"}}, {{"name": "m"}}],
                "hyperedges": [{{"name": "e", "weights": {{"a": 1, "b": 1}}}}, {{"name": "f", "weights": {{"a": 2, "b": 1}}}},
                               {{"name": "g", "weights": {{"a": 1, "b": 3, "m": -1}}}}, {{"name": "h", "weights": {{"m": 1}}}}],
                "arrivals": [{{"rate": "pi", "items": {{"a": 1}}}}, {{"rate": {}, "items": {{"b": 1}}}}])",
                                          rate)));
        };
        for (const std::string& policy : stablePolicies()) {
            Simulation simulation(at("1.6"), {.policy = policy});
            simulation.advance(1000);
            for (const char* rate : {"2", "9", "0", "5"}) {
                QVERIFY(simulation.retune(at(rate)));
                simulation.advance(rate[0] == '5' ? 100000 : 200);
            }
            QVERIFY2(simulation.queue(0) + simulation.queue(1) < 100, policy.c_str());
        }
    }

    void aLoopWithTooLittleStockIsReported() {
        const auto warnings = [](const Problem& problem) { return analyse(problem, {.last = Analysis::Stage::Stock}); };
        QVERIFY(warnings(caseProblem("lines/culture")).warnings.empty());
        QVERIFY(warnings(withInitial(caseProblem("lines/culture"), 1, 0)).shortage.find("no stock to start") !=
                std::string::npos);
        const Analysis kanban = warnings(caseProblem("lines/kanban"));
        QVERIFY(kanban.shortage.empty() && kanban.warnings.at(0).text.find("make and use") != std::string::npos);
        // small takes two cards and ship three parts, so between them they need 2 + 3 − 1.
        QCOMPARE(warnings(caseProblem("lines/cards")).warnings.size(), 1U);
        QVERIFY(warnings(withInitial(caseProblem("lines/cards"), 1, 4)).warnings.empty());
        QVERIFY(!warnings(withInitial(caseProblem("lines/cards"), 1, 2)).shortage.empty());
    }

    void aDeadlockIsBlamedOnWhatCausedIt() {
        const Problem cards = caseProblem("lines/cards");
        QVERIFY(runOf(cards, "longest", 1000).stopped.find("The initial stock was enough") != std::string::npos);
        for (const char* policy : {"longest", "maxweight", "projection"})
            QVERIFY2(runOf(withInitial(cards, 1, 2), policy, 1000).stopped.find("too little stock") !=
                         std::string::npos,
                     policy);
    }

    void stockThatCanBeMadeIsMade() {
        // No card is there at first, but the last hyperedge makes one from two raw items, and none is ever lost.
        const Problem problem = matrixProblem({{1, 0, 2}, {2, -3, -1}, {-2, 3, 0}}, {1, 0, 0});
        QVERIFY(analyse(problem).shortage.empty());
        for (const std::string& policy : stablePolicies()) {
            const RunResult result = runOf(problem, policy, 10000);
            QCOMPARE(result.matchings[2], 4.0);
            QVERIFY2(result.stopped.empty() && result.finalQueue[0] < 10, policy.c_str());
        }
    }

    void roundsNeverOverdrawTheBuffer() {
        Random random = randomStream(16, 0);
        int planned = 0;
        for (int trial = 0; trial < 1500 && planned < 40; ++trial) {
            const Problem problem = randomProblem(random, {.mostEdges = 9});
            const auto plan = planRounds(problem, decide(problem));
            if (!plan) continue;
            ++planned;
            for (const MatchingType& round : plan->rounds) {
                Vector buffer = plan->stock;
                for (const auto& [v, use] : round.net) buffer[v] += std::max<Rational>(0, use);
                for (const auto& [e, times] : round.order)
                    for (const auto& [v, weight] : problem.columns[e]) {
                        buffer[v] -= weight * times;
                        QVERIFY(buffer[v] >= 0);
                    }
            }
        }
        QVERIFY(planned >= 10);
    }

    void hardModelsAreAnalysed_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"crash-decimals", "crash-whole-weights", "endless-search"})
            QTest::newRow(name) << name;
    }
    void hardModelsAreAnalysed() {
        QFETCH(const QString, name);
        const Problem problem = caseProblem("lines/" + name.toStdString());
        const Analysis analysis = analyse(problem, {.budget = {std::chrono::milliseconds(300)}});
        QVERIFY(analysis.hasGenerators() && analysis.conditions.incidence.holds && analysis.structure.vertices);
        QCOMPARE(runOf(problem, "maxweight", 10).steps, 10);
    }

    void aLargeBasisIsNotSearchedFor_data() {
        QTest::addColumn<bool>("large");
        // To use up its b, the first rule must be matched 12, 13, 20, 20 and 1 times. Over 12 is large.
        QTest::newRow("12 a -> 11 b; 12 b ->") << false;
        QTest::newRow("13 a -> 12 b; 13 b ->") << true;
        QTest::newRow("a -> 0.95 b; b ->") << true;
        QTest::newRow("a -> 0.95 b; b ->; -> b @ 1") << true;
        QTest::newRow("a -> b; b ->; -> b @ 1") << false;
    }
    void aLargeBasisIsNotSearchedFor() {
        QFETCH(const bool, large);
        Model model;
        addRules(model, replaced(format("{}; -> a @ 1", QTest::currentDataTag()), "; ", "\n"));
        QCOMPARE(raysRuleOutASmallBasis(compile(model), {}), large);
    }

    void aHelperAnswersInTimeOrNotAtAll() {
        const auto ask = [](const char* question, int seconds) {
            return askProgram({helperProgram()}, question, std::chrono::seconds(seconds), {});
        };
        QCOMPARE(ask("rays 5 1 2 1 1", 60).value_or("none"), std::string("1 "));
        QVERIFY(!ask("rays 5 1 2 1 1", 0));
        QVERIFY(!ask("rays 0 1 2 1 1", 60)); // one ray is over this budget
    }

    void aHelperTakesNothingWithIt() {
        SKIP_WITHOUT_A_SHELL();
        const auto run = [](const char* script, const std::string& question, int milliseconds, const Stop& stop = {}) {
            return askProgram({"/bin/sh", "-c", script}, question, std::chrono::milliseconds(milliseconds), stop);
        };
        const std::string large(1 << 20, 'x');
        QVERIFY(run("head -c 1048577 | tac", large, 60000) == large);
        QVERIFY(!run("kill -FPE $$", large, 60000));
        QVERIFY(!run("exec sleep 3600", large, 20));
        // It is asked for a matrix of 10¹⁰ numbers, which is past its limit on memory.
        QVERIFY(!askProgram({helperProgram()}, "hilbert 1 1 10000000000", std::chrono::seconds(60), {}));
        const std::stop_source stop;
        const std::jthread canceller([source = stop]() mutable { source.request_stop(); });
        QVERIFY_THROWS_EXCEPTION(Cancelled, run("exec sleep 3600", "", 3600000, stop.get_token()));
    }
};

const Suite<LinesTest> linesSuite("lines_test");
#include "lines_test.moc"
