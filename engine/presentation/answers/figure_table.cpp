#include "engine/presentation/answers/figure_table.h"

#include "engine/formats/parsing/sheet.h"

namespace hm {

std::string figureTable(const Figure& figure) {
    const bool banded = std::ranges::any_of(figure.series, [](const Series& series) { return !series.lows.empty(); });
    const auto line = [&](Strings cells) {
        cells.resize(!figure.zLabel.empty() ? 8 : (banded ? 7 : 5));
        return sheetLine(cells);
    };
    const auto cell = [](const std::vector<double>& values, int k) {
        return values.empty() || std::isnan(values[k]) ? "" : shortest(values[k]);
    };
    std::string text = line({"series", guardedName(figure.xLabel), guardedName(figure.yLabel), "margin", "source",
                             "least", "greatest", guardedName(figure.zLabel)});
    std::string source = guardedName(figure.provenance);
    for (const Series& series : figure.series)
        for (int k = 0; k < count(series.x) && series.style != Series::Style::Border; ++k) {
            const std::string x = figure.categories.empty() || series.style == Series::Style::Dashed
                                      ? cell(series.x, k)
                                      : guardedName(figure.categories[static_cast<int>(series.x[k]) - 1]);
            text += line({guardedName(series.name), x, cell(series.y, k),
                          series.margins.empty() || series.margins[k] == 0 ? "" : cell(series.margins, k),
                          std::exchange(source, ""), cell(series.lows, k), cell(series.highs, k), cell(series.z, k)});
        }
    for (const Marker& marker : figure.markers) text += line({guardedName(marker.label), shortest(marker.x)});
    return text;
}

} // namespace hm
