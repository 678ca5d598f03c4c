#include "engine/base/system/files.h"
#include "engine/model/edits.h"
#include "tests/support/window_driver.h"
#include "widgets/plots/plot.h"

#include <QAbstractEventDispatcher>
#include <QClipboard>
#include <QDoubleSpinBox>
#include <QMenu>
#include <QSpinBox>

using namespace hm;
using namespace hm::testing;

namespace {

PlotView& viewOf(Driver& user, const char* name) {
    return *static_cast<PlotView*>(user.widget(name)->parentWidget());
}
QString runLine(Driver& user) {
    return user.widget("The last step")->accessibleDescription();
}

} // namespace

class LiveRunTest : public QObject {
    Q_OBJECT

private slots:
    void stepsGoForwardAndBackWithTheirReasons() {
        Driver user("candy");
        for (int step = 0; step < 5; ++step) user.press("Step");
        user.awaitSteps(5);
        const QString fifth = runLine(user);
        QVERIFY2(fifth.contains("arrived") && fifth.contains("most short of it"), qPrintable(fifth));
        QVERIFY(!user.liveRun().frame()->piles.empty());
        user.press("Step");
        user.awaitSteps(6);
        user.press("Step back");
        user.awaitSteps(5);
        QCOMPARE(runLine(user), fifth);
        user.press("Reset");
        user.awaitSteps(0);
    }

    void viewsNeverMeetTheRunOfAnotherModel() {
        Driver user("triangle");
        user.press("Step");
        user.awaitSteps(1);
        int told = 0;
        int mismatched = 0;
        const QObject view;
        user.window.workspace().changes().watch(
            Change::Model | Change::Analysis | Change::Frame | Change::Spotlight, &view, [&] {
                const auto frame = user.liveRun().frame();
                ++told;
                mismatched += frame && count(frame->result().maxQueue) != user.document().problem().classes();
            });
        user.document().apply("Add", [](Model& model) { addClass(model, Point{0, 300}); });
        QCOMPARE(told, 1);
        QCOMPARE(mismatched, 0);
    }

    void aBatchIsInjectedByHand() {
        Driver user("triangle");
        user.awaitSteps(0);
        user.click(user.at("b"));
        Driver::whenAsked(
            [](QWidget& dialog) { QTest::keyClick(dialog.findChild<QDoubleSpinBox*>(), Qt::Key_Return); });
        user.key(Qt::Key_I);
        QTRY_COMPARE(user.liveRun().frame()->result().finalQueue[1], 10.0);
    }

    void ratesActAtOnceAndStructureRestarts() {
        Driver user("triangle");
        user.press("Play");
        user.awaitSteps(200);
        QWidget* slider = user.widget("Slider for rate of c");
        Driver::drag(slider, slider->rect().center(), {slider->width() - 2, 5});
        const PlotView& view = viewOf(user, "Queue lengths");
        QTRY_VERIFY(!view.figure().markers.empty() && view.figure().markers.back().label == "c → 10");
        QTRY_COMPARE(view.figure().series.back().name, std::string("predicted slope 3"));
        user.press("Play");
        user.click(user.at("ab"));
        user.key(Qt::Key_Delete);
        user.awaitSteps(0);
        user.press("Step");
        user.awaitSteps(1);
        user.key(Qt::Key_Z, Qt::ControlModifier);
        user.awaitSteps(0);
        QVERIFY(runLine(user).contains("restarted"));
    }

    void aPolicyThatCannotRunSaysWhyBeforeItStarts() {
        Driver user("bipartite");
        user.choose("Policy", "randomised");
        QTRY_VERIFY(runLine(user).contains("only for a stabilisable model"));
        user.press("Play");
        QVERIFY(!user.liveRun().playing());
    }

    void optionsAreCheckedInTheirDialog() {
        Driver user("tablets");
        Driver::whenAsked([](QWidget& dialog) {
            auto* tau = static_cast<QLineEdit*>(Driver::find(dialog, "tau"));
            tau->setText("-1");
            QTest::mouseClick(Driver::find(dialog, "OK"), Qt::LeftButton);
            QVERIFY(dialog.isVisible());
            tau->setText("0.3");
            static_cast<QLineEdit*>(Driver::find(dialog, "Review period"))->setText("4");
            QTest::mouseClick(Driver::find(dialog, "OK"), Qt::LeftButton);
        });
        user.key(Qt::Key_K, Qt::ControlModifier);
        user.press("Step");
        user.awaitSteps(1);
        QCOMPARE(user.liveRun().frame()->result().time, 4.0);
        QCOMPARE(user.liveRun().frame()->runs[0].settings.options.at("tau"), std::string("0.3"));
    }

