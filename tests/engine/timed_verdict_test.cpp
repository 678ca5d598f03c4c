#include "engine/analysis/analysis_report.h"
#include "engine/analysis/factor.h"
#include "engine/analysis/judgement.h"
#include "engine/analysis/workload.h"
#include "engine/model/edits.h"
#include "engine/requests/analyse.h"
#include "tests/support/models.h"

#include <set>

using namespace hm;
using namespace hm::testing;

namespace {

/// `changes` is as in "job=3,bench=2".
Model timedCase(const QString& name, const QString& changes = {}) {
    Model model = caseModel("timed/" + name.toStdString());
    for (const QString& change : changes.split(',', Qt::SkipEmptyParts))
        Factor::named(model, change.section('=', 0, 0).toStdString())
            .setAsTyped(model, Number::typed(change.section('=', 1).toStdString()));
    return model;
}

/// Parties of these sizes, each at the rate 1, stay for a unit of time.
Problem restaurant(int seats, const std::vector<int>& sizes) {
    Strings classes{format(R"({{"name": "seat", "initial": {}}})", seats)};
    Strings edges;
    Strings sources;
    for (const int size : sizes) {
        classes.push_back(format(R"({{"name": "p{}"}})", size));
        edges.push_back(
            format(R"({{"name": "e{0}", "weights": {{"p{0}": 1}}, "holds": {{"seat": {0}}}, "duration": 1}})", size));
        sources.push_back(format(R"({{"rate": 1, "items": {{"p{}": 1}}}})", size));
    }
    return compile(modelOf(format(R"("time": "continuous", "classes": [{}], "hyperedges": [{}], "arrivals": [{}])",
                                  join(classes, ","), join(edges, ","), join(sources, ",")),
                           4));
}

Model cardsAndABench(const char* rate) {
    return modelOf(format(R"("time": "continuous",
        "classes": [{{"name": "job"}}, {{"name": "card", "initial": 1}}, {{"name": "made"}}, {{"name": "bench", "initial": 1}}],
        "hyperedges": [{{"name": "make", "weights": {{"job": 1, "card": 1, "made": -1}}, "holds": {{"bench": 1}}, "duration": 1}},
                       {{"name": "ship", "weights": {{"made": 1, "card": -1}}, "duration": 1}}],
        "arrivals": [{{"rate": {}, "items": {{"job": 1}}}}])",
                          rate),
                   4);
}

} // namespace

