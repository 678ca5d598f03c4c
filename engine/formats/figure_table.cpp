#include "engine/formats/figure_table.h"

#include "engine/formats/sheet.h"

namespace hm {

std::string figureTable(const Figure& figure) {
    std::string text =
        sheetLine({"series", guardedName(figure.xLabel), guardedName(figure.yLabel), "margin", "source"});
    std::string source = guardedName(figure.provenance);
    for (const Series& series : figure.series)
        for (int k = 0; k < count(series.x) && series.style != Series::Style::Border; ++k) {
            const std::string x = figure.categories.empty()
                                      ? shortest(series.x[k])
                                      : guardedName(figure.categories[static_cast<int>(series.x[k]) - 1]);
            text += sheetLine({guardedName(series.name), x, shortest(series.y[k]),
                               series.margins.empty() ? "" : shortest(series.margins[k]), std::exchange(source, "")});
        }
    for (const Marker& marker : figure.markers)
        text += sheetLine({guardedName(marker.label), shortest(marker.x), "", "", ""});
    return text;
}

} // namespace hm
