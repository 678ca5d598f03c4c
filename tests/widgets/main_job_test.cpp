#include "tests/support/window_driver.h"

#include <QAbstractButton>
#include <QApplication>
#include <QLabel>
#include <QMenuBar>
#include <QSplitter>

using namespace hm;
using namespace hm::testing;

class MainJobTest : public QObject {
    Q_OBJECT

private slots:
    void drawCheckRunSaveAndReopen() {
        Driver user;
        user.drawClass({150, 200}, "a");
        user.drawClass({450, 200}, "b");
        user.drawClass({300, 50}, "c");
        QCOMPARE(user.verdict(), "next step");
        QVERIFY(user.window.findChild<QLabel*>("explanation")->text().startsWith("Drag one class onto another"));
        user.drag(user.at("a"), user.at("b"));
        QCOMPARE(user.verdict(), "overloaded");
        user.drag(user.at("a"), user.at("c"));
        user.drag(user.at("b"), user.at("c"));
        QCOMPARE(user.verdict(), "stabilisable");

        user.click(user.at("c"));
        user.type("3");
        user.key(Qt::Key_Return);
        QCOMPARE(user.verdict(), "overloaded");
        QVERIFY(user.window.findChild<QLabel*>("explanation")
                    ->text()
                    .startsWith("c arrives at rate 3, but a and b can take away only 2"));
        user.key(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.verdict(), "stabilisable");

        user.press("Play");
        user.awaitSteps(100);
        QVERIFY(std::ranges::min(user.liveRun().frame()->result().matchings) > 0);

        Driver::pickFile(user.path("triangle"));
        user.key(Qt::Key_S, Qt::ControlModifier);
        QVERIFY(!user.window.isWindowModified());
        const std::string drawn = writeHmatch(user.model());
        user.key(Qt::Key_N, Qt::ControlModifier);
        QVERIFY(user.model().classes.empty());
        Driver::pickFile(user.path("triangle.hmatch"));
        user.key(Qt::Key_O, Qt::ControlModifier);
        QCOMPARE(writeHmatch(user.model()), drawn);
        QCOMPARE(user.verdict(), "stabilisable");
    }

    void theCandyGrowsOnlyUnderLongest() {
        Driver user("candy");
        user.liveRun().setSpeed(LiveRun::flatOut);
        user.key(Qt::Key_Space);
        user.awaitSteps(200000);
        QVERIFY(user.liveRun().frame()->result().maxTotalQueue < 300);
        user.choose("Policy", "longest");
        user.awaitSteps(200000);
        QVERIFY(user.liveRun().frame()->result().finalQueue[3] > 3000);
    }

    void everyControlHasANameAndEveryShortcutAMenuEntry() {
        Driver user("tickets");
        user.document().select({{user.model().sources[0].id}, {}});
        for (const PageEntry& entry : user.window.pages().all()) user.window.pages().show(entry.page);
        for (const QWidget* widget : user.window.findChildren<QWidget*>()) {
            const auto* button = qobject_cast<const QAbstractButton*>(widget);
            const bool part = widget->objectName().startsWith("qt_") || widget->parentWidget()->inherits("QComboBox") ||
                              widget->inherits("QTabBar") || widget->parentWidget()->inherits("QTabBar") ||
                              widget->parentWidget()->inherits("QComboBoxPrivateContainer") ||
                              widget->inherits("QTableCornerButton");
            if (!part && (widget->focusPolicy() & Qt::TabFocus) != 0)
                QVERIFY2(!widget->accessibleName().isEmpty() || (button && !button->text().isEmpty()),
                         widget->metaObject()->className());
        }
        QSet<QKeySequence> taken;
        for (const QAction* action : user.window.actions()) {
            QVERIFY(std::ranges::any_of(action->associatedObjects(),
                                        [](const QObject* holder) { return holder->inherits("QMenu"); }));
            for (const QKeySequence& keys : action->shortcuts()) {
                QVERIFY2(!taken.contains(keys), qPrintable(keys.toString()));
                taken.insert(keys);
            }
        }
        QVERIFY(user.window.minimumSizeHint().width() <= 1024 && user.window.minimumSizeHint().height() <= 600);
    }

    void aPresentationWorksFromTheKeyboard() {
        Driver user("triangle");
        const int everyday = user.window.fontMetrics().height();
        user.key(Qt::Key_F5);
        QVERIFY(user.window.isFullScreen() && !user.window.menuBar()->isVisible());
        QTRY_VERIFY(user.window.fontMetrics().height() > everyday);
        user.key(Qt::Key_PageDown, Qt::AltModifier);
        QCOMPARE(user.verdict(), "critical");
        user.key(Qt::Key_P);
        QCOMPARE(user.document().runChoice().policy, std::string("fcfm"));
        for (int presses = 0; presses < 40 && !user.window.focusWidget()->inherits("QLineEdit"); ++presses)
            user.key(Qt::Key_Tab);
        user.enter("5");
        QCOMPARE(user.rate("a"), Rational(5));
        QTRY_VERIFY(user.widget("Slider for rate of a")->toolTip().contains("critical"));
        user.answer("Discard");
        user.key(Qt::Key_PageDown, Qt::AltModifier);
        user.key(Qt::Key_Period);
        user.awaitSteps(1);
        user.key(Qt::Key_Escape);
        QVERIFY(!user.window.presenting() && user.window.menuBar()->isVisible());
        QTRY_COMPARE(user.window.fontMetrics().height(), everyday);
    }

    void theLayoutAndTheThemeAreRemembered() {
        Driver user("triangle");
        user.showTab("Matrix");
        user.window.findChild<QSplitter*>("down")->setSizes({200, 450});
        const double share = 200.0 / 650;
        user.action("Dark theme")->trigger();
        QVERIFY(user.window.close());
        applyTheme(false);
        MainWindow again;
        again.restoreLayout();
        again.show();
        again.pages().show(Page::Matrix);
        const QList<int> sizes = again.findChild<QSplitter*>("down")->sizes();
        VERIFY_NEAR(1.0 * sizes[0] / (sizes[0] + sizes[1]), share, 0.05);
        QCOMPARE(QApplication::palette().color(QPalette::Base), Theme::dark().paper);
        applyTheme(false);
    }

    void helpIsBuiltIn() {
        Driver user;
        user.key(Qt::Key_F1, Qt::ShiftModifier);
        const auto* manual = static_cast<QTextBrowser*>(user.widget("Manual"));
        QVERIFY(manual->toPlainText().contains("Ctrl+D"));
        user.widget<QListWidget>("Contents")->setCurrentRow(1);
        QVERIFY(manual->toPlainText().contains("triangle"));
    }
};

const Suite<MainJobTest> mainJobSuite("main_job_test");
#include "main_job_test.moc"
