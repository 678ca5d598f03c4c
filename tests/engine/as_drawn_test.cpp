#include "engine/analysis/analysis_report.h"
#include "engine/experiments/trial.h"
#include "engine/experiments/yardsticks.h"
#include "engine/formats/examples.h"
#include "engine/formats/tables/rules.h"
#include "engine/presentation/answers/reports.h"
#include "engine/presentation/figures/figure.h"
#include "tests/support/models.h"

using namespace hm;
using namespace hm::testing;

namespace {

Judgement judged(const Problem& problem) {
    return judgementOf(problem, analyseWithTrial(problem, {.last = Analysis::Stage::Trial}));
}

/// Each of the `impatient` classes waits for a time of 1.
Model modelFromRules(const std::string& rules, const Strings& impatient = {}) {
    Model model{.continuous = true};
    addRules(model, rules);
    for (const std::string& name : impatient) findByName(model.classes, name)->patience = NumberOrLaw{.fixed = {"1"}};
    return model;
}

bool says(const std::string& text, std::string_view words) {
    return text.find(words) != std::string::npos;
}

} // namespace

/// What the user is told is true of the model as it is drawn.
class AsDrawnTest : public QObject {
    Q_OBJECT

private slots:
    void theFirstSentence_data() {
        QTest::addColumn<int>("level");
        QTest::addColumn<QString>("words");
        const auto add = [](const char* name, Judgement::Level level, const char* words) {
            QTest::newRow(name) << static_cast<int>(level) << words;
        };
        add("few-cars", Judgement::Level::Good, "settles near");
        add("blood-bank", Judgement::Level::Good, "can be kept bounded");
        add("deliveries", Judgement::Level::Doubtful, "only that these policies failed");
    }
    void theFirstSentence() {
        QFETCH(const int, level);
        QFETCH(const QString, words);
        const Judgement judgement = judged(caseProblem(format("markets/{}", QTest::currentDataTag())));
        QCOMPARE(static_cast<int>(judgement.level), level);
        QVERIFY2(says(judgement.explanation, words.toStdString()) && !says(judgement.explanation, "29/30"),
                 judgement.explanation.c_str());
    }

    void aModelThatGrowsHasNothingToSpare() {
        QVERIFY(analyseWithTrial(caseProblem("markets/deliveries"), {}).bottlenecks.value().empty());
        QVERIFY(!analyseWithTrial(caseProblem("markets/few-cars"), {}).bottlenecks.value().empty());
    }

    void oneImpatientItemInAHyperedgeIsDecidedAndTwoAreNot() {
        const auto answerFor = [](const char* rules) {
            return judgeLosses(compile(modelFromRules(rules, {"car"}))).value_or(Losses()).answer;
        };
        QCOMPARE(answerFor("-> rider @ 3\n-> car @ 2\n2 rider + car ->"), WithLosses::Bounded);
        QCOMPARE(answerFor("-> rider @ 1\n-> car @ 3\nrider + 2 car ->"), WithLosses::Undecided);
        QCOMPARE(answerFor("-> rider @ 5\n-> car @ 2\n2 rider + car ->"), WithLosses::Grows);
    }

    /// With every hyperedge set aside that needs two leaky items, some policy must settle wherever the theorem says so.
    void whatIsCalledBoundedDoesNotGrowInATrial() {
        Random random = randomStream(41, 0);
        int tried = 0;
        for (int trial = 0; trial < 3000 && tried < 12; ++trial) {
            Problem problem = randomProblem(random, {.mostClasses = 4, .mostEdges = 5, .signedWeights = false});
            addLosses(problem, random, false);
            const auto losses = judgeLosses(problem);
            if (!losses || losses->answer != WithLosses::Bounded || allArrivalsLeak(problem)) continue;
            ++tried;
            const Problem dependable = withDependableHyperedges(problem);
            for (int e = 0; e < problem.edges(); ++e) problem.columns[e] = dependable.columns[e];
            QVERIFY2(runTrial(problem).result != Trial::Result::Grows, matrixText(problem).c_str());
        }
        QCOMPARE(tried, 12);
    }

    void onlyAClassThatCanGrowIsNamed() {
        const Problem critical = compile(modelFromRules("-> order @ 1\n-> cook @ 1\norder + cook ->", {"cook"}));
        const std::string text = judged(critical).explanation;
        QVERIFY2(says(text, "the queue of order grows at least like √t"), text.c_str());
    }

    void aHyperedgeThatLossesMakeUsefulIsNotCalledUnusable() { // without them, every b would have to go with an a
        const char* rules = "-> a @ 1\n-> b @ 1\n-> c @ 1\na + b ->\nb + c ->\nc ->";
        const auto warned = [&](const Strings& impatient) {
            return std::ranges::any_of(
                analyse(compile(modelFromRules(rules, impatient)), {.last = Analysis::Stage::Verdict}).warnings,
                [](const Warning& warning) { return says(warning.text, "not usable"); });
        };
        QVERIFY(warned({}) && !warned({"a"}));
    }

