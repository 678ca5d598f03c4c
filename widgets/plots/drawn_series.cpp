#include "widgets/plots/drawn_series.h"

#include "widgets/common/text.h"
#include "widgets/plots/span_bars.h"

#include <numeric>

namespace hm {
namespace {

using Style = Series::Style;

QVector<double> toQt(const std::vector<double>& values) {
    return {values.begin(), values.end()};
}

/// Qt's SVG writer does not clip, so an outline must not leave the axes.
void cutToView(QVector<double>& x, QVector<double>& y, const QRectF& view) {
    QPolygonF outline; // in thousandths of the view, since Qt's tolerances are absolute
    const QTransform scale = QTransform::fromScale(1000 / view.width(), 1000 / view.height());
    for (int k = 0; k < x.size(); ++k) outline.append(scale.map(QPointF(x[k], y[k])));
    outline = scale.inverted().map(outline.intersected(scale.mapRect(view)));
    if (outline.isEmpty()) return; // a segment has no area to cut
    x.clear();
    y.clear();
    for (const QPointF point : std::as_const(outline)) {
        x.append(point.x());
        y.append(point.y());
    }
}

/// The same for the two ends of an open line, whose other points are all in view.
void cutEndsToView(QVector<double>& x, QVector<double>& y, const QRectF& view) {
    for (const auto& [end, inner] : {std::pair<qsizetype, qsizetype>{0, 1}, {x.size() - 1, x.size() - 2}}) {
        double share = 1;
        if (x[end] > view.right()) share = (view.right() - x[inner]) / (x[end] - x[inner]);
        if (y[end] > view.bottom()) share = std::min(share, (view.bottom() - y[inner]) / (y[end] - y[inner]));
        x[end] = std::lerp(x[inner], x[end], share);
        y[end] = std::lerp(y[inner], y[end], share);
    }
}

QCPAbstractPlottable* plottableFor(Style style, QCPAxis* x, QCPAxis* y) {
    if (style == Style::Bars) return new QCPBars(x, y);
    if (style == Style::Spans) return new SpanBars(x, y);
    if (style == Style::Tiles) return new QCPColorMap(x, y);
    if (style == Style::Path || style == Style::Area || style == Style::Border || style == Style::Layer ||
        style == Style::Trail || style == Style::Boundary)
        return new QCPCurve(x, y);
    auto* graph = new QCPGraph(x, y);
    if (style == Style::Steps) graph->setLineStyle(QCPGraph::lsStepLeft);
    if (style == Style::Handle || style == Style::Doubtful || style == Style::Range || style == Style::Marks ||
        style == Style::Cells || style == Style::EmptyCells || style == Style::Crosses)
        graph->setLineStyle(QCPGraph::lsNone);
    if (style == Style::Crosses || style == Style::Doubtful) graph->setAdaptiveSampling(false);
    return graph;
}

/// Along the highs, and back along the lows.
void setOutline(QCPCurve& curve, const Series& series) {
    QVector<double> x = toQt(series.x);
    QVector<double> y = toQt(series.highs);
    for (int k = count(series.x) - 1; k >= 0; --k) {
        x.append(series.x[k]);
        y.append(series.lows[k]);
    }
    curve.setData(x, y);
}

/// Those of `others` that are not empty follow.
void sortByX(QVector<double>& x, std::initializer_list<QVector<double>*> others) {
    std::vector<int> order(x.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int k) { return x[k]; });
    const auto follow = [&](QVector<double>& values) {
        const QVector<double> before = values;
        for (int k = 0; k < values.size(); ++k) values[k] = before[order[k]];
    };
    for (QVector<double>* values : others) follow(*values);
    follow(x);
}

QColor seeThrough(QColor colour, int alpha) {
    colour.setAlpha(alpha);
    return colour;
}

} // namespace

