#include "engine/requests/live_run.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

/// Milk flows in at three times this rate, and orders for so much of it come at twice the rate.
Problem dairy(const std::string& rate, const std::string& milk, const char* weight = "1") {
    return compile(modelOf(format(R"("time": "continuous", "classes": [{{"name": "milk", {1}}}, {{"name": "order"}}],
        "hyperedges": [{{"name": "fill", "weights": {{"milk": {2}, "order": 1}}}}],
        "arrivals": [{{"kind": "flow", "rate": "3 * {0} * {2}", "items": {{"milk": 1}}}},
                     {{"rate": "2 * {0}", "items": {{"order": 1}}}}])",
                                  rate, milk, weight)));
}

/// With no limit on the tank's depth, what it lacks is the work of an M/D/1 queue at the load 2/3, which is 1.
constexpr double meanShortfall = 1;

} // namespace

/// With no review period, a flow is followed closely enough, whatever its scale.
class FlowsTest : public QObject {
    Q_OBJECT

private slots:
    void aTankIsNearlyFull_data() {
        QTest::addColumn<QString>("weight");
        QTest::newRow("0.001") << "1";
        QTest::newRow("100") << "1";
        QTest::newRow("1000000") << "0.25";
        QTest::newRow("7") << "400";
    }
    void aTankIsNearlyFull() {
        QFETCH(const QString, weight);
        const Problem problem =
            dairy(QTest::currentDataTag(), format(R"("capacity": "12 * {}")", qPrintable(weight)), qPrintable(weight));
        const RunResult run = runToEnd(problem, {.policy = "longest", .steps = 1000000});
        VERIFY_NEAR(run.meanQueue[0].mean / weight.toDouble(), 12 - meanShortfall, 0.1);
    }

    void whatPerishesSoonIsStillUsed() {
        const RunResult run = runToEnd(caseProblem("pitfalls/short-lived-flow"), {.policy = "longest", .time = 1000});
        VERIFY_NEAR(run.matchingRates[0], 20, 0.5);
    }

    void aShortFlowHoldsHalfAMatching() { // orders always wait, so it rises from 0 to 1 again and again
        Problem problem = dairy("50", R"("cost": 1)");
        problem.initial[1] = 1000000;
        VERIFY_NEAR(runToEnd(problem, {.policy = "longest", .steps = 100000}).meanQueue[0].mean, 0.5, 0.02);
    }

    void theStepsFollowASlider() {
        Playback playback(dairy("1", R"("capacity": 12)"), {.policy = "longest"}, {});
        playback.advance(100);
        QVERIFY(playback.retune(dairy("1000", R"("capacity": 12)")));
        playback.advance(1000000);
        VERIFY_NEAR(playback.frame().result().meanQueue[0].mean, 12 - meanShortfall, 0.1);
    }
};

const Suite<FlowsTest> flowsSuite("flows_test");
#include "flows_test.moc"
