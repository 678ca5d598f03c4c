#include "engine/formats/formats.h"
#include "engine/requests/live_run.h"
#include "engine/requests/prices.h"
#include "engine/requests/solve.h"
#include "tests/support/models.h"

#include <atomic>

using namespace hm;
using namespace hm::testing;

namespace {

RunSettings pricesFor(Objective objective, std::int64_t steps, const std::string& effort = "1") {
    return {.policy = "prices", .options = {{"effort", effort}}, .steps = steps, .brief = {objective}};
}

double costOf(const RunResult& run) {
    return run.meanCost.mean + run.lossCost;
}

/// Counts the reports of progress, of which there are none unless prices are being learnt.
PolicyBrief counting(std::atomic<int>& reports, std::string saved = {}) {
    return {Objective::Value, std::move(saved),
            std::make_shared<const std::function<void(double)>>([&reports](double) { ++reports; })};
}

} // namespace

class PricesTest : public QObject {
    Q_OBJECT

private slots:
    void theyComeNearTheOptimum_data() {
        QTest::addColumn<double>("share");
        for (const char* name : {"reserve", "market-1", "market-2"}) QTest::newRow(name) << 0.04;
        QTest::newRow("small-line") << 0.1;
    }
    void theyComeNearTheOptimum() {
        QFETCH(const double, share);
        const Problem problem = caseProblem(format("markets/{}", QTest::currentDataTag()));
        const auto valueOf = [&](const char* policy) {
            return solve(problem, {.policy = policy, .brief = {Objective::Value}}, {.precision = 1e-3})
                .answer.value_or(Stationary::Answer())
                .value();
        };
        const double best = valueOf("optimal");
        QVERIFY(std::abs(best) > 1);
        VERIFY_NEAR(valueOf("prices"), best, share * std::abs(best));
    }

    void theRuleNamesTheBestReserve() {
        int best = 0;
        while (valueOfKeeping(best + 1, 1) > valueOfKeeping(best, 1)) ++best;
        Problem problem = caseProblem("markets/reserve");
        problem.costs[0] = 1;
        const auto prices = learnPrices(problem, {Objective::Value}, 1, {});
        QCOMPARE(prices->rules[0].second, std::string("whenever it can"));
        QCOMPARE(prices->rules[1].second, format("only when the queue of driver is over {}", best));
    }

    void aClassThatCannotWaitPrefersTheGreaterReward() {
        for (const int better : {0, 1}) { // the two kinds of stock are alike, and plentiful
            Problem problem = matrixProblem({{1, 1}, {1, 0}, {0, 1}}, {1, 3, 3});
            problem.capacities = {Rational(0), Rational(5), Rational(5)};
            problem.costs = {0, 0, 0};
            problem.rewards = {1, 1};
            problem.rewards[better] = 10;
            const auto preferences = learnPrices(problem, {Objective::Value}, 0.2, {})->preferences;
            QCOMPARE(count(preferences), 1);
            QCOMPARE(preferences[0].second, (Strings{problem.edgeNames[better], problem.edgeNames[1 - better]}));
        }
    }

    void aRuleWithNoStarIsWhatThePolicyDoes() {
        const Problem problem = [] { // stock fills orders, or is sold
            Problem shop = matrixProblem({{1, 1}, {1, 0}}, {4, 3});
            shop.classNames[0] = "board";
            shop.costs[1] = 9;
            return shop;
        }();
        const RunResult run = runToEnd(problem, pricesFor(Objective::Cost, 50000));
        QCOMPARE(run.prices->rules[1].second, format("only when the queue of board is over {}", run.maxQueue[0]));
        // It is a newsvendor's base stock: the least with (3/4)^(stock + 1) under 1/(1 + 9).
        VERIFY_NEAR(run.maxQueue[0], 8.0, 1.0);
    }

    void stockWithAFixedShelfLifeIsKeptForThoseWhoNeedIt() {
        const Problem problem = caseProblem("markets/blood-bank");
        const double learnt = costOf(runToEnd(problem, pricesFor(Objective::Cost, 400000, "0.3")));
        const double byHand = costOf(runToEnd(problem, {.policy = "priority", .steps = 400000}));
        QVERIFY2(learnt < byHand, format("{} against {}", learnt, byHand).c_str());
    }

    void theUnitOfAClassMakesNoDifference() {
        const RunResult loose = runToEnd(caseProblem("markets/desk-shop"), pricesFor(Objective::Cost, 20000, "0.1"));
        const RunResult bagged =
            runToEnd(caseProblem("markets/desk-shop-in-bags"), pricesFor(Objective::Cost, 20000, "0.1"));
        QCOMPARE(bagged.matchings, loose.matchings);
        QVERIFY(bagged.maxQueue != loose.maxQueue);
    }