DrawnSeries::DrawnSeries(const Series& series, QCPAxisRect& axes)
    : plottable_(plottableFor(series.style, axes.axis(QCPAxis::atBottom), axes.axis(QCPAxis::atLeft))) {
    if (series.style == Style::Spans) return;
    if ((!series.margins.empty() && series.style != Style::Tiles) || series.style == Style::Range) {
        errors_ = new QCPErrorBars(plottable_->keyAxis(), plottable_->valueAxis());
        errors_->setDataPlottable(plottable_);
        errors_->setSymbolGap(0);
    } else if (!series.lows.empty() && series.style != Style::Layer) {
        band_ = new QCPCurve(plottable_->keyAxis(), plottable_->valueAxis());
        band_->setLayer("grid"); // behind every line
        band_->setPen(Qt::NoPen);
    }
}

void DrawnSeries::restyle(const Series& series, const Setting& setting) {
    const Theme& theme = setting.theme;
    const QColor colour = series.colour.empty() ? theme.ink : QColor(qs(series.colour));
    const double letters = QFontMetricsF(plottable_->parentPlot()->font()).height();
    const double width =
        setting.smooth && series.style != Style::Path ? letters / 10 : std::max(1.0, std::floor(letters / 10));
    const bool isCurve = series.style == Style::Line || series.style == Style::Steps;
    // Dashes and shapes tell the series apart in grey print too.
    static constexpr std::array dashes{Qt::SolidLine, Qt::DashLine, Qt::DotLine, Qt::DashDotLine, Qt::DashDotDotLine};
    static constexpr std::array shapes{QCPScatterStyle::ssCircle, QCPScatterStyle::ssSquare,
                                       QCPScatterStyle::ssTriangle, QCPScatterStyle::ssDiamond,
                                       QCPScatterStyle::ssTriangleInverted};
    const auto shape = shapes[(setting.number + setting.number / dashes.size()) % shapes.size()];
    const bool dashed = series.style == Style::Points || series.style == Style::Trail || (isCurve && setting.forPrint);
    Qt::PenStyle stroke = dashed ? dashes[setting.number % dashes.size()] : Qt::SolidLine;
    if (setting.repeatsColour && isCurve && series.group.empty() && !dashed) stroke = Qt::DotLine;
    plottable_->setPen(
        QPen(colour, width, series.style == Style::Dashed ? Qt::DashLine : stroke, Qt::FlatCap, Qt::BevelJoin));
    plottable_->setAntialiased(setting.smooth || setting.forPrint);
    if (series.style == Style::Bars) // in print, neighbours differ in shade too
        plottable_->setBrush(blend(colour, theme.paper, setting.forPrint && setting.bar % 2 == 1 ? 0.6 : 0.25));
    if (series.style == Style::Spans) {
        plottable_->setPen(theme.ink);
        plottable_->setBrush(blend(colour, theme.paper, 0.35));
    }
    if (series.style == Style::Boundary) plottable_->setPen(QPen(colour, 2.5));
    if (series.style == Style::Trail)
        qobject_cast<QCPCurve*>(plottable_)->setScatterStyle({shape, QPen(colour), colour, 6});
    if (series.style == Style::Area || series.style == Style::Layer) {
        plottable_->setPen(Qt::NoPen);
        plottable_->setBrush(series.style == Style::Area
                                 ? seeThrough(colour, 60)
                                 : blend(colour, theme.paper, setting.repeatsColour ? 0.55 : 0.1));
    }
    if (auto* graph = qobject_cast<QCPGraph*>(plottable_)) {
        if (series.style == Style::Handle)
            graph->setScatterStyle({QCPScatterStyle::ssCircle, QPen(theme.ink, 1.5), colour, 11});
        if (series.style == Style::Marks) graph->setScatterStyle({shape, colour, colour, 9});
        if (series.inCells()) {
            const QSize room = plottable_->parentPlot()->size();
            const double side = std::clamp(std::min(room.height() / 20.0 - 3, room.width() / 56.0), 5.0, 24.0);
            graph->setAdaptiveSampling(false);
            graph->setScatterStyle(series.style == Style::Cells
                                       ? QCPScatterStyle(QCPScatterStyle::ssSquare, colour, colour, side)
                                       : QCPScatterStyle(QCPScatterStyle::ssCircle, colour, side * 0.7));
        }
        if (series.style == Style::Crosses) graph->setScatterStyle({QCPScatterStyle::ssCross, theme.soft, 4});
        if (series.style == Style::Doubtful)
            graph->setScatterStyle({shape, QPen(colour, 1.4), theme.paper, series.colour.empty() ? 6.0 : 8.0});
        if (series.style == Style::Points)
            graph->setScatterStyle({series.x.size() <= 60 ? shape : QCPScatterStyle::ssNone, colour, colour, 6});
    }
    plottable_->setVisible(!setting.hidden);
    if (errors_) {
        errors_->setPen(QPen(series.style == Style::Bars ? theme.ink : colour, series.style == Style::Range ? 2 : 1.2));
        errors_->setWhiskerWidth(series.style == Style::Range ? 18 : 9);
        errors_->setVisible(!setting.hidden);
    }
    if (band_) {
        band_->setBrush(seeThrough(colour, 38));
        band_->setAntialiased(setting.forPrint);
        band_->setVisible(!setting.hidden);
    }
}

