#include "engine/analysis/losses.h"
#include "engine/experiments/yardsticks.h"
#include "engine/policies/registry.h"
#include "engine/presentation/answers/reports.h"
#include "engine/presentation/answers/sweep_table.h"
#include "engine/presentation/figures/study_figures.h"
#include "engine/requests/analyse.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"

#include <numbers>

using namespace hm;
using namespace hm::testing;

namespace {

Model leakyModel(const std::string& classes, const std::string& hyperedges, const std::string& arrivals) {
    return readHmatch(
               format(
                   R"({{"format": "hypermatch", "version": 2, "time": "continuous", "classes": [{}], "hyperedges": [{}], "arrivals": [{}]}})",
                   classes, hyperedges, arrivals))
        .model;
}

/// One class with nowhere to go.
Problem loneClass(const std::string& properties, const std::string& size) {
    return compile(leakyModel(format(R"({{"name": "a", {}}})", properties), "",
                              format(R"({{"rate": 2, "items": {{"a": {}}}}})", size)));
}

/// Follows each step's record in exact amounts. Says where the run broke a rule; counts what was matched and lost.
std::string faultInBooks(Simulation& simulation, int& matchings, int& losses) {
    const Problem& problem = simulation.network().problem;
    Vector buffer = problem.initial;
    while (!simulation.finished()) {
        const StepRecord record = simulation.stepRecorded();
        for (const auto& [v, amount] : record.arrived) buffer[v] += amount;
        for (const auto& [e, times] : record.matchings)
            for (const auto& [v, weight] : problem.columns[e]) buffer[v] -= weight * times;
        for (const auto& [v, amount] : record.lost) buffer[v] -= amount;
        matchings += count(record.matchings);
        losses += count(record.lost);
        for (int v = 0; v < problem.classes(); ++v) {
            if (buffer[v] < 0) return "it matched an item that had gone";
            if (buffer[v] != simulation.queue(v)) return "the buffer is not what the record says";
            if (buffer[v] > problem.capacities[v].value_or(buffer[v])) return "a queue is over its capacity";
        }
    }
    const RunResult result = simulation.result();
    const Vector used = combine(problem.columns, {result.matchings.begin(), result.matchings.end()}, problem.classes());
    for (int v = 0; v < problem.classes(); ++v) {
        if (problem.initial[v] + result.arrived[v] - used[v] - result.lost[v] != result.finalQueue[v])
            return "items are not conserved";
        if (!problem.leaky(v) && result.lost[v] > 0) return "a patient class lost items";
    }
    return {};
}

} // namespace

class LossesTest : public QObject {
    Q_OBJECT

private slots:
    void aTrialTriesPricesAndTheUsersOwnPolicy() {
        const Analysis analysis = analyseWithTrial(caseProblem("pitfalls/bench-hours"),
                                                   {.last = Analysis::Stage::Trial}, {}, {.policy = "random-edge"});
        const Trial trial = analysis.trial.value_or(Trial());
        QCOMPARE(nameOf(trial.result), std::string("settles"));
        QCOMPARE(trial.tried.front(), std::string("random-edge"));
        QCOMPARE(trial.tried.back(), std::string("prices"));
    }

    void itemsAreConservedUnderEveryPolicy_data() {
        QTest::addColumn<bool>("unused");
        for (const PolicyInfo& info : policies()) QTest::newRow(info.name.c_str()) << true;
    }
    void itemsAreConservedUnderEveryPolicy() {
        Random random = randomStream(17, 0);
        const PolicyInfo& info = policyNamed(QTest::currentDataTag());
        int matchings = 0;
        int losses = 0;
        for (int trial = 0; trial < 150; ++trial) {
            Problem problem = randomProblem(random, {.mostClasses = info.tabulates ? 3 : 5});
            addLosses(problem, random, info.tabulates);
            RunSettings settings{
                .policy = info.name, .options = quickOptions(info.name), .steps = 200, .waits = trial % 2 == 0};
            if (info.tabulates) settings.options["states"] = "1000";
            if (trial % 3 == 0) settings.review = Rational(1, 4);
            std::optional<Simulation> simulation;
            if (!refusalOf([&] { simulation.emplace(problem, settings); }).empty() || !simulation) continue;
            QCOMPARE(format("{} {}", trial, faultInBooks(*simulation, matchings, losses)), format("{} ", trial));
        }
        QVERIFY2(matchings > 2000 && losses > 2000, format("{} and {}", matchings, losses).c_str());
    }

