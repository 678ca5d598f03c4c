#include "engine/presentation/answers/findings.h"
#include "engine/presentation/answers/reports.h"
#include "engine/presentation/answers/sweep_table.h"
#include "engine/presentation/figures/study_figures.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

Variant variantOf(const std::string& name, const Model& model) {
    return {name, std::make_shared<const Model>(model), compile(model)};
}

StudyResult beforeAndAfter(const Model& before, const Model& after, const Experiment& experiment) {
    Study study(after);
    study.runs = experiment;
    study.scenarios = {variantOf("before", before), variantOf("after", after)};
    return runStudy(study);
}

/// The triangle of `triangleAt`.
Model triangleWith(const char* c) {
    Model model = caseModel("triangle");
    for (Source& source : model.sources) source.rate = {"1"};
    model.sources[2].rate = {c};
    return model;
}

std::string wordsOf(const StudyResult& result, const StudyView& view = {}) {
    return join(findingsOf(result, view), " ");
}

bool holds(const std::string& text, std::string_view words) {
    return text.find(words) != std::string::npos;
}

} // namespace

class StudiesTest : public QObject {
    Q_OBJECT

private slots:
    void aGridShardsAndMerges() {
        const Model model = caseModel("rewards");
        const Experiment experiment{{.steps = 1000}, {"longest", "virtual-queue"}, 2};
        const auto table = [&](int shard, int shards, const char* second = "beta") {
            const Sweep grid{{{"load", {1, 2}, 2}, {second, {Rational(1, 100), 100}, 3, true}}, shard, shards};
            return NamedText{std::to_string(shard), sweepTable(swept(model, grid, experiment))};
        };
        const std::string whole = table(1, 1).text;
        QCOMPARE(mergeSweeps({table(4, 4), table(2, 4), table(1, 4), table(3, 4)}), whole);
        QVERIFY(holds(whole, "point,name,value,name_2,value_2,verdict,with_losses,policy,mean_total_queue,"));
        QVERIFY(holds(whole, ",beta,0.01,") && holds(whole, ",beta,1,") && holds(whole, "\n6,load,2,"));
        VERIFY_REFUSED(mergeSweeps({table(1, 2), table(2, 2, "filter")}), "another sweep");
    }

    void whatVariesActsAsIfItHadBeenSet() {
        const Model model = caseModel("tablets");
        const Experiment plain{{.steps = 2000}, {"projection"}, 2};
        const auto at = [&](const char* name, const Rational& value) {
            return swept(model, {{{name, {value, value}, 1}}}, plain).rows[0].performance.classes;
        };
        Experiment set = plain;
        set.run.review = 3;
        QVERIFY(at("review", 3) == comparePolicies(compile(model), set)[0].classes &&
                at("review", 3) != at("review", 2));
        set = plain;
        set.run.options["lookahead"] = "9";
        QVERIFY(at("lookahead", 9) == comparePolicies(compile(model), set)[0].classes &&
                at("option lookahead", 9) != at("lookahead", 0));
    }

    void theLoadScalesEveryRateOnceTheOthersAreSet() {
        const Sweep grid{{{"load", {2, 2}, 1}, {"c", {6, 6}, 1}}};
        QCOMPARE(grid.problemAt(caseModel("triangle"), {2, 6}).rates, (Vector{6, 8, 12}));
        const Model tablets = caseModel("tablets"); // which has a parameter of that name
        QCOMPARE(Sweep({{{"load", {4, 4}, 1}}}).problemAt(tablets, {4}).rates[1], compile(tablets).rates[1]);
    }

    void aStudyThatCannotRunIsRefusedAtOnce() {
        const auto refusal = [](const std::vector<Axis>& axes, const char* measure = "") {
            Study study(caseModel("triangle"));
            study.sweep = {axes};
            study.view.measure = measure;
            return refusalOf([&] { checkStudy(study); });
        };
        QVERIFY(holds(refusal({{"a", {1, 2}, 101}, {"b", {1, 2}, 100}}), "10,000 points"));
        QVERIFY(holds(refusal({{"a", {1, 2}}, {"rate of a", {1, 2}}}), "twice"));
        QVERIFY(holds(refusal({{"a", {0, 2}, 3, true}}), "must be positive"));
        QVERIFY(holds(refusal({{"beta", {1, 2}}}), "not being run"));
        QVERIFY(holds(refusal({{"review", {1, 2}}}), "continuous"));
        QVERIFY(holds(refusal({{"a", {1, 2}}}, "mean_queue.z"), "no mean queue of \"z\""));
        QVERIFY(holds(refusal({{"a", {1, 2}}}, "value_rat"), "\"value_rate\"?"));
        QCOMPARE(refusal({{"a", {1, 2}, 100}, {"b", {1, 2}, 100}}), std::string());
    }

