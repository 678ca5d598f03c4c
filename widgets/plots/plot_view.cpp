#include "widgets/plots/plot_view.h"

#include "engine/formats/figure_table.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/plots/figure_export.h"
#include "widgets/plots/plot.h"

#include <QCheckBox>
#include <QClipboard>
#include <QDialogButtonBox>
#include <QMenu>
#include <QSpinBox>
#include <QToolButton>

namespace hm {
namespace {

constexpr int mostReadings = 11;

struct Page {
    QSize size = defaultPlotSize;
    bool captions = true;
};

std::optional<Page> askPage(QWidget* parent, bool inPixels) {
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Size of the plot"));
    auto* form = new QFormLayout(&dialog);
    const auto addSide = [&](const QString& name, int pixels, int mostPoints) {
        auto* side = new QSpinBox;
        side->setRange(200, inPixels ? 16000 : mostPoints);
        side->setSuffix(inPixels ? QObject::tr(" pixels") : QObject::tr(" points"));
        side->setValue(inPixels ? pixels : pixels / 2);
        side->setAccessibleName(name);
        form->addRow(name, side);
        return side;
    };
    const QSpinBox* width = addSide(QObject::tr("Width"), defaultPlotSize.width(), 800);
    const QSpinBox* height = addSide(QObject::tr("Height"), defaultPlotSize.height(), 1600);
    auto* captions = new QCheckBox(QObject::tr("Show the title, model, policy and seed"));
    captions->setChecked(true);
    form->addRow(captions);
    form->addRow(okOrCancel(dialog));
    return dialog.exec() == QDialog::Accepted
               ? std::optional(Page{{width->value(), height->value()}, captions->isChecked()})
               : std::nullopt;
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
        figure.logY != plot_->figure().logY)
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
    const Figure shown = plot_->visibleFigure();
    const QString path =
        askSavePath(this, tr("Export the plot"), "plot",
                    {{tr("PDF"), {"pdf"}}, {tr("SVG"), {"svg"}}, {tr("PNG"), {"png"}}, {tr("Data as CSV"), {"csv"}}});
    if (path.isEmpty()) return;
    const auto page =
        path.endsWith(".csv", Qt::CaseInsensitive) ? Page() : askPage(this, path.endsWith(".png", Qt::CaseInsensitive));
    if (!page) return;
    try {
        saveFigure(shown, path.toStdString(), page->size, page->captions);
    } catch (const std::exception& error) {
        showWarning(this, tr("The plot was not exported"), qs(error.what()));
    }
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
    const double x = (*under)->axis(QCPAxis::atBottom)->pixelToCoord(pixel.x());
    const double y = (*under)->axis(QCPAxis::atLeft)->pixelToCoord(pixel.y());
    const int category = shown.categories.empty() ? -1 : std::clamp(qRound(x), 1, count(shown.categories)) - 1;
    Strings lines{category < 0 ? format("{} {}", shown.xLabel, rounded(x)) : shown.categories[category]};
    for (int index = 0; index < count(shown.series) && count(lines) <= mostReadings; ++index) {
        const Series& series = shown.series[index];
        const bool here = series.style == Series::Style::Row
                              ? index == qRound(-y)
                              : series.panel == under - panels.begin() && !plot_->isSeriesHidden(index);
        if (const auto reading = here ? readingAt(series, x) : std::nullopt)
            lines.push_back(format("{}: {}", series.name, *reading));
    }
    if (lines.size() == 1) lines.push_back(format("{} {}", shown.yLabel, rounded(y)));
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
