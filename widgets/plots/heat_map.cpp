#include "widgets/plots/heat_map.h"

#include "widgets/common/text.h"
#include "widgets/plots/plot_axes.h"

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

void fillTiles(const std::vector<QCPColorMap*>& maps, QCPColorScale& scale, const Figure& figure) {
    double least = std::nan("");
    double greatest = least;
    auto map = maps.begin();
    for (const Series& series : figure.series) {
        if (series.style != Series::Style::Tiles) continue;
        const auto rows = static_cast<int>(std::ranges::count(series.x, series.x[0]));
        QCPColorMapData& cells = *(*map)->data();
        // A lone row or column is given a twin, since QCustomPlot cannot place one cell.
        const auto range = [](const std::vector<double>& values) {
            const double half = values.front() == values.back() ? std::max(std::abs(values[0]), 1e-9) / 20 : 0;
            return QCPRange(values.front() - half, values.back() + half);
        };
        const int columns = count(series.x) / rows;
        cells.setSize(std::max(2, columns), std::max(2, rows));
        cells.setRange(range(series.x), range(series.y));
        for (int column = 0; column < cells.keySize(); ++column)
            for (int row = 0; row < cells.valueSize(); ++row) {
                const double value = series.z[std::min(column, columns - 1) * rows + std::min(row, rows - 1)];
                cells.setCell(column, row, value);
                least = std::fmin(least, value);
                greatest = std::fmax(greatest, value);
            }
        (*map)->setInterpolate(false);
        (*map++)->setColorScale(&scale);
    }
    QCPColorGradient colours; // it darkens steadily, so it can be read in grey too
    colours.setColorStops({{0, QColor(0xfb, 0xf3, 0xb0)},
                           {0.35, QColor(0x7f, 0xcd, 0xa5)},
                           {0.7, QColor(0x2a, 0x8f, 0xbd)},
                           {1, QColor(0x35, 0x40, 0x96)}});
    colours.setNanHandling(QCPColorGradient::nhTransparent);
    scale.setGradient(colours);
    scale.setDataScaleType(figure.logZ ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    scale.axis()->setTicker(tickerFor(figure.logZ));
    scale.setDataRange(std::isnan(least) ? QCPRange(0, 1) : QCPRange(least, greatest > least ? greatest : least + 1));
    scale.setLabel(qs(figure.zLabel));
}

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
