#include "engine/formats/examples.h"
#include "engine/presentation/answers/answers.h"
#include "engine/presentation/answers/reports.h"
#include "engine/requests/analyse.h"
#include "engine/requests/live_run.h"
#include "tests/support/models.h"

#include <future>

using namespace hm;
using namespace hm::testing;

namespace {

void matchWhateverIsPossible(BufferView& buffer) {
    for (int e = 0; e < buffer.problem().edges(); ++e)
        while (buffer.possible(e)) buffer.match(e);
}

Study oneRunWith(const Model& model, const std::function<void(BufferView&)>& act) {
    Study study(model);
    study.oneRun = true;
    study.runs.policies = {ownPolicy("mine", act)};
    study.runs.run.steps = 100;
    return study;
}

} // namespace

/// The engine as a front end sees it: only through engine/api.
class StudyTest : public QObject {
    Q_OBJECT

private slots:
    void theDefaultsAreFilledIn() {
        Study study(exampleNamed("triangle").model());
        const Experiment usual = runStudy(study).study.runs;
        QVERIFY(usual.run.steps == 100000 && usual.replications == 5 &&
                namesOf(usual.policies) == Strings{"maxweight"});
        study.runs.policies = {"longest", "usual"};
        study.runs.run.steps = 100;
        const StudyResult result = runStudy(study);
        QCOMPARE(namesOf(result.study.runs.policies),
                 (Strings{"longest", "maxweight", "virtual-queue", "projection", "planner"}));
        QVERIFY(result.diagnostics.empty() && runStudy(Study(*study.model)).diagnostics.at(0).code == Code::OnePolicy);
    }

    /// On the triangle every greedy policy holds 2.3, by the product form.
    void aPolicyOfYourOwnStandsBesideTheOthers() {
        Study study(caseModel("triangle"));
        const PolicyChoice mine = ownPolicy("mine", matchWhateverIsPossible, true);
        study.runs.policies = {mine, "longest"};
        const StudyResult result = runStudy(study);
        QCOMPARE(result.performances[0].policy, std::string("mine"));
        QVERIFY(result.performances[0].totals == result.performances[1].totals);
        VERIFY_NEAR(result.performances[0].total("mean_total_queue").mean, 2.3, 0.1);
        QVERIFY(toText(studyReport(result)).find("mine") != std::string::npos &&
                studyAnswer(result).dump().find("mine") != std::string::npos);
        VERIFY_NEAR(solve(study.facts, {.policy = mine}).answer.value().meanTotalQueue(), 2.3, 1e-6);
        Playback race(study.facts, {.policy = "longest"}, {mine});
        race.advance(1000);
        QCOMPARE(race.frame().runs.at(1).result.finalQueue, race.frame().result().finalQueue);
    }

    void eachRunHasItsOwnCopyOfAPolicy() {
        Study study(caseModel("triangle"));
        study.runs.run.steps = 50;
        study.runs.policies = {ownPolicy("late", [calls = 0](BufferView& buffer) mutable {
            if (++calls > 50) matchWhateverIsPossible(buffer);
        })};
        VERIFY_NEAR(runStudy(study).performances[0].total("mean_total_queue").mean, 25.5, 1e-9); // the mean of 1 to 50
    }

    void aViewIsCheckedAndInTheModelsAmounts() {
        const Model tenths = modelOf(
            R"("classes": [{"name": "a"}], "hyperedges": [{"name": "e", "weights": {"a": 0.8}}], "arrivals": [{"rate": 1, "items": {"a": 0.1}}])");
        const Performance run = runStudy(oneRunWith(tenths, [](BufferView& buffer) {
                                    if (buffer.queue(0) >= 1.6) buffer.match(0, 2);
                                })).performances[0];
        QVERIFY(run.hyperedges.at("matchings", 0).mean == 12 && run.classes.at("final_queue", 0).mean == 0.4);
        VERIFY_REFUSED(runStudy(oneRunWith(tenths, [](BufferView& buffer) { buffer.match(0); })),
                       "mine: e cannot be matched once");
        VERIFY_REFUSED(
            runStudy(oneRunWith(tenths, [](BufferView& buffer) { buffer.match(0, buffer.possible(0) ? 2 : 0); })),
            "cannot be matched");
        VERIFY_REFUSED(runStudy(oneRunWith(tenths, [](BufferView& buffer) { std::ignore = buffer.queue(1); })),
                       "no class 1");
        const Model endless = modelOf(
            R"("classes": [{"name": "a"}], "hyperedges": [{"name": "make", "weights": {"a": -1}}], "arrivals": [{"rate": 1, "items": {"a": 1}}])");
        VERIFY_REFUSED(runStudy(oneRunWith(endless, matchWhateverIsPossible)), "no end");
        VERIFY_REFUSED(ownPolicy("longest", matchWhateverIsPossible), "no built-in one has");
    }

    void oneRunIsLengthenedToItsPrecision() {
        Study study(caseModel("triangle"));
        study.oneRun = study.history = true;
        study.runs = {{.policy = "fcfm", .steps = 100}, {}, 0, 0, 0.02};
        const StudyResult result = runStudy(study);
        const Estimate queue = result.performances[0].total("mean_total_queue");
        QVERIFY(queue.margin.value() <= 0.02 * queue.mean &&
                result.run.value().history.whole().back().step == result.performances[0].steps);
        VERIFY_NEAR(queue.mean, 2.3, 2 * queue.margin.value());
    }

    void factsAreWorkedOutOnceAndSurviveACancel() {
        const Facts facts = caseProblem("bicycles");
        const std::stop_source stop;
        std::stop_source(stop).request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, std::ignore = facts.verdict(stop.get_token()));
        auto elsewhere = std::async(std::launch::async, [copy = facts] { return &copy.verdict(); });
        QVERIFY(&facts.verdict() == elsewhere.get() && facts.verdict().stabilisable());
        QVERIFY(analyseWithTrial(facts, {.last = Analysis::Stage::Verdict}, {}).verdict.stabilisable());
    }

    void aFailedReplanIsReported() { // neither of these can be planned for an overloaded model
        Model overloaded = caseModel("triangle");
        Factor::named(overloaded, "c").set(overloaded, 100);
        for (const char* policy : {"randomised", "optimal"}) {
            Playback run(caseProblem("triangle"), {.policy = policy}, {});
            run.advance(100);
            QVERIFY(run.retune(compile(overloaded)));
            QVERIFY2(run.frame().result().caveat.find("plan for the old rates") != std::string::npos, policy);
            QVERIFY2(run.retune(caseProblem("triangle")) && run.frame().result().caveat.empty(), policy);
        }
    }

    void aRefusalHasACodeAPlaceAndASentence() {
        try {
            readModel("stock.csv", "class,e\na,1", {.encoding = "UTF-16LE"});
            QFAIL("an odd number of bytes was read as UTF-16");
        } catch (const InputError& error) {
            QVERIFY(error.reason() == (Diagnostic{.text = "this is not UTF-16LE text. Name the right encoding",
                                                  .code = Code::Encoding,
                                                  .place = "stock.csv: line 1"}));
        }
    }
};

const Suite<StudyTest> studySuite("study_test");
#include "study_test.moc"
