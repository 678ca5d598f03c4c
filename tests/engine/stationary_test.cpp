#include "engine/experiments/yardsticks.h"
#include "engine/formats/tables/rules.h"
#include "engine/model/edits.h"
#include "engine/policies/registry.h"
#include "engine/presentation/answers/reports.h"
#include "engine/presentation/figures/exact_figures.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

Stationary::Answer solved(const Problem& problem, const PolicyChoice& policy, const Options& options = {}) {
    const Stationary found = solve(problem, {.policy = policy, .options = options});
    if (!found.answer) throw std::runtime_error(found.note);
    return *found.answer;
}

Problem graphOf(int classes, const std::function<bool(int, int)>& joined, const Vector& rates) {
    Strings names;
    Strings edges;
    Columns columns;
    for (int v = 0; v < classes; ++v) {
        names.push_back(letterName(v));
        for (int u = 0; u < v; ++u)
            if (joined(u, v)) {
                edges.push_back(names[u] + names[v]);
                columns.push_back({{u, 1}, {v, 1}});
            }
    }
    return problemFrom(names, edges, columns, rates);
}

/// Says where a long run is further from the answer than chance allows. A run that will not settle disagrees.
std::string disagreement(const Problem& problem, RunSettings settings, const Stationary::Answer& answer) {
    RunResult run = runToEnd(problem, settings);
    for (int tries = 0; tries < 3 && !run.settling.settled(); ++tries) {
        settings.lengthen(4);
        run = runToEnd(problem, settings);
    }
    if (!run.settling.settled()) return format("a run of {} steps did not settle", run.steps);
    const auto allowed = [](const Estimate& estimate) {
        return 3 * estimate.margin.value_or(0) + 0.004 * estimate.mean + 1e-3;
    };
    if (std::abs(run.meanCost.mean - answer.meanCost) > allowed(run.meanCost) + answer.error)
        return format("cost {} against {}", run.meanCost.mean, answer.meanCost);
    const auto far = [&](double measured, double exact) {
        return std::abs(measured - exact) > 0.01 * toDouble(sum(problem.rates)) + 0.03 * exact;
    };
    for (int e = 0; e < problem.edges(); ++e)
        if (far(run.matchingRates[e], answer.matchingRates[e]))
            return format("rate {} against {}", run.matchingRates[e], answer.matchingRates[e]);
    for (int v = 0; v < problem.classes(); ++v) {
        if (far(run.lossRates[v], answer.lossRates[v]))
            return format("losses {} against {}", run.lossRates[v], answer.lossRates[v]);
        const auto empty = [](const std::vector<Bar>& bars) { return bars[0].from == 0 ? bars[0].share : 0; };
        if (std::abs(empty(run.distributions[v]) - empty(answer.distributions[v])) > 0.03)
            return "the share of time empty";
    }
    return {};
}

} // namespace

class StationaryTest : public QObject {
    Q_OBJECT

private slots:
    void knownAnswers_data() {
        QTest::addColumn<double>("cost");
        QTest::addColumn<double>("tolerance");
        // By the product form, in fractions.
        QTest::newRow("triangle fcfm") << 2.3 << 1e-12;
        QTest::newRow("known/braess-before fcfm") << 1013.0 / 252 << 1e-12;
        QTest::newRow("known/braess-after fcfm") << 22843.0 / 5628 << 1e-12;
        // Birth-and-death chains.
        for (const char* policy : {"longest", "priority", "random-edge", "random-item"})
            QTest::addRow("triangle %s", policy) << 2.3 << 1e-7;
        QTest::newRow("lines/heavy-triangle longest") << triangleAt(Rational(99, 50)).second << 1e-5;
        QTest::newRow("known/taxi-stand longest") << 2.048 + 1.048 << 1e-7;
        QTest::newRow("known/kitting longest") << (2 + 1 + 1 + 2 + 3) / 6.0 << 1e-9;
        // A closed form at the threshold 5, and plain value iteration on a large simplex.
        QTest::newRow("known/n-graph optimal") << 3 + 33 * std::pow(2.0 / 3, 6) << 1e-6;
        QTest::newRow("markets/light-line optimal") << 3.290625 << 1e-5;
        // M/M/1 with batches of 100 at load 0.9: ρ·(E[X²]/E[X] + 1) / (2·(1 − ρ)).
        QTest::newRow("markets/large-batches optimal") << 0.9 * 101 / 0.2 << 1e-5;
        QTest::newRow("triangle optimal") << 2.193 << 3e-4;
        QTest::newRow("known/busy-triangle optimal") << 3.82 << 1e-3;
        QTest::newRow("known/three-kits optimal") << 3.955 << 1e-3;
    }
    void knownAnswers() {
        QFETCH(const double, cost);
        QFETCH(const double, tolerance);
        const Strings words = split(QTest::currentDataTag(), ' ');
        const Stationary::Answer answer = solved(caseProblem(words[0]), words[1]);
        VERIFY_NEAR(answer.meanCost, cost, tolerance * cost);
        QVERIFY(answer.error <= 1e-4 * cost);
    }

