#include "widgets/plots/figure_export.h"
#include "engine/formats/sheet.h"

#include "engine/formats/atomic_file.h"
#include "engine/formats/figure_table.h"
#include "engine/formats/files.h"
#include "widgets/plots/plot.h"

namespace hm {

Picture figurePicture(const Figure& figure, QSize pixels, bool captions) {
    Figure drawn = figure;
    if (!captions) drawn.title = drawn.provenance = "";
    const QSize size =
        pixels.width() > 800 ? QSize(800, std::max(1, qRound(800.0 * pixels.height() / pixels.width()))) : pixels;
    return {size, figure.title, figure.provenance, [drawn, size](QPaintDevice& device, double scale) {
                Plot plot(true);
                QFont font;
                font.setPixelSize(14);
                font.setHintingPreference(QFont::PreferNoHinting); // as a viewer will set it
                plot.setFont(font);
                plot.resize(size);
                plot.setTheme(Theme::light());
                plot.setFigure(drawn);
                QCPPainter painter(&device);
                painter.setMode(QCPPainter::pmNonCosmetic);
                painter.setMode(QCPPainter::pmVectorized, device.devType() != QInternal::Image);
                painter.scale(scale, scale);
                plot.toPainter(&painter, size.width(), size.height());
            }};
}

void checkFigurePath(const std::string& path) {
    if (std::ranges::count(Strings{"pdf", "svg", "png", "csv"}, extensionOf(path)) == 0)
        throw InputError(format("{}: a plot is saved as .pdf, .svg, .png or .csv", path));
}

void saveFigure(const Figure& figure, const std::string& path, QSize pixels, bool captions) {
    checkFigurePath(path);
    const std::string extension = extensionOf(path);
    const Picture picture = figurePicture(figure, pixels, captions);
    if (extension == "csv")
        writeFile(path, forSpreadsheets(figureTable(figure)));
    else if (extension == "png")
        writeFile(path, picture.png(pixels));
    else
        writeFile(path, extension == "svg" ? picture.svg() : picture.pdf());
}

} // namespace hm
