#include "engine/analysis/analysis.h"
#include "engine/analysis/analysis_report.h"
#include "engine/analysis/factor.h"
#include "engine/base/system/atomic_file.h"
#include "engine/formats/logs/log_reader.h"
#include "engine/formats/tables/schedule_cells.h"
#include "engine/model/edits.h"
#include "engine/requests/fit_check.h"
#include "engine/requests/live_run.h"
#include "engine/requests/solve.h"
#include "tests/support/models.h"

#include <QDateTime>
#include <QTemporaryDir>

using namespace hm;
using namespace hm::testing;

namespace {

RateSchedule scheduleOf(const char* times, const char* factors, const char* period = nullptr) {
    return {numbersInList(times), numbersInList(factors), period ? std::optional(Number::typed(period)) : std::nullopt};
}

/// Its rates are 3, 4 and 5, before the schedule of c.
Model scheduledTriangle(const RateSchedule& schedule) {
    Model model = loadModel("example:triangle").model;
    model.continuous = true;
    model.sources[2].schedule = schedule;
    return model;
}

/// Riders at 12 an hour times `factorOf(hour of the week)`, and cars at 12, from a Wednesday afternoon. They are drawn
/// by thinning, which the simulator does not use. A `burst` brings each rider so many times.
ArrivalLog rideLog(int days, const std::function<double(int)>& factorOf, std::uint64_t seed, int burst = 1) {
    Random random = randomStream(seed, 0);
    const QDateTime monday = QDateTime::fromString("2026-03-02T00:00:00Z", Qt::ISODate);
    std::string text = "time,class\n";
    for (double hour = 62; hour < 62 + 24 * days; hour -= std::log(1 - uniform(random)) / 60) {
        const std::string time = monday.addMSecs(std::llround(hour * 3.6e6)).toString(Qt::ISODateWithMs).toStdString();
        const double draw = 5 * uniform(random);
        if (draw >= 4) text += time + ",car\n";
        for (int k = 0; k < burst && draw < factorOf(static_cast<int>(hour) % 168) / burst; ++k)
            text += time + ",rider\n";
    }
    const QTemporaryDir folder;
    writeFile(folder.filePath("log.csv").toStdString(), text);
    return readLog(folder.filePath("log.csv").toStdString(), {}).log;
}

double dailyFactor(int hour) {
    return hour % 24 < 5 ? 0 : (hour % 24 == 8 || hour % 24 == 17 ? 3.5 : 1);
}

const FittedSchedule& scheduleOfRiders(const Fit& fit) {
    return std::ranges::find(fit.sources, "rider", &FittedSource::label)->schedule;
}

} // namespace

class SchedulesTest : public QObject {
    Q_OBJECT

private slots:
    void theVerdictTakesTheLongRunRate() {
        const auto rateOfC = [](const RateSchedule& schedule) { return compile(scheduledTriangle(schedule)).rates[2]; };
        QCOMPARE(rateOfC(scheduleOf("0, 7, 10", "0.2, 3, 1", "24")), fraction(5 * 244, 240));
        QCOMPARE(rateOfC(scheduleOf("6, 18", "2, 0", "24")), Rational(5));
        QCOMPARE(rateOfC(scheduleOf("0, 10", "9, 0.5")), Rational(5, 2));
    }

    void aFaultNamesTheSourceAndTheCause() {
        for (const auto& [schedule, words] : {std::pair{scheduleOf("0, 9, 7", "1, 1, 1"), "out of order: 7 follows 9"},
                                              {scheduleOf("0, 7", "1, -2"), "cannot be negative, but from the time 7"},
                                              {scheduleOf("0, 25", "1, 2", "24"), "25 is past the period, 24"},
                                              {scheduleOf("0, 7", "1"), "2 times but 1 factor"},
                                              {scheduleOf("0", "1", "0"), "period must be positive"}}) {
            const Model model = scheduledTriangle(schedule);
            VERIFY_REFUSED(compile(model), words);
            VERIFY_REFUSED(compile(model), "source 3 (c), schedule");
        }
        Model discrete = scheduledTriangle(scheduleOf("0", "1"));
        discrete.continuous = false;
        VERIFY_REFUSED(compile(discrete), "needs continuous time");
    }

