#include "engine/presentation/answers/figure_table.h"
#include "engine/presentation/appearance/layout.h"
#include "tests/support/window_driver.h"
#include "widgets/drawing/obstacles.h"
#include "widgets/export/model_export.h"
#include "widgets/plots/figure_export.h"

#include <QAbstractItemView>
#include <QApplication>
#include <QContextMenuEvent>
#include <QMenu>
#include <QTableView>

using namespace hm;
using namespace hm::testing;

namespace {

void openTimed(Driver& user, const std::string& name) {
    user.window.files().open(qs(casePath("timed/" + name + ".hmatch")));
    QCoreApplication::processEvents();
}

const Diagram::Link& linkOf(Driver& user, ArcId arc) {
    const Diagram::Link* link = user.window.canvas().diagram().find(arc);
    if (!link) throw std::runtime_error("that arc is not drawn");
    return *link;
}

QPoint pixelOf(Driver& user, QPointF point) {
    return user.window.canvas().toPixel(point).toPoint();
}

const Diagram::Node& outcomeNode(Driver& user, const std::string& edge, int number) {
    return user.window.canvas().diagram().nodes[linkOf(user, {user.id(edge), 0, number}).item];
}

QPoint tagOf(Driver& user, const std::string& edge, const std::string& item) {
    const Diagram::Link& link = linkOf(user, {user.id(edge), user.id(item), ArcId::holds});
    return pixelOf(user, user.window.canvas().diagram().weightBox(link).center());
}

QPoint captionOf(Driver& user, const std::string& name) {
    return pixelOf(user, user.window.canvas().diagram().find(user.id(name))->captionBox().center());
}

/// Right-clicks the canvas, and clicks that line of the menu.
void chooseInMenu(Driver& user, QPoint pixel, const QString& text) {
    bool found = false;
    QTimer::singleShot(0, &user.window, [&] {
        auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        for (QAction* action : menu->actions())
            if (!found && action->text().remove('&') == text) {
                found = true;
                QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(action).center());
            }
        menu->close();
    });
    Canvas& canvas = user.window.canvas();
    QContextMenuEvent event(QContextMenuEvent::Mouse, pixel, canvas.mapToGlobal(pixel));
    QApplication::sendEvent(&canvas, &event);
    if (!found) throw std::runtime_error("the menu does not offer " + text.toStdString());
}

void fillIn(Driver& user, const QString& field, const QString& text) {
    QTest::mouseClick(user.widget(field), Qt::LeftButton);
    user.enter(text);
}

void drawRework(Driver& user) {
    user.drawClass({120, 200}, "blank");
    user.drag(user.at("blank") + QPoint(32, 0), {300, 200}); // from the rim, to an empty spot
    user.key(Qt::Key_F2);
    user.enter("cut");
    user.drag(user.at("cut") + QPoint(16, 0), {470, 200});
    user.key(Qt::Key_F2);
    user.enter("cut part");
    user.drag(user.at("cut part") + QPoint(32, 0), {650, 200});
    user.key(Qt::Key_F2);
    user.enter("test");

    user.drawClass({300, 400}, "saw"); // it arrives, as any new class does
    user.drag(user.at("saw"), user.at("cut"));
    chooseInMenu(user, user.between("saw", "cut"), "Hold the class instead");
    chooseInMenu(user, user.at("test"), "Add a resource");
    user.enter("tester");

    chooseInMenu(user, user.at("cut"), "Set the duration");
    user.enter("exponential(0.5)");
    user.click(user.at("test"));
    fillIn(user, "Duration", "0.6");
    user.choose("Law of the duration", "exponential");

    for (const char* name : {"rework", "pass"}) {
        chooseInMenu(user, user.at("test"), "Add an outcome");
        user.enter(name);
    }
    user.doubleClick(pixelOf(user, outcomeNode(user, "test", 1).captionBox().center()));
    user.enter("80 %"); // which leaves 20 % for the other
    fillIn(user, "Reward of outcome 2", "10");
    user.drag(pixelOf(user, outcomeNode(user, "test", 0).at), user.at("blank"));
}

bool hasTab(Driver& user, const QString& title) {
    user.showTab("Queues");
    for (const QTabBar* bar : user.window.findChildren<QTabBar*>())
        for (int tab = 0; tab < bar->count(); ++tab)
            if (bar->isVisible() && bar->tabText(tab) == title) return true;
    return false;
}

} // namespace

