#include "engine/requests/solve.h"
#include "engine/requests/study.h"
#include "engine/results/regret.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

Problem withRewards(Problem problem, const Vector& rewards) {
    problem.rewards = rewards;
    return problem;
}

/// The greatest reward of whole matchings within these queues, by trying every set.
Rational bestSet(const Problem& problem, Vector queues, int first = 0) {
    if (first == problem.edges()) return 0;
    Rational best = bestSet(problem, queues, first + 1);
    if (problem.columns[first].empty()) return best;
    for (const auto& [v, weight] : problem.columns[first]) queues[v] -= weight;
    if (std::ranges::min(queues) < 0) return best;
    return std::max<Rational>(best, problem.rewards[first] + bestSet(problem, queues, first));
}

} // namespace

/// Value as an objective, the policies that seek reward, and their regrets.
class ObjectiveTest : public QObject {
    Q_OBJECT

private slots:
    void theBestValueIsThatOfTheBestReserve() {
        const Problem problem = caseProblem("markets/reserve");
        double best = 0;
        for (int kept = 0; kept < 20; ++kept) best = std::max(best, valueOfKeeping(kept));
        const auto valueFor = [&](std::optional<Objective> objective) {
            return solve(problem, {.policy = "optimal", .brief = {objective}})
                .answer.value_or(Stationary::Answer())
                .value();
        };
        VERIFY_NEAR(valueFor(Objective::Value), best, 1e-3);
        VERIFY_NEAR(valueFor(std::nullopt), valueOfKeeping(0), 1e-3);
    }

    void noPolicyHasMoreValueThanTheOptimumNorThatThanTheBound() {
        Random random = randomStream(26, 0);
        int solved = 0;
        for (int trial = 0; solved < 25 && trial < 500; ++trial) {
            Problem problem =
                randomProblem(random, {.mostClasses = 3, .mostEdges = 4, .signedWeights = false, .batches = false});
            addLosses(problem, random, true);
            for (int e = 0; e < problem.edges(); ++e)
                problem.rewards[e] = problem.columns[e].empty() ? 0 : below(random, 12);
            const PolicyBrief brief{Objective::Value};
            const Stationary optimum = solveIfCheap(problem, {.policy = "optimal", .brief = brief});
            if (!optimum.exact()) continue;
            ++solved;
            const double best = optimum.exact()->value();
            const double slack = optimum.exact()->error + 1e-4 * (1 + std::abs(best));
            QVERIFY2(best <= toDouble(fluidOptimum(problem, Objective::Value).bound) + slack,
                     matrixText(problem).c_str());
            for (const char* policy : {"longest", "priority", "match-run"})
                if (const Stationary other = solveIfCheap(problem, {.policy = policy, .brief = brief}); other.exact())
                    QVERIFY2(other.exact()->value() <= best + slack + other.exact()->error,
                             (policy + matrixText(problem)).c_str());
        }
        QCOMPARE(solved, 25);
    }

    void aCycleThatEarnsWithoutLimitIsRefusedByName() {
        const Problem problem = withRewards(matrixProblem({{1, -1, 1}, {-1, 1, 0}}, {1, 0}), {1, 0, 0});
        for (const char* policy : {"optimal", "prices", "match-run"}) {
            const RunSettings settings{.policy = policy, .steps = 10, .brief = {Objective::Value}};
            VERIFY_REFUSED(runToEnd(problem, settings), "without limit");
            VERIFY_REFUSED(runToEnd(problem, settings), problem.edgeNames[1]);
        }
    }

    void theObjectiveChangesTheRanking() {
        const auto firstFor = [](Objective objective) {
            Study study(caseModel("markets/reserve"));
            study.runs.policies = {"longest", "prices"};
            study.runs.replications = 2;
            study.runs.run = {.steps = 20000, .brief = {objective}};
            return runStudy(study).performances[0];
        };
        QCOMPARE(firstFor(Objective::Value).policy, std::string("prices"));
        VERIFY_NEAR(firstFor(Objective::Cost).total("value_rate").mean, valueOfKeeping(0), 0.15);
    }

    void aMatchRunMakesTheBestSet() {
        Random random = randomStream(27, 0);
        for (int trial = 0; trial < 150; ++trial) {
            Problem problem = randomProblem(random, {.signedWeights = false, .batches = false});
            if (isZero(problem.rates)) continue;
            for (int e = 0; e < problem.edges(); ++e)
                problem.rewards[e] = problem.columns[e].empty() ? 0 : 1 + below(random, 9);
            for (Rational& amount : problem.initial) amount = below(random, 5);
            const RunResult run = runToEnd(problem, {.policy = "match-run", .steps = 1});
            Vector queues = problem.initial;
            for (int v = 0; v < problem.classes(); ++v) queues[v] += run.arrived[v];
            QVERIFY2(run.reward == toDouble(bestSet(problem, queues)), matrixText(problem).c_str());
        }
    }

    void withNoRewardsAMatchRunTakesAwayTheMost() { // the middle pair of a path of four would strand both ends
        Problem path = matrixProblem({{0, 1, 0}, {1, 1, 0}, {1, 0, 1}, {0, 0, 1}, {0, 0, 0}}, {0, 0, 0, 0, 1});
        path.initial = {1, 1, 1, 1, 0};
        QCOMPARE(runToEnd(path, {.policy = "match-run", .steps = 1}).matchings, (std::vector<double>{0, 1, 1}));
    }

