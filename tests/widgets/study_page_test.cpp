#include "engine/base/system/files.h"
#include "tests/support/window_driver.h"

#include <QLineEdit>
#include <QSpinBox>

using namespace hm;
using namespace hm::testing;

namespace {

const Figure& figureOf(Driver& user) {
    return user.window.pages().plotInView()->figure();
}

bool ends(Driver& user) {
    return QTest::qWaitFor([&] { return user.window.workspace().studies.running().empty(); }, 120000);
}

bool warns(Driver& user, const QString& words) {
    return std::ranges::any_of(user.window.findChildren<QLabel*>(), [&](const QLabel* label) {
        return label->isVisible() && label->accessibleName() == "Warning" && label->text().contains(words);
    });
}

void stepThrough(QWidget& dialog, const QString& name, int steps) {
    for (int step = 0; step < std::abs(steps); ++step)
        QTest::keyClick(Driver::find(dialog, name), steps < 0 ? Qt::Key_Up : Qt::Key_Down);
}

} // namespace

class StudyPageTest : public QObject {
    Q_OBJECT

private slots:
    void aSecondStudyLeavesTheFirstAndBothAreSaved() {
        Driver user("triangle");
        user.showTab("What if");
        user.choose("How long to run", "10,000 steps");
        user.press("Start");
        QVERIFY(ends(user));
        QCOMPARE(count(figureOf(user).categories), 5);
        user.choose("What to vary", "rate of c");
        user.widget<QSpinBox>("Points")->setValue(999);
        user.press("Start");
        QTRY_VERIFY_WITH_TIMEOUT(!figureOf(user).series.empty() && !figureOf(user).series[0].x.empty(), 60000);
        user.press("Cancel");
        QVERIFY(ends(user) && warns(user, "Cancelled"));
        QVERIFY(!figureOf(user).series[0].x.empty() && figureOf(user).series[0].x.size() < 999);
        QCOMPARE(figureOf(user).markers.at(0).label, std::string("boundary 7"));
        user.choose("Saved studies", "Ranking of 5 policies");
        QCOMPARE(count(figureOf(user).categories), 5);
        user.choose("Measure", "mean queue by class");
        QCOMPARE(figureOf(user).categories, (Strings{"a", "b", "c"}));
        QVERIFY(user.window.workspace().studies.running().empty());

        user.document().apply("Rename", [](Model& model) { renamePart(model, model.classes[2].id, "z"); });
        QVERIFY(user.window.files().saveTo(user.path("saved.hmatch")) && user.window.files().start({}));
        QVERIFY(user.window.files().open(user.path("saved.hmatch")));
        const std::vector<StudyPlan>& plans = user.document().studies();
        QVERIFY(plans.size() == 2 && plans[0].view.measure == "mean_queue" && plans[1].ranges[0].name == "rate of z");
        user.showTab("What if");
        for (const char* answer : {"Cancel", "Delete"}) {
            QCOMPARE(count(plans), 2);
            user.answer(answer);
            user.press("Delete this study");
        }
        QCOMPARE(count(plans), 1);
    }

    void resultsFromBeforeAnEditAreMarked() {
        Driver user("triangle");
        user.showTab("What if");
        user.choose("How long to run", "10,000 steps");
        user.press("Start");
        user.document().apply("Edit", [](Model& model) { model.sources[0].rate = {"3.5"}; });
        QVERIFY(ends(user) && warns(user, "from before"));
        QVERIFY(user.window.workspace().studies.usableResults().empty());
        user.document().undoStack().undo();
        QTRY_VERIFY(!warns(user, "from before"));
        RunChoice choice = user.document().runChoice();
        choice.seed = 2;
        user.document().setRunChoice(choice);
        QVERIFY(warns(user, "from before"));
    }

    void aGridPastTheLimitIsRefusedAndOneWithinItIsAHeatMap() {
        Driver user("triangle");
        user.showTab("What if");
        user.choose("What to vary", "rate of a");
        user.choose("What to vary (second)", "rate of c");
        user.choose("How long to run", "10,000 steps");
        for (const int points : {101, 4}) {
            for (const char* name : {"Points", "Points (second)"}) user.widget<QSpinBox>(name)->setValue(points);
            user.press("Start");
            QCOMPARE(user.document().studies().empty(), points == 101);
            QCOMPARE(warns(user, "10,000 points"), points == 101);
        }
        QVERIFY(ends(user));
        QVERIFY(figureOf(user).series[0].z.size() == 16 && findByName(figureOf(user).series, "stability boundary"));
    }

    void braessParadoxAsBeforeAndAfterEndsInAReport() {
        Driver user("braess");
        user.key(Qt::Key_B, Qt::ControlModifier | Qt::ShiftModifier);
        user.click(user.at("ab"));
        user.key(Qt::Key_Delete);
        QCOMPARE(user.widget<QLabel>("Edits")->text(), "Removed hyperedge ab.");
        user.press("See what changed");
        QVERIFY(ends(user));
        const QString table = user.widget<QTextBrowser>("Results")->toPlainText();
        QVERIFY2(table.contains("4.059 (exact)") && table.contains("4.02 (exact)") &&
                     table.contains("falls by 0.03897"),
                 qPrintable(table));

        auto* tabs = user.widget<QTabBar>("Scenarios");
        QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(0).center());
        QVERIFY(user.model().hyperedges.size() == 6 && !warns(user, "from before"));
        Driver::pickFile(user.path("report.html"));
        user.key(Qt::Key_P, Qt::ControlModifier);
        const QString report = qs(readFile(user.path("report.html").toStdString()));
        QVERIFY(report.section("class=\"page\"", 0, 0).contains("falls by 0.03897"));
        user.document().undoStack().undo();
        QCOMPARE(count(user.model().hyperedges), 5);
    }

    void regretAgainstDelayEndsInOneColumn() {
        Driver user("rewards");
        user.showTab("What if");
        user.choose("What to vary", "option beta");
        user.choose("How long to run", "100,000 steps");
        user.press("Start");
        QVERIFY(ends(user));
        user.choose("Measure", "rate of rematching regret");
        user.choose("Against", "mean delay");
        const Series& trail = figureOf(user).series.at(0);
        QVERIFY(trail.x.size() > 3 && trail.x.front() > trail.x.back() && trail.y.front() < trail.y.back());
        for (const char* name : {"column.pdf", "column.svg"}) {
            Driver::whenAsked([&](QWidget& dialog) {
                stepThrough(dialog, "Size", -3);
                static_cast<QLineEdit*>(Driver::find(dialog, "Label up"))->selectAll();
                QTest::keyClicks(Driver::find(dialog, "Label up"), "<regret>");
                std::ignore = QTest::qWaitFor(
                    [&] { return !static_cast<QLabel*>(Driver::find(dialog, "Preview"))->pixmap().isNull(); });
                Driver::pickFile(user.path(name));
                QTest::mouseClick(Driver::find(dialog, "Save…"), Qt::LeftButton);
            });
            user.key(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
        }
        QVERIFY(qs(readFile(user.path("column.pdf").toStdString())).contains("/MediaBox [0 0 244"));
        const QString svg = qs(readFile(user.path("column.svg").toStdString()));
        QVERIFY(svg.contains("&lt;regret&gt;") && svg.contains("95 % confidence"));
    }
};

const Suite<StudyPageTest> studyPageSuite("study_page_test");
#include "study_page_test.moc"
