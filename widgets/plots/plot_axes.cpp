#include "widgets/plots/plot_axes.h"

#include "widgets/common/text.h"

#include <set>

namespace hm {
namespace {

using Style = Series::Style;

struct Span {
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();
    void take(double value) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
    [[nodiscard]] QCPRange padded(double below, double above) const {
        if (low > high) return {0, 1};
        const double width = high > low ? high - low : 1;
        return {low - below * width, low + (1 + above) * width};
    }
};

/// Half a tile more on each side, as shares of the span.
double halfATile(const std::vector<double>& values) {
    return 0.5 / std::max(1, count(std::set(values.begin(), values.end())) - 1);
}

/// What an axis's label must add if its scale is logarithmic.
QString noteOnLogScale(const Figure& figure, std::vector<double> Series::* values) {
    const bool dropsSome = std::ranges::any_of(figure.series, [&](const Series& series) {
        return std::ranges::any_of(series.*values, [](double value) { return value <= 0; });
    });
    return dropsSome ? "(log scale: 0 or less is left out)" : "(log scale)";
}

/// QCustomPlot marks only powers of ten, which can leave a short axis with no tick.
class LogTicker final : public QCPAxisTickerLog {
    QVector<double> createTickVector(double step, const QCPRange& range) override {
        const double ratio = range.upper / range.lower;
        if (ratio > 100 || range.lower <= 0) return QCPAxisTickerLog::createTickVector(step, range);
        // NOLINTNEXTLINE(bugprone-parent-virtual-call): so short an axis gets even steps
        if (ratio < 5) return QCPAxisTicker::createTickVector(QCPAxisTicker::getTickStep(range), range);
        QVector<double> ticks;
        for (int power = static_cast<int>(std::floor(std::log10(range.lower))); std::pow(10, power) <= range.upper;
             ++power)
            for (const double digit : {1, 2, 5}) ticks.append(digit * std::pow(10, power));
        return ticks;
    }
};

void labelLanes(QCPAxis& axis, const Strings& lanes) {
    const QFontMetrics metrics(axis.parentPlot()->font());
    auto names = QSharedPointer<QCPAxisTickerText>::create();
    for (int k = 0; k < count(lanes); ++k)
        names->addTick(k + 1,
                       metrics.elidedText(qs(lanes[k]).simplified(), Qt::ElideMiddle, axis.parentPlot()->width() / 4));
    axis.setTicker(names);
    axis.setLabel({});
}

} // namespace

QSharedPointer<QCPAxisTicker> tickerFor(bool logarithmic) {
    return logarithmic ? QSharedPointer<QCPAxisTicker>(new LogTicker) : QSharedPointer<QCPAxisTicker>::create();
}

QString wrapped(const QString& text, const QFontMetrics& metrics, int width) {
    constexpr int mostLetters = 400;
    QString rest = text.simplified();
    if (rest.size() > mostLetters) rest = rest.left(mostLetters) + "…";
    QStringList lines;
    while (rest.size() > 1 && metrics.horizontalAdvance(rest) > width) {
        qsizetype fits = 1;
        while (metrics.horizontalAdvance(rest.left(fits + 1)) <= width) ++fits;
        if (const qsizetype space = rest.lastIndexOf(' ', fits); space > 0) fits = space;
        if (rest[fits].isLowSurrogate()) ++fits;
        lines.append(rest.left(fits));
        rest = rest.mid(fits).trimmed();
    }
    return (lines << rest).join('\n');
}

void styleAxis(QCPAxis& axis, const Theme& theme, bool forPrint) {
    axis.setBasePen(QPen(theme.soft));
    axis.setTickPen(QPen(theme.soft));
    axis.setSubTicks(false);
    axis.setTickLength(0, 3);
    axis.setTickLabelColor(theme.soft);
    axis.setLabelColor(theme.ink);
    axis.setTickLabelFont(axis.parentPlot()->font());
    axis.setLabelFont(axis.parentPlot()->font());
    axis.setLabelPadding(3);
    axis.grid()->setPen(QPen(theme.faint, forPrint ? 0.6 : 0));
    axis.grid()->setZeroLinePen(Qt::NoPen);
}

void labelAxes(QCPAxisRect& axes, const Figure& figure, bool atBottom, bool atLeft) {
    QCPAxis& x = *axes.axis(QCPAxis::atBottom);
    QCPAxis& y = *axes.axis(QCPAxis::atLeft);
    const QFontMetrics metrics(axes.parentPlot()->font());
    const QSize room = axes.parentPlot()->size();
    const bool logX = figure.logX && figure.categories.empty();
    const bool many = figure.panels.size() > 3;
    x.setLabel(atBottom ? wrapped(qs(figure.xLabel) + (logX ? " " + noteOnLogScale(figure, &Series::x) : ""), metrics,
                                  room.width() * 2 / 3)
                        : QString());
    x.setTickLabels(atBottom);
    const auto upright = [&](const QString& text) {
        return wrapped(text, metrics, std::max(90, room.height() - 4 * metrics.height()));
    };
    y.setLabel(atLeft && !many ? upright(qs(figure.yLabel)) +
                                     (figure.logY ? "\n" + upright(noteOnLogScale(figure, &Series::y)) : "")
                               : QString());
    y.setScaleType(figure.logY ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    y.setTicker(tickerFor(figure.logY));
    x.setScaleType(logX ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    y.ticker()->setTickCount(many ? 2 : 4);
    y.setRangeReversed(!figure.lanes.empty());
    y.grid()->setVisible(figure.lanes.empty());
    if (!figure.lanes.empty()) labelLanes(y, figure.lanes);
    x.grid()->setVisible(figure.categories.empty());
    // Names stand upright in two or three lines if they can, and else lean.
    const int share = room.width() * 7 / 10 / std::max(1, count(figure.categories));
    const bool lean = std::ranges::any_of(figure.categories, [&](const std::string& name) {
        const QString lines = wrapped(qs(name), metrics, share);
        return lines.count('\n') > 2 || QString(lines).replace('\n', ' ') != qs(name).simplified();
    });
    auto names = QSharedPointer<QCPAxisTickerText>::create();
    for (int k = 0; k < count(figure.categories); ++k)
        names->addTick(k + 1,
                       wrapped(qs(figure.categories[k]), metrics, lean ? std::max(120, room.height() / 2) : share));
    x.setTicker(figure.categories.empty() ? tickerFor(logX) : qSharedPointerCast<QCPAxisTicker>(names));
    if (figure.panels.size() > 1 || room.width() < 30 * metrics.height()) x.ticker()->setTickCount(many ? 2 : 3);
    for (QCPAxis* axis : {&x, &y})
        if (!figure.series.empty() && figure.series[0].inCells()) { // no tick between two cells
            auto whole = QSharedPointer<QCPAxisTickerFixed>::create();
            whole->setScaleStrategy(QCPAxisTickerFixed::ssMultiples);
            axis->setTicker(whole);
        }
    x.setTickLabelRotation(lean ? 35 : 0);
}

void fitAxes(QCPAxisRect& axes, const Figure& figure, const std::vector<const Series*>& shown) {
    if (!figure.lanes.empty()) {
        axes.axis(QCPAxis::atBottom)->setRange(figure.lanesSpan.first, figure.lanesSpan.second);
        axes.axis(QCPAxis::atLeft)->setRange(0.5, count(figure.lanes) + 0.5);
        return;
    }
    Span x;
    Span y;
    bool onlyCurves = true;
    const bool logX = figure.logX && figure.categories.empty();
    const auto take = [](Span& span, double value, bool logarithmic) {
        if (std::isfinite(value) && (!logarithmic || value > 0)) span.take(logarithmic ? std::log10(value) : value);
    };
    for (const Series* series : shown) {
        onlyCurves = onlyCurves && series->style != Style::Points && series->style != Style::Doubtful &&
                     series->style != Style::Handle && series->style != Style::Marks && series->style != Style::Trail;
        for (int k = 0; k < count(series->x); ++k) {
            const double half =
                series->style == Style::Bars && series->x.size() > 1 ? (series->x[1] - series->x[0]) / 2 : 0;
            for (const double side : {-half, half}) take(x, series->x[k] + side, logX);
            const double height = series->y[k];
            if (figure.logY && height <= 0) continue;
            const double margin = series->margins.empty() || series->style == Style::Tiles ? 0 : series->margins[k];
            for (const double value :
                 {height, height + margin, figure.logY ? std::max(height - margin, height / 10) : height - margin,
                  series->highs.empty() ? height : series->highs[k]})
                take(y, value, figure.logY);
        }
    }
    const Series* tiles = !shown.empty() && shown[0]->style == Style::Tiles ? shown[0] : nullptr;
    if (!figure.logY && !tiles) y.take(0);
    QCPRange across = figure.categories.empty() ? x.padded(onlyCurves ? 0 : 0.03, onlyCurves ? 0.02 : 0.03)
                                                : QCPRange(0.4, count(figure.categories) + 0.6);
    QCPRange up = y.padded(figure.logY ? 0.12 : 0.015, 0.08);
    if (tiles) {
        across = x.padded(halfATile(tiles->x), halfATile(tiles->x));
        up = y.padded(halfATile(tiles->y), halfATile(tiles->y));
    }
    if (!shown.empty() && shown[0]->inCells()) { // so that no cell is cut
        across = x.padded(0.06, 0.06);
        up = y.padded(0.07, 0.07);
    } else if (!shown.empty() && figure.panels.empty() &&
               std::ranges::all_of(shown, [](const Series* series) { return series->x.size() == 1; })) {
        if (!logX) x.take(0);
        if (figure.categories.empty()) across = x.padded(0.03, 0.1);
    }
    if (figure.logY) up = {std::pow(10, up.lower), std::pow(10, up.upper)};
    if (logX) across = {std::pow(10, across.lower), std::pow(10, across.upper)};
    if (figure.corner && !logX && !figure.logY) {
        across = {-0.02 * figure.corner->x, figure.corner->x};
        up = {-0.03 * figure.corner->y, figure.corner->y};
    }
    if (!shown.empty() || figure.panels.empty()) axes.axis(QCPAxis::atBottom)->setRange(across); // the panels share it
    axes.axis(QCPAxis::atLeft)->setRange(up);
}

} // namespace hm