    void everyPolicyRunsTheKnownModelsOnTheSameArrivals() {
        for (const char* name : {"taxi-stand", "kitting", "quantum-switch", "taxi-deadline"}) {
            const Problem problem = caseProblem(std::string("known/") + name);
            const auto arrived = runToEnd(withOutlets(problem), {.policy = "longest", .steps = 20000}).arrived;
            for (const PolicyInfo& info : policies()) {
                if (info.tabulates && std::string_view(name) == "taxi-deadline") continue; // its patience is fixed
                const RunResult result =
                    runToEnd(problem, {.policy = info.name, .options = quickOptions(info.name), .steps = 20000});
                QCOMPARE(result.arrived, arrived);
                QVERIFY2(result.meanTotalQueue.mean < 12 && totalOf(result.matchingRates) > 0.4,
                         format("{} on {}: {} {}", info.name, name, result.meanTotalQueue.mean,
                                totalOf(result.matchingRates))
                             .c_str());
            }
        }
    }

    void stablePoliciesStayBoundedOnLinesThatLose() {
        for (const char* name :
             {"candy", "bicycles", "two-stages", "recycling", "lines/yields", "lines/kanban", "tablets"}) {
            Problem problem = caseProblem(name);
            problem.continuous = true;
            for (int v = 0; v < problem.classes(); ++v)
                if (problem.fed(v)) problem.capacities[v] = 60;
            problem.patiences[0] = exponentialPatience(200);
            for (const PolicyInfo& info : policies()) {
                if (!stableAtAnySize(info)) continue;
                const RunResult result =
                    runToEnd(problem, {.policy = info.name, .options = quickOptions(info.name), .steps = 40000});
                QVERIFY2(result.stopped.empty() && result.meanTotalQueue.mean < 250 &&
                             totalOf(result.lost) < 0.3 * totalOf(result.arrived),
                         format("{} on {}: {} {}", info.name, name, result.meanTotalQueue.mean,
                                totalOf(result.lost) / totalOf(result.arrived))
                             .c_str());
            }
        }
    }

    void aShelfKeepsNoPartOfAWholeItem() {
        QCOMPARE(runToEnd(loneClass(R"("capacity": 2.5)", "1"), {.steps = 9}).finalQueue[0], 2.0);
        QCOMPARE(runToEnd(loneClass(R"("capacity": 2.5)", "0.7"), {.steps = 9}).finalQueue[0], 2.5);
    }

    void knownRates() {
        // Barrer's formula for an M/M/1 queue with a deadline, and two birth-and-death chains.
        const RunSettings settings{.policy = "fcfm", .steps = 1500000};
        VERIFY_NEAR(runToEnd(caseProblem("known/taxi-deadline"), settings).lossRates[0], 0.2 / (std::numbers::e - 0.8),
                    0.003);
        VERIFY_NEAR(runToEnd(caseProblem("known/kitting"), settings).matchingRates[0], 5.0 / 6, 0.005);
        VERIFY_NEAR(totalOf(runToEnd(caseProblem("known/quantum-switch"), settings).matchingRates), 10.0 / 9, 0.005);
    }

    /// With nowhere to go the queue is M/G/∞: its mean is the rate times the mean patience. It is empty with the chance
    /// exp(−rate·E[the longest patience of a batch]), which shows whether the items draw one each.
    void theItemsOfABatchDrawTheirOwnPatience_data() {
        QTest::addColumn<QString>("size");
        QTest::addColumn<double>("longest");
        QTest::newRow("three items") << "3" << (1 + 1 / 2.0 + 1 / 3.0) / 4;
        QTest::newRow("a divisible amount") << "2.5" << 1 / 4.0;
    }
    void theItemsOfABatchDrawTheirOwnPatience() {
        QFETCH(const QString, size);
        QFETCH(const double, longest);
        const RunResult result = runToEnd(
            loneClass(R"("patience": {"law": "exponential", "mean": 0.25})", size.toStdString()), {.steps = 200000});
        VERIFY_NEAR(result.meanQueue[0].mean, size.toDouble() / 2, 0.02);
        VERIFY_NEAR(result.distributions[0][0].share, std::exp(-2 * longest), 0.006);
    }

    void aHugeBatchGivesUpInFewEvents() {
        Simulation simulation(loneClass(R"("patience": {"law": "uniform", "min": 0, "max": 2})", "1e9"),
                              {.steps = 3000});
        simulation.finish();
        VERIFY_NEAR(simulation.result().meanQueue[0].mean, 2e9, 1.5e8);
        QVERIFY(simulation.memory() < 4000000);
    }

