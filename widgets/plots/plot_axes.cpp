#include "widgets/plots/plot_axes.h"

#include "widgets/common/text.h"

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

} // namespace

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
    const bool many = figure.panels.size() > 3;
    x.setLabel(atBottom ? wrapped(qs(figure.xLabel), metrics, room.width() * 2 / 3) : QString());
    x.setTickLabels(atBottom);
    y.setLabel(atLeft && !many
                   ? wrapped(qs(figure.yLabel), metrics, std::max(90, room.height() - 4 * metrics.height())) +
                         (figure.logY ? "\n(log scale)" : "")
                   : QString());
    y.setScaleType(figure.logY ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    y.setTicker(figure.logY ? QSharedPointer<QCPAxisTicker>(new QCPAxisTickerLog)
                            : QSharedPointer<QCPAxisTicker>::create());
    y.ticker()->setTickCount(many ? 2 : 4);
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
    x.setTicker(figure.categories.empty() ? QSharedPointer<QCPAxisTicker>::create()
                                          : qSharedPointerCast<QCPAxisTicker>(names));
    if (figure.panels.size() > 1) x.ticker()->setTickCount(many ? 2 : 3);
    for (QCPAxis* axis : {&x, &y})
        if (!figure.series.empty() && figure.series[0].inCells()) { // no tick between two cells
            auto whole = QSharedPointer<QCPAxisTickerFixed>::create();
            whole->setScaleStrategy(QCPAxisTickerFixed::ssMultiples);
            axis->setTicker(whole);
        }
    x.setTickLabelRotation(lean ? 35 : 0);
}

void fitAxes(QCPAxisRect& axes, const Figure& figure, const std::vector<const Series*>& shown) {
    Span x;
    Span y;
    bool onlyCurves = true;
    for (const Series* series : shown) {
        onlyCurves = onlyCurves && series->style != Style::Points && series->style != Style::Doubtful &&
                     series->style != Style::Handle && series->style != Style::Marks;
        for (int k = 0; k < count(series->x); ++k) {
            const double half =
                series->style == Style::Bars && series->x.size() > 1 ? (series->x[1] - series->x[0]) / 2 : 0;
            for (const double side : {-half, half}) x.take(series->x[k] + side);
            const double height = series->y[k];
            if (figure.logY && height <= 0) continue;
            for (const double value : {height, height + (series->margins.empty() ? 0 : series->margins[k]),
                                       series->highs.empty() ? height : series->highs[k]})
                if (std::isfinite(value)) y.take(figure.logY ? std::log10(value) : value);
        }
    }
    if (!figure.logY) y.take(0);
    QCPRange across = figure.categories.empty() ? x.padded(onlyCurves ? 0 : 0.02, 0.02)
                                                : QCPRange(0.4, count(figure.categories) + 0.6);
    QCPRange up = y.padded(figure.logY ? 0.12 : 0.015, 0.08);
    if (figure.logY) up = {std::pow(10, up.lower), std::pow(10, up.upper)};
    if (!shown.empty() && shown[0]->inCells()) { // so that no cell is cut
        across = x.padded(0.06, 0.06);
        up = y.padded(0.07, 0.07);
    } else if (!shown.empty() && figure.panels.empty() &&
               std::ranges::all_of(shown, [](const Series* series) { return series->x.size() == 1; })) {
        x.take(0);
        across = x.padded(0.02, 0.1);
    }
    if (figure.corner) {
        across = {-0.02 * figure.corner->x, figure.corner->x};
        up = {-0.03 * figure.corner->y, figure.corner->y};
    }
    if (!shown.empty() || figure.panels.empty()) axes.axis(QCPAxis::atBottom)->setRange(across); // the panels share it
    axes.axis(QCPAxis::atLeft)->setRange(up);
}

} // namespace hm