    /// The triangle is stable where each rate is less than the sum of the other two.
    void aHeatMapHasItsBoundary() {
        Study study(caseModel("triangle"));
        study.runs = {{.steps = 200}, {"longest"}, 1};
        study.sweep = {{{"a", {Rational(1, 2), 10}, 5}, {"c", {10, Rational(1, 2)}, 4}}};
        study.curves = true;
        const Figure figure = studyFigure(runStudy(study));
        const Series& tiles = figure.series[0];
        const auto room = [](double a, double c) { return std::min({a + 4 - c, a + c - 4, c + 4 - a}); };
        QCOMPARE(count(tiles.z), 20);
        for (int k = 0; k < 20; ++k) QCOMPARE(std::isnan(tiles.z[k]), room(tiles.x[k], tiles.y[k]) <= 0);
        const Series& boundary = *findByName(figure.series, "stability boundary");
        QVERIFY(boundary.x.size() > 100);
        for (int k = 0; k < count(boundary.x); ++k)
            QVERIFY(std::isnan(boundary.x[k]) || std::abs(room(boundary.x[k], boundary.y[k])) < 1e-9);
    }

    void theIntervalOfAChangeHoldsTheTruth() {
        const double truth = triangleAt(Rational(3, 2)).second - triangleAt(Rational(7, 5)).second;
        int covered = 0;
        int clear = 0;
        for (std::uint64_t seed = 0; seed < 60; ++seed) {
            const StudyResult result = beforeAndAfter(triangleWith("1.4"), triangleWith("1.5"),
                                                      {{.seed = 100 * seed, .steps = 60000}, {"fcfm"}});
            const Estimate change = result.performances[0].change("mean_total_queue").value_or(Estimate());
            covered += std::abs(change.mean - truth) <= change.margin.value_or(0) ? 1 : 0;
            clear += holds(wordsOf(result), "rises by") ? 1 : 0;
        }
        QVERIFY2(covered >= 53 && clear >= 50, format("{} {}", covered, clear).c_str());
    }

    void aChangeIsSaidInWords_data() {
        QTest::addColumn<QString>("words");
        QTest::newRow("1.2") << "does not change";
        QTest::newRow("1.2001") << "too close to tell";
        QTest::newRow("1.6") << "rises by";
        QTest::newRow("1.8") << "and now has 11";
        QTest::newRow("3") << "the queues grow for ever";
    }
    void aChangeIsSaidInWords() {
        QFETCH(const QString, words);
        const StudyResult result = beforeAndAfter(triangleWith("1.2"), triangleWith(QTest::currentDataTag()),
                                                  {{.steps = 100000}, {"longest"}});
        QVERIFY2(holds(wordsOf(result), words.toStdString()), wordsOf(result).c_str());
        QVERIFY(holds(toText(studyReport(result)), words.toStdString()));
    }

    void braessParadoxIsFoundExactly() {
        const StudyResult result =
            beforeAndAfter(caseModel("known/braess-before"), caseModel("known/braess-after"),
                           {.run = {.steps = 10}, .policies = {"fcfm"}, .exactWhereCheap = true});
        const Performance& after = result.performances[0];
        QVERIFY(after.exactTo && after.replications == 0);
        VERIFY_NEAR(after.change("mean_total_queue").value_or(Estimate()).mean, 22843.0 / 5628 - 1013.0 / 252, 1e-9);
        QCOMPARE(after.change("matching_rates.ab").value_or(Estimate()).mean,
                 after.measure("matching_rates.ab").value_or(Estimate()).mean);
        const std::string text = toText(studyReport(result));
        QVERIFY2(holds(text, "Added hyperedge ab, which joins a and b.") && holds(text, "4.059 (exact)") &&
                     !holds(text, "±"),
                 text.c_str());
    }

