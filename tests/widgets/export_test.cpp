#include "engine/figures/run_figures.h"
#include "engine/formats/figure_table.h"
#include "tests/support/models.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"
#include "widgets/export/figure_export.h"
#include "widgets/export/model_export.h"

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
        for (const char* present : {"<b>Bold</b>", "Stabilisable", "Condition 2", "Queue lengths", "Stability region"})
            QVERIFY2(html.find(present) != std::string::npos, present);
    }

    void plotsAreWhiteOfTheSizeAskedAndSayWhereTheyCameFrom() {
        applyTheme(true);
        const QImage image =
            QImage::fromData(QByteArray::fromStdString(figurePicture(awkwardFigure(), {1234, 567}).png({1234, 567})));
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

QTEST_MAIN(ExportTest)
#include "export_test.moc"
