#include "engine/formats/examples.h"
#include "tests/support/window_driver.h"
#include "widgets/export/film.h"
#include "widgets/window/lesson_instructions.h"

#include <QBuffer>
#include <QImageReader>
#include <QScrollBar>
#include <QSignalSpy>

using namespace hm;
using namespace hm::testing;

class PresentingTest : public QObject {
    Q_OBJECT

private slots:
    void everyStepOfEveryLessonHasAButtonThatWorks() {
        Driver user;
        for (const Example& example : examples()) {
            QVERIFY(user.window.files().open("example:" + qs(example.name))); // with no question about the last one
            const QString notes = qs(user.model().notes);
            QCOMPARE(notes.count("](<do:"), notes.count("\n- "));
            QCOMPARE(openingInstructions(user.model().notes).size(), 2U);
            QSignalSpy done(&user.window.notes(), &NotesView::stepChosen);
            for (int step = 0; step < notes.count("\n- "); ++step) {
                Driver::clickLink(user.widget<QTextBrowser>("Notes"), step);
                QCOMPARE(done.size(), step + 1);
                const QString said = user.window.findChild<QLabel*>("status")->text();
                QVERIFY2(!said.contains("could not"), qPrintable(qs(example.name) + ": " + said));
            }
        }
    }

    void aLessonSetsItsSpeedAndPageAndKeepsItsNotesInView() {
        Driver user("irrational");
        QCOMPARE(user.liveRun().speed(), 50.0);
        QCOMPARE(user.window.pages().current(), Page::Path);
        user.click(user.at("b"));
        QVERIFY(user.window.notes().isVisible());
        user.awaitAnalysis();
        user.widget("Slider for rate of b")->setFocus();
        user.key(Qt::Key_End);
        QVERIFY(user.rate("b") > Rational(22, 7));
    }

    void openingAFileOnlySetsTheSpeedAndThePage() {
        QCOMPARE(openingInstructions("[start]: <do:set a=9; play; speed 5>"),
                 (std::vector<Instruction>{{"speed", "5", ""}}));
        Driver user("triangle");
        for (const char* step : {"do:explode", "do:set nobody=1", "do:weight ab=2", "do:inject a=-1", "do:speed x"}) {
            user.window.say({});
            follow(user.window, instructionsIn(step));
            QVERIFY2(user.window.findChild<QLabel*>("status")->text().contains("could not"), step);
        }
        QVERIFY(user.document().undoStack().isClean());
    }

    void aClickerWalksThroughTheStepsAndOnToTheNextLesson() {
        Driver user("recycling");
        QTest::qWait(50);
        const double usual = user.window.canvas().zoom();
        user.key(Qt::Key_F5);
        user.window.resize(1366, 768);
        QTRY_VERIFY(user.window.canvas().zoom() >= usual);
        for (int step = 0; step < 3; ++step) user.key(Qt::Key_PageDown);
        QVERIFY(user.window.pages().entry(Page::Problems).widget->isVisible() && user.window.notes().isVisible());
        user.key(Qt::Key_PageDown);
        QCOMPARE(user.window.files().example(), std::string("irrational"));
        user.key(Qt::Key_PageUp);
        QCOMPARE(user.window.files().example(), std::string("recycling"));
        user.key(Qt::Key_F5);
    }

    void pageUpTakesBackOneStep() {
        Driver user("candy");
        user.key(Qt::Key_F5);
        for (int step = 0; step < 4; ++step) user.key(Qt::Key_PageDown);
        QCOMPARE(user.rate("d"), Rational(1, 5));
        user.key(Qt::Key_PageUp);
        QVERIFY(user.rate("d") == 2 && user.liveRun().rivals() == Strings{"longest"});
        user.key(Qt::Key_PageUp);
        QVERIFY(user.liveRun().rivals().empty() && user.document().runChoice().policy == "longest");
        for (int step = 0; step < 4; ++step) user.key(Qt::Key_PageUp);
        QVERIFY(user.window.files().example() == "candy" && !user.liveRun().playing() && user.window.pages().folded());
        user.key(Qt::Key_PageDown);
        QVERIFY(user.liveRun().playing() && user.document().policy() == "maxweight");
        user.key(Qt::Key_F);
        QVERIFY(!user.window.notes().isVisible() && !user.window.pages().sideTabs().isVisible());
        user.key(Qt::Key_F5);
    }

    void aSupportIsReadableFromTheBackOfTheRoom_data() {
        QTest::addColumn<QString>("example");
        QTest::addColumn<int>("piles");
        QTest::addColumn<int>("arcs");
        QTest::newRow("triangle") << "triangle" << 3 << 6;
        QTest::newRow("theorem") << "theorem" << 2 << 4;
    }