    /// Cars come at 2 and may leave, so riders may come at anything under 4. Without the losses they must come at
    /// just 4.
    void rangesBoundariesAndRepairsCountTheLosses() {
        const Model model = modelFromRules("-> rider @ 5\n-> car @ 2\n2 rider + car ->", {"car"});
        const Analysis analysis = analyse(compile(model), {.last = Analysis::Stage::Repairs});
        QVERIFY(analysis.rangesAsDrawn()[0] == (Interval{0, Rational(4)}) &&
                analysis.rateRanges[0] == (Interval{4, Rational(4)}));
        QCOMPARE(boundariesOf(model, {"car", {1, 9}, 5}).boundaries, Vector{fraction(5, 2)});
        QVERIFY(!analysis.repairs.empty());
        for (const Repair& repair : analysis.repairs) {
            Model repaired = model;
            repair.applyTo(repaired);
            QVERIFY2(judged(compile(repaired)).level == Judgement::Level::Good, repair.text.c_str());
        }
        QVERIFY(analyse(caseProblem("markets/blood-bank"), {.last = Analysis::Stage::Repairs}).repairs.empty());
    }

    void numbersAreInTheUsersNotation() {
        const auto textFor = [](const char* a, const char* b) {
            return judged(compile(modelFromRules(format("-> a @ {}\n-> b @ {}\na + b ->", a, b)))).explanation;
        };
        QVERIFY2(says(textFor("0.7", "0.5"), "at least 0.2 per"), textFor("0.7", "0.5").c_str());
        QVERIFY2(says(textFor("2/3", "1/7"), "at least 11/21 per"), textFor("2/3", "1/7").c_str());
    }

    void underATheoremARisingQueueIsOnlyWarmingUp() {
        const Problem candy = compile(exampleNamed("candy").model());
        int rising = 0;
        for (std::uint64_t seed = 1; seed <= 20; ++seed) {
            const Settling settling = runToEnd(candy, {.policy = "maxweight", .seed = seed, .steps = 400}).settling;
            rising += settling.growing ? 1 : 0;
            QVERIFY(!says(settling.advice(), "unstable") && settling.stage() != "still growing");
        }
        QVERIFY(rising > 0);
        QVERIFY(says(runToEnd(candy, {.policy = "longest", .steps = 40000}).settling.advice(), "may be unstable"));
    }

    void aCostIsNotSettledBeforeItsRareLossHasBeenSeen() {
        const Problem problem = caseProblem("markets/rare-loss"); // some 3 bursts of losses come in 100,000 steps
        const Settling early = runToEnd(problem, {.policy = "longest", .steps = 100000}).settling;
        QVERIFY2(!early.settled() && says(early.advice(), "losing job"), early.advice().c_str());
        QVERIFY(runToEnd(problem, {.policy = "longest", .steps = 30000000}).settling.settled());
    }

    void aReviewPeriodThatHidesAPatienceIsWarnedOf() { // by Little's law the mean queue is 3 × 0.2
        const Problem problem = caseProblem("markets/short-patience");
        QVERIFY(says(runToEnd(problem, {.steps = 100, .review = Rational(1)}).caveat,
                     "use a review period of 0.02 or less"));
        const RunResult advised = runToEnd(problem, {.steps = 10000, .review = fraction(1, 50)});
        QVERIFY(advised.caveat.empty());
        VERIFY_NEAR(advised.meanTotalQueue.mean, 0.6, 0.03 + 1e-6);
    }

    void aCostThatIsAllLossesSaysNothingOfHolding() {
        Model model = modelFromRules("-> a @ 1");
        model.continuous = false; // so that exactly one is lost in each unit of time
        model.classes[0].capacity = Number{"0"};
        model.classes[0].penalty = Number{"3"};
        const Problem problem = compile(model);
        const std::string text =
            toText(runReport(problem, performanceOf(problem, runToEnd(problem, {.steps = 100})), 1));
        QVERIFY2(says(text, "Total cost: 3 per unit of time, all of it for losses."), text.c_str());
    }

    void aReadoutGivesOnlyPointsThatAreNear() {
        const Series series{"s", "#000000", Series::Style::Points, {1, 2}, {10, 20}};
        QVERIFY(readingAt(series, 2.1, 0.2) == "20" && !readingAt(series, 7, 0.2));
        QVERIFY(pointNear({series}, 0, 2.1, 0.2) == 2 && !pointNear({series}, 0, 1.5, 0.2));
        const Series curve{"s", "", Series::Style::Line, {1, 2}, {10, 20}};
        QVERIFY(readingAt(curve, 1.25, 0.1) == "≈12.5" && readingAt(curve, 1, 0.1) == "10");
    }

    void aLawGivenAsAWeightIsRefusedInFull() {
        VERIFY_REFUSED(
            modelOf(
                R"("classes": [{"name": "c"}], "hyperedges": [{"name": "e", "weights": {"c": {"law": "poisson", "mean": 2}}}])"),
            "must be a number");
    }

    void aPatienceMayHaveItsOwnUnit() {
        Model model = modelFromRules("-> a @ 1", {"a"});
        model.classes[0].patience = NumberOrLaw{.fixed = Number::typed("8 min")};
        VERIFY_REFUSED(compile(model), "the model has none");
        model.unit = "hour";
        const std::string saved = writeHmatch(model);
        QVERIFY(says(saved, "8 min"));
        QCOMPARE(compile(readHmatch(saved).model).patiences[0].value_or(Distribution()).mean, fraction(2, 15));
    }
};

const Suite<AsDrawnTest> asDrawnSuite("as_drawn_test");
#include "as_drawn_test.moc"
