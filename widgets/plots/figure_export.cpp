#include "widgets/plots/figure_export.h"

#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/formats/parsing/sheet.h"
#include "engine/presentation/answers/figure_table.h"
#include "widgets/plots/plot.h"

namespace hm {

Paper Paper::ofPixels(QSize pixels) {
    const int height = std::max(1, qRound(800.0 * pixels.height() / pixels.width()));
    return {.size = pixels.width() > 800 ? QSize(800, height) : pixels, .pixels = pixels};
}

const std::vector<Paper>& paperPresets() {
    static const std::vector<Paper> all{
        {{244, 220}, 8, {1464, 1320}, "column", QObject::tr("One column (86 mm)"), LegendPlace::Below},
        {{468, 288}, 9, {1950, 1200}, "page", QObject::tr("A page (165 mm)")},
        {{960, 540}, 20, {1920, 1080}, "slide", QObject::tr("A slide (16:9)")}};
    return all;
}

Picture figurePicture(const Figure& figure, const Paper& paper, bool withSource) {
    constexpr int letterPixels = 14; // pens and marks are made to suit this, and all is then scaled
    Figure drawn = figure;
    if (!withSource) drawn.provenance.clear();
    const double shrink = paper.letters / letterPixels;
    const QSize size = paper.size / shrink;
    return {paper.size, figure.title, figure.provenance, [drawn, size, shrink](QPaintDevice& device, double scale) {
                Plot plot(true);
                QFont font;
                font.setPixelSize(letterPixels);
                font.setHintingPreference(QFont::PreferNoHinting); // as a viewer will set it
                plot.setFont(font);
                plot.resize(size);
                plot.setTheme(Theme::light());
                plot.setFigure(drawn);
                QCPPainter painter(&device);
                painter.setMode(QCPPainter::pmNonCosmetic);
                painter.setMode(QCPPainter::pmVectorized, device.devType() != QInternal::Image);
                painter.scale(scale * shrink, scale * shrink);
                plot.toPainter(&painter, size.width(), size.height());
            }};
}

void checkFigurePath(const std::string& path) {
    if (std::ranges::count(Strings{"pdf", "svg", "png", "csv"}, extensionOf(path)) == 0)
        throw InputError(format("{}: a plot is saved as .pdf, .svg, .png or .csv", path));
}

void saveFigure(const Figure& figure, const std::string& path, const Paper& paper, bool withSource) {
    checkFigurePath(path);
    const std::string extension = extensionOf(path);
    const Picture picture = figurePicture(figure, paper, withSource);
    if (extension == "csv")
        writeFile(path, forSpreadsheets(figureTable(figure)));
    else if (extension == "png")
        writeFile(path, picture.png(paper.pixels));
    else
        writeFile(path, extension == "svg" ? picture.svg() : picture.pdf());
}

} // namespace hm
