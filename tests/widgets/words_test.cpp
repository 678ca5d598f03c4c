#include "engine/model/joint.h"
#include "tests/support/production_lines.h"
#include "tests/support/window_driver.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/export/model_export.h"
#include "widgets/inspector/problem_list.h"
#include "widgets/plots/figure_export.h"

#include <QScrollArea>
#include <QScrollBar>

using namespace hm;
using namespace hm::testing;

namespace {

/// Why this widget's text cannot all be read; empty if it can. Scrolling down is allowed, and sideways only in a table.
QString clippingOf(QWidget& widget) {
    if (const auto* label = qobject_cast<QLabel*>(&widget); label && !label->text().isEmpty()) {
        QLabel twin(label->text());
        twin.setTextFormat(label->textFormat());
        twin.setWordWrap(label->wordWrap());
        twin.setFont(label->font());
        const bool fits = label->wordWrap() ? twin.heightForWidth(label->width()) <= label->height()
                                            : twin.sizeHint().width() <= label->width();
        if (!fits) return label->text();
    }
    if (const auto* button = qobject_cast<QAbstractButton*>(&widget);
        button && button->inherits("QPushButton") &&
        button->fontMetrics().horizontalAdvance(button->text()) + 8 > button->width())
        return button->text();
    if (const auto* list = qobject_cast<QListWidget*>(&widget))
        for (int row = 0; row < std::min(list->count(), 50); ++row) {
            const QString text = list->item(row)->text().trimmed();
            const QRect needed = list->fontMetrics().boundingRect(0, 0, list->viewport()->width(), 0,
                                                                  list->wordWrap() ? Qt::TextWordWrap : 0, text);
            const int rounding = list->fontMetrics().height() / 4; // some fonts' lines are measured a pixel apart
            if (needed.width() > list->viewport()->width() ||
                needed.height() > list->visualItemRect(list->item(row)).height() + rounding)
                return QString("%1 (it needs %2, and has %3)")
                    .arg(text, QDebug::toString(needed.size()),
                         QDebug::toString(list->visualItemRect(list->item(row)).size()));
        }
    if (const auto* area = qobject_cast<QAbstractScrollArea*>(&widget);
        area && !area->inherits("QAbstractItemView") && area->horizontalScrollBar()->maximum() > 0)
        return QString("too wide by %1: %2")
            .arg(area->horizontalScrollBar()->maximum())
            .arg(area->findChildren<QLabel*>().isEmpty() ? area->accessibleName() : area->findChild<QLabel*>()->text());
    if (widget.accessibleName() == "The last step" &&
        widget.fontMetrics()
                .boundingRect(0, 0, widget.width() - 16, 0, Qt::TextWordWrap, widget.accessibleDescription())
                .height() > widget.height())
        return widget.accessibleDescription();
    const QWidget* parent = widget.parentWidget();
    const bool scrolled = parent && qobject_cast<QAbstractScrollArea*>(parent->parentWidget());
    if (parent && !scrolled && !widget.isWindow() &&
        (widget.geometry().right() > parent->width() || widget.geometry().bottom() > parent->height()))
        return QString("sticks out: %1 %2").arg(widget.metaObject()->className(), widget.accessibleName());
    return {};
}

QStringList clippedIn(QWidget& window) {
    for (int turn = 0; turn < 15; ++turn) QTest::qWait(1); // nested layouts settle one level at a time
    QStringList clipped;
    for (QWidget* widget : window.findChildren<QWidget*>())
        if (const QString text = widget->isVisible() ? clippingOf(*widget) : QString(); !text.isEmpty())
            clipped.append(text);
    return clipped;
}

} // namespace

class WordsTest : public QObject {
    Q_OBJECT

private slots:
    void theCheckSeesALabelThatIsCut() {
        QWidget holder;
        (new QLabel("far too long for its room", &holder))->setFixedWidth(30);
        holder.show();
        QCOMPARE(clippedIn(holder).size(), 1);
    }