    void theSettingsFollowTheirParameter() {
        Driver user("tablets");
        Id k = 0;
        user.document().apply("Add", [&](Model& model) {
            model.parameters.push_back({.id = k = model.newId(), .name = "k", .value = {"2"}});
        });
        user.document().setRunChoice({.policy = "longest", .options = {{"beta", "k"}}, .review = "k/4"});
        user.press("Step");
        user.awaitSteps(1);
        user.document().apply("Rename", [&](Model& model) { renamePart(model, k, "patience"); });
        QCOMPARE(user.document().modelToSave().run.options.at("beta"), std::string("patience"));
        QCOMPARE(user.document().modelToSave().run.review, std::string("patience/4"));
        QVERIFY(user.liveRun().frame()); // the same run goes on
        user.document().undoStack().undo();
        QCOMPARE(user.document().runChoice().review, std::string("k/4"));

        user.document().setRunChoice({.policy = "longest", .options = {{"beta", "k"}}});
        user.press("Step");
        user.awaitSteps(1);
        user.document().apply("Change", [&](Model& model) { byId(model.parameters, k).value = {"7"}; });
        user.awaitSteps(0);
        QCOMPARE(user.liveRun().frame()->runs[0].settings.options.at("beta"), std::string("7"));
    }

    void aPausedWindowSleeps() {
        Driver user("candy");
        user.awaitAnalysis();
        user.awaitSteps(0);
        QTest::qWait(300);
        int wakings = 0;
        QEventLoop loop;
        connect(QAbstractEventDispatcher::instance(), &QAbstractEventDispatcher::awake, &loop, [&] { ++wakings; });
        QTimer::singleShot(500, &loop, &QEventLoop::quit);
        loop.exec();
        QVERIFY2(wakings < 30, qPrintable(QString::number(wakings)));
    }

    void aTraceIsSaved() {
        Driver user("triangle");
        Driver::whenAsked([&](QWidget& dialog) {
            Driver::pickFile(user.path("trace"));
            QTest::keyClick(dialog.findChild<QSpinBox*>(), Qt::Key_Return);
        });
        user.action("Save a trace")->trigger();
        QCOMPARE(std::ranges::count(readFile(user.path("trace.csv").toStdString()), '\n'), 10001);
    }

    void policiesRaceOnTheSameArrivals() {
        Driver user("candy");
        user.showTab("Race");
        for (QAction* entry : user.widget<QPushButton>("Rival policies")->menu()->actions())
            if (entry->data() == "longest") entry->trigger();
        user.press("Play");
        user.awaitSteps(100);
        QCOMPARE(viewOf(user, "Race").figure().series.at(1).name, std::string("longest"));
        QCOMPARE(user.liveRun().frame()->runs[1].result.arrived, user.liveRun().frame()->result().arrived);
    }

    void theLegendHidesCurvesAndExportsFollowIt() {
        Driver user("triangle");
        user.press("Play");
        user.awaitSteps(300);
        user.press("Play");
        auto* plot = user.widget<Plot>("Queue lengths");
        plot->replot();
        QTest::mouseMove(plot, plot->panels()[1]->center());
        QVERIFY(user.widget<QLabel>("Readout")->text().contains("total: "));
        QTest::mouseClick(plot, Qt::LeftButton, {}, plot->legend->item(0)->rect().center());
        QVERIFY(plot->isSeriesHidden(0));
        user.action("Copy the plot's data")->trigger();
        QVERIFY(QApplication::clipboard()->text().contains("\nb,") &&
                !QApplication::clipboard()->text().contains("\na,"));
        user.action("Copy the plot as a picture")->trigger();
        QVERIFY(QApplication::clipboard()->image().width() > 1000);
        Driver::whenAsked([&](QWidget& dialog) {
            Driver::pickFile(user.path("plot"));
            QTest::mouseClick(Driver::find(dialog, "Save…"), Qt::LeftButton);
        });
        user.key(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
        QVERIFY(readFile(user.path("plot.pdf").toStdString()).starts_with("%PDF"));
    }
};

const Suite<LiveRunTest> liveRunSuite("live_run_test");
#include "live_run_test.moc"
