#include "engine/presentation/answers/advice.h"
#include "engine/requests/recommend.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

class RecommendTest : public QObject {
    Q_OBJECT

private slots:
    void itFindsTheReserveAndSaysHowMuchThatGains() {
        const Problem problem = caseProblem("markets/reserve");
        int early = 0;
        const Recommendation best =
            recommend(problem, {.policy = "longest"}, {},
                      [&](const std::string&, const Recommendation* found) { early += found ? 1 : 0; });
        QVERIFY(early > 0 && best.objective == Objective::Value);
        double most = 0;
        for (int kept = 0; kept < 20; ++kept) most = std::max(most, valueOfKeeping(kept));
        VERIFY_NEAR(best.gain.mean, most - valueOfKeeping(0), 2 * best.gain.margin.value_or(0));
        QCOMPARE(best.bound, 10.0); // every driver on a long trip
        const std::string advice = adviceText(problem, best);
        QVERIFY2(advice.find("more than under the present policy, longest") != std::string::npos &&
                     advice.find(format("the optimum, {}", rounded(most))) != std::string::npos,
                 advice.c_str());

        RunSettings adopted = settingsOf(best.adoptedIn({}, problem), problem);
        adopted.steps = 400000;
        const RunResult run = runToEnd(problem, adopted);
        VERIFY_NEAR(run.reward / run.time - run.meanCost.mean, most, 0.1);
        QCOMPARE(recommend(problem, {.policy = "longest"}).performances[0].totals, best.performances[0].totals);
    }

    void aPolicyThatIsUnstableIsNotRecommended() {
        const Problem problem = caseProblem("candy");
        const Recommendation best = recommend(problem, {.policy = "longest"});
        QVERIFY2(policyNamed(best.policy).guarantee != Guarantee::None, best.policy.c_str());
        QVERIFY(best.performances[0].settling.settled());
        QVERIFY(adviceText(problem, best).find("the queues kept growing") != std::string::npos);
    }

    void itSaysWhenItsFiguresMeanLittle() {
        const Recommendation best = recommend(caseProblem("triangle-overloaded"), {});
        QVERIFY(best.diagnostics.at(0).message().find("grows under every policy") != std::string::npos);
        VERIFY_REFUSED(recommend(matrixProblem({{1}}, {0}), {}), "nothing arrives");
    }

    void noPolicyWithABetterFigureIsPassedOver_data() {
        QTest::addColumn<double>("effort");
        QTest::newRow("markets/pump-line") << 0.05;
        QTest::newRow("markets/desk-shop") << 0.1;
        QTest::newRow("markets/blood-bank") << 0.05;
    }
    void noPolicyWithABetterFigureIsPassedOver() {
        QFETCH(const double, effort);
        double worstGap = 0;
        const auto look = [&](const std::string&, const Recommendation* best) {
            for (const Performance& other : best ? best->performances : std::vector<Performance>())
                if (!other.settling.growing || policyNamed(split(other.policy, ',')[0]).guarantee != Guarantee::None)
                    worstGap = std::max(worstGap, -other.total("excess_score").mean / other.total("total_cost").mean);
        };
        const Recommendation last = recommend(caseProblem(QTest::currentDataTag()), {}, {}, look, effort);
        look({}, &last);
        QVERIFY2(worstGap <= 0.02, shortest(worstGap).c_str());
    }

    void stockThatRunsOutIsNoPartOfTheLongRun() {
        Model model =
            modelOf(R"("classes": [{"name": "stock", "initial": 500, "cost": 0}, {"name": "order", "capacity": 0}],
            "hyperedges": [{"name": "sell", "weights": {"stock": 1, "order": 1}, "reward": 9}],
            "arrivals": [{"rate": 1, "items": {"order": 1}}])");
        VERIFY_REFUSED(recommend(compile(model), {}), "once the initial stock of stock has gone");
        model.hyperedges.push_back({model.newId(), "refer", {{model.classes[1].id, {"1"}}}, Number{"1"}});
        VERIFY_NEAR(recommend(compile(model), {}, {}, {}, 0.1).performances[0].total("value_rate").mean, 1, 1e-9);
    }

    void whenItIsStoppedItKeepsTheBestSoFar() {
        std::stop_source source;
        std::string named;
        const auto stopAtTheFirst = [&](const std::string&, const Recommendation* found) {
            if (found && source.request_stop()) named = found->policy;
        };
        const Recommendation best = recommend(caseProblem("candy"), {}, source.get_token(), stopAtTheFirst);
        QCOMPARE(best.policy, named);
        QVERIFY(!best.finished);
    }

    void itCanBeCancelled() {
        std::stop_source source;
        const auto stopSoon = [&](const std::string&, const Recommendation*) { source.request_stop(); };
        QVERIFY_THROWS_EXCEPTION(Cancelled, recommend(caseProblem("candy"), {}, source.get_token(), stopSoon));
    }

    void theMenuListsEveryPolicyOnceWithTheRecommendedFirst() {
        Strings listed;
        for (const PolicyGroup& group : policyGroups({"fcfm"}))
            std::ranges::copy(group.policies, std::back_inserter(listed));
        QCOMPARE(join(Strings(listed.begin(), listed.begin() + 2), " "), std::string("fcfm maxweight"));
        for (const PolicyInfo& info : policies()) QCOMPARE(std::ranges::count(listed, info.name), 1);
    }
};

const Suite<RecommendTest> recommendSuite("recommend_test");
#include "recommend_test.moc"
