#include "engine/policies/registry.h"
#include "engine/presentation/answers/sweep_table.h"
#include "engine/results/statistics.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

class ExperimentsTest : public QObject {
    Q_OBJECT

private slots:
    void intervalsUseStudentsT() {
        const Estimate estimate = estimateMean({1, 2, 3, 4, 5});
        QCOMPARE(estimate.mean, 3.0);
        VERIFY_NEAR(estimate.margin.value_or(0), 2.776445 * std::sqrt(0.5), 1e-5);
    }

    void aComparisonRanksThePoliciesOnAnyNumberOfThreads() {
        Experiment experiment{
            {.options = {{"tau", "0.1"}}, .steps = 30000}, {"longest", "randomised", "projection"}, 4, 1};
        const auto alone = comparePolicies(caseProblem("candy"), experiment);
        experiment.threads = 5;
        QVERIFY(comparePolicies(caseProblem("candy"), experiment) == alone);
        QCOMPARE(alone.front().policy, std::string("projection"));
        QCOMPARE(alone.back().policy, std::string("longest"));
        VERIFY_REFUSED(comparePolicies(caseProblem("triangle-critical"), experiment), "randomised cannot run");
    }

    void anOptionGoesOnlyWhereItMeansTheSame() {
        Experiment experiment{{.policy = "randomised", .options = {{"epsilon", "0.9"}, {"beta", "2"}}},
                              {"epsilon-filter", "randomised", "longest", "virtual-queue"}};
        const auto given = [&](const char* policy, const char* option) {
            return policyNamed(policy).evaluate(settingsFor(experiment, policy).options, {}).number(option);
        };
        QCOMPARE(given("randomised", "epsilon"), 0.9);
        QCOMPARE(given("epsilon-filter", "epsilon"), 0.01);
        QCOMPARE(count(optionsWithheld(experiment)), 1);
        experiment.run.options["epsilon-filter.epsilon"] = "0.2";
        experiment.run.options["longest.beta"] = "5";
        QCOMPARE(given("epsilon-filter", "epsilon"), 0.2);
        QCOMPARE(given("longest", "beta"), 5.0);
        QCOMPARE(given("virtual-queue", "beta"), 2.0);
        QVERIFY(optionsWithheld(experiment).empty());
        experiment.run.options["fcfm.usable"] = "true";
        VERIFY_REFUSED(given("longest", "beta"), "not being run");
    }

    void anOptionFollowsASweptParameter() {
        Model model = caseModel("rewards");
        model.parameters.push_back({.id = model.newId(), .name = "k", .value = {"1"}});
        const auto rowsFor = [&](const char* beta) {
            return swept(model, {{{"k", {1, 100}, 2}}},
                         {{.options = {{"beta", beta}}, .steps = 2000}, {"virtual-queue"}, 1})
                .rows;
        };
        const auto rows = rowsFor("k");
        QVERIFY(rows[0].performance == rowsFor("1")[0].performance &&
                rows[1].performance == rowsFor("100")[1].performance);
        QVERIFY(rows[1].performance != rowsFor("1")[1].performance);
    }

    void shardsMergeIntoTheWholeSweep() {
        const Model model = caseModel("triangle");
        Experiment experiment{{.steps = 3000}, {"longest", "randomised"}, 2};
        const auto table = [&](int shard, int shards) {
            const Sweep sweep{{{"c", {5, 8}, 4}}, shard, shards};
            return NamedText{format("part {}", shard), sweepTable(swept(model, sweep, experiment))};
        };
        const std::string whole = table(1, 1).text;
        QCOMPARE(mergeSweeps({table(3, 3), table(1, 3), table(2, 3)}), whole);
        QCOMPARE(mergeSweeps({table(5, 5), table(4, 5), table(3, 5), table(1, 5), table(2, 5)}), whole);
        QVERIFY(whole.find("3,rate of c,7,critical,,randomised,,,") != std::string::npos);
        VERIFY_REFUSED(mergeSweeps({table(1, 3), table(2, 3)}), "missing");
        VERIFY_REFUSED(mergeSweeps({table(1, 2), table(1, 2)}), "another shard");
        const NamedText first = table(1, 2);
        experiment.run.seed = 2;
        VERIFY_REFUSED(mergeSweeps({first, table(2, 2)}), "part 2: it comes from another sweep");
    }

    void cancellingKeepsTheFinishedPoints() {
        const Model model = caseModel("triangle");
        const Experiment experiment{{.steps = 200000}, {"longest"}, 1};
        const std::stop_source stop;
        const auto stopSoon = [&](double, const StudyResult& soFar) {
            if (soFar.rows.size() >= 2) stop.request_stop();
        };
        const auto rows = swept(model, {{{"c", {2, 6}, 10001}}}, experiment, stop.get_token(), stopSoon).rows;
        QVERIFY(rows.size() >= 2 && rows.size() < 10001);
        const Rational first = rows[0].values[0];
        QVERIFY(rows[0].performance == swept(model, {{{"c", {first, first}, 1}}}, experiment).rows[0].performance);
    }
};

const Suite<ExperimentsTest> experimentsSuite("experiments_test");
#include "experiments_test.moc"
