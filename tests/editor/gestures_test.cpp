#include "engine/formats/examples.h"
#include "tests/support/window_driver.h"

#include <QApplication>
#include <QLabel>
#include <QMenu>
#include <QWheelEvent>

using namespace hm;
using namespace hm::testing;

namespace {

Point positionOf(Driver& user, const std::string& name) {
    const QPointF at = user.window.canvas().diagram().find(user.id(name))->at;
    return {at.x(), at.y()};
}

QString status(Driver& user) {
    return user.window.findChild<QLabel*>("status")->text();
}

} // namespace

class GesturesTest : public QObject {
    Q_OBJECT

private slots:
    void theBicyclesAreDrawnWithTheMouse() {
        Driver user;
        for (const auto& [name, pixel, rate] : {std::tuple{"frame", QPoint(700, 50), "1"},
                                                {"rim", {150, 50}, "4"},
                                                {"spoke", {150, 230}, "14"},
                                                {"wheel", {450, 140}, "0"}}) {
            user.drawClass(pixel, name);
            user.type(rate);
            user.key(Qt::Key_Return);
        }
        const auto rename = [&](const std::string& edge, const QString& name) {
            user.doubleClick(user.at(edge));
            user.enter(name);
        };
        const auto weigh = [&](const std::string& edge, const std::string& item, const QString& weight) {
            user.doubleClick(user.between(edge, item));
            user.enter(weight);
        };
        user.drag(user.at("rim"), user.at("spoke"));
        rename("rim + spoke", "lace wheel");
        user.drag(user.at("lace wheel"), {300, 140});
        user.drag(user.at("lace wheel"), user.at("wheel"));
        weigh("lace wheel", "spoke", "3");
        user.drag(user.at("frame"), user.at("wheel"));
        rename("frame + wheel", "build bicycle");
        weigh("build bicycle", "wheel", "2");
        user.drag(user.at("wheel") + QPoint(0, 32), {560, 250}); // from the rim, to an empty spot
        rename("take wheel", "sell wheel");
        user.drag(user.at("rim"), user.at("spoke"));
        rename("rim + spoke", "repair kit");
        weigh("repair kit", "spoke", "5");
        const Problem expected = caseProblem("bicycles");
        QCOMPARE(user.document().problem().edgeNames, expected.edgeNames);
        QVERIFY(user.document().problem().columns == expected.columns &&
                user.document().problem().rates == expected.rates);
    }

    void aTriangleIsBuiltWithTheKeyboardAlone() {
        Driver user;
        for (const char* name : {"x", "y", "z"}) {
            user.key(Qt::Key_C);
            user.enter(name);
        }
        for (const QString keys : {"nNj", "nnNj", "nNnj"}) {
            user.key(Qt::Key_Escape);
            for (const QChar key : keys)
                user.key(static_cast<Qt::Key>(key.toUpper().unicode()),
                         key.isUpper() ? Qt::ShiftModifier : Qt::NoModifier);
        }
        QCOMPARE(join(namesOf(user.model().hyperedges), " "), std::string("xy yz xz"));
        QCOMPARE(user.verdict(), "stabilisable");
        user.key(Qt::Key_A);
        user.key(Qt::Key_A);
        user.type("2");
        user.key(Qt::Key_Return);
        user.key(Qt::Key_R);
        QCOMPARE(user.weight("make z", "z"), std::string("-2"));
    }

    void theHoverRingPassesBehindTheLabel() {
        Driver user("triangle");
        user.awaitAnalysis();
        Canvas& canvas = user.window.canvas();
        const Diagram::Node& node = *canvas.diagram().find(user.id("a"));
        const QRectF box = node.label.translated(node.at);
        const QRect label =
            QRectF(canvas.toPixel(box.topLeft()), canvas.toPixel(box.bottomRight())).toRect().adjusted(1, 1, -1, -1);
        const QImage before = canvas.grab().toImage();
        QTest::mouseMove(&canvas, user.at("a"));
        QTRY_VERIFY(canvas.grab().toImage() != before);
        QCOMPARE(canvas.grab().toImage().copy(label), before.copy(label));
    }

