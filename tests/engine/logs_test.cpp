#include "app/commands/remedies.h"
#include "engine/base/system/atomic_file.h"
#include "engine/experiments/yardsticks.h"
#include "engine/formats/examples.h"
#include "engine/formats/logs/certainty.h"
#include "engine/formats/logs/fit.h"
#include "engine/formats/logs/habits.h"
#include "engine/formats/logs/log_reader.h"
#include "engine/formats/logs/timestamps.h"
#include "engine/formats/tables/rules.h"
#include "engine/formats/unit_change.h"
#include "engine/policies/registry.h"
#include "engine/presentation/answers/reports.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"
#include "tests/support/workbooks.h"

#include <QDateTime>
#include <QTemporaryDir>

using namespace hm;
using namespace hm::testing;

namespace {

/// What a run of the model brings, as a log with a column of batches.
std::string simulatedLog(const Model& model, std::int64_t batches, std::uint64_t seed = 1) {
    std::string text = "time,class,amount,batch\n";
    Simulation run(compile(model), {.policy = "longest", .seed = seed, .steps = batches});
    run.finish({}, {}, [&](const StepRecord& step) {
        for (const auto& [v, amount] : step.arrived)
            text += format("{},{},{},{}\n", run.time(), model.classes[v].name, amount, run.steps());
    });
    return text;
}

Model fitted(const ArrivalLog& log) {
    Model model{.continuous = true};
    setArrivals(model, fitLog(log, log.names()));
    return model;
}

/// a at 10 an hour. From 8 to 9 each day, b comes at 40 an hour, and otherwise at 2.
ArrivalLog rushHourLog(bool rush) {
    Random random = randomStream(3, 0);
    std::string text = "unix,class\n";
    constexpr std::int64_t monday = 1741564800; // 10 March 2025
    for (int second = 0; second < 21 * 86400; second += 6) {
        if (uniform(random) < 10.0 / 600) text += format("{},a\n", monday + second);
        if (uniform(random) < (rush && second / 3600 % 24 == 8 ? 40.0 : 2.0) / 600)
            text += format("{},b\n", monday + second);
    }
    return readLogText(text, {}).log;
}

} // namespace

class LogsTest : public QObject {
    Q_OBJECT

private slots:
    void timestampsInEverySpelling() { // against Qt's reading of the standard one
        const double expected =
            static_cast<double>(QDateTime::fromString("2025-03-14T21:05:00Z", Qt::ISODate).toSecsSinceEpoch());
        for (const char* text :
             {"2025-03-14 21:05", "2025-03-14T21:05:00.000Z", "2025/03/14 9:05:00 PM", "2025-03-14T23:05:00+02:00",
              "2025-03-14 16:05 -0500", "14.03.2025 21:05", "14-Mar-25 9:05 p.m.", "Fri, 14 Mar 2025 21:05:00 GMT",
              "March 14th, 2025 at 9:05\u202Fpm", "Fri Mar 14 21:05:00 2025", "2025年3月14日 21:05"})
            QVERIFY2(parseTimestamp(text).value_or(Timestamp()).seconds() == expected, text);
        QCOMPARE(parseTimestamp("12:30 AM").value_or(Timestamp()).secondOfDay, 1800.0);
        for (const char* text :
             {"", "12", "1.5", "bolt", "25:00", "2025-03-14 13:00 PM", "2025-03-14 09:00 EST", "1-2-3-4"})
            QVERIFY2(!parseTimestamp(text), text);
    }

