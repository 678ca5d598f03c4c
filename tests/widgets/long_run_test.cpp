#include "engine/presentation/answers/figure_table.h"
#include "tests/support/production_lines.h"
#include "tests/support/window_driver.h"
#include "widgets/window/run_controls.h"

using namespace hm;
using namespace hm::testing;

namespace {

const Figure& figureIn(Driver& user) {
    return user.window.pages().plotInView()->figure();
}

bool shows(Driver& user, const std::string& series) {
    return findByName(figureIn(user).series, series) != nullptr;
}

void typeInto(Driver& user, const QString& field, const QString& text) {
    QTest::mouseClick(user.widget(field), Qt::LeftButton);
    user.enter(text);
}

} // namespace

/// Exact answers, waits and losses, in the window.
class LongRunTest : public QObject {
    Q_OBJECT

private slots:
    void exactValuesAppearByThemselvesAndNeverGoStale() {
        Driver user("waiting");
        user.window.pages().show(Page::Queues);
        user.liveRun().setPlaying(true);
        QTRY_VERIFY(shows(user, "exact mean 4.433"));
        user.window.pages().show(Page::Distribution);
        QTRY_VERIFY(shows(user, "total, exact"));
        choosePolicy(user.document(), "maxweight");
        QVERIFY(!user.window.workspace().solver.exact());
        user.awaitSteps(100);
        QVERIFY(!shows(user, "total, exact"));
    }

    void theOptimumIsMappedComparedAndSwept() {
        Driver user("waiting");
        user.window.pages().show(Page::Optimum);
        QTRY_VERIFY_WITH_TIMEOUT(shows(user, "optimal waits") && shows(user, "longest matches ab"), 60000);
        QVERIFY(figureTable(figureIn(user)).find("optimal waits,1,1,") != std::string::npos);
        QVERIFY(figureTable(figureIn(user)).find("longest matches ab,1,1,") != std::string::npos);
        user.choose("What to show", "Tables");
        QTRY_VERIFY(user.widget<QTextBrowser>("Long-run answers")->toPlainText().contains("3.818"));
        user.showTab("What if");
        user.press("Start");
        QTRY_VERIFY_WITH_TIMEOUT(shows(user, "the optimum, 3.818"), 120000);
        if (user.widget<QPushButton>("Start the study")->text() == "Cancel") user.press("Cancel");
        QTRY_COMPARE_WITH_TIMEOUT(user.widget<QPushButton>("Start the study")->text(), "Start", 60000);
        user.choose("What to vary", "rate of c");
        user.choose("How long to run", "10,000 steps");
        user.press("Start");
        QTRY_VERIFY_WITH_TIMEOUT(shows(user, "longest, exact") && shows(user, "optimal, exact"), 240000);
    }

    void theUsualPoliciesOfALargeModelLeaveOutProjection() {
        Driver user("triangle");
        user.window.pages().show(Page::Study);
        const auto chosen = [&] { return user.widget<QAbstractButton>("Policies to run")->toolTip(); };
        QVERIFY(chosen().contains("projection"));
        user.window.files().start(factoryOf(30));
        user.showTab("What if");
        QVERIFY(chosen().contains("planner") && !chosen().contains("projection"));
    }

    void aHardModelIsSolvedOnlyWhenAskedAndThatCanBeCancelled() {
        Driver user("candy");
        const Solver& solver = user.window.workspace().solver;
        user.window.pages().show(Page::Optimum);
        QTRY_VERIFY_WITH_TIMEOUT(solver.optimal(), 120000);
        QVERIFY(!solver.optimal()->answer);
        user.press("Solve");
        QTRY_VERIFY(solver.working() && solver.status().contains("states"));
        user.press("Solve");
        QVERIFY(!solver.working());
    }

    void aPatienceSwitchesToContinuousTimeInOneStepOfUndo() {
        Driver user("triangle");
        user.click(user.at("a"));
        user.answer("Cancel");
        typeInto(user, "Patience", "3");
        QTRY_VERIFY(user.said.contains("continuous time"));
        QVERIFY(!user.model().continuous && !user.model().classes[0].patience);
        user.answer("Switch");
        typeInto(user, "Patience", "3");
        QTRY_VERIFY(user.model().continuous && user.model().classes[0].patience);
        QCOMPARE(user.document().undoStack().count(), 1);
        user.choose("Law of the patience of a", "gamma");
        QCOMPARE(user.document().problem().patiences[0].value_or(Distribution()).mean, Rational(3));
        typeInto(user, "Patience", "exponential(3)");
        QCOMPARE(user.model().classes[0].patience.value_or(NumberOrLaw()).law, std::string("exponential"));
        typeInto(user, "Capacity", "2");
        typeInto(user, "Penalty", "7");
        QVERIFY(user.document().problem().capacities[0] == 2 && user.document().problem().penalties[0] == 7);
        QVERIFY(user.window.canvas().diagram().nodes[0].caption.startsWith("mean patience 3, capacity 2"));
        QTRY_VERIFY(user.window.findChild<QLabel*>("verdict")->text().simplified().contains("Bounded, with losses"));
        for (int step = 0; step < 5; ++step) user.document().undoStack().undo();
        QVERIFY(!user.model().continuous && !user.document().problem().leaky());
    }

    void theBannerIsAboutTheModelWithItsLosses() {
        Driver user;
        for (const auto& [name, headline] :
             {std::pair{"few-cars", "Settles, in a trial run"}, {"deliveries", "Grew under the policies tried"}}) {
            QVERIFY(user.window.files().open(qs(casePath(format("markets/{}.hmatch", name)))));
            QTRY_VERIFY_WITH_TIMEOUT(user.window.findChild<QLabel*>("verdict")->text().simplified().contains(headline),
                                     60000);
        }
    }

    void waitsAreMeasuredUnlessTheyWouldSlowARunThatNobodyAskedThemOf() {
        Driver user("triangle");
        user.liveRun().setSpeed(5000);
        user.liveRun().setPlaying(true);
        user.awaitSteps(500);
        QCOMPARE(user.liveRun().frame()->result().waits.size(), 3U);
        user.liveRun().setSpeed(LiveRun::flatOut);
        QTRY_VERIFY(user.liveRun().frame()->result().waits.empty());
        user.window.pages().show(Page::Distribution);
        user.choose("Distribution or tail", "Waits");
        typeInto(user, "Served within", "1000");
        QTRY_VERIFY(shows(user, "a: 100 %"));
    }
};

const Suite<LongRunTest> longRunSuite("long_run_test");
#include "long_run_test.moc"
