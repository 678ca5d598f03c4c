#include "tests/support/window_driver.h"

#include "widgets/analysis/bar_rows.h"

#include <QLabel>
#include <QListWidget>
#include <QTableView>
#include <QTextBrowser>

using namespace hm;
using namespace hm::testing;

namespace {

void showTopic(Driver& user, int row) {
    user.awaitAnalysis();
    user.showTab("Analysis");
    user.widget<QListWidget>("Topics of the analysis")->setCurrentRow(row);
}

QString wordsOf(Driver& user, const QString& label) {
    return user.widget<QLabel>(label)->text();
}

void showConditions(Driver& user) {
    user.awaitAnalysis();
    user.showTab("Three conditions");
}

} // namespace

class AnalysisPanelTest : public QObject {
    Q_OBJECT

private slots:
    void whyHighlightsTheCertificate() {
        Driver user;
        user.window.files().start(caseModel("triangle-overloaded"));
        user.verdict();
        user.press("Why?");
        const Highlight& highlight = user.window.workspace().spotlight.highlight();
        QCOMPARE(highlight.badges,
                 (std::map<Id, QString>{{user.id("a"), "−1"}, {user.id("b"), "−1"}, {user.id("c"), "+1"}}));
        QVERIFY(highlight.parts.contains(user.id("ac")) && !highlight.parts.contains(user.id("ab")));
        user.key(Qt::Key_Escape);
        QVERIFY(highlight.empty());
    }

    void matchingRatesAreShownOnTheHyperedges() {
        Driver user("triangle");
        user.verdict();
        for (const Qt::Key key : {Qt::Key_M, Qt::Key_W}) { // they are also why a stabilisable model is so
            user.key(key);
            QCOMPARE(user.window.canvas().diagram().find(user.id("bc"))->caption, "λ = 3");
            user.key(key);
        }
    }

    void theBottleneckIsSaidAndMarked() { // c may range from 4 − 3 to 4 + 3
        Driver user("triangle");
        user.awaitAnalysis();
        QVERIFY(user.window.findChild<QLabel*>("explanation")->text().contains("c arrives at 5 and must stay below 7"));
        const auto marked = [&](const char* name) {
            const QImage picture = user.window.canvas().grab().toImage();
            const double rim = 28 * user.window.canvas().zoom();
            return picture.pixelColor(user.at(name) + QPointF(rim, 0).toPoint()) != Theme::light().paper;
        };
        QVERIFY(marked("c") && !marked("b"));
        user.press("Why?");
        QVERIFY(marked("c") && marked("b"));
    }

    void oneConditionIsShownAtATimeBesideTheDrawing() {
        Driver user;
        user.window.files().start(caseModel("triangle-overloaded"));
        showConditions(user);
        for (const char* name : {"3 Incidence", "2 General", "1 Online"}) {
            user.press(name);
            QCOMPARE(user.widget(name)->accessibleDescription(), "✘");
            QVERIFY(wordsOf(user, "Result of the condition").contains("fails"));
        }
        QTRY_VERIFY(wordsOf(user, "What the piles do").startsWith("No rates"));
        const auto& piles = user.window.workspace().spotlight.highlight().piles;
        QVERIFY(piles.at({user.id("ac"), user.id("c")}) > 0.0 && piles.at({user.id("bc"), user.id("c")}) > 0.0);
        QCOMPARE(std::ranges::count_if(user.window.findChildren<QWidget*>(),
                                       [](const QWidget* widget) {
                                           return widget->isVisible() && widget->accessibleName().startsWith("Every U");
                                       }),
                 1);
        QVERIFY(user.widget("1 Online")->mapTo(&user.window, QPoint()).x() > user.window.canvas().width());
    }

    void theLongestBarTakesTheRoomUnderEitherCondition() {
        Driver user("theorem");
        showConditions(user);
        for (const char* name : {"1 Online", "2 General"}) {
            user.press(name);
            QTRY_VERIFY(user.window.workspace().spotlight.hasAssignment());
            const auto* bars = user.widget<BarRows>("Drifts of the piles");
            QTRY_VERIFY(!bars->rows().empty()); // the page follows a moment later
            QVERIFY(bars->barOf(count(bars->rows()) - 1).width() > bars->width() / 3 && bars->barOf(0).height() > 8);
        }
    }

