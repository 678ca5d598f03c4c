#include "engine/formats/logs/log_reader.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

/// Two markets that have nothing to do with each other.
Model twoMarkets() {
    return modelOf(R"("time": "continuous",
        "classes": [{"name": "a", "patience": {"law": "exponential", "mean": 1}}, {"name": "b", "capacity": 3},
                    {"name": "x", "patience": {"law": "exponential", "mean": 2}}, {"name": "y", "capacity": 4}],
        "hyperedges": [{"name": "ab", "weights": {"a": 1, "b": 1}}, {"name": "xy", "weights": {"x": 1, "y": 1}}],
        "arrivals": [{"rate": 1, "items": {"a": {"law": "poisson", "mean": 2}}}, {"rate": 1, "items": {"b": 1}},
                     {"rate": 1, "items": {"x": {"law": "poisson", "mean": 2}}},
                     {"rate": 1, "items": {"y": 1}, "schedule": {"times": [0, 1], "factors": [1, 3], "period": 2}}])");
}

using ModelChange = std::function<void(Model&)>;

} // namespace

/// The order of events at one instant, and the sources' own random numbers.
class CalendarTest : public QObject {
    Q_OBJECT

private slots:
    void atOneInstant_data() {
        QTest::addColumn<QString>("rider");
        QTest::addColumn<QString>("log");
        QTest::addColumn<double>("review");
        QTest::addColumn<double>("rides");
        QTest::newRow("all arrive before the policy acts") << R"("capacity": 0)" << "0,rider\n0,car" << 0.0 << 1.0;
        QTest::newRow("the policy acts before the overflow") << R"("capacity": 0)" << "0,car\n1,rider" << 0.0 << 1.0;
        QTest::newRow("items give up before it acts") << R"("patience": 1)" << "0,rider\n1,car" << 0.0 << 0.0;
        QTest::newRow("but no sooner") << R"("patience": 1.001)" << "0,rider\n1,car" << 0.0 << 1.0;
        QTest::newRow("0.1 + 0.2 is 0.3") << R"("patience": 0.2)" << "0,bus\n0.1,rider\n0.3,car" << 0.0 << 0.0;
        QTest::newRow("an arrival comes before a review") << R"("cost": 1)" << "0,rider\n2,car" << 2.0 << 1.0;
        QTest::newRow("no patience meets the policy once") << R"("patience": 0)" << "0,car\n1,rider" << 0.0 << 1.0;
        QTest::newRow("but waits for no review") << R"("patience": 0)" << "0,car\n1,rider" << 2.0 << 0.0;
    }
    void atOneInstant() {
        QFETCH(const QString, rider);
        QFETCH(const QString, log);
        QFETCH(const double, review);
        QFETCH(const double, rides);
        const Model model =
            modelOf(format(R"("time": "continuous", "classes": [{{"name": "rider", {}}}, {{"name": "car"}},
            {{"name": "bus"}}], "hyperedges": [{{"name": "ride", "weights": {{"rider": 1, "car": 1}}}}])",
                           qPrintable(rider)));
        const std::string text = format("time,item\n{}\n3,bus", qPrintable(log));
        const RunSettings settings{.policy = "longest",
                                   .review = Rational(review),
                                   .replay = std::make_shared<const ArrivalLog>(readLogText(text, {}).log)};
        QCOMPARE(runToEnd(compile(model), settings).matchings[0], rides);
    }

    void theEarliestSourceIsAlwaysNext() {
        Random random = randomStream(3, 0);
        std::vector<double> times(37);
        for (double& time : times) time = uniform(random);
        Calendar calendar;
        calendar.setArrivals(times);
        for (int turn = 0; turn < 2000; ++turn) {
            const auto earliest = std::ranges::min_element(times);
            QCOMPARE(calendar.nextSource(), earliest - times.begin());
            calendar.setArrival(calendar.nextSource(), *earliest += uniform(random));
        }
    }

    void aChangeLeavesOtherSourcesAlone_data() {
        QTest::addColumn<ModelChange>("change");
        const auto row = [](const char* name, const ModelChange& change) { QTest::newRow(name) << change; };
        row("a rate", [](Model& model) { model.sources[0].rate = {"1.7"}; });
        row("a source less", [](Model& model) { model.sources.erase(model.sources.begin()); });
        row("another order", [](Model& model) { std::ranges::reverse(model.sources); });
    }
    void aChangeLeavesOtherSourcesAlone() {
        QFETCH(const ModelChange, change);
        Model after = twoMarkets();
        change(after);
        Study study(after);
        study.scenarios = {{"before", std::make_shared<const Model>(twoMarkets()), compile(twoMarkets())},
                           {"after", study.model, study.facts}};
        study.runs = {.run = {.steps = 5000}, .policies = {"longest"}};
        const Performance found = runStudy(study).performances.at(0);
        for (const char* key : {"mean_queue.x", "loss_rates.x", "matching_rates.xy"})
            QVERIFY2(found.change(key) == (Estimate{0, 0}), key);
    }
};

const Suite<CalendarTest> calendarSuite("calendar_test");
#include "calendar_test.moc"