    void exactAnswersAndRunsAgreeOnEveryMeasure() {
        for (const char* name : {"markets/market-1", "markets/reserve", "two-stages"}) {
            const Problem problem = caseProblem(name);
            const Performance run = comparePolicies(problem, {{.steps = 300000}, {"longest"}, 8})[0];
            const Performance exact =
                comparePolicies(problem, {.run = {.steps = 1}, .policies = {"longest"}, .exactWhereCheap = true})[0];
            QVERIFY2(exact.exactTo, name);
            for (const MeasureInfo& info : measures())
                for (const std::string& part :
                     info.of == MeasureInfo::Of::Model ? Strings{""} : info.partsIn(problem)) {
                    const std::string key = part.empty() ? info.name : info.name + "." + part;
                    if (!info.longRun) continue;
                    QVERIFY2(run.measure(key) && exact.measure(key), key.c_str());
                    const double gap = std::abs(run.measure(key)->mean - exact.measure(key)->mean);
                    QVERIFY2(gap <= 2 * run.measure(key)->margin.value_or(0) + 2e-3,
                             format("{} {}", name, key).c_str());
                }
        }
    }

    void aStudyFinishesByItselfAndTellsWhichPolicyDiverges() {
        Experiment paced{
            .policies = {"longest", "maxweight", "virtual-queue"}, .precision = 0.05, .secondsAllowed = 3600};
        const StudyResult result = studied(caseProblem("candy"), paced);
        for (const Performance& performance : result.performances) {
            const Estimate queue = performance.total("mean_total_queue");
            QCOMPARE(performance.settling.diverges, performance.policy == "longest");
            QVERIFY(performance.settling.diverges ||
                    (performance.settling.settled() && queue.margin <= 0.05 * queue.mean));
        }
        QVERIFY2(holds(wordsOf(result), "in proportion to time: longest."), wordsOf(result).c_str());
        paced.threads = 1; // with time to spare, the numbers do not depend on the pace
        QVERIFY(studied(caseProblem("candy"), paced).performances == result.performances);
    }

    void aShortRunWhoseQueuesStillGrowDoesNotWin() {
        const Replications runs;
        std::vector<std::pair<Performance, const Replications*>> entries(2, {{}, &runs});
        for (const int k : {0, 1}) {
            entries[k].first.policy = k == 0 ? "cut short" : "settled";
            entries[k].first.settling.growing = k == 0;
            entries[k].first.addTotal("total_cost", {1.0 + k, 0});
        }
        QCOMPARE(ranked(entries)[0].policy, std::string("cut short"));
        QCOMPARE(ranked(entries, {}, true)[0].policy, std::string("settled"));
    }

    void aStablePolicyNearItsBoundaryIsOnlySlow() {
        for (const char* policy : {"random-edge", "priority"}) { // on a triangle, every greedy policy is stable
            const StudyResult result = studied(triangleAt(Rational(19999, 10000)).first,
                                               {.policies = {policy}, .precision = 0.05, .secondsAllowed = 0.5});
            QVERIFY2(holds(wordsOf(result), "too short to give a reliable mean") &&
                         !result.performances[0].settling.diverges,
                     wordsOf(result).c_str());
        }
    }

    void everyViewOfEveryKindOfStudyCanBeShown() {
        Model after = caseModel("markets/reserve");
        after.hyperedges.pop_back();
        const Axis driver{"driver", {Rational(1, 2), 2}, 2};
        for (const auto& axes : std::vector<std::vector<Axis>>{{}, {driver}, {driver, {"load", {1, 2}, 2, true}}})
            for (const bool scenarios : {false, true}) {
                Study study(after);
                study.runs = {{.steps = 20000}, {"longest", "fcfm"}, 2};
                if (!axes.empty()) study.sweep = {axes};
                if (scenarios)
                    study.scenarios = {variantOf("before", caseModel("markets/reserve")), variantOf("after", after)};
                const StudyResult result = runStudy(study);
                for (const MeasureInfo& info : measures())
                    for (const StudyView& view : {StudyView{info.name}, {info.name, "mean_delay"}}) {
                        if (info.finiteOnly || info.needs == MeasureInfo::Needs::Durations) continue;
                        const Figure figure = studyFigure(result, view);
                        QVERIFY2(!figure.series.at(0).x.empty() && holds(figure.yLabel + figure.zLabel, info.label),
                                 info.name.c_str());
                        QVERIFY(holds(wordsOf(result, view), info.label) && !studyReport(result, view).empty());
                    }
            }
    }
};

const Suite<StudiesTest> studiesSuite("studies_test");
#include "studies_test.moc"