/// The verdict on models with durations, holds and outcomes. Expected values are by Little's law.
class TimedVerdictTest : public QObject {
    Q_OBJECT

private slots:
    void verdict_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("changes");
        QTest::addColumn<QString>("verdict");
        const auto row = [](const char* name, const char* changes, const char* verdict) {
            QTest::addRow("%s %s", name, changes) << name << changes << verdict;
        };
        row("three-benches", "", "stabilisable");
        row("three-benches", "job=3", "critical");
        row("three-benches", "job=3-10^-30", "stabilisable");
        row("three-benches", "bench=2", "overloaded");
        row("three-benches", "bench=2.9", "overloaded");
        row("no-bench", "", "overloaded");
        row("no-bench", "bench=1", "stabilisable");
        row("coin-toss", "", "critical");
        row("three-workers", "", "stabilisable");
        row("three-workers", "x=0.4", "critical");
        row("three-workers", "x=0.5", "overloaded");
        row("tables", "pair=1.25", "overloaded");
        row("fleet", "", "stabilisable");
        row("fleet", "city rider=4", "critical");
        row("fleet", "city rider=4.5", "overloaded");
        row("regular-arrivals", "job=1", "critical");
        row("fixed-time", "job=1", "critical");
        row("reorder-point", "", "stabilisable");
        row("workshop", "", "stabilisable");
    }
    void verdict() {
        QFETCH(const QString, name);
        QFETCH(const QString, changes);
        QFETCH(const QString, verdict);
        const Verdict found = decide(compile(timedCase(name, changes)));
        QCOMPARE(nameOf(found.stability), verdict.toStdString());
        QCOMPARE(found.doubt, std::string());
    }

    void clockworkWithNoTimeToSpareIsBalanced() {
        Model model = timedCase("fixed-time", "job=1");
        model.sources[0].gaps.emplace();
        QCOMPARE(nameOf(decide(compile(model)).stability), std::string("balanced"));
    }

    void aNoisyHyperedgeIsLeftOutWhereAnotherWillDo() {
        Model model = timedCase("coin-toss");
        model.hyperedges.push_back({.id = model.newId(), .name = "scrap", .arcs = {{model.classes[0].id, {"1"}}}});
        const Verdict verdict = decide(compile(model));
        QVERIFY(verdict.provedStabilisable());
        QCOMPARE(verdict.matchingRates, (Vector{0, 0, 1}));
    }

    void range_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("range");
        QTest::newRow("1.25 tests of 0.6 for each blank") << "rework" << "0 … 4/3";
        QTest::newRow("one job at a time") << "three-workers" << "0 … 0.4";
        QTest::newRow("two parties at a time") << "tables" << "0 … 1.2";
        QTest::newRow("each trip out needs one back") << "fleet" << "1 … 4";
    }
    void range() {
        QFETCH(const QString, name);
        QFETCH(const QString, range);
        const Model model = timedCase(name);
        const Analysis analysis = analyse(compile(model), {.last = Analysis::Stage::Ranges});
        QCOMPARE(rangeText(analysis.rateRanges[0]), range.toStdString());
        const Factor rate{model.classes[0].id};
        const SolvableStretches band = solvableStretches(model, rate, {Rational(1, 100), 10});
        QVERIFY(band.exact);
        QCOMPARE(boundedStretches(model, rate, band).at(0).to,
                 analysis.rateRanges[0].value_or(Interval()).high.value_or(0));
    }

    void theRegionIsCutByThePackings() {
        const Region region = stabilityRegion(compile(timedCase("tables")), 0, 1);
        const std::set<Region::Corner> corners(region.vertices.begin(), region.vertices.end());
        QVERIFY((corners == std::set<Region::Corner>{{0, 0}, {2, 0}, {1, 1}, {0, 1}}));
    }

    void theBusiestResourceIsTheBottleneck() {
        const Problem problem = compile(timedCase("rework"));
        const Analysis analysis = analyse(problem);
        QCOMPARE(utilisationAt(problem, analysis.verdict.matchingRates),
                 (Vector{0, 0, Rational(5, 8), Rational(3, 4)}));
        const Bottleneck first = analysis.bottlenecks.value_or(std::vector<Bottleneck>()).at(0);
        QCOMPARE(first.busy, std::string("tester"));
        QCOMPARE(first.room, Rational(1, 4));
    }

    void saysHowManyMoreWouldMendIt_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("changes");
        QTest::addColumn<QString>("words");
        QTest::newRow("benches") << "three-benches" << "job=40" << "38 more of bench (41 in all)";
        QTest::newRow("only the one that is short") << "rework" << "blank=1.5" << "With 1 more of tester (2 in all),";
        QTest::newRow("two that are short")
            << "rework" << "blank=3" << "1 more of saw (2 in all) and 2 more of tester (3 in all)";
        QTest::newRow("cars") << "fleet" << "city rider=4.5" << "2 more of city car (10 in all)";
        QTest::newRow("none there") << "no-bench" << ""
                                    << "serve can never start: it holds 1 of bench, but there is none";
        QTest::newRow("what fits") << "three-workers" << "x=0.5" << "at most 1 of those matchings fits at once";
    }
    void saysHowManyMoreWouldMendIt() {
        QFETCH(const QString, name);
        QFETCH(const QString, changes);
        QFETCH(const QString, words);
        const Model model = timedCase(name, changes);
        const Analysis analysis = analyse(compile(model));
        const std::string said = judgementOf(compile(model), analysis).explanation;
        QVERIFY2(said.find(words.toStdString()) != std::string::npos, said.c_str());
        QVERIFY(!analysis.repairs.empty());
        for (const Repair& repair : analysis.repairs) {
            Model mended = model;
            repair.applyTo(mended);
            QVERIFY2(decide(compile(mended)).stabilisable(), repair.text.c_str());
        }
    }

    void aHyperedgeThatCannotStartNeedNotMatter() {
        Model model = timedCase("no-bench");
        joinClasses(model, {model.classes[0].id});
        const Analysis analysis = analyse(compile(model));
        QVERIFY(analysis.verdict.stabilisable());
        QVERIFY(analysis.enoughUnits.empty());
    }

    void theConditionsAreOfTheMeanModel() {
        const Analysis analysis = analyse(compile(timedCase("three-benches", "bench=2")));
        QVERIFY(!analysis.verdict.solvable());
        QVERIFY(analysis.conditions.incidence.holds);
        QVERIFY(scopeOfConditions(analysis).find("bench") != std::string::npos);
    }

    void aNecessaryTestProvesOnlyOverload() {
        const Analysis doubtful = analyseWithTrial(compile(cardsAndABench("0.4")), {});
        QVERIFY(!doubtful.verdict.proved());
        QCOMPARE(nameOf(doubtful.trial.value_or(Trial()).result), std::string("settles"));
        const Verdict overloaded = decide(compile(cardsAndABench("0.6")));
        QVERIFY(!overloaded.solvable());
        QVERIFY(overloaded.proved());
    }

    void carsThatCanJoinTheFleetAreCounted() {
        Model model = timedCase("fleet");
        model.classes[2].initial = Number{"1"};
        model.classes.push_back({.id = model.newId(), .name = "depot", .initial = Number{"7"}});
        model.hyperedges.push_back({.id = model.newId(),
                                    .name = "send out",
                                    .arcs = {{model.classes[4].id, {"1"}}, {model.classes[2].id, {"-1"}}}});
        QVERIFY(decide(compile(model)).solvable());
    }

    /// Every size is even, so one seat of an odd number is never used. Each size divides the rest.
    void packingsAreGeneratedWhereTheyAreTooManyToList() {
        const Problem problem = restaurant(241, {2, 4, 6, 8, 10});
        QVERIFY(!planningOf(problem).pools.at(0).hasAllPackings);
        const auto verdictAt = [&](const Rational& rate) {
            return decide(problem.withRates({0, rate, rate, rate, rate, rate}));
        };
        QVERIFY(verdictAt(Rational(799, 100)).provedStabilisable());
        QCOMPARE(nameOf(verdictAt(Rational(801, 100)).stability), std::string("overloaded"));
        QCOMPARE(rateRange(problem, 1).value_or(Interval()).high.value_or(0), Rational(106));
    }

    void aRushIsOverloadedForWantOfBenches() {
        Model model = timedCase("three-benches");
        model.sources[0].schedule = RateSchedule{{{"0"}, {"1"}}, {{"2"}, {"0"}}, Number{"2"}};
        const Rushes rushes = analyse(compile(model)).rushes.value_or(Rushes());
        QCOMPARE(rushes.all.at(0).growthRate, Rational(9, 5));
    }

    void lossesAreAtLeastWhatTheBenchesCannotServe() {
        const Analysis analysis = analyse(compile(timedCase("no-waiting-room", "job=7")));
        QCOMPARE(analysis.losses.value_or(Losses()).leastRate.value_or(0), Rational(2));
    }
};

const Suite<TimedVerdictTest> timedVerdictSuite("timed_verdict_test");
#include "timed_verdict_test.moc"