    void aStablePolicyTakesOverFarAwayAndHandsBack_data() {
        QTest::addColumn<int>("item");
        QTest::newRow("candy") << 3;
        QTest::newRow("bicycles") << 0;
        QTest::newRow("markets/small-line") << 0;
    }
    /// With these saved prices no matching ever gains, so whatever is matched is the stable policy's doing.
    void aStablePolicyTakesOverFarAwayAndHandsBack() {
        QFETCH(const int, item);
        const Problem problem = caseProblem(QTest::currentDataTag());
        PriceList hoarding = *learnPrices(problem, {}, 0.01, {});
        for (int v = 0; v < problem.classes(); ++v)
            hoarding.curves[v] = {.start = problem.fed(v) ? 1.0 : 0.0, .limit = 200};
        RunSettings settings = pricesFor(Objective::Cost, 200000, "0.01");
        settings.brief.savedPrices = savedText(hoarding, problem.classNames);
        const RunResult run = runToEnd(problem, settings);
        QCOMPARE(run.prices->curves, hoarding.curves);
        QVERIFY2(run.maxTotalQueue < 400 * problem.classes() && run.meanTotalQueue.mean > 100 && run.maxQueue[item] > 0,
                 format("{} {}", run.maxTotalQueue, run.meanTotalQueue.mean).c_str());
    }

    /// The stable policies hold hundreds of castings on this line, and cost over 4,500.
    void thePricesTakeOverAgainAfterAFlood() {
        const Problem problem = caseProblem("markets/pump-line");
        Simulation run(problem, pricesFor(Objective::Cost, 1000000, "0.3"));
        run.advance(1000);
        run.inject(6, 3 * run.result().prices->curves[6].limit);
        run.advance(200000);
        run.measureAfresh(problem);
        run.advance(200000);
        QVERIFY2(run.result().meanCost.mean < 1000, rounded(run.result().meanCost.mean).c_str());
    }

    void theyAreLearntOnceAndCanBeSaved() {
        Model model = caseModel("markets/reserve");
        model.classes[0].cost = {"0.013"}; // which no other test has learnt for
        std::atomic<int> reports = 0;
        const auto first = learnPrices(compile(model), counting(reports), 1, {});
        QVERIFY(reports.exchange(0) > 5);
        QCOMPARE(learnPrices(compile(model), counting(reports), 1, {})->curves, first->curves);
        QCOMPARE(reports.load(), 0);

        PriceList marked = *first;
        marked.curves[0].limit = 1234.5;
        model.run.prices = savedText(marked, compile(model).classNames);
        model.classes[0].name = "cab";
        Model opened = readHmatch(writeHmatch(model)).model;
        QCOMPARE(learnPrices(compile(opened), counting(reports, opened.run.prices), 1, {})->curves, marked.curves);
        QCOMPARE(reports.load(), 0);
        opened.sources[0].rate = {"1.1"};
        QVERIFY(learnPrices(compile(opened), counting(reports, opened.run.prices), 1, {})->curves[0].limit != 1234.5);
        QVERIFY(reports > 5);
    }

    void theyAreLearntAgainWhenTheRatesChange() {
        Model model = caseModel("markets/reserve");
        const RunSettings settings{.policy = "prices", .options = {{"effort", "0.1"}}, .brief = {Objective::Value}};
        Playback playback(compile(model), settings, {});
        playback.advance(100);
        model.sources[0].rate = Number::typed(format("3 * {}", model.sources[0].rate.text));
        QVERIFY(playback.retune(compile(model)));
        QVERIFY(playback.frame().result().caveat.starts_with("Learning prices"));
        QVERIFY(QTest::qWaitFor([&] { return playback.takeNewPrices() || !playback.learning(); }, 600000));
        QCOMPARE(playback.frame().result().caveat, std::string());
        QCOMPARE(playback.frame().result().prices->learntFor,
                 Simulation(compile(model), settings).result().prices->learntFor);
    }

    void learningIsRepeatable() { // two problems that are the same in effect are learnt separately
        const auto learnWith = [](const char* cost) {
            Model model = caseModel("markets/reserve");
            model.classes[1].cost = {cost}; // it has no capacity, so it is never held
            return learnPrices(compile(model), {Objective::Value}, 0.5, {});
        };
        const auto first = learnWith("0");
        const auto second = learnWith("1e-100");
        QVERIFY(first->learntFor != second->learntFor);
        QCOMPARE(first->curves, second->curves);
    }

    void learningCanBeCancelledAndLeavesNothingBehind() {
        std::stop_source source;
        const PolicyBrief brief{
            Objective::Cost, {}, std::make_shared<const std::function<void(double)>>([&](double share) {
                if (share > 0.2) source.request_stop();
            })};
        const Problem problem = caseProblem("candy");
        QVERIFY_THROWS_EXCEPTION(Cancelled, learnPrices(problem, brief, 0.07, {}, source.get_token()));
        QCOMPARE(count(learnPrices(problem, {}, 0.07, {})->curves), problem.classes());
    }
};

const Suite<PricesTest> pricesSuite("prices_test");
#include "prices_test.moc"
