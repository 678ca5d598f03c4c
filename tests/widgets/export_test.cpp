#include "engine/presentation/answers/figure_table.h"
#include "engine/presentation/figures/queue_figures.h"
#include "engine/presentation/figures/study_figures.h"
#include "tests/support/models.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"
#include "widgets/export/model_export.h"
#include "widgets/export/report.h"
#include "widgets/plots/figure_export.h"
#include "widgets/plots/plot.h"

#include <QXmlStreamReader>

using namespace hm;
using namespace hm::testing;

namespace {

std::string written(const std::string& extension, const Model& model = awkwardModel()) {
    return writerFor(allFormats(), "x." + extension).write(model, {}).bytes;
}

/// All that the <text> elements of well-formed SVG hold, without spaces; empty if it is not well formed.
QString textIn(const std::string& svg) {
    QXmlStreamReader reader(qs(svg));
    QString text;
    while (!reader.atEnd())
        if (reader.readNext() == QXmlStreamReader::StartElement && reader.name() == u"text")
            text += reader.readElementText();
    return reader.hasError() ? QString() : text.remove(' ');
}

Figure awkwardFigure() {
    Simulation simulation(compile(awkwardModel()), {.policy = "longest", .seed = 7, .steps = 500});
    return queueFigure(awkwardModel(), watchRun(simulation), {});
}

} // namespace

class ExportTest : public QObject {
    Q_OBJECT

private slots:
    void svgKeepsEveryNameAsText() {
        for (const std::string& svg : {written("svg"), figurePicture(awkwardFigure()).svg()})
            for (const std::string& name : awkwardNames())
                QVERIFY2(textIn(svg).contains(qs(name).remove(' ')), name.c_str());
    }

    void aControlCharacterLeavesSvgWellFormed() {
        Figure figure = awkwardFigure();
        figure.title = figure.xLabel = figure.series[0].name = "bell\a\x01\uFFFF";
        QVERIFY(textIn(figurePicture(figure).svg()).contains("bell"));
    }

    void aRegionHasBordersOnlyWhereItEnds() {
        const Model model = caseModel("triangle");
        const Problem problem = compile(model);
        const Figure figure = regionFigure(model, problem, 0, 1, stabilityRegion(problem, 0, 1));
        QVERIFY(figure.provenance.ends_with("other rates fixed: c = 5"));
        // It is the strip |a − b| ≤ 5 ≤ a + b, so the border comes in along one side and leaves along the other.
        const Series& border = figure.series[1];
        QCOMPARE(border.x.size(), 4U);
        for (int k = 0; k < 4; ++k) QCOMPARE(border.y[k] - border.x[k], k < 2 ? 5.0 : -5.0);
        // Left of the legend, the fill runs to the top of the axes with no line across it.
        const QImage image = figurePicture(figure, Paper::ofPixels({800, 500}), false).image({800, 500});
        const auto isBorder = [&](int x, int y) {
            return image.pixelColor(x, y).green() - image.pixelColor(x, y).red() > 110;
        };
        for (int y = 0; y < 250; ++y) {
            int length = 0;
            for (int x = 0; x < 600; ++x) length += isBorder(x, y) ? 1 : 0;
            QVERIFY(length < 30);
        }
    }

    void thePeerScriptKeepsTheModel() {
        const auto script = [](const std::string& hyperedges) {
            return written(
                "py",
                modelOf(
                    R"("classes": [{"name": "a"}, {"name": "b"}], "arrivals": [{"rate": 2, "items": {"a": 1, "b": 1}}], "hyperedges": )" +
                    hyperedges));
        };
        const auto holds = [](const std::string& text, const char* part) {
            return text.find(part) != std::string::npos;
        };
        // One matching of (2, 1) is four of (1/2, 1/4), and earns as much as they do.
        const std::string halves = script(R"([{"name": "e", "weights": {"a": 0.5, "b": 0.25}, "reward": 3}])");
        QVERIFY(holds(halves, "rewards = [12]") && holds(halves, "[2],\n    [1],"));
        const std::string tiny = script(R"([{"name": "e", "weights": {"a": 1, "b": 1e-7}}])");
        QVERIFY(holds(tiny, "[1],\n    [1],") && holds(tiny, "rates = [2, 20000000]"));
        const std::string cycle =
            script(R"([{"name": "e", "weights": {"a": 1, "b": -1}}, {"name": "f", "weights": {"a": -1, "b": 1}}])");
        QVERIFY(holds(halves, "model.maximin") && !holds(cycle, "model.maximin") &&
                !holds(cycle, "model.stabilizable"));
    }

    void scriptsAndMarkupEscapeNames() {
        for (const auto& [extension, escaped] : {std::pair{"tex", "a\\_1 \\& \\textless{}b\\textgreater{}"},
                                                 {"tex", "50\\% \\textquotedbl{}mix"},
                                                 {"dot", "50% \\\"mix\\\""},
                                                 {"dot", "a_1 &amp; <b>"},
                                                 {"py", "50% \\\"mix\\\""},
                                                 {"html", "a_1 &amp; &lt;b&gt;"}})
            QVERIFY2(written(extension).find(escaped) != std::string::npos, escaped);
        QVERIFY(figureTable(awkwardFigure()).find("\n'=SUM(A1),") != std::string::npos);
    }

