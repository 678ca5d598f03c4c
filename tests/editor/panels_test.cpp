#include "tests/support/window_driver.h"

#include "engine/model/source_edits.h"

#include <QAbstractItemModelTester>
#include <QApplication>
#include <QClipboard>
#include <QListWidget>
#include <QMenu>
#include <QPushButton>
#include <QTableView>

using namespace hm;
using namespace hm::testing;

namespace {

void fill(Driver& user, const QString& field, const QString& text) {
    QTest::mouseClick(user.widget(field), Qt::LeftButton);
    user.enter(text);
}

void addSource(Driver& user, int kind) {
    user.widget<QPushButton>("Add")->menu()->actions().at(kind)->trigger();
}

} // namespace

class PanelsTest : public QObject {
    Q_OBJECT

private slots:
    void theVerdictFollowsASliderWhichIsOneStep() {
        Driver user("triangle");
        QWidget* slider = user.widget("Slider for rate of c");
        QTRY_VERIFY(slider->toolTip().contains("1 … 7"));
        Driver::drag(slider, slider->rect().center(), {slider->width() - 2, 5}, Qt::LeftButton, false);
        QCOMPARE(user.verdict(), "overloaded");
        QTest::keyClick(slider, Qt::Key_Escape);
        QTest::mouseRelease(slider, Qt::LeftButton);
        QVERIFY(user.rate("c") == 5 && user.document().undoStack().count() == 0);
        Driver::drag(slider, slider->rect().center(), {slider->width() - 2, 5});
        QVERIFY(user.rate("c") == 10 && user.document().undoStack().count() == 1);
    }

    void aRateHasOneSliderWhetherOrNotItsClassIsSelected() {
        Driver user("triangle");
        const auto slidersOf = [&](const QString& item) {
            return std::ranges::count_if(user.window.findChildren<QWidget*>(), [&](const QWidget* widget) {
                return widget->isVisible() && widget->accessibleName() == "Slider for rate of " + item;
            });
        };
        for (const char* selected : {"c", "a", "ab"}) {
            user.click(user.at(selected));
            QTRY_VERIFY(slidersOf("a") == 1 && slidersOf("b") == 1 && slidersOf("c") == 1);
        }
    }

    void aPatienceLeavesTheSlidersInView() {
        Driver user("triangle");
        user.document().apply("", [&](Model& model) { setMeanTime(model, {.item = user.id("c")}, {"4"}); });
        user.click(user.at("c"));
        const auto histograms = [&] {
            return std::ranges::count_if(user.window.findChildren<QWidget*>(), [](const QWidget* widget) {
                return widget->isVisible() && widget->accessibleName().startsWith("Distribution of");
            });
        };
        QTRY_COMPARE(histograms(), 0);
        for (const char* law : {"the patience", "the batch size"}) {
            user.press(QString("Show or hide the distribution of %1").arg(law));
            QTRY_COMPARE(histograms(), 1);
        }
        QCOMPARE(std::ranges::count_if(
                     user.window.findChildren<QLabel*>(),
                     [](const QLabel* label) { return label->isVisible() && label->text().startsWith("Patience"); }),
                 1);
    }

    void aLawThatCannotVarySaysWhy() {
        Driver user("triangle");
        user.click(user.at("c"));
        user.choose("Law of c", "geometric");
        QVERIFY(user.widget<QLabel>("Remark on the law")->text().contains("Raise the mean"));
    }

    void aParameterSliderShowsItsRange() {
        Driver user("tablets");
        QTRY_VERIFY(user.widget("Slider for load")->toolTip().contains("≈0.85714 … 4"));
    }

    void theTabletsAreBuiltInThePanels() {
        Driver user;
        user.showTab("Matrix");
        QApplication::clipboard()->setText(
            "\tmix\tdry mix\tpress\npowder\t3\t4\t\nbinder\t1/2\t4\t\ngranule\t-2\t-1\t1\n");
        QTest::keyClick(user.widget("Matrix"), Qt::Key_V, Qt::ControlModifier);
        user.showTab("Model");
        user.press("Add one");
        fill(user, "Parameter name", "load");
        fill(user, "Parameter value", "2");
        user.showTab("Arrivals");
        addSource(user, 1);
        fill(user, "Rate of the source", "3.5 * load");
        addSource(user, 2);
        fill(user, "Variance of the source", "2");
        user.document().select({{user.id("binder")}, {}});
        addSource(user, 0);
        fill(user, "Rate of the source", "0.5");
        user.choose("Law of binder", "uniform-int");
        user.widget<QComboBox>("Law of binder")->setFocus();
        user.key(Qt::Key_Down);
        fill(user, "min of binder", "4");
        fill(user, "max of binder", "12");
        Problem expected = caseProblem("tablets");
        for (int s = 0; s < count(expected.streams); ++s) expected.streams[s].name = user.model().sources.at(s).name;
        QVERIFY(user.document().problem().continuous && user.document().problem().columns == expected.columns);
        QVERIFY(user.document().problem().streams == expected.streams);
    }

