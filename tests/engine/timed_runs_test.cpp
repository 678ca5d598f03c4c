#include "engine/presentation/answers/reports.h"
#include "engine/presentation/figures/study_figures.h"
#include "engine/requests/live_run.h"
#include "engine/requests/recommend.h"
#include "engine/requests/solve.h"
#include "engine/results/replications.h"
#include "engine/simulation/trend.h"
#include "tests/support/models.h"
#include "tests/support/workshops.h"

using namespace hm;
using namespace hm::testing;

namespace {

Model inContinuousTime(const std::string& members) {
    return modelOf(R"("time": "continuous", )" + members, 4);
}

double measured(const Problem& problem, const RunSettings& settings, const std::string& key) {
    return performanceOf(problem, runToEnd(problem, settings)).measure(key).value_or(Estimate{-1}).mean;
}

Problem withRule(const char* name, int edge, const char* when) {
    Model model = caseModel(name);
    model.hyperedges[edge].when = Number::typed(when);
    return compile(model);
}

/// Keeps books from the records of a run's steps. Empty if they agree with the run after each.
std::string faultInAccounts(Simulation& run) {
    const Problem& problem = run.network().problem;
    std::vector<double> stock;
    std::ranges::transform(problem.initial, std::back_inserter(stock), toDouble);
    std::vector<double> open(problem.edges());
    const auto add = [&](const SparseVector& amounts, double times) {
        for (const auto& [v, amount] : amounts) stock[v] += toDouble(amount) * times;
    };
    while (!run.finished()) {
        const StepRecord step = run.stepRecorded();
        for (const auto& [v, amount] : step.arrived) stock[v] += amount;
        for (const auto& [v, amount] : step.lost) stock[v] -= amount;
        for (const auto& [e, times] : step.matchings) {
            add(problem.process(e) ? problem.process(e)->needs() : problem.columns[e], -times);
            if (problem.process(e)) open[e] += times;
        }
        for (const auto& [e, ending, times] : step.ended) {
            add(added(problem.process(e)->endings[ending].makes, problem.process(e)->holds), times);
            open[e] -= times;
        }
        for (int v = 0; v < problem.classes(); ++v)
            if (stock[v] != run.queue(v))
                return format("{} is {}, and not {}", problem.classNames[v], run.queue(v), stock[v]);
    }
    const RunResult result = run.result();
    return result.inProgress.empty() || result.inProgress == open ? result.stopped : "the numbers in progress differ";
}

} // namespace