    void longPatiencesTakeNoMemoryOnceTheirItemsAreMatched() {
        Problem problem = caseProblem("triangle");
        problem.continuous = true;
        std::ranges::fill(problem.patiences, exponentialPatience(1e9));
        Simulation simulation(problem, {.policy = "fcfm"});
        simulation.advance(200000);
        QVERIFY(simulation.memory() < 100000);
    }

    /// A full shelf loses the newest a, so the one that is left is older than b.
    void fcfmKnowsWhichItemWasLost() {
        const Problem problem = compile(
            leakyModel(R"({"name": "a", "capacity": 1}, {"name": "b"}, {"name": "c"}, {"name": "idle"})",
                       R"({"name": "bc", "weights": {"b": 1, "c": 1}}, {"name": "ac", "weights": {"a": 1, "c": 1}})",
                       R"({"rate": 1, "items": {"idle": 1}})"));
        Simulation simulation(problem, {.policy = "fcfm"});
        simulation.advance(1);
        for (const int v : {0, 1, 0}) simulation.inject(v, 1);
        QCOMPARE(simulation.inject(2, 1).matchings.at(0).edge, 1);
    }

    /// Patiences of 1 or 9 leave gaps in the middle of a queue. The oldest left must still be taken first.
    void fcfmTakesTheOldestThatHasNotGivenUp() {
        const std::string patience = R"("patience": {"law": "table", "values": [1, 9], "weights": [1, 1]})";
        const Problem problem = compile(leakyModel(
            format(R"({{"name": "a", {0}}}, {{"name": "b", {0}}}, {{"name": "c", "capacity": 0}})", patience),
            R"({"name": "ac", "weights": {"a": 1, "c": 1}}, {"name": "bc", "weights": {"b": 1, "c": 1}})",
            R"({"rate": 3, "items": {"a": 1}}, {"rate": 1, "items": {"b": 1}}, {"rate": 2, "items": {"c": 1}})"));
        // Together a and b are one queue served in order of arrival, so they fare alike.
        const RunResult result = runToEnd(problem, {.policy = "fcfm", .steps = 1000000});
        VERIFY_NEAR(result.lossRates[0] / 3, result.lossRates[1], 0.01);
        VERIFY_NEAR(result.meanWait[0], result.meanWait[1], 0.05);
    }

    void whatLossesChange_data() {
        QTest::addColumn<QString>("answer");
        QTest::addColumn<QString>("least");
        QTest::newRow("taxi-stand") << "bounded" << "1/4";
        QTest::newRow("kitting") << "bounded" << "0";
        QTest::newRow("quantum-switch") << "bounded" << "0";
    }
    void whatLossesChange() {
        QFETCH(const QString, answer);
        QFETCH(const QString, least);
        const Losses losses =
            judgeLosses(caseProblem(std::string("known/") + QTest::currentDataTag())).value_or(Losses());
        QCOMPARE(nameOf(losses.answer), answer.toStdString());
        QCOMPARE(losses.leastRate.value_or(-1).get_str(), least.toStdString());
    }

    void noMoreIsClaimedThanIsProved() {
        QVERIFY(!judgeLosses(caseProblem("triangle")));
        const auto answerAt = [](const Rational& rate) {
            Problem problem = matrixProblem({{1}, {1}, {1}}, {rate, 2, 2});
            problem.capacities[1] = problem.capacities[2] = 0; // so b and c never meet
            return judgeLosses(problem).value_or(Losses{WithLosses::Bounded});
        };
        QCOMPARE(answerAt(1).answer, WithLosses::Undecided);
        QCOMPARE(answerAt(2).answer, WithLosses::Grows);
        QVERIFY(answerAt(3).answer == WithLosses::Grows && !answerAt(3).leastRate);
    }

    void policiesWithTheSameResultsShareAMark() {
        // With one hyperedge, every greedy policy does the same.
        const Model model = leakyModel(R"({"name": "a", "capacity": 3}, {"name": "c", "capacity": 2})",
                                       R"({"name": "ac", "weights": {"a": 1, "c": 1}})",
                                       R"({"rate": 2, "items": {"a": 1}}, {"rate": 1, "items": {"c": 1}})");
        const Experiment experiment{{.steps = 2000}, {"longest", "fcfm"}};
        const Figure figure = studyFigure(studied(compile(model), experiment));
        QCOMPARE(count(figure.series), 1);
        for (const char* policy : {"longest", "fcfm"}) QVERIFY(figure.series[0].name.find(policy) != std::string::npos);
    }