    void arrivalsFollowTheIntegralOfTheRate() {
        Model model = modelOf(R"("time": "continuous", "hyperedges": [],
            "classes": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}, {"name": "e"}, {"name": "f"}],
            "arrivals": [{"rate": 10, "items": {"a": 1}}, {"rate": 10, "items": {"b": 1}}, {"rate": 10, "items": {"c": 1}},
                {"rate": 10, "items": {"d": 1}}, {"kind": "flow", "rate": 10, "items": {"e": 1}},
                {"kind": "gamma", "rate": 10, "variance": 10, "items": {"f": 1}}])");
        model.sources[0].schedule = model.sources[4].schedule = scheduleOf("0, 1, 2", "0, 3, 0", "3");
        model.sources[1].schedule = scheduleOf("0, 0.25", "4, 0", "0.5");
        model.sources[2].schedule = model.sources[5].schedule = scheduleOf("2, 4", "2, 0");
        const std::vector<std::vector<double>> expected{{0, 30, 30, 30, 60, 60},  {20, 40, 60, 80, 100, 120},
                                                        {10, 20, 40, 60, 60, 60}, {10, 20, 30, 40, 50, 60},
                                                        {0, 30, 30, 30, 60, 60},  {10, 20, 40, 60, 60, 60}};
        const Performance performance = comparePolicies(
            compile(model),
            {.run = {.time = 6}, .policies = {"longest"}, .replications = 3000, .finite = FiniteHorizon{6}})[0];
        for (int v = 0; v < 6; ++v)
            for (int k = 0; k < 6; ++k) {
                const OverTime::Curve& curve =
                    *findByName(performance.overTime.curves, "queue." + model.classes[v].name);
                const double variance = v == 4 ? 0 : expected[v][k];
                VERIFY_NEAR(curve.means[k].mean, expected[v][k], 4 * std::sqrt(variance / 3000) + 1e-9);
                VERIFY_NEAR(curve.spreads[k].value_or(-1), std::sqrt(variance), 0.06 * std::sqrt(variance) + 1e-9);
            }
    }

    void everyPolicyRunsAndLosesNoItem() {
        Model closing = scheduledTriangle(scheduleOf("0, 40", "1, 0"));
        closing.sources[0].schedule = closing.sources[1].schedule = closing.sources[2].schedule;
        for (const Model& model : {scheduledTriangle(scheduleOf("0, 2", "2, 0.25", "6")), closing})
            for (const PolicyInfo& info : policies()) {
                if (info.tabulates) {
                    VERIFY_REFUSED(Simulation(compile(model), {.policy = info.name}), "follows a schedule");
                    continue;
                }
                const RunResult run =
                    runToEnd(compile(model), {.policy = info.name, .options = quickOptions(info.name), .time = 60});
                QVERIFY2(run.stopped.empty() && totalOf(run.matchings) > 150, info.name.c_str());
                QCOMPARE(totalOf(run.arrived), 2 * totalOf(run.matchings) + totalOf(run.finalQueue));
            }
        for (const Warning& remark : analyse(compile(closing)).warnings)
            QVERIFY2(remark.text.find("never arrives") == std::string::npos &&
                         remark.text.find("not usable") == std::string::npos,
                     remark.text.c_str());
        QVERIFY(runToEnd(compile(closing), {.steps = 100000}).stopped.find("stopped for good") != std::string::npos);
        QVERIFY(solve(compile(closing), {.policy = "longest"}).note.find("follows a schedule") != std::string::npos);
    }

    void overloadedStretchesAreFoundWithTheirBuildUp() {
        // a and b can take away 7 of c. The rush runs over the end of the period, at the rates 10 and then 15.
        const Problem problem = compile(scheduledTriangle(scheduleOf("0, 2, 21", "3, 0.5, 2", "24")));
        const Analysis analysis = analyse(problem, {.last = Analysis::Stage::Stock});
        QVERIFY(analysis.verdict.stabilisable());
        const std::vector<Rush> rushes = analysis.rushes.value_or(Rushes()).all;
        QCOMPARE(count(rushes), 1);
        QVERIFY(rushes[0].from == 21 && rushes[0].to == 26);
        QCOMPARE(rushes[0].growthRate, Rational(8));
        QCOMPARE(rushes[0].buildUp, Rational(3 * 3 + 2 * 8));
    }

    void measuresFoldOverThePeriod() {
        const Folded folded =
            runToEnd(compile(impatientRush()), {.policy = "longest", .time = 40000, .warmUp = 10.1, .waits = true})
                .folded;
        // The queue at the start of a period comes back to itself after the rush and the lull.
        const double e = std::exp(-1.0);
        const double start = (5 + (25 - 30 * e) * e * e * e) / (1 - e * e * e * e);
        const auto queueAt = [&](double t) {
            return t < 1 ? 30 + (start - 30) * std::exp(-t) : 5 + (25 + (start - 30) * e) * std::exp(1 - t);
        };
        QCOMPARE(count(folded.parts), 24);
        for (int k = 0; k < 24; ++k) {
            const double queue = queueAt((k + 0.5) * folded.width);
            VERIFY_NEAR(folded.parts[k].queue(0).value_or(0), queue, 0.02 * queue);
            VERIFY_NEAR(folded.parts[k].lossRate(0).value_or(0), queue, 0.04 * queue);
            VERIFY_NEAR(folded.parts[k].wait(0).value_or(0), 1.0, 0.05);
        }
    }

    void intervalsKeepTheirCoverageWhereverInThePeriodARunEnds() {
        const Problem problem = compile(impatientRush());
        QVERIFY(!runToEnd(problem, {.policy = "longest", .time = 4 * 60}).settling.settled());
        int settled = 0;
        int covered = 0;
        for (std::uint64_t seed = 0; seed < 100; ++seed) {
            const RunResult run = runToEnd(problem, {.policy = "longest", .seed = seed, .time = 4 * 1000 + 1.5});
            QCOMPARE(run.measuredTime, 4000.0);
            settled += run.settling.settled() ? 1 : 0;
            covered += std::abs(run.meanTotalQueue.mean - 11.25) <= run.meanTotalQueue.margin.value_or(0) ? 1 : 0;
        }
        QVERIFY2(settled == 100 && covered >= 90, format("{} of {}", covered, settled).c_str());
    }

    void slidersAndRenamingKeepTheSchedule() {
        Model model = scheduledTriangle(scheduleOf("0, 1", "peak, 1", "2"));
        addParameter(model, {.name = "peak", .value = {"3"}});
        renamePart(model, model.lastId, "top");
        for (const int rate : {4, 0, 6}) {
            Factor::named(model, "c").set(model, rate);
            QCOMPARE(compile(model).rates[2], Rational(rate));
        }
        QCOMPARE(compile(model).streams[2].rateAt(0), Rational(9));
        Playback run(compile(loadModel("example:triangle").model), {}, {});
        Playback scheduled(compile(model), {}, {});
        scheduled.advance(1000);
        Factor::named(model, "top").set(model, 0);
        QVERIFY(scheduled.retune(compile(model)));
        scheduled.advance(20000);
        QVERIFY(!scheduled.frame().result().folded.parts.empty() && run.frame().result().folded.parts.empty());
        VERIFY_NEAR(scheduled.frame().result().matchingRates[0], (3 + 4 - 1.5) / 2, 0.15);
    }

    void everyFormatKeepsAScheduleOrSaysThatItDoesNot() {
        const Model model = impatientRush();
        for (const Format& kind : dataFormats()) {
            if (!kind.write || !kind.read) continue;
            const Written written = kind.write(model, {});
            const Problem back = compile(kind.read(written.bytes, {}).model);
            QCOMPARE(back.rates[0], Rational(45, 4));
            QVERIFY2(back.scheduled() != (join(written.dropped, " ").find("schedules") != std::string::npos),
                     kind.name.c_str());
        }
    }

    void whereItemsAreLostTheSurplusIsNamed() {
        Model model = loadModel("example:rush-hour").model;
        model.parameters[0].value = {"1.2"};
        const Problem problem = compile(model);
        // Outside the rush, 25 cars come for 12 riders.
        const std::string text = rushText(problem, findRushes(problem).value_or(Rushes()));
        QVERIFY2(text.find("from 10:00 to 07:00, when arrivals of car outrun their partners by 13") !=
                     std::string::npos,
                 text.c_str());
        QCOMPARE(ratesReport(compile(loadModel("example:rush-hour").model),
                             analyse(compile(loadModel("example:rush-hour").model)))[0]
                     .title,
                 std::string("Overloaded stretches"));
        VERIFY_REFUSED(mapPolicies(problem, {}, 0, 1, Budget::cheap()), "schedule");
    }

    void cellsArePastedAsPeopleKeepThem() {
        const RateSchedule expected = scheduleOf("0, 8, 16", "0.5, 2, peak", "24");
        for (const char* cells : {"0\t0.5\n8\t2\n16\tpeak", "hour\tfactor\r\n00:00\t0,5\r\n08:00\t2\r\n16:00\tpeak\r\n",
                                  "0.5\n2\npeak\n", "0.5\t2\tpeak", "from\t0\t8\t16\nfactor\t0.5\t2\tpeak"})
            QVERIFY2(pastedSchedule(cells, Number{"24"}, "hour") == expected, cells);
        QVERIFY(pastedSchedule("07:45\t2\n11:15:36\t1", Number{"24"}, "hour") ==
                scheduleOf("7.75, 11.26", "2, 1", "24"));
        VERIFY_REFUSED(pastedSchedule("07:00\t2", {}, ""), "no unit of time");
        VERIFY_REFUSED(pastedSchedule("0\t1\n5", {}, ""), "line 2");
    }

    void fitFindsJustThePatternThatIsThere_data() {
        QTest::addColumn<int>("burst");
        for (const char* name : {"none", "hours", "weekdays", "both"}) QTest::newRow(name) << 1;
        QTest::newRow("none, in bursts") << 8;
    }
    void fitFindsJustThePatternThatIsThere() {
        QFETCH(int, burst);
        const std::string pattern = split(QTest::currentDataTag(), ',')[0];
        const auto factor = [&](int hour) {
            return (pattern == "hours" || pattern == "both" ? dailyFactor(hour) : 1) *
                   ((pattern == "weekdays" || pattern == "both") && hour >= 5 * 24 ? 0.5 : 1);
        };
        for (std::uint64_t seed = 0; seed < 4; ++seed) {
            const ArrivalLog log = rideLog(28, factor, seed, burst);
            const Fit fit = fitLog(log, {"rider", "car"}, {}, Pattern::Both);
            QCOMPARE(patternNames()[static_cast<int>(scheduleOfRiders(fit).pattern)], pattern);
            QCOMPARE(std::ranges::find(fit.sources, "car", &FittedSource::label)->schedule.pattern, Pattern::None);
            QVERIFY(!fitLog(log, {"rider", "car"}, {}, Pattern::None).scheduled());
        }
    }

    void aFittedScheduleBehavesAsItsLogDid() {
        const ArrivalLog log = rideLog(200, dailyFactor, 1);
        Model model = readHmatch(readNamedFile(HYPERMATCH_SOURCE_DIR "/docs/samples/rides.hmatch")).model;
        const auto check = [&](Pattern pattern) {
            const Fit fit = fitLog(log, {"rider", "car"}, {}, pattern);
            setArrivals(model, fit);
            return checkFit(model, fit, log, model.run).rows;
        };
        QVERIFY(!check(Pattern::None).at(1).agrees());
        for (const FitCheck::Row& row : check(Pattern::Both))
            QVERIFY2(row.agrees(),
                     format("{}: {} against {}", row.measure, row.replay, estimateText(row.fitted)).c_str());
        const Problem problem = compile(model);
        const Stream& riders = *std::ranges::find_if(problem.streams, &Stream::scheduled);
        for (int hour = 0; hour < 24; ++hour)
            VERIFY_NEAR(toDouble(riders.rateAt(hour)), 12 * dailyFactor(hour),
                        4 * std::sqrt(12 * dailyFactor(hour) / 200));
    }
};

const Suite<SchedulesTest> schedulesSuite("schedules_test");
#include "engine/base/system/files.h"
#include "schedules_test.moc"