    void aMatchRunFindsTheBestSetOfALargeBatch() {
        const RunResult run = runToEnd(caseProblem("pitfalls/hard-match-run"), {.policy = "match-run", .steps = 1});
        // The linear program's prices show that any other hyperedge loses 7 or more of its 12,273.9, so is used once at
        // most.
        int most = 0;
        for (const auto& [a, b, reward] : {std::array{0, 0, 0}, {8, 4, 13}, {8, 8, 19}, {6, 4, 1}})
            for (int first = 0; 9 * first + a <= 3092; ++first)
                most =
                    std::max(most, reward + 19 * first + 11 * std::min(3092 - a - 9 * first, (4797 - b - first) / 7));
        QCOMPARE(run.reward, 1.0 * most);
        QCOMPARE(run.caveat, std::string());
    }

    void optimalRunsOnlyWhereItIsOptimal() {
        Problem problem = caseProblem("markets/market-1");
        VERIFY_REFUSED(Simulation(problem, {.policy = "optimal", .review = Rational(1)}), "acts at every batch");
        problem.patiences[0] = Distribution{.mean = 2, .variance = 0};
        VERIFY_REFUSED(Simulation(problem, {.policy = "optimal"}), "is not exponential");
    }

    void aStablePolicyKeepsABalancedModelBounded() { // a + x would leave b and y, which nothing matches
        const Problem problem =
            compile(modelOf(R"("classes": [{"name": "a"}, {"name": "b"}, {"name": "x"}, {"name": "y"}],
            "hyperedges": [{"name": "ax", "weights": {"a": 1, "x": 1}}, {"name": "ay", "weights": {"a": 1, "y": 1}},
                           {"name": "bx", "weights": {"b": 1, "x": 1}}],
            "arrivals": [{"rate": 1, "items": {"a": 1, "y": 1}}, {"rate": 1, "items": {"b": 1, "x": 1}}])"));
        Problem reviewed = problem;
        reviewed.continuous = true;
        for (const char* policy : {"maxweight", "virtual-queue", "projection", "planner"})
            QCOMPARE(runToEnd(reviewed, {.policy = policy, .steps = 1000, .review = Rational(5)}).matchings[0], 0.0);
    }

    void aMatchRunPastItsBudgetSaysSoAndGoesOn() {
        RunSettings settings{.policy = "match-run", .steps = 20, .review = Rational(10)};
        QCOMPARE(runToEnd(caseProblem("markets/kidney"), settings).caveat, std::string());
        settings.options["budget"] = "1";
        const RunResult run = runToEnd(caseProblem("markets/kidney"), settings);
        QVERIFY2(run.caveat.find("passed its budget") != std::string::npos && run.reward > 0, run.caveat.c_str());
    }

    void theRegretsOfAWrongChoice() {
        // a goes with b for 1, and with c for 5. Four of a went with b, and two with c.
        const Problem problem = withRewards(matrixProblem({{1, 1, 0}, {1, 0, 1}, {0, 1, 0}}, {1, 1, 1}), {1, 5, 0});
        const RunResult run{.arrived = {7, 4, 5}, .matchings = {4, 2, 0}, .lost = {0, 0, 0}, .finalQueue = {1, 0, 3}};
        QCOMPARE(regretsOf(problem, run), (Regrets{.hindsight = 5 * 5 + 2 - 14, .rematching = 0}));
        // In a square, two opposite sides that pay 1 could have been the two that pay 3.
        const Problem square = withRewards(
            matrixProblem({{1, 0, 0, 1}, {1, 1, 0, 0}, {0, 1, 1, 0}, {0, 0, 1, 1}}, {1, 1, 1, 1}), {1, 3, 1, 3});
        const RunResult round{
            .arrived = {2, 2, 1, 1}, .matchings = {1, 0, 1, 0}, .lost = {0, 0, 0, 0}, .finalQueue = {1, 1, 0, 0}};
        QCOMPARE(regretsOf(square, round), (Regrets{.hindsight = 5, .rematching = 4}));
    }

    void rewardIsSoughtWhereItemsAreLeftOver_data() {
        QTest::addColumn<bool>("unused");
        for (const char* words :
             {"constant-regret", "constant-regret fading=0.5", "longest filter=30", "virtual-queue filter=30",
              "epsilon-filter epsilon=0.001", "epsilon-filter epsilon=0.001 base=virtual-queue"})
            QTest::newRow(words) << true;
    }
    void rewardIsSoughtWhereItemsAreLeftOver() {
        const Problem problem = caseProblem("markets/leftovers");
        const Strings words = split(QTest::currentDataTag(), ' ');
        RunSettings settings{.policy = words[0], .steps = 100000};
        for (int k = 1; k < count(words); ++k) settings.options[split(words[k], '=')[0]] = split(words[k], '=')[1];
        const RunResult run = runToEnd(problem, settings);
        const auto [hindsight, rematching] = regretsOf(problem, run);
        QVERIFY2(0 <= rematching && rematching <= hindsight && hindsight < run.reward / 100,
                 format("{} of {}", hindsight.value_or(-1), run.reward).c_str());
        // Serving the longest queue spreads the leftovers over classes that pay more.
        QVERIFY(runToEnd(problem, {.policy = "longest", .steps = 100000}).reward < run.reward);
    }
};

const Suite<ObjectiveTest> objectiveSuite("objective_test");
#include "objective_test.moc"