/// Runs and solutions of models with durations, holds and outcomes.
class TimedRunsTest : public QObject {
    Q_OBJECT

private slots:
    void closedForm_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("policy");
        QTest::addColumn<QString>("key");
        QTest::addColumn<double>("value");
        QTest::newRow("Erlang C") << "three-benches" << "longest" << "mean_queue.job" << 2.588764;
        QTest::newRow("planner leaves no bench idle") << "three-benches" << "planner" << "mean_total_queue" << 2.588764;
        QTest::newRow("nor does it where two jobs share one")
            << "urgent-first" << "planner" << "mean_total_queue" << 1.1 * 0.4 / 0.2;
        QTest::newRow("utilisation") << "urgent-first" << "random-item" << "utilisation.bench" << 0.8;
        QTest::newRow("work in progress costs") << "three-benches" << "fcfm" << "mean_cost" << 4.988764;
        QTest::newRow("Pollaczek and Khinchine") << "fixed-time" << "virtual-queue" << "mean_queue.job" << 1.6;
        QTest::newRow("Erlang B") << "no-waiting-room" << "longest" << "served_share.job" << 1 - 0.1100543;
        QTest::newRow("Jackson") << "rework" << "planner" << "mean_queue.cut part" << 2.25;
        QTest::newRow("an outcome's reward") << "rework" << "fcfm" << "reward_rate" << 10.0;
        QTest::newRow("Little") << "rework" << "longest" << "mean_in_progress.cut" << 0.625;
        QTest::newRow("Cobham, urgent") << "urgent-first" << "priority" << "mean_queue.urgent" << 12.0 / 35;
        QTest::newRow("Cobham, routine") << "urgent-first" << "priority" << "mean_queue.routine" << 10.0 / 7;
        QTest::newRow("D/M/1") << "regular-arrivals" << "longest" << "mean_queue.job" << 1.354185;
        QTest::newRow("a deadline is kept") << "keeps-its-age" << "custom" << "mean_in_progress.check" << 1.2;
    }
    void closedForm() {
        QFETCH(const QString, name);
        QFETCH(const QString, policy);
        QFETCH(const QString, key);
        QFETCH(const double, value);
        const double found = measured(caseProblem("timed/" + name.toStdString()),
                                      {.policy = policy.toStdString(), .steps = 4000000}, key.toStdString());
        VERIFY_NEAR(found, value, 0.03 * value);
    }

    /// E2/M/1 at the load 1/2: σ = (1/(2 − σ))², so σ = (3 − √5)/2, and the mean queue is ρσ/(1 − σ).
    void gapsAreScaledToTheRate() {
        Model model = caseModel("timed/regular-arrivals");
        model.sources[0].rate = {"0.5"};
        model.sources[0].gaps = {.law = "gamma", .arguments = {{"10"}, {"50"}}};
        const double root = (3 - std::sqrt(5)) / 2;
        const double found = measured(compile(model), {.policy = "longest", .steps = 2000000}, "mean_queue.job");
        VERIFY_NEAR(found, 0.5 * root / (1 - root), 0.01);
    }

    void aGapKeepsWhatIsLeftOfItWhenTheRateChanges() {
        Model model = inContinuousTime(
            R"("classes": [{"name": "lorry"}], "hyperedges": [{"name": "unload", "weights": {"lorry": 1}, "duration": 1}],
            "arrivals": [{"rate": 0.25, "items": {"lorry": 1}, "gaps": "regular"}])");
        Simulation run(compile(model), {.policy = "longest"});
        while (run.time() < 5) run.advance(1);
        model.sources[0].rate = {"0.5"};
        QVERIFY(run.retune(compile(model)));
        run.advance(1);
        QCOMPARE(run.time(), 6.5);
    }

    void aMatchingEndsBeforeTheArrivalThatIsDueThen() {
        const Problem problem = compile(inContinuousTime(R"(
            "classes": [{"name": "job", "capacity": 0}, {"name": "half", "capacity": 0}, {"name": "bench", "initial": 1}],
            "hyperedges": [{"name": "second", "weights": {"half": 1}, "holds": {"bench": 1}, "duration": 0.2, "priority": 1},
                           {"name": "first", "weights": {"job": 1, "half": -1}, "holds": {"bench": 1}, "duration": 0.1}],
            "arrivals": [{"rate": "1/0.3", "items": {"job": 1}, "gaps": "regular"}])"));
        QCOMPARE(totalOf(runToEnd(problem, {.policy = "priority", .steps = 1000000}).lost), 0.0);
    }

    void anItemThatIsGivenBackIsAsOldAsItWas() {
        const RunResult run =
            runToEnd(caseProblem("timed/keeps-its-age"), {.policy = "custom", .steps = 2000, .waits = true});
        VERIFY_NEAR(run.waits[0].mean, 1.2, 1e-9);
        QCOMPARE(run.servedShare[0], 0.0);
    }

    /// The first class's item is the older, so it has the bench again after each failure, until it passes.
    void fcfmPutsAnItemThatIsGivenBackFirst() {
        const Problem problem = compile(inContinuousTime(R"(
            "classes": [{"name": "old", "initial": 1}, {"name": "new"}, {"name": "bench", "initial": 1}],
            "hyperedges": [{"name": "serve", "weights": {"new": 1}, "holds": {"bench": 1}, "duration": 1},
                           {"name": "try", "weights": {"old": 1}, "holds": {"bench": 1}, "duration": 1, "outcomes": [{"chance": 1, "makes": {"old": 1}}]}],
            "arrivals": [{"rate": 5, "items": {"new": 1}}])"));
        QCOMPARE(runToEnd(problem, {.policy = "fcfm", .steps = 500}).matchings[0], 0.0);
    }

    void aHugeBatchHasItsOutcomesDrawnTogether() {
        Problem problem = caseProblem("timed/coin-toss");
        problem.initial[0] = 1000000000;
        const RunResult run = runToEnd(problem, {.policy = "longest", .steps = 1});
        VERIFY_NEAR(run.matchings[1], 5e8, 1e5);
    }

    /// The newsvendor's cost, for a demand in the lead time that is Poisson with the mean 12.
    void aFormulaCountsWhatIsComing() {
        const Problem problem = withRule("timed/reorder-point", 1, "part + coming(part) - order < 17");
        VERIFY_NEAR(measured(problem, {.policy = "custom", .steps = 2000000}, "total_cost"), 6.45065, 0.1);
    }
    void aFormulaCountsWhatIsRunning() {
        const Problem problem = withRule("timed/three-benches", 0, "running(serve) < 1");
        VERIFY_NEAR(measured(problem, {.policy = "custom", .steps = 20000}, "mean_in_progress.serve"), 1, 0.01);
    }
    void aFormulaReadsTheClock() {
        const Problem problem = withRule("timed/reorder-point", 1, "clock(0.7) = 0 and coming(part) < 5");
        const RunResult run = runToEnd(problem, {.policy = "custom", .steps = 700, .review = Rational(1, 10)});
        QCOMPARE(run.matchings[1], 5.0 * 20); // each order is out for 3, so they go at 0.7, 4.2, 7.7 … 67.2
    }
    void aRuleThatWouldBuyForEverIsNamed() {
        const std::string why =
            runToEnd(withRule("timed/reorder-point", 1, "part < 17"), {.policy = "custom", .steps = 10}).stopped;
        QVERIFY2(why.find(inQuotes("buy")) != std::string::npos, why.c_str());
        QVERIFY2(why.find("coming") != std::string::npos, why.c_str());
    }

    void yourOwnPolicySeesWhatIsInProgress() {
        const PolicyChoice baseStock = ownPolicy("base stock", [](BufferView& buffer) {
            while (buffer.possible(0)) buffer.match(0);
            while (buffer.queue(0) + buffer.coming(0) - buffer.queue(1) < 17) buffer.match(1);
            ensure(buffer.running(1) == buffer.coming(0), "each purchase brings one");
        });
        VERIFY_NEAR(measured(caseProblem("timed/reorder-point"), {.policy = baseStock, .steps = 500000}, "total_cost"),
                    6.45065, 0.2);
    }

    void aPolicyThatCannotFollowSaysWhy() {
        VERIFY_REFUSED(Simulation(caseProblem("timed/rework"), {.policy = "maxweight"}), "cut holds saw");
        VERIFY_REFUSED(Simulation(caseProblem("timed/coin-toss"), {.policy = "projection"}), "split has outcomes");
        VERIFY_REFUSED(Simulation(caseProblem("timed/rework"), {.policy = "longest", .options = {{"filter", "4"}}}),
                       "option filter");
    }

    void aDelayThatMakesNothingLeavesThePapersPoliciesAsTheyWere() {
        Model model = caseModel("triangle");
        model.continuous = true;
        const RunSettings settings{.policy = "maxweight", .time = 2000};
        const RunResult instant = runToEnd(compile(model), settings);
        model.hyperedges[0].duration = NumberOrLaw{.fixed = {"3"}};
        const RunResult delayed = runToEnd(compile(model), settings);
        QCOMPARE(delayed.matchings, instant.matchings);
        VERIFY_NEAR(delayed.meanInProgress[0], 3 * delayed.matchingRates[0], 0.01);
    }

    void everyPolicyConservesItems() {
        Random random = randomStream(1, 0);
        for (int trial = 0; trial < 60; ++trial) {
            Problem problem = compile(randomWorkshop(random));
            if (trial % 2 == 0) problem.patiences.back() = exponentialPatience(2);
            if (trial % 3 == 0) problem.capacities.back() = 2;
            for (const PolicyInfo& info : policies()) {
                if (!info.followsProcesses || info.tabulates) continue;
                RunSettings settings{.policy = info.name, .steps = 300, .waits = trial % 5 == 0};
                if (trial % 4 == 1) settings.review = Rational(1, 2);
                Simulation run(problem, settings);
                QCOMPARE(format("{} {} {}", trial, info.name, faultInAccounts(run)),
                         format("{} {} ", trial, info.name));
            }
        }
    }

    void timeToSpareIsNotEnoughForPriority() {
        Simulation run(caseProblem("timed/crossing-routes"), {.policy = "priority", .steps = 1000000});
        run.finish();
        QVERIFY(run.result().meanTotalQueue.mean > 1000);
    }

    /// The benchmark called workshops runs many more, for longer.
    void theStablePoliciesKeepUpAtNinetyPercent() {
        for (int seed = 1000; seed < 1030; ++seed) {
            Random random = randomStream(seed, 0);
            const Facts facts(compile(workshopAtLoad(random, Rational(9, 10))));
            for (const char* policy : {"virtual-queue", "planner"}) {
                Simulation run(facts, {.policy = policy});
                run.advance(100000);
                QVERIFY2(runAndFindGrowth(run, 200000, {}).empty(), format("{} on model {}", policy, seed).c_str());
            }
        }
    }

    void steppingSaysWhatEndedAndHow() {
        Simulation run(caseProblem("timed/rework"), {.policy = "longest"});
        std::string all;
        while (run.steps() < 100) all += describeStep(run.network().problem, run.stepRecorded()) + "\n";
        QVERIFY2(all.find("blank arrived. Started cut") != std::string::npos, all.c_str());
        QVERIFY2(all.find("Ended test (rework). Started") != std::string::npos, all.c_str());
    }

    void aRunCanBeRewound() {
        Playback playback(caseProblem("timed/workshop"), {.policy = "planner"}, {});
        playback.advance(500);
        const RunResult before = playback.frame().result();
        playback.step();
        QVERIFY(playback.stepBack());
        QCOMPARE(playback.frame().result().inProgress, before.inProgress);
        QCOMPARE(playback.frame().result().time, before.time);
    }

    void aStudyGivesUtilisationItsInterval() {
        const Performance found = comparePolicies(
            caseProblem("timed/fixed-time"), {.run = {.steps = 100000}, .policies = {"fcfm"}, .replications = 8})[0];
        const Estimate busy = found.measure("utilisation.bench").value_or(Estimate());
        VERIFY_NEAR(busy.mean, 0.8, 2 * busy.margin.value_or(0));
        QVERIFY(!found.measure("utilisation.job"));
    }

    void aSweepOfUnitsShowsTheMeasuresOfWork() {
        const StudyResult result = swept(caseModel("timed/three-benches"), {{{"bench", {3, 6}, 2}}},
                                         {.run = {.steps = 100000}, .policies = {"fcfm"}, .replications = 2});
        VERIFY_NEAR(studyFigure(result, StudyView{"utilisation.bench"}).series.at(0).y.at(1), 0.4, 0.02);
        VERIFY_NEAR(studyFigure(result, StudyView{"mean_in_progress"}).series.at(0).y.at(1), 2.4, 0.1);
        QVERIFY(!studyReport(result, StudyView{"utilisation"}).empty());
    }

    /// These are from plain value iteration on a fixed box of states.
    void optimum_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<double>("value");
        for (const auto& [name, value] : {std::pair{"criss-cross", -2.9166},
                                          {"shared-part", -17.134},
                                          {"cross-match", 2.3736},
                                          {"fleet-value", 33.987},
                                          {"overtaking", -5.358}})
            QTest::newRow(name) << name << value;
    }
    void optimum() {
        QFETCH(const QString, name);
        QFETCH(const double, value);
        const Problem problem = caseProblem("timed/" + name.toStdString());
        const RunSettings settings{.policy = "optimal", .steps = 1000000, .brief = {.objective = Objective::Value}};
        VERIFY_NEAR(solve(problem, settings).answer.value_or(Stationary::Answer()).value(), value,
                    0.003 * std::abs(value));
        VERIFY_NEAR(measured(problem, settings, "value_rate"), value, 0.04 * std::abs(value));
    }

    void aGreedyPolicyIsSolvedExactly() {
        const auto answer =
            solve(caseProblem("timed/rework"), {.policy = "longest"}).answer.value_or(Stationary::Answer());
        VERIFY_NEAR(answer.meanQueue.at(1), 2.25, 1e-4);
        VERIFY_NEAR(answer.meanInProgress.at(0), 0.625, 1e-5);
    }

    void aMatchingThatIsTriedUntilItWorksIsSolved() {
        const Problem problem = compile(inContinuousTime(R"("classes": [{"name": "job"}],
            "hyperedges": [{"name": "try", "weights": {"job": 1}, "outcomes": [{"chance": 0.75, "makes": {"job": 1}}]}],
            "arrivals": [{"rate": 1, "items": {"job": 1}}])"));
        VERIFY_NEAR(solve(problem, {.policy = "longest"}).answer.value_or(Stationary::Answer()).matchingRates.at(0), 4,
                    1e-9);
    }

    /// Of two machines, 0, 1 and 2 are broken in the ratio 2 : 2 : 1.
    void aModelWithNoArrivalsRunsAndIsSolved() {
        const Problem problem = compile(inContinuousTime(R"(
            "classes": [{"name": "working", "initial": 2}, {"name": "broken"}, {"name": "fitter", "initial": 1}],
            "hyperedges": [{"name": "run", "weights": {"working": 1, "broken": -1}, "duration": {"law": "exponential", "mean": 2}},
                           {"name": "mend", "weights": {"broken": 1, "working": -1}, "holds": {"fitter": 1}, "duration": {"law": "exponential", "mean": 1}}])"));
        const RunSettings settings{.policy = defaultPolicy(problem), .steps = 400000};
        VERIFY_NEAR(measured(problem, settings, "utilisation.fitter"), 0.6, 0.01);
        VERIFY_NEAR(solve(problem, settings).answer.value_or(Stationary::Answer()).meanInProgress.at(1), 0.6, 1e-6);
    }

    void solvingRefusesTimesWithAMemory() {
        QVERIFY(solve(caseProblem("timed/fixed-time"), {.policy = "longest"}).note.find("duration of serve") !=
                std::string::npos);
        QVERIFY(solve(caseProblem("timed/regular-arrivals"), {.policy = "optimal"}).note.find("gaps") !=
                std::string::npos);
    }

    void theRecommendedPolicyComesNearTheOptimum() {
        const Recommendation best = recommend(caseProblem("timed/fleet-value"), {.policy = "planner"}, {}, {}, 0.3);
        VERIFY_NEAR(best.performances[0].total("value_rate").mean, 33.987, 0.5);
    }
};

const Suite<TimedRunsTest> timedRunsSuite("timed_runs_test");
#include "timed_runs_test.moc"
