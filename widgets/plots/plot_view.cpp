#include "widgets/plots/plot_view.h"

#include "engine/presentation/answers/figure_table.h"
#include "engine/results/settling.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/plots/export_dialog.h"
#include "widgets/plots/figure_export.h"
#include "widgets/plots/plot.h"

#include <QClipboard>
#include <QMenu>
#include <QToolButton>

namespace hm {
namespace {

constexpr int mostReadings = 11;

Strings tileReading(const Figure& figure, const Series& tiles, const QCPAxisRect& axes, QPointF pixel) {
    const auto distance = [&](int k) {
        return std::hypot(axes.axis(QCPAxis::atBottom)->coordToPixel(tiles.x[k]) - pixel.x(),
                          axes.axis(QCPAxis::atLeft)->coordToPixel(tiles.y[k]) - pixel.y());
    };
    int nearest = 0;
    for (int k = 1; k < count(tiles.x); ++k) nearest = distance(k) < distance(nearest) ? k : nearest;
    Strings lines{format("{} {}", figure.xLabel, rounded(tiles.x[nearest])),
                  format("{} {}", figure.yLabel, rounded(tiles.y[nearest]))};
    const double margin = tiles.margins[nearest];
    if (!std::isnan(tiles.z[nearest]))
        lines.push_back(format("{}: {}", figure.zLabel,
                               estimateText({tiles.z[nearest], margin > 0 ? std::optional(margin) : std::nullopt})));
    return lines;
}

/// The bar at this point of a time line, or else only the time.
Strings spanReading(const Figure& figure, double x, double y) {
    for (const Series& series : figure.series)
        for (int k = 0; k < count(series.y); ++k)
            if (series.lows[k] <= x && x <= series.highs[k] && std::abs(y - series.y[k]) <= series.margins[k])
                return {series.name,
                        format("from time {}, for {}", rounded(series.x[k]), rounded(series.highs[k] - series.x[k]))};
    return {format("{} {}", figure.xLabel, rounded(x))};
}

} // namespace

PlotView::PlotView(const QString& name, QWidget* parent)
    : QWidget(parent), plot_(new Plot), message_(plainLabel({}, plot_)), readout_(plainLabel({}, plot_)),
      menu_(new QMenu(this)) {
    fillWith(this, plot_);
    plot_->setAccessibleName(name);
    plot_->setStatusTip(tr("Scroll to zoom, drag to pan, double-click to see it all again. Click a name in the legend "
                           "to hide its curve."));
    plot_->setMinimumSize(200, 110);
    plot_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    plot_->setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    plot_->setTheme(Theme::of(palette()));
    plot_->installEventFilter(this);
    message_->setAlignment(Qt::AlignCenter);
    readout_->setWordWrap(false);
    readout_->setFrameShape(QFrame::StyledPanel);
    readout_->setMargin(3);
    readout_->setAccessibleName(tr("Readout"));
    for (QLabel* label : {message_, readout_}) {
        label->setAttribute(Qt::WA_TransparentForMouseEvents);
        label->setBackgroundRole(QPalette::Base);
        label->setAutoFillBackground(true);
        label->hide();
    }
    menu_->addAction(tr("Save as PDF, SVG, PNG or CSV…"), this, &PlotView::askToSave);
    menu_->addAction(tr("Copy picture"), this, &PlotView::copyImage);
    menu_->addAction(tr("Copy data"), this, &PlotView::copyData);
    menu_->addSeparator();
    menu_->addAction(tr("Show it all"), this, &PlotView::resetView);
    connect(plot_, &QCustomPlot::legendClick, this, [this](QCPLegend* legend, const QCPAbstractLegendItem* item) {
        if (const int index = plot_->seriesAt(item); index >= 0 && legend) plot_->toggleSeries(index);
        setFigure(plot_->figure());
    });
}

const Figure& PlotView::figure() const {
    return plot_->figure();
}

void PlotView::setFigure(Figure figure) {
    if (figure.xLabel != plot_->figure().xLabel || figure.yLabel != plot_->figure().yLabel ||
        figure.logY != plot_->figure().logY || figure.logX != plot_->figure().logX)
        following_ = true;
    plot_->setFigure(std::move(figure), !following_ || dragging_);
    plot_->replot(QCustomPlot::rpQueuedReplot);
}

void PlotView::setMessage(const QString& message) {
    message_->setText(message);
    message_->setVisible(!message.isEmpty());
}

void PlotView::resetView() {
    following_ = true;
    setFigure(plot_->figure());
}

QPointF PlotView::pixelOf(Point point) const {
    return {plot_->xAxis->coordToPixel(point.x), plot_->yAxis->coordToPixel(point.y)};
}

QWidget* PlotView::exportButton() {
    QToolButton* made = iconButton("export", tr("Export the plot"), {});
    made->setText(tr("Export"));
    made->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    connect(made, &QToolButton::clicked, this,
            [this, made] { menu_->popup(made->mapToGlobal(made->rect().bottomLeft())); });
    return made;
}

void PlotView::askToSave() {
    askToExport(this, plot_->visibleFigure());
}

void PlotView::copyImage() {
    QApplication::clipboard()->setImage(figurePicture(plot_->visibleFigure()).image(defaultPlotSize));
}
void PlotView::copyData() {
    QApplication::clipboard()->setText(qs(figureTable(plot_->visibleFigure())));
}

bool PlotView::overHandle(QPointF pixel) const {
    return draggable_ && std::ranges::any_of(figure().series, [&](const Series& series) {
               return series.style == Series::Style::Handle &&
                      QLineF(pixelOf({series.x[0], series.y[0]}), pixel).length() < 14;
           });
}

void PlotView::showReadout(QPointF pixel) {
    const Figure& shown = figure();
    const auto& panels = plot_->panels();
    const auto under =
        std::ranges::find_if(panels, [&](const QCPAxisRect* each) { return each->rect().contains(pixel.toPoint()); });
    readout_->setVisible(under != panels.end() && message_->isHidden());
    if (under == panels.end()) return;
    double x = (*under)->axis(QCPAxis::atBottom)->pixelToCoord(pixel.x());
    const double y = (*under)->axis(QCPAxis::atLeft)->pixelToCoord(pixel.y());
    const int category = shown.categories.empty() ? -1 : std::clamp(qRound(x), 1, count(shown.categories)) - 1;
    constexpr int pixelsOfReach = 12;
    const double nearby = std::abs((*under)->axis(QCPAxis::atBottom)->pixelToCoord(pixel.x() + pixelsOfReach) - x);
    const bool bars = std::ranges::count(shown.series, Series::Style::Bars, &Series::style) > 0;
    double reach = bars || category >= 0 ? std::max(0.5, nearby) : nearby;
    // Every value must belong to the x that heads them.
    if (const auto point = pointNear(shown.series, static_cast<int>(under - panels.begin()), x, reach);
        point && !bars && category < 0)
        std::tie(x, reach) = std::pair(*point, 0.0);
    Strings lines{category < 0 ? format("{} {}", shown.xLabel, rounded(x)) : shown.categories[category]};
    for (int index = 0; index < count(shown.series) && count(lines) <= mostReadings; ++index) {
        const Series& series = shown.series[index];
        const bool here = series.style == Series::Style::Row
                              ? index == qRound(-y)
                              : series.panel == under - panels.begin() && !plot_->isSeriesHidden(index);
        if (const auto reading = here ? readingAt(series, x, reach) : std::nullopt)
            lines.push_back(format("{}: {}", series.name, *reading));
    }
    for (const Series& series : shown.series)
        if (series.style == Series::Style::Tiles && series.panel == under - panels.begin())
            lines = tileReading(shown, series, **under, pixel);
    if (lines.size() == 1) lines = {"The pointer is at", lines[0], format("{} {}", shown.yLabel, rounded(y))};
    if (!shown.lanes.empty()) lines = spanReading(shown, x, y);
    readout_->setText(qs(join(lines, "\n")));
    readout_->adjustSize();
    const int left = qRound(pixel.x()) + (pixel.x() > width() / 2.0 ? -readout_->width() - 16 : 16);
    readout_->move(
        left, std::clamp(qRound(pixel.y()) - readout_->height() / 2, 0, std::max(0, height() - readout_->height())));
}

/// Returns true for what QCustomPlot must not see, since it would pan.
bool PlotView::handleMouse(QMouseEvent* event) {
    const QPointF pixel = event->position();
    if (event->type() == QEvent::MouseButtonPress)
        return dragging_ = event->button() == Qt::LeftButton && overHandle(pixel);
    if (event->type() == QEvent::MouseButtonRelease) {
        if (!std::exchange(dragging_, false)) return false;
        emit handleDropped(true);
        return true;
    }
    if (dragging_)
        emit handleDragged(plot_->xAxis->pixelToCoord(pixel.x()), plot_->yAxis->pixelToCoord(pixel.y()));
    else if (event->buttons().testFlag(Qt::LeftButton) && plot_->axisRectAt(pixel))
        following_ = false;
    plot_->setCursor(dragging_ || overHandle(pixel) ? Qt::SizeAllCursor : Qt::ArrowCursor);
    showReadout(pixel);
    return dragging_;
}

bool PlotView::eventFilter(QObject*, QEvent* event) {
    switch (event->type()) {
    case QEvent::MouseButtonPress:
    case QEvent::MouseButtonRelease:
    case QEvent::MouseMove:
        return handleMouse(static_cast<QMouseEvent*>(event));
    case QEvent::MouseButtonDblClick:
        resetView();
        break;
    case QEvent::Wheel:
        following_ = false;
        break;
    case QEvent::Leave:
        readout_->hide();
        break;
    case QEvent::ContextMenu:
        menu_->popup(static_cast<QContextMenuEvent*>(event)->globalPos());
        return true;
    case QEvent::KeyPress:
        if (static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape && std::exchange(dragging_, false))
            emit handleDropped(false);
        break;
    default:
        break;
    }
    return false;
}

void PlotView::changeEvent(QEvent* event) {
    if (event->type() != QEvent::PaletteChange && event->type() != QEvent::FontChange) return;
    plot_->setFont(font());
    plot_->setTheme(Theme::of(palette()));
    plot_->replot(QCustomPlot::rpQueuedReplot);
}

void PlotView::resizeEvent(QResizeEvent*) {
    message_->setGeometry(rect());
    message_->setMargin(16);
    setFigure(plot_->figure()); // the legend and the labels are fitted to the size
}

} // namespace hm