    void aSupportIsReadableFromTheBackOfTheRoom() {
        QFETCH(const QString, example);
        QFETCH(const int, piles);
        QFETCH(const int, arcs);
        Driver user(example);
        user.key(Qt::Key_F5);
        user.window.showNormal(); // the tests' screen is smaller than a projector's
        QTest::qWait(50);
        user.window.resize(1366, 768);
        QTRY_COMPARE(user.window.size(), QSize(1366, 768));
        user.awaitAnalysis();
        user.showTab("Three conditions");
        const Canvas& canvas = user.window.canvas();
        for (const char* condition : {"1 Online", "2 General"}) {
            user.press(condition);
            QTRY_COMPARE(count(canvas.supportLayout().tags),
                         piles + arcs); // a drift for each pile, a rate for each arc
            const SupportLayout layout = canvas.supportLayout();
            std::vector<QRectF> boxes;
            for (const Diagram::Node& node : canvas.diagram().nodes)
                for (const QRectF& box : {node.body(), node.label.translated(node.at)})
                    boxes.emplace_back(canvas.toPixel(box.topLeft()), canvas.toPixel(box.bottomRight()));
            for (const auto& stack : layout.stacks) boxes.push_back(stack.box);
            for (const auto& tag : layout.tags) {
                QVERIFY(std::ranges::none_of(boxes, [&](const QRectF& box) { return box.intersects(tag.box); }));
                boxes.push_back(tag.box);
            }
            const QWidget* evidence = user.widget("Evidence");
            QTRY_COMPARE(evidence->visibleRegion().boundingRect(), evidence->rect());
        }
        user.press("Why 2 gives 3");
        QVERIFY(user.widget("Idea of the proof")->isVisible());
        user.key(Qt::Key_F5);
    }

    void theWholeOfAShortLessonIsInView() {
        Driver user("candy");
        for (const QSize size : {QSize(1366, 768), QSize(1100, 900), QSize(1366, 700)}) {
            user.window.resize(size);
            QTRY_COMPARE(user.window.size(), size);
            QTRY_COMPARE(user.widget<QTextBrowser>("Notes")->verticalScrollBar()->maximum(), 0);
        }
    }

    void thePagesAreFoldedUntilTheyHaveSomethingToShow() {
        Driver user("triangle");
        QTRY_VERIFY(user.window.canvas().height() > 550);
        user.key(Qt::Key_Space);
        QTRY_VERIFY(user.window.pages().entry(Page::Queues).widget->isVisible() && user.window.canvas().height() < 400);
        user.press("Fold the page away, or bring it back");
        user.key(Qt::Key_Period); // folded by choice, it stays so
        QTRY_VERIFY(user.window.canvas().height() > 550);
        user.press("Build");
        QVERIFY(user.widget("Table of classes"));
    }

    /// Half of 1440 × 900, less a title bar.
    void theWindowFitsAScreenAtTwiceTheScale() {
        Driver user("taxi-stand");
        user.awaitAnalysis();
        for (const PageEntry& entry : user.window.pages().all()) {
            user.window.pages().show(entry.page);
            user.window.resize(712, 430);
            QTRY_COMPARE(user.window.size(), QSize(712, 430));
        }
    }

    void theManualShowsItsPicturesAndFollowsItsLinks() {
        Driver user;
        user.key(Qt::Key_F1);
        auto* view = user.widget<QTextBrowser>("Manual");
        QVERIFY(
            view->document()->resource(QTextDocument::ImageResource, QUrl("pictures/why.png")).value<QImage>().width() >
            500);
        emit view->anchorClicked(QUrl("../formats.md#logs"));
        QVERIFY(view->toPlainText().startsWith("File formats") && view->verticalScrollBar()->value() > 0);
    }

    void workBuiltOnALessonIsStillAskedAbout() {
        Driver user("triangle");
        user.drawClass({60, 60}, "mine");
        user.answer("Cancel");
        QVERIFY(!user.window.files().open("example:candy") && user.said.contains("not saved"));
    }

    void aRunBecomesAGif() { // read back by Qt's own decoder
        Driver user("candy");
        const Film film = shootFilm(user.document().problem(), {}, 500, 5);
        QByteArray bytes = QByteArray::fromStdString(
            filmAsGif(user.document().snapshot(), film, plotFilm(user.model(), film, 600), 4));
        QBuffer file(&bytes);
        QImageReader reader(&file);
        QCOMPARE(reader.imageCount(), 5);
        const QImage first = reader.read();
        QCOMPARE(reader.nextImageDelay(), 250);
        QVERIFY(first.width() == 600 && first.pixelColor(0, 0) == Qt::white && reader.read() != first);
    }
};

const Suite<PresentingTest> presentingSuite("presenting_test");
#include "presenting_test.moc"