QCPAbstractPlottable& DrawnSeries::legendEntry(const Series& series) const {
    return series.style == Style::Range ? *errors_ : *plottable_;
}

void DrawnSeries::fill(const Series& series, const Setting& setting) {
    if (series.style == Style::Tiles) return; // the plot fills them all, on one scale of colours
    if (series.style == Style::Spans) return static_cast<SpanBars*>(plottable_)->setSpans(series);
    const QCPRange across = plottable_->keyAxis()->range();
    const QCPRange up = plottable_->valueAxis()->range();
    const bool logY = plottable_->valueAxis()->scaleType() == QCPAxis::stLogarithmic;
    QVector<double> x = toQt(series.x);
    QVector<double> y = toQt(series.y);
    QVector<double> below = toQt(series.margins);
    QVector<double> above = below;
    for (int k = 0; series.style == Style::Range && k < y.size(); ++k) {
        below.append(y[k] - series.lows[k]);
        above.append(std::min(series.highs[k], up.upper) - y[k]);
    }
    for (int k = 0; k < count(series.margins); ++k)
        if (series.margins[k] == 0) below[k] = above[k] = qQNaN(); // no interval, which is not a narrow one
    if (logY) {                                                    // nothing at or under 0 can be drawn
        for (int k = 0; k < below.size(); ++k) below[k] = std::min(below[k], std::max(0.0, y[k] - 1.01 * up.lower));
        for (double& value : y) value = value > 0 ? value : qQNaN();
    }
    for (int k = 0; k < x.size() && plottable_->keyAxis()->scaleType() == QCPAxis::stLogarithmic; ++k)
        if (x[k] <= 0) y[k] = qQNaN();
    if (auto* bars = qobject_cast<QCPBars*>(plottable_)) {
        for (double& place : x) place += 0.76 * ((setting.bar + 0.5) / setting.bars - 0.5);
        bars->setWidth(0.7 / setting.bars * (series.x.size() > 1 && setting.bars == 1 ? series.x[1] - series.x[0] : 1));
        bars->setBaseValue(logY ? up.lower : 0);
        for (double& height : y) height -= bars->baseValue(); // a bar stands on its base
        bars->setData(x, y, true);
    } else if (auto* curve = qobject_cast<QCPCurve*>(plottable_)) {
        const QRectF view(QPointF(across.lower, up.lower), QPointF(across.upper, up.upper));
        if (setting.forPrint && series.style == Style::Area && x.size() > 3) cutToView(x, y, view);
        if (setting.forPrint && series.style == Style::Border && x.size() > 1) cutEndsToView(x, y, view);
        series.style == Style::Layer ? setOutline(*curve, series) : curve->setData(x, y);
    } else if (auto* graph = qobject_cast<QCPGraph*>(plottable_)) {
        if (!std::ranges::is_sorted(x)) sortByX(x, {&y, &below, &above}); // a sweep may run downwards
        graph->setData(x, y, true);
    }
    if (errors_) errors_->setData(below, above);
    if (band_) setOutline(*band_, series);
}

} // namespace hm