    /// With rates 3, 4 and 5, the piles of c in ac and bc drain at t only if each gets 2t more of a or b
    /// than of c, and the pile in ab needs 2t too. So 6t = 3 + 4 − 5.
    void theNarrowestSupportComesFirstAndIsDrawn() {
        Driver user("triangle");
        showConditions(user);
        QTRY_COMPARE(wordsOf(user, "Which support"), "Largest support 1 of 8, the hardest first");
        const Highlight& highlight = user.window.workspace().spotlight.highlight();
        QTRY_COMPARE(highlight.assigned.size(), 6U);
        for (const char* edge : {"ac", "bc"})
            VERIFY_NEAR(highlight.piles.at({user.id(edge), user.id("c")}).value_or(0), -1.0 / 3, 1e-12);
        user.press("Support before");
        QVERIFY(wordsOf(user, "Which support").startsWith("Largest support 8 of 8"));
    }

    void theReducedMatrixStandsBesideG() {
        Driver user("bicycles");
        showTopic(user, 2);
        const QAbstractItemModel* reduced = user.widget<QTableView>("G·N: fed classes by recipes")->model();
        QCOMPARE(reduced->rowCount(), 3);
        QCOMPARE(reduced->index(2, 2).data().toString(), "6"); // spokes in a bicycle
        QCOMPARE(user.widget<QTableView>("G: classes by hyperedges")->model()->index(3, 0).data().toString(), "-1");
    }

    void arcsAreClickedIntoASupport() {
        Driver user("triangle");
        showConditions(user);
        user.press("Piles…");
        user.window.workspace().spotlight.setSupport({{false, false}, {false, false}, {false, false}});
        user.click(user.between("ab", "a"));
        QCOMPARE(user.widget<QListWidget>("Piles of the support")->item(0)->checkState(), Qt::Checked);
        QTRY_VERIFY(wordsOf(user, "What the piles do").contains("every pile shrinks"));
        user.click(user.between("ab", "b"));
        QTRY_VERIFY(wordsOf(user, "What the piles do").contains("must leave out a class"));
        user.showTab("Queues");
        QVERIFY(user.window.canvas().showsModel() && !user.window.isWindowModified());
    }

    void recipesAreHighlightedAndTheHypergraphReduced() {
        Driver user("bicycles");
        showTopic(user, 1);
        auto* list = user.widget<QListWidget>("Generalised matchings");
        QVERIFY(list->item(2)->text().startsWith("2 × lace wheel + build bicycle: uses 1 frame, 2 rim, 6 spoke"));
        QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, list->visualItemRect(list->item(2)).center());
        QCOMPARE(user.window.workspace().spotlight.highlight().badges.at(user.id("lace wheel")), "×2");
        user.press("Show the reduced hypergraph");
        QCOMPARE(user.window.canvas().diagram().nodes.size(), 6U);
    }

    void aRepairIsOneClickAndOneStep() {
        Driver user;
        user.window.files().start(caseModel("bicycles-no-outlet"));
        showTopic(user, 4);
        user.press("Apply");
        QCOMPARE(user.verdict(), "stabilisable");
        user.key(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.verdict(), "overloaded");
    }

    void theRatesAreDraggedInTheirRegion() {
        Driver user("triangle");
        user.showTab("Region");
        QWidget* plot = user.widget("Stability region");
        const auto* view = static_cast<PlotView*>(plot->parentWidget());
        QTRY_COMPARE(view->figure().series.size(), 3U);
        QTest::qWait(50); // for the queued replot, which lays the axes out
        Driver::drag(plot, view->pixelOf({3, 4}).toPoint(), view->pixelOf({1, 2}).toPoint());
        VERIFY_NEAR(toDouble(user.rate("a")), 1.0, 0.11);
        VERIFY_NEAR(toDouble(user.rate("b")), 2.0, 0.11);
        QCOMPARE(user.verdict(), "overloaded");
        QCOMPARE(user.document().undoStack().count(), 1);
    }

    void aNewJobSilencesTheOldOne() {
        Job job;
        QStringList heard;
        job.start([&](const Stop& stop, const Job::Post& post) {
            while (!stop.stop_requested()) QTest::qSleep(1);
            post([&] { heard << "stale"; });
        });
        QTest::qWait(20);
        job.start([&](const Stop&, const Job::Post& post) { post([&] { heard << "fresh"; }); });
        QTRY_VERIFY(!job.busy());
        QCOMPARE(heard, QStringList{"fresh"});
    }

    /// A wake-up that is missed makes this hang.
    void aJobCanEndAtAnyMoment() {
        std::atomic<int> working = 0;
        const auto work = [&](const Stop& stop, const Job::Post&) {
            ++working;
            while (!stop.stop_requested()) std::this_thread::yield();
            --working;
        };
        for (int round = 0; round < 500; ++round) {
            {
                std::array<Job, 2> jobs;
                for (Job& job : jobs) job.start(work);
                if (round % 3 == 0) std::this_thread::yield();
            }
            QCOMPARE(working.load(), 0);
        }
    }
};

const Suite<AnalysisPanelTest> analysisPanelSuite("analysis_panel_test");
#include "analysis_panel_test.moc"
