#include "engine/model/source_edits.h"
#include "engine/presentation/appearance/layout.h"
#include "tests/support/production_lines.h"
#include "tests/support/window_driver.h"
#include "widgets/drawing/far_labels.h"
#include "widgets/export/model_export.h"
#include "widgets/inspector/class_model.h"

#include <QAbstractItemModelTester>
#include <QHeaderView>
#include <QTableView>

using namespace hm;
using namespace hm::testing;

namespace {

std::vector<FarLabel> labelsOn(Canvas& canvas, const Overlay& overlay = {}) {
    const QPointF origin = canvas.toPixel({0, 0});
    return placeFarLabels(canvas.diagram(),
                          QTransform::fromTranslate(origin.x(), origin.y()).scale(canvas.zoom(), canvas.zoom()),
                          canvas.rect(), overlay, true);
}

} // namespace

class LargeModelsTest : public QObject {
    Q_OBJECT

private slots:
    void stagesRunFromLeftToRightInTheShapeOfTheCanvas() {
        for (const int orders : {5, 20, 100}) {
            Model model = factoryOf(orders);
            layOut(model);
            for (const Hyperedge& edge : model.hyperedges)
                for (const Arc& arc : edge.arcs.size() > 1 ? edge.arcs : std::vector<Arc>())
                    QCOMPARE(byId(model.classes, arc.item).position->x > edge.position->x, arc.weight.text == "-1");
            const QRectF bounds = Diagram(model, compile(model)).bounds();
            QVERIFY2(bounds.width() > 1.7 * bounds.height() && bounds.width() < 4 * bounds.height(),
                     qPrintable(QString::number(orders)));
        }
    }

    void noTwoNodesOfALineOverlap() {
        for (std::uint64_t seed = 0; seed < 60; ++seed) {
            Random random = randomStream(seed, 0);
            Model line = randomLine(random);
            layOut(line);
            const Diagram diagram(line, compile(line));
            for (const Diagram::Node& node : diagram.nodes)
                QVERIFY2(!diagram.nodeAt(node.at, node.radius(), node.id), qPrintable(QString::number(seed)));
        }
    }

    void aNeighbourhoodIsShownAloneAndCanBeWalked() {
        Driver user;
        user.window.files().start(factoryOf(20));
        user.document().select({{user.id("order 3")}, {}});
        user.key(Qt::Key_Z);
        const Diagram& shown = user.window.canvas().diagram();
        QCOMPARE(shown.nodes.size(), 3U); // the order, its hyperedge and its module
        user.click(user.at("module 3"));
        QCOMPARE(shown.nodes.size(), 10U); // and now the making of that, from six parts
        QVERIFY(user.window.canvas().visibleArea().contains(shown.bounds()));
        user.key(Qt::Key_Escape);
        QVERIFY(shown.nodes.size() == 160 && user.document().undoStack().count() == 0);
    }

    void twentyClassesAreLegibleAcrossAPage() { // 160 mm is 454 points
        const Picture picture = drawingPicture(factoryOf(5));
        QVERIFY2(Diagram::font().pixelSize() * 454.0 / picture.size.width() >= 6,
                 qPrintable(QString::number(picture.size.width())));
    }

    void everyClassOfTwentyIsNamedWhenTheDrawingIsWhole() {
        Driver user;
        user.window.files().adopt({factoryOf(5), {}}, {}, {});
        Canvas& canvas = user.window.canvas();
        QVERIFY(canvas.visibleArea().contains(canvas.diagram().bounds()));
        const auto labels = labelsOn(canvas);
        QCOMPARE(std::ranges::count(labels, true, &FarLabel::bold), 20);
        for (const FarLabel& label : labels)
            QCOMPARE(
                std::ranges::count_if(labels, [&](const FarLabel& other) { return other.box.intersects(label.box); }),
                1);
    }

    void whereNamesWouldCollideTheSelectedAndTheTightWin() {
        Driver user;
        user.window.files().adopt({factoryOf(100), {}}, {}, {});
        const Overlay overlay{.selected = {user.id("order 71")}, .bottlenecks = {{user.id("module 55"), "bottleneck"}}};
        const auto labels = labelsOn(user.window.canvas(), overlay);
        QVERIFY(std::ranges::count(labels, true, &FarLabel::bold) < 400);
        QCOMPARE(labels[0].text, "order 71");
        QCOMPARE(labels[1].text, "module 55: bottleneck");
    }