    void nothingIsCutOff_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<bool>("presenting");
        for (const char* name : {"tickets", "lines/culture", "bicycles-no-outlet", "factory", "timed/rework"})
            for (const bool presenting : {false, true}) QTest::addRow("%s %d", name, presenting) << name << presenting;
    }

    void nothingIsCutOff() {
        QFETCH(QString, name);
        QFETCH(bool, presenting);
        Driver user(name == "tickets" ? name : QString());
        if (name != "tickets")
            user.window.files().start(name == "factory" ? factoryOf(5) : caseModel(name.toStdString()));
        user.window.setPresenting(presenting);
        user.window.setWindowState({});
        user.window.resize(1366, 768);
        user.awaitAnalysis();
        user.document().select({{user.model().classes[0].id}, {}});
        for (int step = 0; step < 12; ++step) user.liveRun().step();
        user.awaitSteps(12);
        QStringList clipped;
        for (const PageEntry& entry : user.window.pages().all()) {
            user.window.pages().show(entry.page);
            clipped += clippedIn(user.window);
            auto* topics = entry.page == Page::Analysis ? user.widget<QListWidget>("Topics of the analysis") : nullptr;
            for (int row = 1; topics && row < topics->count(); ++row) {
                topics->setCurrentRow(row);
                clipped += clippedIn(user.window);
            }
        }
        user.window.pages().show(Page::Inspect);
        for (const Id part : {user.model().hyperedges.back().id, user.model().classes.back().id}) {
            user.document().select({{part}, {}});
            clipped += clippedIn(user.window);
        }
        const QSize size = user.window.size();
        user.window.setPresenting(false);
        clipped.removeDuplicates();
        QVERIFY2(clipped.isEmpty(), qPrintable(clipped.join(" | ")));
        QCOMPARE(size, QSize(1366, 768));
    }

    void aFormMeasuresItsRowsForTheWidthThatItHas() {
        QWidget holder;
        QFormLayout* form = formIn(&holder);
        QLabel* words = plainLabel(QString("a few words ").repeated(12));
        auto* slider = new QSlider(Qt::Horizontal);
        slider->setMinimumHeight(24);
        form->addRow(words);
        form->addRow(slider);
        holder.show();
        // A scroll area asks about both widths: the one that it has, and the one that the form would like.
        constexpr int wide = 2000;
        form->invalidate();
        const int liked = form->sizeHint().width();
        const int height = form->heightForWidth(wide);
        QVERIFY(form->heightForWidth(liked) > height);
        form->setGeometry({0, 0, wide, height});
        QCOMPARE(words->height(), words->heightForWidth(words->width()));
    }

    void exportsKeepALongNameWhole() {
        Model model = caseModel("triangle");
        model.classes[0].name = "stainless hexagon flange bolt, M8 by 40, passivated, from the second supplier, lot 7";
        const std::string drawing = drawingPicture(model).svg();
        const std::string plot = figurePicture({.series = {{.name = model.classes[0].name, .x = {0}, .y = {1}}}}).svg();
        for (const std::string& word : split(model.classes[0].name, ' '))
            QVERIFY2(drawing.find(word) != std::string::npos && plot.find(word) != std::string::npos, word.c_str());
    }

    void theNumbersOfASentenceHaveOneStyle() {
        QCOMPARE(rangeText(Interval{Rational(18, 5), Rational(14, 3)}), std::string("18/5 … 14/3"));
        QCOMPARE(rangeText(Interval{Rational(1, 2), Rational(18, 5)}), std::string("0.5 … 3.6"));
        QCOMPARE(rangeText(Interval{Rational(1, 3), Rational(617, 500)}), std::string("≈0.33333 … 1.234"));
        QCOMPARE(equation("λ", Rational(173, 71)), std::string("λ ≈ 2.4366"));
    }

    void aNameThatNoFontCanShowIsWarnedOf() {
        Driver user;
        Model model = caseModel("triangle");
        model.classes[0].name = "é λ Ж";
        user.window.files().start(model);
        QVERIFY(problemsOf(user.window.workspace()).empty());
        model.classes[1].name = "\U00017000"; // Tangut
        if (QFontMetrics(QFont()).inFontUcs4(0x17000)) QSKIP("this computer has a Tangut font");
        user.window.files().start(model);
        QCOMPARE(problemsOf(user.window.workspace()).at(0).subject, model.classes[1].id);
    }

    void aClassShowsItsLawAndItsSource() {
        Driver user("triangle");
        user.click(user.at("b"));
        user.choose("Law of b", "poisson");
        QVERIFY(user.rate("b") == 4 && !user.window.canvas().diagram().find(user.id("b"))->law.empty());
        QWidget* bars = user.widget("Distribution of the size of b");
        Driver::drag(bars, {bars->width() - 5, 60}, {bars->width() - 5, 25});
        QVERIFY(user.model().sources[1].items[0].size.law == "table" && user.rate("b") > 4);
        user.showTab("Arrivals");
        QCOMPARE(user.widget<QListWidget>("Sources")->currentRow(), 1);
    }

    void theJointGridHoldsRandomSizesToo() {
        const Model model = modelOf(
            R"("classes": [{"name": "a"}, {"name": "b"}], "hyperedges": [], "arrivals": [{"rate": 3, "items": {"a": {"law": "poisson", "mean": 2}, "b": {"law": "exponential", "mean": 1}}}])");
        const auto rates = otherJointRates(model, compile(model), model.classes[0].id, model.classes[1].id);
        VERIFY_NEAR(rates.at({2, 1}), 3 * 2 * std::exp(-2) * (std::exp(-0.5) - std::exp(-1.5)), 1e-4);
    }
};

const Suite<WordsTest> wordsSuite("words_test");
#include "words_test.moc"