    void oneLogInManyForms_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("unsorted") << QByteArray(
            "when,kind,quantity\n2025-03-14 13:00,nut,4\n2025-03-14 09:00,bolt,2\n2025-03-14 10:00,bolt,6");
        QTest::newRow("apart") << QByteArray(
            "Orders\n\nDate;Time;Item;Qty\r\n3/14/2025;9:00 AM;bolt;1,5\r\n3/14/2025;1:00 "
            "PM;bolt;6,5\r\n3/14/2025;12:00 PM;nut;4\r\n");
        QTest::newRow("month first, shown late")
            << QByteArray("time,class,n\n03/12/2025 23:00,bolt,8\n03/13/2025 03:00,nut,4");
        QTest::newRow("offsets") << QByteArray(
            "timestamp\tsku\tamount\n2025-03-30T00:30:00+01:00\tbolt\t8\n2025-03-30T05:30:00+02:00\tnut\t4");
        QTest::newRow("serial days") << QByteArray("date,class,amount\n45730.5,bolt,16\n45730.8333333333,nut,8");
        QTest::newRow("a serial day of eight characters")
            << QByteArray("date,class,amount\n45730.25,bolt,12\n45730.5,nut,6");
        QTest::newRow("unix") << QByteArray("ts,class,amount\n1741942800,bolt,8\n1741957200,nut,4");
        QTest::newRow("milliseconds") << QByteArray("ts,class,amount\n1741942800000,bolt,8\n1741957200000,nut,4");
        QTest::newRow("plain, with no header") << QByteArray("10.5 bolt 8\n14.5 nut 4");
        QTest::newRow("money beside the quantity")
            << QByteArray("t,item,amount,Qty Shipped\n1,bolt,9.50,8\n5,nut,2.00,4");
        QTest::newRow("gaps") << QByteArray("interarrival_time,class,qty\n7,bolt,2\n3,nut,4\n1,bolt,6");
        QTest::newRow("a night shift") << QByteArray("time,class,qty\n22:00,bolt,2\n23:30,nut,4\n02:00,bolt,6");
        QTest::newRow("a night shift, newest first")
            << QByteArray("time,class,qty\n02:00,bolt,2\n23:30,nut,4\n22:00,bolt,6");
        QTest::newRow("digits alone") << QByteArray("time,class,qty\n20240313090000,bolt,8\n202403131300,nut,4");
        QTest::newRow("minutes and seconds") << QByteArray("time (mm:ss),class,qty\n00:30,bolt,8\n240:30,nut,4");
        QTest::newRow("the hour apart") << QByteArray("date,hour,class,qty\n2024-03-13,22,bolt,8\n2024-03-14,2,nut,4");
        QTest::newRow("weekdays") << QByteArray("shift,time,class,qty\nWed,22:00,bolt,8\nThursday,02:00,nut,4");
        QTest::newRow("days' numbers") << QByteArray("day,time,class,qty\n2,02:00,nut,4\n1,22:00,bolt,8");
        QTest::newRow("a diary") << QByteArray("day,time,class,qty\nMon,22:00,bolt,5\n,23:00,bolt,3\nTue,02:00,nut,4");
        QTest::newRow("into a new week") << QByteArray(
            "day,time,class,qty\nSun,22:00,bolt,3\nSun,23:00,bolt,2\nMon,01:00,bolt,3\nMon,02:00,nut,4");
        QTest::newRow("elapsed") << QByteArray("time,class,qty\n23:00:00,bolt,8\n27:00:00,nut,4");
        QTest::newRow("pandas' index") << QByteArray(",t,class,count\n0,1,bolt,8\n1,5,nut,4");
    }

    void oneLogInManyForms() { // 8 bolts and 4 nuts in 4 hours
        QFETCH(const QByteArray, text);
        const Problem problem = compile(fitted(readLogText(text.toStdString(), {}).log));
        QCOMPARE(problem.classes(), 2);
        for (int v = 0; v < 2; ++v)
            VERIFY_NEAR(toDouble(problem.rates[v]), problem.classNames[v] == "bolt" ? 2.0 : 1.0, 1e-7);
    }

    void whatIsUnclearIsRefused() {
        for (const auto& [text, words] : std::vector<std::pair<const char*, const char*>>{
                 {"date,class\n01/02/2025,a\n01/03/2025,a", "--dates dmy"},
                 {"date,class\n13/02/2025,a\n02/13/2025,a", "line 3: there is no such day"},
                 {"time,item\n1900-01-01,a\n2024-03-01,a\n2024-03-02,a\n2024-03-03,a", "far in time"},
                 {"time,item\n2024-03-01 10:00+09:00,a\n2024-03-01 11:00,a", "no offset from UTC"},
                 {"time,class\n1,a\n2,a\nsoon,a", "line 4: \"soon\""},
                 {"time,class,qty\n1,a,1\n2,a,\n3,a,1", "line 3: the amount is missing"},
                 {"time,class,qty\n1,a,1\n2,a,-1", "negative"},
                 {"time,class,qty\n1,a,1\n2,a,1,5", "more cells"},
                 {"time,class\n2025-03-14,a\n2025-03-15,a\n7,a", "not written like"},
                 {"in,out,class\n2025-03-14,2025-03-15,a", "--time-column"},
                 {"time,colour,zone\n1,red,north\n2,red,south", "--class-column"},
                 {"time,class\n1,a\n1,b", "one time"}})
            VERIFY_REFUSED(readLogText(text, {}), words);
        QCOMPARE(readLogText("date,class\n01/02/2025,a\n01/03/2025,a", {.unit = "day", .dates = "dmy"}).log.span, 28.0);
        const LoadedLog lenient = readLogText("time,class\n1,a\nsoon,a\n2,a", {.skipBadRows = true});
        QVERIFY(lenient.log.rows->size() == 2 && lenient.warnings.at(0).text.starts_with("Line 3"));
    }

    void aGuessIsSaid() {
        for (const auto& [text, words] : std::vector<std::pair<const char*, const char*>>{
                 {"t,item,amount\n1,leg,10.00\n2,top,29.99", "such as money"},
                 {"t,item,size\n1,shoe,42\n2,shoe,38", "--amount-column"},
                 {"t,item,qty,amount\n1,leg,1,5\n2,top,1,5", "--amount-column"},
                 {"time,item\n2.5,a\n0.5,a\n1,a\n3,a\n0.2,a\n2.8,a", "--times gaps"},
                 {"time,item\n09:00,a\n17:00,a\n09:30,a\n16:00,a", "--times overnight"},
                 {"time,item\n00:30,a\n01:00,a\n22:00,a", "passes midnight"},
                 {"date,time,item\n2025-03-14,22:00,a\n2025-03-14,23:00,a\n2025-03-14,00:30,a\n2025-03-14,01:00,a",
                  "midnight"},
                 {"time,item\n0900,a\n0930,a\n1000,a", "with a colon"},
                 {"time,item\n8.50,a\n8.55,a\n9.05,a\n9.10,a\n9.20,a\n9.50,a\n10.05,a\n10.30,a\n11.00,a\n11.45,a\n"
                  "12.10,a\n12.15,a",
                  "with a colon"},
                 {"day,time,item\nlundi,09:00,a\nmardi,12:00,a", "\"day\" was not used"},
                 {"day,time,item\nThu,09:00,a\nFri,12:00,a\nMon,09:00,a\nTue,09:00,a", "new week"},
                 {"day,time,item\nThu,09:00,a\nMon,12:00,a\nFri,09:00,a\nFri,08:00,a", "one week"},
                 {"order date,delivery date,item\n2024-01-01,2024-01-11,a\n2024-01-02,2024-01-25,a", "--time-column"},
                 {"time,item,qty,UoM\n1,flour,500,g\n2,flour,2,kg", "not converted"},
                 {"time,Name,Lineitem sku\n1,#100,tea\n2,#101,tea", "--class-column"},
                 {"time,item,qty,unit\n1,flour,500,g\n2,flour,2,kg", "not converted"},
                 {"time,item,way\n1,a,in\n2,a,out", "even those with \"out\""}}) {
            const std::vector<Warning> warnings = readLogText(text, {}).warnings;
            QVERIFY2(!warnings.empty() && commands::withFlag(warnings[0]).find(words) != std::string::npos, text);
        }
        QCOMPARE(readLogText("time,item\n09:00,a\n17:00,a\n09:30,a", {.times = "overnight"}).log.span, 24.5);
        QCOMPARE(readLogText("time,item\n22:00,a\n23:00,a\n01:00,a", {.times = "moments"}).log.span, 22.0);
        QCOMPARE(readLogText("time,item\n06:00,a\n22:00,a\n07:00,b\n21:00,b", {}).log.span, 16.0); // sorted by class
    }

    void anOrderThatComesInPartsIsSeveralBatches() {
        const char* text = "date,order,item\n2024-01-01 09:00,P1,leg\n2024-01-01 09:02,P1,top\n2024-01-08 "
                           "09:00,P1,leg\n2024-01-08 09:00,P1,top";
        const auto batchesIn = [&](const LogOptions& options) {
            const ArrivalLog log = readLogText(text, options).log;
            return fitLog(log, log.names()).sources.at(0).batches();
        };
        QCOMPARE(batchesIn({}), 2.0);
        QCOMPARE(batchesIn({.batchColumn = "order"}), 1.0);
    }

    void aLogOfDatesSaysNothingOfHours() {
        Random random = randomStream(5, 0);
        std::string text = "date,item\n";
        for (int k = 0; k < 6000; ++k)
            text += QDate(2024, 1, 1).addDays(below(random, 60)).toString(Qt::ISODate).toStdString() + ",a\n";
        const ArrivalLog log = readLogText(text, {}).log;
        const LogHabits habits = habitsOf(log, log.names());
        QVERIFY(habits.hours.empty() && habits.weekdays.size() == 7 && habits.dispersion);
        QCOMPARE(join(brokenAssumptions(habits, log), " "), std::string());
    }

    void rowsThatAreFarInTimeAreRefusedByName_data() {
        QTest::addColumn<QString>("words");
        QTest::newRow("1970-01-01 00:00,a\n1970-01-01 00:00,a") << "line 242 (1970-01-01) and line 243 (1970-01-01)";
        QTest::newRow("2024-03-05 10:00,a") << "line 242 (2024-03-05) is far";
        QTest::newRow("2025-04-20 10:00,a") << "line 242 (2025-04-20)";
        QTest::newRow("1900-01-01 00:00,a\n9999-12-31 00:00,a") << "(1900-01-01) and line 243 (9999-12-31)";
        QTest::newRow("2025-03-14 09:00,a") << ""; // after a long weekend
    }
    void rowsThatAreFarInTimeAreRefusedByName() {
        QFETCH(const QString, words);
        std::string text = "time,item\n";
        for (int hour = 0; hour < 240; ++hour) text += format("2025-03-{:02} {:02}:00,a\n", 1 + hour / 24, hour % 24);
        text += QTest::currentDataTag();
        if (words.isEmpty()) {
            QCOMPARE(count(*readLogText(text, {}).log.rows), 241);
            return;
        }
        VERIFY_REFUSED(readLogText(text, {}), words.toStdString());
        VERIFY_NEAR(toDouble(compile(fitted(readLogText(text, {.skipBadRows = true}).log)).rates[0]), 240.0 / 239,
                    1e-6);
    }

    void aModelInAnotherUnitIsTheSameSystem() {
        Model model = modelOf(R"("time": "continuous", "unit": "hour", "parameters": [{"name": "p", "value": 2}],
            "classes": [{"name": "a", "cost": "p", "penalty": 5, "patience": {"law": "gamma", "mean": 2, "variance": 1}},
                        {"name": "b", "patience": "30 min"}],
            "hyperedges": [{"name": "ab", "weights": {"a": 1, "b": 1}, "reward": 3}],
            "arrivals": [{"rate": "p", "items": {"a": 1}, "schedule": {"times": [0, 6], "factors": [1, 3], "period": 24}},
                         {"rate": 4, "items": {"b": 1}}], "run": {"policy": "longest", "review": "0.25"})");
        const auto run = [&] {
            RunSettings settings = settingsOf(model.run, compile(model));
            settings.steps = 2000;
            return runToEnd(compile(model), settings);
        };
        const RunResult hourly = run();
        convertToUnit(model, "day");
        VERIFY_NEAR(run().meanTotalQueue.mean, hourly.meanTotalQueue.mean, 1e-6);
        VERIFY_NEAR(measureOf(run(), "value_rate"), 24 * measureOf(hourly, "value_rate"), 1e-4);
        setArrivals(model, fitLog(readLogText("time (min),item\n0,a\n90,a", {.unit = "week"}).log, {"a"}));
        QCOMPARE(compile(model).costs, (Vector{2 * 168, 168}));
    }

    void aLogKeepsToTheUnitOfItsModel() {
        const char* text = "time,item\n2025-03-14,a\n2025-03-28,a";
        const Model model = fitted(readLogText(text, {.unit = "week"}).log);
        QCOMPARE(readHmatch(writeHmatch(model)).model.unit, std::string("week"));
        QCOMPARE(readLogText("time (min),item\n0,a\n90,a", {.unit = "hour"}).log.span, 1.5);
        QCOMPARE(readLogText("minutes since last,item\n5,a\n90,a", {.unit = "hour"}).log.span, 1.5);
        QCOMPARE(fitted(readLogText("time (min),item\n0,a\n90,a", {}).log).unit, std::string("minute"));
        QCOMPARE(fitted(readLogText("time,item\n0,a\n90,a", {}).log).unit, std::string());
    }

    void binnedSizesKeepTheirMeanAndVariance() {
        Random random = randomStream(8, 0);
        for (const int number : {300, 3000, 50000}) {
            SizeSample sample;
            double total = 0;
            double squares = 0;
            for (int k = 0; k < number; ++k) { // mostly small, with a few that are huge
                const double size =
                    uniform(random) < 0.99 ? 1 + uniform(random) : 50 / std::sqrt(0.001 + uniform(random));
                sample.add(size);
                total += size;
                squares += size * size;
            }
            const Distribution table = distributionOf(tableFor(sample));
            QVERIFY(table.values.size() <= 64 && !lawFor(sample, true));
            VERIFY_NEAR(toDouble(table.mean) * number / total, 1.0, 1e-7);
            VERIFY_NEAR(toDouble(table.variance.value_or(0) + table.mean * table.mean) * number / squares, 1.0, 1e-6);
        }
    }

    /// The triangle is stable, but c is only 5 % short of its boundary.
    void aShortLogIsNotCalledOverloaded() {
        Model truth = exampleNamed("triangle").model();
        truth.continuous = true;
        addRules(truth, "-> a @ 1\n-> b @ 1\n-> c @ 1.9");
        const auto study = [&](std::int64_t batches, std::uint64_t seed) {
            const ArrivalLog log = readLogText(simulatedLog(truth, batches, seed), {}).log;
            Model model = truth;
            setArrivals(model, fitLog(log, namesOf(model.classes)));
            const Problem problem = compile(model);
            return std::pair(problem, certaintyOf(problem, log.span, habitsOf(log, problem.classNames)));
        };
        int overloaded = 0;
        int claimed = 0;
        int covered = 0;
        for (std::uint64_t seed = 0; seed < 100; ++seed) {
            const auto [problem, certainty] = study(650, seed);
            overloaded += decide(problem).solvable() ? 0 : 1;
            claimed += decide(problem).solvable() || certainty.tooShortToTell() ? 0 : 1;
            covered += std::abs(toDouble(problem.rates[2]) - 1.9) <= certainty.margins[2] ? 1 : 0;
        }
        QVERIFY2(overloaded >= 10 && claimed <= 2 && covered >= 88,
                 format("{} {} {}", overloaded, claimed, covered).c_str());
        QVERIFY(!study(60000, 1).second.tooShortToTell());
    }

    /// Over a time of 300, chance could explain the spare rims, but not 90 spokes to a frame that needs 64.
    void oneClearOverloadIsEnough() {
        Model model;
        addRules(model, "frame + 2 wheel ->\nrim + 32 spoke -> wheel\n-> frame @ 1\n-> rim @ 2.5\n-> 90 spoke @ 1");
        QVERIFY(!certaintyOf(compile(model), 300, {}).tooShortToTell());
        QVERIFY(certaintyOf(compile(model), 30, {}).tooShortToTell());
    }

    void aLongFileIsReadInBlocks() { // with rows, quoted line ends and letters that straddle them
        const QTemporaryDir folder;
        std::string text = "time,class,note\r\n";
        for (int k = 0; k < 120000; ++k) text += format("{},轮子,\"two\r\nlines, \"\"quoted\"\"\"\r\n", k);
        const std::string path = folder.filePath("log.csv").toStdString();
        writeFile(path, text);
        const ArrivalLog log = readLog(path, {}).log;
        QVERIFY(log.rows->size() == 120000 && log.names() == Strings{"轮子"});
        writeFile(path, text + "never,轮子,\n");
        VERIFY_REFUSED(readLog(path, {}), "line 240002");
        writeFile(path, text + "120000,caf\xE9,\n");
        VERIFY_REFUSED(readLog(path, {}), "line 240002: this is not UTF-8");
        const std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, readLog(path, {}, stop.get_token()));
    }

    void aWorkbookCanBeALog() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("log.xlsx").toStdString();
        const auto row = [](const char* day) {
            return format("<row><c s='1'><v>{}</v></c><c t='s'><v>1</v></c></row>", day);
        };
        writeFile(path, workbookOf({row("45659.25") + row("45659.5") + row("45660")}));
        QCOMPARE(readLog(path, {}).log.span, 18.0);
        writeFile(path, workbookOf({replaced(row("0.5") + row("1") + row("1.25"), "s='1'", "s='6'")}));
        QCOMPARE(readLog(path, {}).log.span, 18.0);
    }

    void aSimulatedLogGivesBackItsModel() {
        const Model model = modelOf(
            R"("time": "continuous", "classes": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}, {"name": "e"}, {"name": "f"}],
            "hyperedges": [], "arrivals": [{"rate": 8, "items": {"a": {"law": "poisson", "mean": 12}, "b": {"law": "geometric", "mean": 3}}},
            {"rate": 4, "items": {"c": {"law": "gamma", "mean": 5, "variance": 6}}}, {"rate": 2, "items": {"d": {"law": "table", "values": [1, 2, 10], "weights": [5, 1, 4]}}},
            {"rate": 1, "items": {"e": {"law": "uniform-int", "min": 2, "max": 6}}}, {"rate": 0.5, "items": {"f": {"law": "exponential", "mean": 2}}}])");
        const ArrivalLog log = readLogText(simulatedLog(model, 40000), {}).log;
        const Model again = fitted(log);
        const Problem truth = compile(model);
        const Problem found = compile(again);
        QCOMPARE(found.streams.size(), truth.streams.size());
        for (int s = 0; s < count(truth.streams); ++s) {
            const double batches = toDouble(truth.streams[s].rate) * log.span;
            VERIFY_NEAR(toDouble(found.streams[s].rate / truth.streams[s].rate), 1.0, 4 / std::sqrt(batches));
            QCOMPARE(found.streams[s].items.size(), truth.streams[s].items.size());
            for (const auto& [v, size] : found.streams[s].items) {
                const int original = found.classNames[v][0] - 'a';
                const Distribution& wanted =
                    std::ranges::find(truth.streams[s].items, original, &Stream::Item::index)->size;
                QVERIFY2(size.law == wanted.law, found.classNames[v].c_str());
                VERIFY_NEAR(toDouble(size.mean), toDouble(wanted.mean),
                            4 * std::sqrt(toDouble(wanted.variance.value_or(0)) / batches));
                VERIFY_NEAR(toDouble(found.rates[v]) * log.span / log.classes[v].total, 1.0, 1e-7);
            }
        }
        QVERIFY(brokenAssumptions(habitsOf(log, log.names()), log).empty());
    }

    void classesThatComeTogetherStayTogether() {
        std::string text = "time,class,amount\n";
        for (int k = 0; k <= 100; ++k) text += format("{0},a,{1}\n{0},b,{1}\n{0},junk,1\n", k, 1 + 4 * (k % 2));
        ArrivalLog log = readLogText(text, {.tiesAreBatches = true}).log;
        log.rename("junk", "");
        const Model model = fitted(log); // sizes that go together need a source each
        QVERIFY(model.sources.size() == 2 && model.sources[1].items.size() == 2 &&
                model.sources[1].items[1].size.fixed.text == "5");
        log.rename("b", "a");
        QCOMPARE(fitted(log).sources.at(0).items.at(0).size.values, (std::vector<Number>{{"2"}, {"10"}}));
    }

    void aLargeModelIsJudgedOnlyInSomePartsOfALog() {
        const ArrivalLog log = rushHourLog(true);
        Strings classes{"a", "b"};
        while (classes.size() < 2000) classes.push_back(format("idle {}", classes.size()));
        LogHabits habits = habitsOf(log, classes);
        habits.stretches.resize(1);
        habits.weekdays.clear();
        judgeStretches(habits, problemFrom(classes, {}, {}, Vector(classes.size())));
        QVERIFY(habits.overBudget && !habits.hours[8].stability);
        // With no hyperedges, all that arrives stays.
        VERIFY_NEAR(habits.stretches[0].growthRate, totalOf(habits.stretches[0].totals) / habits.stretches[0].length,
                    1e-6);
    }

    void aRushHourShows() {
        const ArrivalLog log = rushHourLog(true);
        const Problem problem = compile(modelOf(
            R"("classes": [{"name": "a"}, {"name": "b"}], "hyperedges": [{"name": "ab", "weights": {"a": 1, "b": 1}}, {"name": "out", "weights": {"a": 1}}])"));
        LogHabits habits = habitsOf(log, problem.classNames);
        judgeStretches(habits, problem);
        for (int hour = 0; hour < 24; ++hour)
            QCOMPARE(habits.hours[hour].stability == Stability::Overloaded, hour == 8);
        VERIFY_NEAR(habits.hours[8].growthRate, 30.0, 6.0);
        const std::string said = join(brokenAssumptions(habits, log), " ");
        QVERIFY2(said.find("from 08:00") != std::string::npos && said.find("bursty") != std::string::npos &&
                     said.find("week") == std::string::npos,
                 said.c_str());
        const ArrivalLog steady = rushHourLog(false);
        QVERIFY(brokenAssumptions(habitsOf(steady, steady.names()), steady).empty());
    }

    void aComparisonOnAReplayPromisesNoInterval() {
        const auto log = std::make_shared<const ArrivalLog>(readLogText("time,class\n0,a\n1,b\n2,c\n4,a", {}).log);
        const auto performances =
            comparePolicies(compile(exampleNamed("triangle").model()), {{.replay = log}, {"longest", "fcfm"}});
        QVERIFY(toText({comparisonSection(performances, false, std::nullopt)}).find("confidence") == std::string::npos);
    }

    void aReplayBringsExactlyTheLog() { // with decimals, a class that is not the model's, and a tie at the end
        const auto log = std::make_shared<const ArrivalLog>(
            readLogText("time,class,n\n0,a,0.1\n1,b,1\n1.5,z,9\n2,a,0.9\n4,c,1\n4,b,0.5", {}).log);
        for (const PolicyInfo& policy : policies()) {
            Simulation run(compile(exampleNamed("triangle").model()),
                           {.policy = policy.name, .options = quickOptions(policy.name), .replay = log});
            run.finish();
            QVERIFY2(run.result().arrived == std::vector<double>({1, 1.5, 1}) && run.time() == 4, policy.name.c_str());
            if (policy.name == "longest") VERIFY_NEAR(run.result().meanTotalQueue.mean, (0.1 + 1.1) / 4, 1e-12);
        }
    }
};

const Suite<LogsTest> logsSuite("logs_test");
#include "logs_test.moc"