    /// On a complete graph one class waits at a time, and class v as a birth-and-death chain of ratio μ[v]/(Σμ − μ[v]).
    void theProductFormOfACompleteGraph() {
        Vector rates;
        for (int v = 0; v < 40; ++v) rates.emplace_back(1 + v * v);
        const auto answer = solved(graphOf(40, [](int, int) { return true; }, rates), "fcfm");
        double weight = 1;
        for (const Rational& rate : rates) weight += toDouble(rate / (sum(rates) - 2 * rate));
        const double ratio = toDouble(rates[39] / (sum(rates) - rates[39]));
        VERIFY_NEAR(answer.meanQueue[39], ratio / std::pow(1 - ratio, 2) / weight, 1e-12);
        VERIFY_NEAR(answer.distributions[39][2].share, ratio * ratio / weight, 1e-12);
        VERIFY_NEAR(answer.distributions[40][0].share, 1 / weight, 1e-12);
    }

    void theProductFormAgreesWithRunsOnTwentyOneClasses() {
        const Problem ring = graphOf(21, [](int u, int v) { return v - u <= 2 || v - u >= 19; }, Vector(21, 1));
        const auto answer = solved(ring, "fcfm");
        QCOMPARE(disagreement(ring, {.policy = "fcfm", .steps = 2000000}, answer), std::string());
        VERIFY_NEAR(2 * totalOf(answer.matchingRates), 21.0, 1e-9);
        double mean = 0;
        for (const Bar& bar : answer.distributions.back()) mean += bar.from * bar.share;
        VERIFY_NEAR(mean, answer.meanTotalQueue(), 1e-5);
    }

    void solvingAndSimulatingAgreeAndNoPolicyBeatsTheOptimum() {
        Random random = randomStream(16, 0);
        std::map<std::string, int> answers;
        for (int trial = 0; answers["optimal"] < 30 && trial < 2000; ++trial) {
            Problem problem = randomProblem(random, {.mostClasses = 3, .mostEdges = 4});
            for (Rational& cost : problem.costs) cost = 1 + below(random, 3);
            if (trial % 3 == 0) addLosses(problem, random, true);
            if (std::ranges::count_if(problem.rates, [](const Rational& rate) { return rate > 0; }) < 2) continue;
            const auto optimum = solveIfCheap(problem, {.policy = "optimal"}).answer;
            if (!optimum || optimum->relativeError > 1e-3) continue;
            for (const PolicyInfo& info : policies()) {
                if (info.name == "match-run") continue; // too slow for runs this long: see objective_test
                const RunSettings settings{
                    .policy = info.name, .options = quickOptions(info.name), .steps = 150000, .warmUp = 2000};
                const std::string place = format("trial {}, {} on {}: ", trial, info.name, matrixText(problem));
                const Stationary found = solveIfCheap(problem, settings);
                if (const auto* answer = found.exact()) {
                    ++answers[info.name];
                    QCOMPARE(place + disagreement(problem, settings, *answer), place);
                    QVERIFY2(answer->totalCost() + answer->error + optimum->error + 1e-9 >= optimum->totalCost(),
                             place.c_str());
                } else if (RunResult run;
                           refusalOf([&] { run = runToEnd(problem, settings); }).empty() && run.settling.settled()) {
                    QVERIFY2(run.meanCost.mean + run.lossCost + 3 * run.meanCost.margin.value_or(0) >=
                                 0.98 * optimum->totalCost(),
                             place.c_str());
                }
            }
        }
        for (const char* policy : {"optimal", "projection", "longest", "priority", "random-edge", "random-item"})
            QVERIFY2(answers[policy] >= 15, policy);
    }

    void optionsLawsAndLoopsAreSolvedAsTheyRun_data() {
        QTest::addColumn<bool>("unused");
        for (const char* name :
             {"rewards longest filter=3", "rewards random-edge filter=2", "diamond priority threshold=2",
              "tickets projection", "tickets optimal", "lines/kanban projection", "lines/kanban optimal",
              "recycling optimal", "bipartite-paired optimal"})
            QTest::newRow(name) << true;
    }
    void optionsLawsAndLoopsAreSolvedAsTheyRun() {
        const Strings words = split(QTest::currentDataTag(), ' ');
        RunSettings settings{.policy = words[1], .steps = 600000};
        if (words.size() > 2) settings.options[split(words[2], '=')[0]] = split(words[2], '=')[1];
        const Problem problem = caseProblem(words[0]);
        QCOMPARE(disagreement(problem, settings, solved(problem, settings.policy, settings.options)), std::string());
    }