    void theReportIsSelfContained() {
        Model model = caseModel("bicycles");
        model.notes = "**Bold** <script>alert(1)</script> ![x](picture.png) [y](page.html)";
        const std::string html = written("html", model);
        for (const char* absent : {"<script", "<img", " src=", "href=", "<?xml"})
            QVERIFY2(html.find(absent) == std::string::npos, absent);
        for (const char* present :
             {"<b>Bold</b>", "Stabilisable", "Condition 2", "Where the items wait", "Stability region"})
            QVERIFY2(html.find(present) != std::string::npos, present);
    }

    void aReportIsPlainWhateverTheModel_data() {
        QTest::addColumn<QString>("words");
        QTest::newRow("triangle-overloaded") << "grow for ever";
        QTest::newRow("two-stages") << "any intermediate classes";
        QTest::newRow("known/taxi-stand") << "items lost";
    }
    void aReportIsPlainWhateverTheModel() {
        QFETCH(const QString, words);
        Model model = caseModel(QTest::currentDataTag());
        model.title.clear();
        model.classes[0].name = "<i>\uFFFC";
        model.studies = {{.name = "<b>short", .policies = {"maxweight", "fcfm"}, .steps = 20},
                         {.name = "broken", .policies = {"none"}}};
        const ModelReport report = reportOn(model);
        const QString html = qs(reportHtml(report));
        QVERIFY(html.contains(words) && html.contains("&lt;b&gt;short") && html.contains("It could not be run"));
        for (const char* absent : {"Untitled", "not settled", "<i>", "<b>short"})
            QVERIFY2(!html.contains(absent), absent);
        QVERIFY(qs(reportPdf(report)).count("/Type /Page\n") >= 3);
    }

    void aReportsFirstPageGivesThePolicysGainAndRules() {
        Model model = caseModel("markets/reserve");
        model.classes[0].cost = {"1"};
        model.run = {.policy = "prices"};
        QString firstPage;
        for (const ReportPart& part : reportOn(model).parts) {
            if (part.startsAPage) break;
            firstPage += qs(part.html);
        }
        const auto said = QRegularExpression("is ([0-9.]+)[^,]*, against .* under a standard policy").match(firstPage);
        QVERIFY2(said.hasMatch() && firstPage.contains("only when"), qPrintable(firstPage));
        double most = 0;
        for (int kept = 0; kept < 20; ++kept) most = std::max(most, valueOfKeeping(kept, 1));
        VERIFY_NEAR(said.captured(1).toDouble(), most, 0.04 * most);
    }

    void aBarEndsAtItsValueOnEitherScale() {
        for (const bool logY : {false, true}) {
            Plot plot(true);
            plot.resize(400, 300);
            plot.setFigure({.series = {{"a", "", Series::Style::Bars, {1, 2}, {0.07, 5}}}, .logY = logY});
            plot.replot();
            VERIFY_NEAR(plot.plottable(0)->interface1D()->dataPixelPosition(0).y(), plot.yAxis->coordToPixel(0.07),
                        0.01);
        }
    }

    void svgNamesAFontThatABrowserKnows() {
        const QString svg = qs(written("svg"));
        QVERIFY(svg.contains("font-family=") && svg.count("font-family=") == svg.count(", sans-serif\""));
    }

    void aLogScaleSaysWhenItLeavesAValueOut() {
        for (const double least : {0.0, 0.5}) {
            const Figure figure{.series = {{"a", "", Series::Style::Points, {1, 2}, {least, 5}}}, .logY = true};
            QCOMPARE(textIn(figurePicture(figure).svg()).contains("leftout"), least == 0);
        }
    }

    void noErrorBarLeavesTheAxes() {
        for (const bool logY : {false, true}) {
            Plot plot(true);
            plot.setFigure(
                {.series = {{"a", "", Series::Style::Points, {1, 2, 3}, {1, 100, 10}, {5, 80, 0}}}, .logY = logY});
            const auto* bars = qobject_cast<QCPErrorBars*>(plot.plottable(1));
            for (const int k : {0, 1})
                QVERIFY(plot.yAxis->range().contains(bars->dataValueRange(k).lower) &&
                        plot.yAxis->range().contains(bars->dataValueRange(k).upper));
        }
    }

    void plotsAreWhiteOfTheSizeAskedAndSayWhereTheyCameFrom() {
        applyTheme(true);
        const QImage image = QImage::fromData(
            QByteArray::fromStdString(figurePicture(awkwardFigure(), Paper::ofPixels({1234, 567})).png({1234, 567})));
        QCOMPARE(image.size(), QSize(1234, 567));
        QCOMPARE(image.pixelColor(2, 2), QColor(Qt::white));
        QVERIFY(image.text("Description").endsWith("longest · seed 7"));
        QVERIFY(figurePicture(awkwardFigure()).pdf().find("/Font") != std::string::npos);
    }

    void aDrawingIsWhole() {
        const QImage image = QImage::fromData(QByteArray::fromStdString(written("png")));
        for (int x = 0; x < image.width(); ++x)
            QVERIFY(image.pixelColor(x, 0) == Qt::white && image.pixelColor(x, image.height() - 1) == Qt::white);
        for (int y = 0; y < image.height(); ++y)
            QVERIFY(image.pixelColor(0, y) == Qt::white && image.pixelColor(image.width() - 1, y) == Qt::white);
        QVERIFY(!image.allGray());
        for (const char* extension : {"svg", "pdf", "png", "tex", "dot", "html"})
            QVERIFY(!written(extension, Model()).empty());
    }
};

const Suite<ExportTest> exportSuite("export_test");
#include "export_test.moc"