    void findGoesToANodeAndTheMinimapLeadsAway() {
        Driver user;
        user.window.files().adopt({factoryOf(20), {}}, {}, {});
        Canvas& canvas = user.window.canvas();
        user.key(Qt::Key_F, Qt::ControlModifier);
        user.widget<QLineEdit>("Find")->setText("order 13");
        user.key(Qt::Key_Return);
        QVERIFY(user.document().selection().parts == Ids{user.id("order 13")});
        QVERIFY(canvas.hasFocus() && canvas.zoom() >= leastScaleForText);
        QVERIFY((user.at("order 13") - canvas.rect().center()).manhattanLength() < 4);
        QWidget* minimap = user.widget("Minimap");
        QTest::mouseClick(minimap, Qt::LeftButton, {}, minimap->rect().center());
        QVERIFY(QLineF(canvas.visibleArea().center(), canvas.diagram().bounds().center()).length() < 40);
    }

    void theTableFindsTheBottleneckAndMendsIt() {
        Driver user;
        user.window.files().adopt({factoryOf(20), {}}, {}, {});
        user.showTab("Classes");
        auto* table = user.widget<QTableView>("Table of classes");
        const QAbstractItemModelTester tester(table->model());
        user.document().apply("More", [&](Model& model) { setRate(model, user.id("order 0"), {"1.5"}); });
        user.awaitAnalysis();
        QCOMPARE(user.verdict(), "overloaded");
        QHeaderView* header = table->horizontalHeader();
        QTest::mouseClick(header->viewport(), Qt::LeftButton, {},
                          {header->sectionViewportPosition(ClassModel::Room) + 30, 8});
        QTest::keyClicks(user.widget("Filter the classes"), "PART");
        QCOMPARE(table->model()->rowCount(), 40);
        const auto top = [&](int column) { return table->model()->index(0, column); };
        QCOMPARE(top(ClassModel::Name).data().toString(), "part 3");
        QCOMPARE(top(ClassModel::Room).data().toString(), "−9.4 %"); // 3.5 are needed, and 3.2 arrive
        QTest::mouseClick(table->viewport(), Qt::LeftButton, {}, table->visualRect(top(ClassModel::Rate)).center());
        QVERIFY(user.document().selection().parts == Ids{user.id("part 3")});
        QTest::mouseDClick(table->viewport(), Qt::LeftButton, {}, table->visualRect(top(ClassModel::Rate)).center());
        user.enter("4");
        QTRY_COMPARE(user.rate("part 3"), Rational(4));
        QCOMPARE(user.verdict(), "stabilisable");
    }

    void anOutletIsAddedOnce() {
        Driver user("triangle");
        user.click(user.at("c"));
        for (int presses = 0; presses < 2; ++presses) user.key(Qt::Key_O);
        QCOMPARE(count(user.model().hyperedges), 4);
        QVERIFY(user.model().hyperedges.back().arcs == std::vector<Arc>({{user.id("c"), {"1"}}}));
    }

    void aPageTakesTheWindowOrStandsBesideAnotherAndIsRemembered() {
        Driver user("candy");
        user.showTab("Region");
        const int drawingHeight = user.window.canvas().height();
        user.press("Enlarge the page, or put it back");
        QTRY_VERIFY(user.widget("Stability region")->height() > 500 && user.widget("Stability region")->width() > 1300);
        user.key(Qt::Key_Escape);
        QTRY_COMPARE(user.window.canvas().height(), drawingHeight);
        user.key(Qt::Key_T);
        QVERIFY(user.widget("Stability region") && user.widget("Table of classes"));
        user.key(Qt::Key_F);
        QVERIFY(user.window.close());
        MainWindow again;
        again.restoreLayout();
        again.show();
        QVERIFY(again.pageEnlarged() && Driver::find(again, "Stability region") &&
                Driver::find(again, "Table of classes"));
    }

    void spacePlaysWhateverHasTheFocus() {
        Driver user("candy");
        user.showTab("Matrix");
        for (const char* name : {"Why?", "Policy", "Matrix", "Run"}) {
            const bool playing = user.liveRun().playing();
            user.widget(name)->setFocus(Qt::TabFocusReason);
            user.key(Qt::Key_Space);
            QVERIFY2(user.liveRun().playing() != playing, name);
        }
        user.widget("Why?")->setFocus(Qt::TabFocusReason);
        user.key(Qt::Key_Return);
        QVERIFY(user.window.workspace().spotlight.showingWhy());
    }
};

const Suite<LargeModelsTest> largeModelsSuite("large_models_test");
#include "large_models_test.moc"