    void aLongInitialBufferChangesNothing() {
        Problem problem = caseProblem("triangle");
        problem.initial[2] = 5000;
        VERIFY_NEAR(solved(problem, "longest").meanCost, 2.3, 1e-6);
        VERIFY_NEAR(solved(problem, "optimal").meanCost, 2.193, 1e-3);
    }

    void whereThereIsNoAnswerThereIsAReason_data() {
        QTest::addColumn<QString>("reason");
        QTest::newRow("candy longest") << "unstable";
        QTest::newRow("candy optimal") << "too large";
        QTest::newRow("triangle-overloaded longest") << "overloaded";
        QTest::newRow("triangle-critical optimal") << "critical";
        QTest::newRow("triangle maxweight") << "remembers more";
        QTest::newRow("two-stages fcfm") << "plain graph";
        QTest::newRow("tablets longest") << "not countable";
        QTest::newRow("irrational longest") << "not countable";
        QTest::newRow("known/taxi-deadline longest") << "not exponential";
    }
    void whereThereIsNoAnswerThereIsAReason() {
        QFETCH(const QString, reason);
        const Strings words = split(QTest::currentDataTag(), ' ');
        const Stationary found = solve(caseProblem(words[0]), {.policy = words[1]}, Budget::cheap());
        QVERIFY2(!found.answer && found.note.find(reason.toStdString()) != std::string::npos, found.note.c_str());
    }

    void theErrorCoversTheTruthWhenTheBudgetIsShort() {
        const auto [problem, truth] = triangleAt(Rational(19, 10));
        int answered = 0;
        for (const int states : {100, 200, 400, 800, 1600})
            if (const auto answer = solve(problem, {.policy = "longest"}, {.states = states}).answer) {
                ++answered;
                QVERIFY(std::abs(answer->meanCost - truth) <= answer->error);
            }
        QVERIFY(answered > 0 && answered < 5);
    }

    void moreStatesNeverLoseAnAnswer() {
        Random random = randomStream(23, 0);
        for (int trial = 0; trial < 12; ++trial) {
            const int raw = 2 + below(random, 2);
            Model model;
            addRules(model, format("-> raw @ 1\n-> order @ {}/{}\n{} raw -> part\npart + order ->\nraw ->",
                                   3 + below(random, 4), 10 * raw, raw));
            model.classes[1].cost = Number::of(2 + below(random, 30));
            model.classes[2].cost = Number::of(fraction(1 + below(random, 20), 10));
            std::optional<Stationary::Answer> before;
            for (const auto& [states, precision] : {std::pair{256, 1e-3}, {1024, 1e-5}, {8192, 1e-5}, {8192, 1e-9}}) {
                const Stationary found =
                    solve(compile(model), {.policy = "optimal"}, {.states = states, .precision = precision});
                QVERIFY2(found.answer || (!before && states < 8192), format("trial {}: {}", trial, found.note).c_str());
                if (before && found.answer)
                    VERIFY_NEAR(found.answer->totalCost(), before->totalCost(), before->error + found.answer->error);
                before = found.answer;
            }
        }
    }

    void theErrorCoversAQueueThatTakesVeryLongToSettle() { // M/M/1, whose mean is ρ/(1 − ρ)
        Problem queue = matrixProblem({{1}, {1}}, {fraction(9999, 10000), 1});
        queue.capacities[1] = 0;
        const Stationary::Answer answer = solved(queue, "longest");
        QVERIFY(answer.error < 1);
        VERIFY_NEAR(answer.meanTotalQueue(), 9999.0, answer.error);
    }

    void aStablePolicyOnALargeModelIsNotCalledUnstable() {
        const Problem cycle = graphOf(201, [](int u, int v) { return v - u == 1 || v - u == 200; }, Vector(201, 1));
        for (const char* policy : {"longest", "random-item"}) {
            const std::string note = solve(cycle, {.policy = policy}, {.states = 1000}).note;
            QVERIFY2(note.find("too large") != std::string::npos && note.find("unstable") == std::string::npos,
                     note.c_str());
        }
    }

    void manyQueuesAreRefusedEarlyButAFewLongOnesAreSolved() {
        // Items that only wait out their patience. Each queue has a Poisson law, whose mean is its rate.
        const auto waiting = [](const Vector& rates) {
            Problem problem = problemFrom(Strings(rates.size()), {}, {}, rates);
            problem.continuous = true;
            std::ranges::fill(problem.patiences, exponentialPatience(1));
            return solve(problem, {.policy = "longest"}, {.precision = 0.01});
        };
        const Stationary many = waiting(Vector(20, Rational(1, 2)));
        QVERIFY2(!many.answer && many.states < 10000, format("{} states", many.states).c_str());
        const Stationary few = waiting(Vector(3, 20));
        VERIFY_NEAR(few.answer.value_or(Stationary::Answer()).meanTotalQueue(), 60.0, 0.6);
    }