    void aDistributionIsDrawnByDraggingItsBars() {
        Driver user("triangle");
        user.document().select({{user.model().sources[0].id}, {}});
        QWidget* bars = user.widget("Distribution of the size of a");
        const auto bar = [&](int size, double height) {
            const int line = bars->fontMetrics().height();
            const int scale = bars->fontMetrics().horizontalAdvance("100 %") + 8;
            return QPoint(scale + (bars->width() - scale) * (2 * size + 1) / 18,
                          qRound(std::lerp(bars->height() - line - 4.0, line + 3.0, height)));
        };
        Driver::drag(bars, bar(1, 0.5), bar(3, 0.5));
        QCOMPARE(user.rate("a"), Rational(6)); // sizes 1, 2 and 3 alike, at rate 3
        QCOMPARE(user.document().undoStack().count(), 1);
        Driver::drag(bars, bar(8, 0.5), bar(8, 0.9), Qt::LeftButton, false);
        QVERIFY(user.rate("a") > 10);
        QTest::keyClick(bars, Qt::Key_Escape);
        QTest::mouseRelease(bars, Qt::LeftButton);
        QCOMPARE(user.rate("a"), Rational(6));
        QTRY_COMPARE(static_cast<PlotView*>(user.widget("Sample path")->parentWidget())->figure().series.size(), 1U);
    }

    void aJointDistributionIsPainted() {
        Driver user("triangle");
        user.showTab("Joint distribution");
        QWidget* grid = user.widget("Joint distribution");
        const auto cell = [&](int x, int y) {
            return QPoint(grid->width() * (2 * x + 3) / 20, grid->height() * (17 - 2 * y) / 20);
        };
        Driver::drag(grid, cell(2, 1), cell(2, 2));
        QVERIFY(user.rate("a") == 5 && user.rate("b") == Rational(11, 2) && user.document().undoStack().count() == 1);
        Driver::drag(grid, cell(1, 0), cell(1, 0), Qt::RightButton);
        QCOMPARE(user.rate("a"), Rational(2));
    }

    void theMatrixKeepsInStepWithTheDrawing() {
        Driver user("triangle");
        user.showTab("Matrix");
        auto* table = user.widget<QTableView>("Matrix");
        const QAbstractItemModelTester tester(table->model());
        QTest::mouseClick(table->viewport(), Qt::LeftButton, {},
                          table->visualRect(table->model()->index(2, 0)).center());
        user.type("-2");
        user.key(Qt::Key_Return);
        QTRY_COMPARE(user.model().hyperedges[0].name, std::string("make c"));
        QCOMPARE(user.weight("make c", "c"), std::string("-2"));
        QVERIFY(user.window.canvas().diagram().find(ArcId{user.id("make c"), user.id("c")})->produced);
        QTRY_VERIFY(table->hasFocus());
        user.key(Qt::Key_Delete);
        QCOMPARE(user.weight("ab", "c"), std::string());
        user.click(user.at("a"));
        user.key(Qt::Key_Delete);
        QCOMPARE(table->model()->rowCount(), 3);
        QCOMPARE(table->model()->index(0, 3).data().toString(), "4");
    }

    void theInspectorEditsTheSelection() {
        Driver user("triangle");
        user.click(user.at("ab"));
        fill(user, "Reward", "7");
        user.choose("Direction of b", "produced");
        user.choose("Add a class to the hyperedge", "c");
        user.press("Remove a");
        QVERIFY(user.document().problem().columns[0] == toSparse({0, -1, 1}) &&
                user.document().problem().rewards[0] == 7);
        user.click(user.at("a"));
        fill(user, "Name", "ant");
        QCOMPARE(user.weight("ant + c", "ant"), std::string("1"));
    }

    void aProblemLeadsToItsCause() {
        Driver user;
        user.window.files().start(caseModel("lonely-class"));
        user.verdict();
        user.showTab("Problems (1)");
        auto* list = user.widget<QListWidget>("Problems");
        QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, list->visualItemRect(list->item(0)).center());
        QCOMPARE(user.document().selection().parts, Ids{user.id("d")});
    }

    void aGeneratorAndTheGalleryStartModels() {
        Driver user;
        Driver::whenAsked([](QWidget& dialog) {
            static_cast<QListWidget*>(Driver::find(dialog, "Generators"))->setCurrentRow(3);
            QTest::keyClick(Driver::find(dialog, "Classes"), Qt::Key_Up);
            QTRY_VERIFY(Driver::find(dialog, "Create")->isEnabled());
            QTest::mouseClick(Driver::find(dialog, "Create"), Qt::LeftButton);
        });
        user.action("New from a generator")->trigger();
        QCOMPARE(user.model().hyperedges.size(), 10U);
        Driver::whenAsked([](QWidget& dialog) {
            QTest::keyClick(Driver::find(dialog, "Lessons"), Qt::Key_Right);
            QTest::mouseClick(Driver::find(dialog, "Open"), Qt::LeftButton);
        });
        user.key(Qt::Key_G, Qt::ControlModifier);
        QCOMPARE(user.window.files().example(), std::string("bipartite"));
    }
};

const Suite<PanelsTest> panelsSuite("panels_test");
#include "panels_test.moc"