    void theToolsAddAndConnect() {
        Driver user("triangle");
        user.press("Class tool");
        user.click({60, 60});
        user.enter("d");
        user.press("Connect tool");
        Driver::drag(&user.window.canvas(), user.at("d"), user.at("ab"), Qt::LeftButton, false);
        QCOMPARE(status(user), "Let go to make ab consume d.");
        QTest::mouseRelease(&user.window.canvas(), Qt::LeftButton, {}, user.at("ab"));
        QCOMPARE(user.weight("abd", "d"), std::string("1"));
        user.drag(user.at("bc"), {850, 60});
        QCOMPARE(user.weight("make e", "e"), std::string("-1"));
        const int steps = user.document().undoStack().count();
        user.drag(user.at("abd"), user.at("make e"));
        QCOMPARE(user.document().undoStack().count(), steps);
    }

    void aDragIsOneStepAndEscapeCancelsIt() {
        Driver user("triangle");
        const Model before = user.model();
        Driver::drag(&user.window.canvas(), user.at("a"), user.at("a") + QPoint(-120, -30), Qt::LeftButton, false);
        QVERIFY(positionOf(user, "a") != before.classes[0].position);
        user.key(Qt::Key_Delete); // no shortcut acts in mid-drag
        user.key(Qt::Key_Escape);
        QTest::mouseRelease(&user.window.canvas(), Qt::LeftButton);
        QVERIFY(user.model() == before && positionOf(user, "a") == before.classes[0].position);

        user.drag(user.at("a"), user.at("a") + QPoint(-123, -37));
        const Point moved = positionOf(user, "a");
        QVERIFY(moved.x < -50 && std::fmod(moved.x, 10) == 0 && user.model().classes[0].position == moved);
        QCOMPARE(positionOf(user, "ab").x, (moved.x + positionOf(user, "b").x) / 2);
        QCOMPARE(user.document().undoStack().count(), 1);
        user.key(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(user.model() == before);
        user.key(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
        QVERIFY(positionOf(user, "a") == moved);
    }

    void aWrongEntryIsMarkedAndChangesNothing() {
        Driver user("triangle");
        const Model before = user.model();
        user.doubleClick(user.between("ab", "a"));
        user.enter("1/0");
        const auto* field = qobject_cast<Field*>(QApplication::focusWidget());
        QVERIFY(field && field->objection().contains("zero", Qt::CaseInsensitive) && !field->styleSheet().isEmpty());
        user.click({20, 20});
        user.doubleClick(user.at("a"));
        user.enter("b");
        QVERIFY(status(user).contains("taken"));
        user.key(Qt::Key_Escape);
        QVERIFY(user.model() == before);
        user.doubleClick(user.between("ab", "a"));
        user.enter("sqrt(2)");
        QCOMPARE(user.weight("ab", "a"), std::string("sqrt(2)"));
    }

    void selectJoinNudgeAlignAndDelete() {
        Driver user("candy");
        user.drag(user.at("a") - QPoint(50, 40), user.at("b") + QPoint(20, 40));
        QCOMPARE(user.document().selection().parts, (Ids{user.id("a"), user.id("b"), user.id("ab")}));
        user.click(user.at("ab"), Qt::ShiftModifier);
        user.click(user.at("d"), Qt::ShiftModifier);
        user.key(Qt::Key_Right);
        user.key(Qt::Key_Right, Qt::ShiftModifier);
        QCOMPARE(positionOf(user, "a").x, 11.0);
        QCOMPARE(user.document().undoStack().count(), 1);
        user.action("In a row")->trigger();
        QVERIFY(positionOf(user, "a").y == 60 && positionOf(user, "d").y == 60);
        user.key(Qt::Key_Z, Qt::ControlModifier);
        user.key(Qt::Key_J);
        QCOMPARE(user.weight("abd", "d"), std::string("1"));
        user.click(user.between("cde", "d"));
        user.key(Qt::Key_Delete);
        QCOMPARE(user.weight("ce", "d"), std::string());
        user.click(user.at("a"));
        user.key(Qt::Key_Delete);
        QCOMPARE(user.model().sources.size(), 6U);
        QCOMPARE(byId(user.model().hyperedges, user.id("bd")).arcs.size(), 2U);
    }

    void copiesAreOffsetAndRenamedBetweenWindowsToo() {
        Driver user("triangle");
        user.click(user.at("ab"));
        user.key(Qt::Key_D, Qt::ControlModifier);
        QCOMPARE(user.weight("ab 2", "a 2"), std::string("1"));
        QVERIFY(QLineF(user.at("a"), user.at("a 2")).length() > 30 && user.rate("b 2") == 4);
        user.key(Qt::Key_A, Qt::ControlModifier);
        user.key(Qt::Key_X, Qt::ControlModifier);
        QVERIFY(user.model().classes.empty());
        Driver other("diamond");
        other.key(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(join(namesOf(other.model().classes), ","), std::string("a,b,c,d,a 2,b 2,c 2,a 3,b 3"));
    }

    void theContextMenuActsOnWhatIsUnderTheMouse() {
        Driver user("triangle");
        QTimer::singleShot(0, [] {
            auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
            for (QAction* action : menu->actions())
                if (action->text().contains("Reverse")) menu->setActiveAction(action);
            QTest::keyClick(menu, Qt::Key_Return); // Qt 6.8 ignores a click unless the mouse has really moved
            menu->close();
        });
        QContextMenuEvent event(QContextMenuEvent::Mouse, user.between("ab", "b"),
                                user.window.canvas().mapToGlobal(user.between("ab", "b")));
        QApplication::sendEvent(&user.window.canvas(), &event);
        QCOMPARE(user.weight("make b", "b"), std::string("-1"));
    }

    void zoomPanAndFit() {
        Driver user("candy");
        Canvas& canvas = user.window.canvas();
        const QPoint home = user.at("a");
        const double zoom = canvas.zoom();
        QWheelEvent wheel(home, canvas.mapToGlobal(home), {}, {0, 360}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(&canvas, &wheel);
        QVERIFY(canvas.zoom() > 1.5 * zoom && (user.at("a") - home).manhattanLength() <= 2);
        Driver::drag(&canvas, {20, 20}, {80, 50}, Qt::MiddleButton);
        QVERIFY((user.at("a") - home - QPoint(60, 30)).manhattanLength() <= 3);
        user.key(Qt::Key_0, Qt::ControlModifier);
        QCOMPARE(user.at("a"), home);
    }

    void layoutIsOneStepAndHullsAreAnotherView() {
        Driver user("bicycles");
        const Model before = user.model();
        user.key(Qt::Key_L, Qt::ControlModifier);
        QVERIFY(user.model() != before && user.document().undoStack().count() == 1);
        const QImage arcs = user.window.canvas().grab().toImage();
        user.key(Qt::Key_H);
        QVERIFY(user.window.canvas().diagram().hulls && user.window.canvas().grab().toImage() != arcs);
    }

    void labelsOfTheLessonsMeetNothing() {
        for (const Example& example : examples()) {
            const Diagram diagram(example.model(), compile(example.model()));
            for (const auto& node : diagram.nodes) {
                const QRectF label = node.label.translated(node.at).adjusted(1, 1, -1, -1);
                for (const auto& other : diagram.nodes)
                    QVERIFY2(&other == &node || !(label.intersects(other.label.translated(other.at)) ||
                                                  label.intersects(other.body())),
                             example.name.c_str());
                for (const auto& link : diagram.links)
                    for (int k = 0; k <= 50 && diagram.hasLine(link); ++k)
                        QVERIFY2(node.label.isEmpty() || !label.contains(diagram.line(link).pointAt(k / 50.0)),
                                 example.name.c_str());
            }
        }
    }
};

const Suite<GesturesTest> gesturesSuite("gestures_test");
#include "gestures_test.moc"