    void theOptimumSaysWhatItIgnores() {
        const auto warningsOn = [](const Problem& problem) {
            std::string said;
            for (const Warning& warning : solve(problem, {.policy = "optimal"}).warnings) said += warning.text;
            return said;
        };
        Problem problem = caseProblem("markets/reserve");
        std::ranges::fill(problem.rewards, 0);
        QVERIFY(warningsOn(problem).find("no penalty") != std::string::npos);
        std::ranges::fill(problem.penalties, 1);
        QCOMPARE(warningsOn(problem), std::string());
    }

    void solvingCanBeCancelled() {
        std::stop_source stop;
        const Budget budget{.progress = [&](int states, double) {
            if (states > 500) stop.request_stop();
        }};
        QVERIFY_THROWS_EXCEPTION(Cancelled,
                                 solve(caseProblem("candy"), {.policy = "optimal"}, budget, stop.get_token()));
    }

    void outsideItsTableTheOptimalPolicyIsStable() {
        for (const char* name : {"triangle", "two-stages", "lines/kanban"}) {
            const Problem problem = caseProblem(name);
            Simulation simulation(problem, {.policy = "optimal"});
            simulation.inject(0, 3000);
            simulation.advance(400000);
            QVERIFY2(totalOf(simulation.result().finalQueue) < 60, name);
        }
    }

    /// The closed form for the N graph keeps five pairs of d1 and s2 back.
    void theMapShowsTheThreshold() {
        const PolicyMap map = mapPolicies(caseProblem("known/n-graph"), {.policy = "longest"}, 0, 3, Budget::cheap());
        QCOMPARE(count(map.cells), 13 * 13);
        for (const auto& [queues, matched] : map.cells) {
            QCOMPARE(std::ranges::count(matched[0], 2) > 0, std::min(queues.x, queues.y) > 5);
            if (queues.x == queues.y) QCOMPARE(matched[1].empty(), queues.x == 0);
        }
        QCOMPARE(policyMapFigure(caseModel("known/n-graph"), map).panels, Strings({"optimal", "longest"}));
        Problem kit = matrixProblem({{1}, {2}, {1}}, {1, 2, 1});
        kit.capacities = {4, 4, 4};
        const PolicyMap ofKits = mapPolicies(kit, {.policy = "longest"}, 0, 1, Budget::cheap());
        QCOMPARE(ofKits.others, std::string("c at 1"));
        for (const auto& [queues, matched] : ofKits.cells) QCOMPARE(matched[1].empty(), queues.x < 1 || queues.y < 2);
        VERIFY_REFUSED(mapPolicies(caseProblem("tablets"), {}, 0, 1, Budget::cheap()), "not countable");
    }

    /// On the N graph the optimum holds more than a greedy policy, and costs less.
    void policiesAreRankedByCostAndSetAgainstTheOptimum() {
        const Problem problem = caseProblem("known/n-graph");
        const Experiment experiment{{.steps = 200000}, {"projection", "optimal"}};
        const auto performances = comparePolicies(problem, experiment);
        QCOMPARE(performances[0].policy, std::string("optimal"));
        QVERIFY(performances[1].total("excess").mean < 0 && performances[1].total("excess_score").mean > 0);
        const auto optimum = cheapOptimum(problem, experiment.run);
        VERIFY_NEAR(aboveOptimum(performances[0], optimum).value_or(Estimate{1}).mean, 0.0, 0.03);
        QVERIFY(
            toText({comparisonSection(performances, false, optimum)}).find("No policy has a total cost under 5.897") !=
            std::string::npos);
    }

    void aSweepHasExactCurves() {
        Model model = caseModel("triangle");
        for (Source& source : model.sources) source.rate = {"1"};
        const auto curves = exactCurves(model, {{{"c", {1, 3}}}}, {{}, {"maxweight", "longest"}});
        QCOMPARE(curves.size(), 2U);
        QCOMPARE(curves[0].answers.size(), 24U); // those short of the boundary, at 2
        for (const auto& [rate, answer] : curves[0].answers)
            VERIFY_NEAR(answer.total("mean_cost").mean / triangleAt(Rational(rate)).second, 1.0, 1e-3);
        for (const auto& [rate, answer] : curves[1].answers)
            QVERIFY(answer.total("mean_cost").mean <= triangleAt(Rational(rate)).second * 1.001);
    }
};

const Suite<StationaryTest> stationarySuite("stationary_test");
#include "stationary_test.moc"