    /// `priority` spends a on b, and loses the c that only a could have served. That keeps its queues short.
    void aComparisonDoesNotCrownAPolicyForLosingItems() {
        Model model = leakyModel(
            R"({"name": "a"}, {"name": "c", "capacity": 0})",
            R"({"name": "drop", "weights": {"a": 3}, "priority": 1}, {"name": "ac", "weights": {"a": 1, "c": 1}})",
            R"({"rate": 2, "items": {"a": 1}}, {"rate": 1, "items": {"c": 1}})");
        const Experiment experiment{{.steps = 50000}, {"priority", "maxweight", "virtual-queue"}};
        auto performances = comparePolicies(compile(model), experiment);
        QVERIFY(std::ranges::is_sorted(
            performances, {}, [](const Performance& performance) { return performance.total("loss_rate").mean; }));
        QVERIFY(toText({comparisonSection(performances, false)}).find("lost: c") != std::string::npos);
        QCOMPARE(studyFigure(studied(compile(model), experiment)).xLabel, std::string("loss rate"));
        QVERIFY(!cheapOptimum(compile(model), experiment.run));
        model.classes[1].penalty = Number{"30"};
        performances = comparePolicies(compile(model), {{.steps = 50000}, {"priority", "optimal"}});
        QCOMPARE(performances[0].policy, std::string("optimal"));
        QVERIFY(performances[0].total("mean_total_queue").mean > performances[1].total("mean_total_queue").mean);
        VERIFY_NEAR(performances[1].total("total_cost").mean,
                    performances[1].total("mean_total_queue").mean + 30 * performances[1].total("loss_rate").mean,
                    1e-9);
    }

    void shardsWithLossesMerge() {
        const Model model = caseModel("known/taxi-stand");
        const Experiment experiment{{.steps = 500}, {"longest"}, 2};
        const auto table = [&](int shard, int shards) {
            const Sweep sweep{{{"taxi", {Rational(1, 2), 1}, 3}}, shard, shards};
            return sweepTable(swept(model, sweep, experiment));
        };
        QCOMPARE(mergeSweeps({{"2", table(2, 2)}, {"1", table(1, 2)}}), table(1, 1));
        QVERIFY(table(1, 1).find(",loss_rates.passenger,") != std::string::npos);
    }

    /// The taxis are an M/M/1 queue, whose waits are exponential with mean 4.
    void waitsHaveTheirKnownLaw() {
        const RunResult result =
            runToEnd(caseProblem("known/taxi-rank"), {.policy = "longest", .steps = 2000000, .waits = true});
        for (const double share : waitQuantiles)
            VERIFY_NEAR(result.waits[0].quantile(share).value_or(0) / (-4 * std::log1p(-share)), 1.0, 0.04);
        VERIFY_NEAR(result.waits[0].servedWithin(4).value_or(0), 1 - std::exp(-1), 0.01);
        VERIFY_NEAR(result.waits[1].servedWithin(0).value_or(0), 0.8, 0.01); // the rest find no taxi, and are lost
    }

    void waitsAgreeWithLittlesLawAndChangeNoRun_data() {
        QTest::addColumn<bool>("unused");
        for (const char* name : {"triangle longest", "triangle fcfm", "bicycles maxweight", "tickets planner",
                                 "tablets virtual-queue", "recycling projection", "lines/yields maxweight",
                                 "lines/kanban randomised", "known/quantum-switch longest", "known/taxi-deadline fcfm"})
            QTest::newRow(name) << true;
    }
    void waitsAgreeWithLittlesLawAndChangeNoRun() {
        const Strings words = split(QTest::currentDataTag(), ' ');
        RunSettings settings{.policy = words[1], .steps = 100000, .warmUp = 1000};
        const RunResult without = runToEnd(caseProblem(words[0]), settings);
        settings.waits = true;
        const RunResult result = runToEnd(caseProblem(words[0]), settings);
        QCOMPARE(result.matchings, without.matchings);
        QVERIFY(without.waits.empty());
        for (int v = 0; v < count(result.meanWait); ++v)
            VERIFY_NEAR(result.waits[v].mean, result.meanWait[v], 0.01 * result.meanWait[v] + 1e-9);
    }

    /// c comes at 9 and is served at 8, so the one that is matched at time t came at 8t/9.
    void waitsInAGrowingQueueTakeBoundedMemory() {
        const Problem problem = matrixProblem({{1, 0}, {0, 1}, {1, 1}}, {4, 4, 9});
        Simulation simulation(problem, {.policy = "longest", .waits = true});
        simulation.advance(1700000);
        VERIFY_NEAR(simulation.result().waits[2].quantile(0.9).value_or(0), 0.9 * 100000 / 9, 300.0);
        QVERIFY(simulation.memory() < 400000);
    }
};

const Suite<LossesTest> lossesSuite("losses_test");
#include "losses_test.moc"
