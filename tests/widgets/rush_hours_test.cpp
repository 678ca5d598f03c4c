#include "tests/support/window_driver.h"
#include "widgets/inspector/field.h"

#include <QApplication>
#include <QClipboard>
#include <QFileInfo>

using namespace hm;
using namespace hm::testing;

class RushHoursTest : public QObject {
    Q_OBJECT

private slots:
    void aScheduleIsDrawnAndPasted() {
        Driver user("triangle");
        user.click(user.at("c"));
        user.showTab("Arrivals");
        user.press("Follows a schedule");
        const auto factors = [&] { return user.model().sources[2].schedule.value_or(RateSchedule()).factors; };
        QVERIFY(user.model().continuous && factors() == std::vector<Number>(24, {"1"}));
        QWidget* bars = user.widget("Schedule");
        Driver::drag(bars, {bars->width() / 2, 1}, {bars->width() - 2, 1});
        QVERIFY(factors()[0].text == "1" && factors()[15].text == "3" && factors()[23].text == "3");
        user.document().undoStack().undo();
        QCOMPARE(factors()[23].text, std::string("1"));

        QApplication::clipboard()->setText("0\t0.5\n20\t2\n");
        user.press("Paste");
        QCOMPARE(user.widget<Field>("Times")->text(), "0, 20");
        QCOMPARE(user.rate("c"), Rational(15, 4));
        user.awaitAnalysis();
        QVERIFY(user.window.findChild<QLabel*>("explanation")->toolTip().contains("overloaded from 20 to 24"));
        QApplication::clipboard()->setText("0\t1\n30\t2\n");
        user.press("Paste");
        QCOMPARE(user.widget<Field>("Times")->text(), "0, 20");
    }

    void aLogGoesFromTheDialogToWaitsByHour() {
        Driver user;
        user.window.files().adopt(loadModel(HYPERMATCH_SOURCE_DIR "/docs/samples/rides.hmatch"), "rides", {});
        QString notes;
        Driver::whenAsked([&](QWidget& picker) {
            Driver::whenAsked([&](QWidget& dialog) {
                const auto* view = static_cast<QTextBrowser*>(Driver::find(dialog, "What the log holds"));
                const auto await = [&](const char* words) {
                    std::ignore = QTest::qWaitFor([&] { return view->toPlainText().contains(words); }, 60000);
                };
                await("differs");
                QTest::keyClick(Driver::find(dialog, "Schedules"), Qt::Key_End);
                await("agrees");
                notes = view->toPlainText();
                QTest::mouseClick(Driver::find(dialog, "Use as the arrivals"), Qt::LeftButton);
            });
            // On Windows the dialog needs the drive too.
            Driver::enterFile(picker, QFileInfo(HYPERMATCH_SOURCE_DIR "/docs/samples/rides.csv").absoluteFilePath());
        });
        user.action("Arrivals from a log")->trigger();
        QVERIFY2(notes.contains("agrees") && notes.contains("by hour of the day"), qPrintable(notes));
        const QString rate =
            user.widget<Field>("Rate of rider")->text(); // a mean over 24 factors, and so a long fraction
        QVERIFY2(rate.size() <= 6 && std::abs(rate.toDouble() / toDouble(user.rate("rider")) - 1) < 1e-4,
                 qPrintable(rate));
        user.liveRun().setSpeed(100000);
        user.press("Play");
        user.awaitSteps(50000);
        user.choose("View of the queues", "Waits by hour");
        const Figure figure = user.window.pages().plotInView()->figure();
        QCOMPARE(figure.title, std::string("Waits by hour of the day"));
        const Series& riders = *findByName(figure.series, "rider");
        QCOMPARE(riders.x.front(), 5.5); // the log has none before 05:00
        QCOMPARE(riders.x[std::ranges::max_element(riders.y) - riders.y.begin()], 8.5);
        QVERIFY(!figure.shades.empty());
    }

    void aStudyRunsUntilAFixedTime() {
        Driver user("rush-hour");
        user.showTab("What if");
        user.choose("How long to run", "until a fixed time");
        QCOMPARE(user.widget<QLineEdit>("Horizon")->text(), "24");
        QTest::keyClicks(user.widget("Level to pass"), "60");
        user.press("Start");
        QTRY_VERIFY_WITH_TIMEOUT(user.window.workspace().studies.running().empty(), 120000);
        QVERIFY(user.widget<QLabel>("Findings")->text().contains("The chance that a queue passes 60 is"));
        QCOMPARE(user.window.pages().plotInView()->figure().series.size(), 3U); // one policy, and its spread each way
        const Series total = user.window.pages().plotInView()->figure().series.at(0);
        QCOMPARE(total.x[std::ranges::max_element(total.y) - total.y.begin()], 10.0);
        QCOMPARE(readHmatch(writeHmatch(user.document().modelToSave())).model.studies.at(0).passes, std::string("60"));
    }
};

const Suite<RushHoursTest> rushHoursSuite("rush_hours_test");
#include "rush_hours_test.moc"
