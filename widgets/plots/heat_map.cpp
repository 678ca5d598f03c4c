#include "widgets/plots/heat_map.h"

#include "widgets/common/text.h"

#include <numeric>

namespace hm {
namespace {

constexpr int heatColumns = 110;

void nameRows(QCPAxis& axis, const Figure& figure, int height) {
    const QFontMetrics metrics(axis.tickLabelFont());
    const double rowsForAName = std::ceil(0.85 * metrics.height() * count(figure.series) / std::max(1, height));
    std::vector<std::pair<double, int>> claims;
    for (const Series& row : figure.series)
        claims.emplace_back(-std::accumulate(row.y.begin(), row.y.end(), 0.0), count(claims));
    std::ranges::sort(claims);
    auto names = QSharedPointer<QCPAxisTickerText>::create();
    for (const auto& [claim, row] : claims)
        if (const auto above = names->ticks().upperBound(-row - rowsForAName);
            above == names->ticks().end() || above.key() >= -row + rowsForAName)
            names->addTick(-row, metrics.elidedText(qs(figure.series[row].name).simplified(), Qt::ElideMiddle,
                                                    axis.parentPlot()->width() / 3));
    axis.setTicker(names);
}

} // namespace

void fillHeatMap(QCPColorMap& map, const Figure& figure, const Theme& theme, int height) {
    const std::vector<double>& times = figure.series[0].x;
    const int rows = count(figure.series);
    if (times.empty()) return;
    const double part = std::max(times.back() - times.front(), 1e-9) / heatColumns;
    QCPColorMapData& cells = *map.data();
    // A lone row is given a twin, since QCustomPlot cannot place one cell.
    cells.setSize(heatColumns, std::max(rows, 2));
    cells.setRange({times.front() + part / 2, times.front() + part * (heatColumns - 0.5)},
                   rows > 1 ? QCPRange(1 - rows, 0) : QCPRange(-0.25, 0.25));
    double greatest = 1e-9;
    for (int column = 0; column < heatColumns; ++column) {
        const auto k =
            std::min(std::ranges::lower_bound(times, times.front() + part * (column + 0.5)), times.end() - 1) -
            times.begin();
        for (int row = 0; row < cells.valueSize(); ++row) {
            const double value = figure.series[std::min(row, rows - 1)].y[k];
            cells.setCell(column, cells.valueSize() - 1 - row, value);
            greatest = std::max(greatest, value);
        }
    }
    QCPColorGradient colours;
    colours.setColorStops(
        {{0, theme.paper}, {0.08, blend(theme.paper, theme.accent, 0.3)}, {0.45, theme.accent}, {1, theme.ink}});
    map.setGradient(colours);
    map.setInterpolate(false);
    map.setDataRange({0, greatest});
    map.valueAxis()->setRange(0.5 - rows, 0.5);
    nameRows(*map.valueAxis(), figure, height);
}

} // namespace hm
