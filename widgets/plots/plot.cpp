#include "widgets/plots/plot.h"

#include "widgets/common/text.h"

namespace hm {
namespace {

using Style = Series::Style;

/// Past this many points in all, pens are one pixel wide and not smoothed: wider ones are some seventy times slower.
constexpr std::size_t mostSmoothPoints = 2500;

QVector<double> toQt(const std::vector<double>& values) {
    return {values.begin(), values.end()};
}

bool sameSeries(const Figure& a, const Figure& b) {
    const auto look = [](const Series& series) {
        return std::tuple(series.name, series.style, series.margins.empty());
    };
    return std::ranges::equal(a.series, b.series, {}, look, look);
}

QString wrapped(const QString& text, const QFontMetrics& metrics, int width) {
    QStringList lines{QString()};
    for (const QString& word : text.simplified().split(' ')) {
        if (!lines.back().isEmpty() && metrics.horizontalAdvance(lines.back() + word) > width) lines.append(QString());
        lines.back() += metrics.elidedText(word, Qt::ElideRight, width) + ' ';
    }
    return lines.mid(0, 4).join('\n');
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

Plot::Plot(bool forPrint, QWidget* parent) : QCustomPlot(parent), forPrint_(forPrint) {
    setLocale(QLocale::c());
    setPlottingHint(QCP::phFastPolylines, !forPrint);
    // The legend stands beside the axes, where it hides nothing.
    auto* side = new QCPLayoutGrid;
    plotLayout()->addElement(0, 1, side);
    side->addElement(0, 0, legend);
    side->addElement(1, 0, new QCPLayoutElement(this));
    side->setRowStretchFactor(0, 0.001);
    side->setMargins({0, 10, forPrint ? 14 : 6, 0});
    side->setRowSpacing(0);
    plotLayout()->setColumnStretchFactor(1, 0.001);
    plotLayout()->setColumnSpacing(0);
    legend->setVisible(true);
    legend->setBorderPen(Qt::NoPen);
    legend->setBrush(Qt::NoBrush);
    legend->setIconSize(20, 14);
    legend->setRowSpacing(0);
    legend->setMargins({2, 0, 0, 0});
    if (!forPrint) return;
    const auto addText = [&](int row) {
        auto* text = new QCPTextElement(this);
        plotLayout()->insertRow(row);
        plotLayout()->addElement(row, 0, text);
        return text;
    };
    title_ = addText(0);
    footer_ = addText(2);
    for (QCPTextElement* text : {title_, footer_})
        text->setMinimumSize(1, 0); // or a long one pushes the legend off the page
    title_->setMargins({0, 8, 0, 0});
    footer_->setTextFlags(Qt::AlignLeft | Qt::AlignVCenter);
    footer_->setMargins({8, 0, 0, 5});
}

void Plot::setTheme(const Theme& theme) {
    theme_ = theme;
    setBackground(theme.paper);
    for (QCPAxis* axis : {xAxis, yAxis}) {
        axis->setBasePen(QPen(theme.soft));
        axis->setTickPen(QPen(theme.soft));
        axis->setSubTicks(false);
        axis->setTickLength(0, 3);
        axis->setTickLabelColor(theme.soft);
        axis->setLabelColor(theme.ink);
        axis->setTickLabelFont(font());
        axis->setLabelFont(font());
        axis->setLabelPadding(3);
        axis->grid()->setPen(QPen(theme.faint, forPrint_ ? 0.6 : 0));
        axis->grid()->setZeroLinePen(Qt::NoPen);
    }
    legend->setFont(font());
    if (forPrint_) {
        QFont text = font();
        text.setBold(true);
        title_->setFont(text);
        text.setBold(false);
        text.setPixelSize(10);
        footer_->setFont(text);
        footer_->setTextColor(theme.soft);
    }
    rebuild();
    setFigure(figure_, true);
}

void Plot::setFigure(Figure figure, bool keepView) {
    const bool same = sameSeries(figure, figure_);
    figure_ = std::move(figure);
    const int legendRows = std::max(2, (height() - (forPrint_ ? 80 : 16)) / (QFontMetrics(font()).height() + 3));
    if (!same) rebuild();
    if (!same || legend->wrap() != legendRows) {
        legend->setWrap(legendRows);
        legend->setFillOrder(QCPLegend::foRowsFirst);
    }
    setUpAxes();
    if (!keepView) fitView();
    for (int index = 0; index < count(drawn_); ++index) {
        restyle(index);
        fill(index);
    }
    if (forPrint_) {
        title_->setText(qs(figure_.title));
        footer_->setText(wrapped(qs(figure_.provenance), QFontMetrics(footer_->font()), width() * 3 / 4));
    }
    drawMarkers();
}

Figure Plot::visibleFigure() const {
    Figure visible = figure_;
    std::erase_if(visible.series, [&](const Series& series) { return hidden_.contains(series.name); });
    return visible;
}

int Plot::seriesAt(const QCPAbstractLegendItem* entry) const {
    const auto found = std::ranges::find_if(
        drawn_, [&](const Drawn& drawn) { return legend->itemWithPlottable(drawn.plottable) == entry; });
    return found == drawn_.end() ? -1 : static_cast<int>(found - drawn_.begin());
}

void Plot::toggleSeries(int index) {
    if (hidden_.erase(figure_.series[index].name) == 0) hidden_.insert(figure_.series[index].name);
    restyle(index);
}

void Plot::rebuild() {
    clearPlottables();
    drawn_.clear();
    for (const Series& series : figure_.series) {
        Drawn drawn{makePlottable(series)};
        if ((figure_.series.size() == 1 && series.style == Style::Bars) || series.style == Style::Border)
            drawn.plottable->removeFromLegend();
        if (!series.margins.empty()) {
            drawn.errors = new QCPErrorBars(xAxis, yAxis);
            drawn.errors->removeFromLegend();
            drawn.errors->setDataPlottable(drawn.plottable);
            drawn.errors->setSymbolGap(0);
        }
        drawn_.push_back(drawn);
    }
}

QCPAbstractPlottable* Plot::makePlottable(const Series& series) {
    if (series.style == Style::Bars) {
        auto* bars = new QCPBars(xAxis, yAxis);
        bars->setWidth(0.7 / count(figure_.series));
        return bars;
    }
    if (series.style == Style::Path || series.style == Style::Area || series.style == Style::Border)
        return new QCPCurve(xAxis, yAxis);
    QCPGraph* graph = addGraph();
    if (series.style == Style::Steps) graph->setLineStyle(QCPGraph::lsStepLeft);
    if (series.style == Style::Handle || series.style == Style::Doubtful) graph->setLineStyle(QCPGraph::lsNone);
    return graph;
}

void Plot::restyle(int index) {
    const Series& series = figure_.series[index];
    const auto& [plottable, errors] = drawn_[index];
    std::size_t points = 0;
    for (const Series& other : figure_.series) points += other.x.size();
    const bool smooth = points <= mostSmoothPoints || series.x.size() < 50;
    const QColor colour = series.colour.empty() ? theme_.ink : QColor(qs(series.colour));
    const double width = smooth && series.style != Style::Path ? QFontMetricsF(font()).height() / 9
                                                               : std::max(1, QFontMetrics(font()).height() / 10);
    plottable->setPen(
        QPen(colour, width, series.style == Style::Dashed ? Qt::DashLine : Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin));
    plottable->setAntialiased(smooth || forPrint_);
    if (series.style == Style::Bars) plottable->setBrush(blend(colour, theme_.paper, 0.25));
    if (series.style == Style::Area) {
        plottable->setPen(Qt::NoPen);
        plottable->setBrush(QColor(colour.red(), colour.green(), colour.blue(), 60));
    }
    if (auto* graph = qobject_cast<QCPGraph*>(plottable)) {
        // Shapes tell the series apart in grey print too.
        static constexpr std::array shapes{QCPScatterStyle::ssCircle, QCPScatterStyle::ssSquare,
                                           QCPScatterStyle::ssTriangle, QCPScatterStyle::ssDiamond};
        if (series.style == Style::Handle)
            graph->setScatterStyle({QCPScatterStyle::ssCircle, QPen(theme_.ink, 1.5), colour, 11});
        if (series.style == Style::Doubtful)
            graph->setScatterStyle({shapes[index % shapes.size()], QPen(colour, 1.4), Qt::NoBrush, 8});
        if (series.style == Style::Points)
            graph->setScatterStyle(
                {series.x.size() <= 60 ? shapes[index % shapes.size()] : QCPScatterStyle::ssNone, colour, colour, 5});
    }
    plottable->setVisible(!isSeriesHidden(index));
    if (errors) {
        errors->setPen(QPen(series.style == Style::Bars ? theme_.ink : colour, 1.2));
        errors->setVisible(!isSeriesHidden(index));
    }
    plottable->setName(
        QFontMetrics(font()).elidedText(qs(series.name).simplified(), Qt::ElideMiddle, this->width() / 4));
    if (QCPAbstractLegendItem* entry = legend->itemWithPlottable(plottable)) {
        entry->setTextColor(isSeriesHidden(index) ? blend(theme_.ink, theme_.paper, 0.7) : theme_.ink);
        entry->setMargins({0, 0, 0, 2}); // or it clips underscores
    }
}

double Plot::barShift(int index) const {
    return 0.76 * ((index + 0.5) / count(figure_.series) - 0.5);
}

void Plot::fill(int index) {
    const Series& series = figure_.series[index];
    const auto& [plottable, errors] = drawn_[index];
    QVector<double> x = toQt(series.x);
    QVector<double> y = toQt(series.y);
    QVector<double> below = toQt(series.margins);
    if (figure_.logY) { // nothing at or under 0 can be drawn
        for (int k = 0; k < below.size(); ++k) below[k] = std::min(below[k], 0.9 * y[k]);
        for (double& value : y) value = value > 0 ? value : qQNaN();
    }
    if (auto* bars = qobject_cast<QCPBars*>(plottable)) {
        for (double& place : x) place += barShift(index);
        bars->setBaseValue(figure_.logY ? yAxis->range().lower : 0);
        bars->setData(x, y, true);
    } else if (auto* curve = qobject_cast<QCPCurve*>(plottable)) {
        const QRectF view(QPointF(xAxis->range().lower, yAxis->range().lower),
                          QPointF(xAxis->range().upper, yAxis->range().upper));
        if (forPrint_ && series.style == Style::Area && x.size() > 3) cutToView(x, y, view);
        if (forPrint_ && series.style == Style::Border && x.size() > 1) cutEndsToView(x, y, view);
        curve->setData(x, y);
    } else if (auto* graph = qobject_cast<QCPGraph*>(plottable)) {
        if (x.size() > 1 && x.front() > x.back()) // a sweep may run downwards
            for (QVector<double>* values : {&x, &y, &below}) std::ranges::reverse(*values);
        graph->setData(x, y, true);
    }
    if (!errors) return;
    QVector<double> above = toQt(series.margins);
    if (series.x.front() > series.x.back()) std::ranges::reverse(above);
    errors->setData(below, above);
}

void Plot::setUpAxes() {
    const QFontMetrics metrics(font());
    xAxis->setLabel(metrics.elidedText(qs(figure_.xLabel).simplified(), Qt::ElideMiddle, width() * 2 / 3));
    yAxis->setLabel(metrics.elidedText(qs(figure_.yLabel).simplified(), Qt::ElideMiddle,
                                       std::max(60, height() - 4 * metrics.height())) +
                    (figure_.logY ? "\n(log scale)" : ""));
    yAxis->setScaleType(figure_.logY ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    yAxis->setTicker(figure_.logY ? QSharedPointer<QCPAxisTicker>(new QCPAxisTickerLog)
                                  : QSharedPointer<QCPAxisTicker>::create());
    yAxis->ticker()->setTickCount(4);
    xAxis->grid()->setVisible(figure_.categories.empty());
    int widest = 0;
    auto names = QSharedPointer<QCPAxisTickerText>::create();
    for (int k = 0; k < count(figure_.categories); ++k) {
        const QString name = metrics.elidedText(qs(figure_.categories[k]).simplified(), Qt::ElideRight,
                                                (count(figure_.categories) > 6 ? 5 : 12) * metrics.height());
        names->addTick(k + 1, name);
        widest = std::max(widest, metrics.horizontalAdvance(name));
    }
    xAxis->setTicker(figure_.categories.empty() ? QSharedPointer<QCPAxisTicker>::create()
                                                : qSharedPointerCast<QCPAxisTicker>(names));
    xAxis->setTickLabelRotation((widest + 8) * count(figure_.categories) > width() * 6 / 10 ? 35 : 0);
}

void Plot::fitView() {
    Span x;
    Span y;
    bool onlyCurves = true;
    for (int index = 0; index < count(figure_.series); ++index) {
        const Series& series = figure_.series[index];
        onlyCurves = onlyCurves && series.style != Style::Points && series.style != Style::Doubtful &&
                     series.style != Style::Handle;
        for (int k = 0; k < count(series.x) && !isSeriesHidden(index); ++k) {
            x.take(series.x[k]);
            const double margin = series.margins.empty() ? 0 : series.margins[k];
            if (figure_.logY && series.y[k] <= 0) continue;
            for (const double value : {series.y[k], series.y[k] + margin})
                y.take(figure_.logY ? std::log10(value) : value);
        }
    }
    if (!figure_.logY) y.take(0);
    xAxis->setRange(figure_.categories.empty() ? x.padded(onlyCurves ? 0 : 0.02, 0.02)
                                               : QCPRange(0.4, count(figure_.categories) + 0.6));
    const QCPRange heights = y.padded(figure_.logY ? 0.12 : 0.015, 0.08);
    yAxis->setRange(figure_.logY ? QCPRange(std::pow(10, heights.lower), std::pow(10, heights.upper)) : heights);
    if (!figure_.corner) return;
    xAxis->setRange(-0.02 * figure_.corner->x, figure_.corner->x);
    yAxis->setRange(-0.03 * figure_.corner->y, figure_.corner->y);
}

void Plot::drawMarkers() {
    clearItems();
    int row = 0;
    for (const Marker& marker : figure_.markers) {
        auto* line = new QCPItemStraightLine(this);
        line->setLayer("grid"); // behind the data
        line->point1->setCoords(marker.x, 1);
        line->point2->setCoords(marker.x, 2);
        line->setPen(QPen(theme_.warning, 1.2, Qt::DashLine));
        auto* text = new QCPItemText(this);
        text->position->setTypeY(QCPItemPosition::ptAxisRectRatio);
        text->position->setCoords(marker.x, 0.01 + 0.13 * (row++ % 3));
        text->setPositionAlignment(Qt::AlignTop |
                                   (marker.x > xAxis->range().center() ? Qt::AlignRight : Qt::AlignLeft));
        text->setPadding({4, 0, 4, 0});
        text->setText(qs(marker.label).simplified());
        text->setFont(font());
        text->setColor(theme_.warning);
    }
}

} // namespace hm