class TimedEditingTest : public QObject {
    Q_OBJECT

private slots:
    void reworkIsDrawnFromABlankCanvasAndUndone() {
        Driver user;
        const Model blank = user.model();
        drawRework(user);
        const Problem expected = caseProblem("timed/rework");
        Problem drawn = user.document().problem();
        QCOMPARE(drawn.classNames, expected.classNames);
        drawn.classIds = expected.classIds;
        drawn.edgeIds = expected.edgeIds;
        QVERIFY(drawn == expected);
        user.window.canvas().setFocus();
        for (int step = user.document().undoStack().count(); step > 0; --step) user.key(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(user.model() == blank);
    }

    void theDrawnReworkRunsAndHasATimeLine() {
        Driver user;
        drawRework(user);
        QCOMPARE(user.verdict(), "stabilisable");
        user.choose("Policy", "longest");
        for (int step = 0; step < 60; ++step) user.liveRun().step();
        user.awaitSteps(60);
        QVERIFY(hasTab(user, "Time line"));
        for (const Series& series : user.window.pages().plotInView()->figure().series)
            QVERIFY(series.name != "saw" && series.name != "tester");
        user.showTab("Time line");
        const Figure figure = user.window.pages().plotInView()->figure();
        QCOMPARE(figure.lanes, (Strings{"saw", "tester"}));
        for (const Series& series : figure.series) { // one unit does one thing at a time
            QVERIFY(series.lows.size() > 3);
            for (int k = 1; k < count(series.lows); ++k) QVERIFY(series.lows[k] >= series.highs[k - 1]);
        }
        QVERIFY(figureTable(figure).find("tester: test,") != std::string::npos);
        QVERIFY(figurePicture(figure).svg().find(">tester<") != std::string::npos);
    }

    void itemsSitInAHyperedgeAndKeepItsResourceBusy() {
        Driver user;
        openTimed(user, "rework");
        user.choose("Policy", "longest");
        const Animation animation(user.window.workspace());
        for (int step = 0; step < 2; ++step) user.liveRun().step(); // the first is at time 0, before any arrival
        user.awaitSteps(2);
        const auto shown = [&] {
            Overlay overlay;
            animation.fill(overlay);
            return overlay;
        };
        QTRY_VERIFY(shown().inProgress.contains(user.id("cut")));
        QVERIFY(shown().queues[1].first == 0); // nothing is made at the start
        QCOMPARE(shown().queues[2].second, "busy");
        QVERIFY(shown().queues[3].first == 0);
    }

    void theTimeLineIsOfferedOnlyWhereItApplies() {
        Driver user("triangle");
        QVERIFY(!hasTab(user, "Time line"));
        user.click(user.at(user.model().hyperedges[0].name));
        user.type("2");
        user.key(Qt::Key_Return);
        QVERIFY(user.model().continuous && user.document().problem().timed() && hasTab(user, "Time line"));
        user.showTab("Time line");
        user.document().undoStack().undo();
        QVERIFY(!user.model().continuous && user.window.pages().current() == Page::Queues);
        QVERIFY(!hasTab(user, "Time line"));
    }

    void aHoldIsMadeChangedAndDeleted() {
        Driver user;
        openTimed(user, "three-workers");
        const auto held = [&] {
            const Arc* arc = findArc(user.model(), {user.id("do x"), user.id("painter"), ArcId::holds});
            return arc ? arc->weight.text : "";
        };
        user.doubleClick(captionOf(user, "painter"));
        user.enter("4");
        QVERIFY(user.document().problem().initial[5] == 4 && user.document().problem().isResource(5));
        user.drag(user.at("painter"), user.at("do x"));
        QCOMPARE(held(), "1");
        user.doubleClick(tagOf(user, "do x", "painter"));
        user.enter("2");
        QCOMPARE(held(), "2");
        chooseInMenu(user, tagOf(user, "do x", "painter"), "Take the class instead");
        QVERIFY(held().empty() && user.weight("do x", "painter") == "2");
        user.choose("Direction of painter", "held");
        QVERIFY(held() == "2" && user.document().problem().initial[5] == 4);
        user.click(tagOf(user, "do x", "painter"));
        user.key(Qt::Key_Delete);
        QVERIFY(held().empty());
        QCOMPARE(user.document().undoStack().count(), 6);
    }

    void outcomesAreEditedCopiedAndDeleted() {
        Driver user;
        openTimed(user, "rework");
        user.click(user.at("test"));
        user.press("Add an outcome");
        QCOMPARE(user.model().hyperedges[1].outcomes[2].chance.text, "0.4");
        user.choose("Add a class to outcome 3", "cut part");
        fillIn(user, "Weight of cut part in outcome 3", "2");
        QVERIFY(user.document().problem().columns[1][1].value == Rational(1, 5));
        fillIn(user, "Chance of outcome 3", "1.5");
        user.key(Qt::Key_Escape);
        QCOMPARE(user.model().hyperedges[1].outcomes[2].chance.text, "0.4");

        user.click(pixelOf(user, outcomeNode(user, "test", 1).at));
        user.key(Qt::Key_Delete);
        QVERIFY(user.model().hyperedges[1].outcomes.size() == 2 && !user.document().selection().arc);
        user.click(user.at("test"));
        user.key(Qt::Key_C, Qt::ControlModifier);
        user.key(Qt::Key_V, Qt::ControlModifier);
        const Hyperedge& copy = user.model().hyperedges.back();
        QVERIFY(copy.holds[0].item == user.id("tester 2") && copy.outcomes[0].makes[0].item == user.id("blank 2"));
    }

    void gapsAreChosenAndDrawnAndKeepTheRate() {
        Driver user("triangle");
        const Vector rates = user.document().problem().rates;
        user.document().select({{user.model().sources[0].id}, {}});
        user.choose("Law of the gaps", "regular");
        QVERIFY(user.model().continuous && user.document().problem().streams[0].regular());
        user.choose("Law of the gaps", "table");
        const Model before = user.model();
        QWidget* bars = user.widget("Distribution of the gaps");
        Driver::drag(bars, {bars->width() / 2, 30}, {bars->width() - 20, 50});
        QVERIFY(user.model() != before && user.document().undoStack().count() == 3);
        QVERIFY(user.document().problem().rates == rates);
        user.choose("Law of the gaps", "random");
        QVERIFY(!user.model().sources[0].gaps);
    }

    void theOtherViewsShowHoldsAndOutcomes() {
        Driver user;
        openTimed(user, "rework");
        user.showTab("Matrix");
        const QAbstractItemModel* matrix = user.widget<QTableView>("Matrix")->model();
        QCOMPARE(matrix->index(2, 0).data().toString(), "holds 1");
        QCOMPARE(matrix->index(0, 1).data().toString(), "-1 (20 %)");
        const std::string tikz = tikzOf(user.window.canvas().diagram());
        for (const char* text : {"{rework}", "{20 \\%}", "{lasts about 0.5}", "[black] at"})
            QVERIFY2(tikz.find(text) != std::string::npos, text);
        user.click(user.at("tester"));
        user.key(Qt::Key_Z);
        const Diagram& near = user.window.canvas().diagram();
        QVERIFY(near.find(user.id("blank")) && near.find(user.id("tester"))->resource && !near.find(user.id("saw")));
    }

    void theUnitsOfAResourceHaveASliderAndMoveTheRegion() {
        Driver user;
        openTimed(user, "rework");
        user.showTab("Region");
        const auto reach = [&] { return user.window.pages().plotInView()->figure().corner.value_or(Point()).x; };
        QTRY_VERIFY(reach() > 0);
        const double before = reach();
        user.widget("Slider for units of tester")->setFocus();
        user.key(Qt::Key_Right);
        QVERIFY(user.document().problem().initial[3] == 2);
        QTRY_VERIFY(reach() > before);
    }

    void theReducedHypergraphIsOfTheMeanModel() {
        for (const char* name : {"three-workers", "cross-match", "fleet"}) {
            Driver user;
            openTimed(user, name);
            user.showTab("Three conditions");
            QTRY_VERIFY(!user.window.canvas().showsModel());
            for (const Diagram::Node& node : user.window.canvas().diagram().nodes)
                QVERIFY2(!node.lasts && !node.resource && node.kind != Diagram::Kind::Outcome, name);
        }
    }

    void formulasCompleteTheirFunctions() {
        Driver user;
        openTimed(user, "rework");
        user.click(user.at("cut"));
        auto* when = user.widget<QLineEdit>("When");
        QTest::mouseClick(when, Qt::LeftButton);
        for (const char* start : {"ru", "te"}) {
            user.type(start);
            QVERIFY(QApplication::activePopupWidget());
            QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_Return);
        }
        QCOMPARE(when->text(), "running(test");
    }

    void noBranchOfALaidOutModelCrossesANode() {
        for (const char* name : {"rework", "cross-match", "workshop", "coin-toss"}) {
            Model model = caseModel(std::string("timed/") + name);
            layOut(model);
            const Diagram diagram(model, compile(model));
            for (const Diagram::Link& link : diagram.links)
                for (int k = 0; k < count(diagram.nodes) && link.list >= 0; ++k)
                    QVERIFY2(k == link.hub || k == link.item || k == link.via ||
                                 distanceTo(diagram.line(link), diagram.nodes[k].at) > diagram.nodes[k].radius(),
                             name);
        }
    }
};

const Suite<TimedEditingTest> timedEditingSuite("timed_editing_test");
#include "timed_editing_test.moc"
