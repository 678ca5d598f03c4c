#include "widgets/plots/plot.h"

#include "widgets/common/text.h"
#include "widgets/plots/heat_map.h"
#include "widgets/plots/plot_axes.h"

namespace hm {
namespace {

using Style = Series::Style;

/// Past this many points in all, pens are one pixel wide and not smoothed: wider ones are some seventy times slower.
constexpr std::size_t mostSmoothPoints = 2500;

bool sameSeries(const Figure& a, const Figure& b) {
    const auto look = [](const Series& series) {
        return std::tuple(series.name, series.style, series.margins.empty(), series.lows.empty(), series.panel);
    };
    return a.panels.size() == b.panels.size() && std::ranges::equal(a.series, b.series, {}, look, look);
}

} // namespace

Plot::Plot(bool forPrint, QWidget* parent) : QCustomPlot(parent), forPrint_(forPrint) {
    setLocale(QLocale::c());
    setPlottingHint(QCP::phFastPolylines, !forPrint);
    setAutoAddPlottableToLegend(false);
    panels_ = {axisRect()};
    plotLayout()->take(panels_[0]);
    plotLayout()->addElement(0, 0, body_);
    body_->addElement(0, 0, grid_);
    grid_->addElement(0, 0, panels_[0]);
    grid_->setRowSpacing(0);
    grid_->setColumnSpacing(0);
    // The legend stands beside the axes, where it hides nothing.
    body_->addElement(0, 1, side_);
    side_->addElement(0, 0, legend);
    side_->addElement(1, 0, new QCPLayoutElement(this));
    side_->setRowStretchFactor(0, 0.001);
    side_->setMargins({0, 10, forPrint ? 14 : 6, 0});
    side_->setRowSpacing(0);
    body_->setColumnStretchFactor(1, 0.001);
    body_->setColumnSpacing(0);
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
    legend->setFont(font());
    if (forPrint_) {
        QFont text = font();
        text.setBold(true);
        title_->setFont(text);
        text.setBold(false);
        text.setPixelSize(12);
        footer_->setFont(text);
        footer_->setTextColor(theme.soft);
    }
    rebuild();
    setFigure(figure_, true);
}

void Plot::setFigure(Figure figure, bool keepView) {
    const bool sameAsBefore = sameSeries(figure, figure_);
    figure_ = std::move(figure);
    const bool same = sameAsBefore && columnsWanted() == columns_;
    const int legendRows = std::max(2, (height() - (forPrint_ ? 80 : 16)) / (QFontMetrics(font()).height() + 3));
    if (!same) rebuild();
    if (forPrint_ && figure_.legend != LegendPlace::Right) {
        placeLegend();
    } else if (!same || legend->wrap() != legendRows) {
        legend->setWrap(legendRows);
        legend->setFillOrder(QCPLegend::foRowsFirst);
    }
    for (int k = 0; k < count(panels_); ++k)
        labelAxes(*panels_[k], figure_, !figure_.sharedX || k + columns_ >= count(panels_), k % columns_ == 0);
    drawSeries(keepView);
    if (forPrint_) {
        const int room = width() - 24;
        title_->setText(wrapped(qs(figure_.title), QFontMetrics(title_->font()), room));
        QStringList lines;
        for (const std::string& line : {figure_.caption, figure_.provenance})
            if (!line.empty()) lines.append(wrapped(qs(line), QFontMetrics(footer_->font()), room));
        footer_->setText(lines.join('\n'));
        for (QCPTextElement* text : {title_, footer_})
            if (text->text().isEmpty()) text->setMaximumSize(QWIDGETSIZE_MAX, 1);
    }
    clearItems();
    drawCaptions();
    drawShades();
    drawMarkers();
}

void Plot::placeLegend() {
    const LegendPlace place = figure_.legend;
    if (legend->layout() != side_) return;
    side_->take(legend);
    side_->setMargins({});
    legend->setVisible(place != LegendPlace::None && legend->itemCount() > 0);
    if (place == LegendPlace::Below && legend->visible()) {
        int widest = 0;
        for (const Series& series : figure_.series)
            if (inLegend(series)) widest = std::max(widest, QFontMetrics(font()).horizontalAdvance(qs(series.entry())));
        legend->setWrap(std::max(1, (width() - 30) / (std::min(widest, width() / 2) + 42)));
        legend->setFillOrder(QCPLegend::foColumnsFirst);
        legend->setMargins({20, 2, 0, 4});
        plotLayout()->insertRow(2);
        plotLayout()->addElement(2, 0, legend);
        plotLayout()->setRowStretchFactor(2, 0.001);
        return;
    }
    const bool top = place == LegendPlace::TopLeft || place == LegendPlace::TopRight;
    const bool left = place == LegendPlace::TopLeft || place == LegendPlace::BottomLeft;
    legend->setBrush(theme_.paper);
    panels_[0]->insetLayout()->addElement(legend, (top ? Qt::AlignTop : Qt::AlignBottom) |
                                                      (left ? Qt::AlignLeft : Qt::AlignRight));
}

Figure Plot::visibleFigure() const {
    Figure visible = figure_;
    std::erase_if(visible.series, [&](const Series& series) { return hidden_.contains(series.entry()); });
    return visible;
}

int Plot::seriesAt(const QCPAbstractLegendItem* entry) const {
    for (int index = 0; entry && index < count(drawn_); ++index)
        if (legend->itemWithPlottable(&drawn_[index].legendEntry(figure_.series[index])) == entry) return index;
    return -1;
}

void Plot::toggleSeries(int index) {
    if (hidden_.erase(figure_.series[index].entry()) == 0) hidden_.insert(figure_.series[index].entry());
}

int Plot::columnsWanted() const {
    const int panels = std::max(1, count(figure_.panels));
    if (!figure_.series.empty() && figure_.series[0].inCells()) return panels; // a grid needs its height
    if (!figure_.zLabel.empty() && panels <= 3) return panels;
    const auto misfit = [&](int columns) {
        const int rows = (panels + columns - 1) / columns;
        return std::abs(
            std::log(static_cast<double>(std::max(1, width())) * rows / (std::max(1, height()) * columns) / 2.6));
    };
    int best = 1;
    for (int columns = 2; columns <= panels; ++columns)
        if (misfit(columns) < misfit(best)) best = columns;
    return best;
}

/// The first panel is QCustomPlot's own, and stays.
void Plot::arrangePanels() {
    for (; count(panels_) > 1; panels_.pop_back()) grid_->remove(panels_.back());
    grid_->simplify();
    columns_ = columnsWanted();
    for (int k = 1; k < count(figure_.panels); ++k) {
        QCPAxisRect* panel = panels_.emplace_back(new QCPAxisRect(this));
        grid_->addElement(k / columns_, k % columns_, panel);
        if (!figure_.sharedX) continue;
        QCPAxis* time = panel->axis(QCPAxis::atBottom);
        time->setRange(xAxis->range());
        for (const auto& [from, to] : {std::pair(time, xAxis), std::pair(xAxis, time)})
            connect(from, qOverload<const QCPRange&>(&QCPAxis::rangeChanged), to,
                    qOverload<const QCPRange&>(&QCPAxis::setRange));
    }
    // The plots of a column are equally wide, whatever their labels take.
    qDeleteAll(findChildren<QCPMarginGroup*>());
    std::vector<QCPMarginGroup*> groups;
    for (int column = 0; column < columns_; ++column) groups.push_back(new QCPMarginGroup(this));
    for (int k = 0; k < count(panels_); ++k) {
        panels_[k]->setMarginGroup(QCP::msLeft, groups[k % columns_]);
        panels_[k]->setMinimumMargins({8, 15, 15, 3});
        panels_[k]->setMinimumSize(20, 12);
        for (QCPAxis* axis : panels_[k]->axes()) {
            styleAxis(*axis, theme_, forPrint_);
            axis->setLayer("axes");
            axis->grid()->setLayer("grid");
        }
    }
}

bool Plot::inLegend(const Series& series) const {
    const auto namesItsPanel = [&](const Series& each) {
        return !figure_.panels.empty() && figure_.panels[each.panel] == each.name;
    };
    // Points that stand beside other series need their marker explained.
    const bool captioned =
        series.style == Style::Points ? std::ranges::all_of(figure_.series, namesItsPanel) : namesItsPanel(series);
    const bool repeated =
        !series.group.empty() && &*std::ranges::find(figure_.series, series.group, &Series::group) != &series;
    return !captioned && !repeated && series.style != Style::Border &&
           (figure_.series.size() > 1 || series.style != Style::Bars);
}

void Plot::rebuild() {
    clearItems();
    clearPlottables();
    drawn_.clear();
    heat_ = nullptr;
    if (heatScale_) body_->remove(std::exchange(heatScale_, nullptr));
    body_->simplify();
    arrangePanels();
    if (isHeatMap(figure_) || !figure_.zLabel.empty()) {
        heatScale_ = new QCPColorScale(this);
        body_->addElement(0, 2, heatScale_);
        heatScale_->setMinimumMargins({0, 15, 4, 30});
        heatScale_->setMinimumSize(20 + 4 * QFontMetrics(font()).height(), 20);
        heatScale_->setRangeDrag(false);
        heatScale_->setRangeZoom(false);
        styleAxis(*heatScale_->axis(), theme_, forPrint_);
    }
    if (isHeatMap(figure_)) {
        heat_ = new QCPColorMap(xAxis, yAxis);
        heat_->setColorScale(heatScale_);
        return;
    }
    for (const Series& series : figure_.series) {
        drawn_.emplace_back(series, *panels_[series.panel]);
        if (inLegend(series)) drawn_.back().legendEntry(series).addToLegend(legend);
    }
}

std::vector<Series> Plot::seriesAsDrawn() const {
    std::vector<Series> all = figure_.series;
    std::vector<double> floor;
    for (int index = 0; index < count(all); ++index) {
        Series& layer = all[index];
        if (layer.style != Style::Layer) continue;
        floor.resize(layer.y.size());
        layer.lows = floor;
        for (int k = 0; k < count(floor) && !isSeriesHidden(index); ++k) floor[k] += layer.y[k];
        layer.highs = floor;
    }
    return all;
}

void Plot::drawSeries(bool keepView) {
    const QFontMetrics metrics(font());
    if (heat_) {
        if (!keepView) fitAxes(*panels_[0], figure_, {figure_.series.data()});
        yAxis->setLabel({});
        heatScale_->setLabel(qs(figure_.yLabel));
        fillHeatMap(*heat_, figure_, theme_, height() - (forPrint_ ? 7 : 4) * metrics.height());
        return;
    }
    const std::vector<Series> all = seriesAsDrawn();
    std::vector<std::vector<const Series*>> shown(panels_.size());
    std::size_t points = 0;
    for (int index = 0; index < count(all); ++index) {
        points += all[index].x.size();
        if (!isSeriesHidden(index)) shown[all[index].panel].push_back(&all[index]);
    }
    for (int k = 0; k < count(panels_) && !keepView; ++k) fitAxes(*panels_[k], figure_, shown[k]);
    std::vector<QCPColorMap*> tiles;
    Strings entries;
    std::set<std::pair<int, std::string>> colours;
    DrawnSeries::Setting setting{.theme = theme_,
                                 .forPrint = forPrint_,
                                 .bars = static_cast<int>(std::ranges::count(all, Style::Bars, &Series::style))};
    for (int index = 0; index < count(all); ++index) {
        const Series& series = all[index];
        setting.smooth = points <= mostSmoothPoints || series.x.size() < 50;
        setting.hidden = isSeriesHidden(index);
        setting.number = static_cast<int>(std::ranges::find(entries, series.entry()) - entries.begin());
        if (setting.number == count(entries) && !heatScale_) entries.push_back(series.entry());
        setting.repeatsColour = !colours.emplace(series.panel, series.colour).second;
        drawn_[index].restyle(series, setting);
        drawn_[index].fill(series, setting);
        setting.bar += series.style == Style::Bars ? 1 : 0;
        QCPAbstractPlottable& entry = drawn_[index].legendEntry(series);
        if (auto* map = qobject_cast<QCPColorMap*>(&entry)) tiles.push_back(map);
        const int room = forPrint_ && figure_.legend != LegendPlace::Right ? width() / 2 : width() / 4;
        entry.setName(wrapped(qs(series.entry()), metrics, std::max(60, room)));
        if (QCPAbstractLegendItem* item = legend->itemWithPlottable(&entry)) {
            item->setTextColor(setting.hidden ? blend(theme_.ink, theme_.paper, 0.7) : theme_.ink);
            item->setMargins({0, 0, 0, 2}); // or it clips underscores
        }
    }
    if (heatScale_) fillTiles(tiles, *heatScale_, figure_);
}

void Plot::drawCaptions() {
    const QFontMetrics metrics(font());
    for (int k = 0; k < count(figure_.panels); ++k) {
        auto* text = new QCPItemText(this);
        text->setClipToAxisRect(false);
        text->position->setType(QCPItemPosition::ptAxisRectRatio);
        text->position->setAxisRect(panels_[k]);
        text->position->setCoords(0, 0);
        text->setPositionAlignment(Qt::AlignBottom | Qt::AlignLeft);
        text->setTextAlignment(Qt::AlignLeft);
        text->setText(wrapped(qs(figure_.panels[k]), metrics, std::max(40, width() / columns_ - 50)));
        text->setFont(font());
        text->setColor(theme_.ink);
        QMargins margins = panels_[k]->minimumMargins();
        margins.setTop(metrics.size(0, text->text()).height() + 3);
        panels_[k]->setMinimumMargins(margins);
    }
}

void Plot::drawShades() {
    if (panels_.size() > 4) return; // so many would slow a live plot
    for (const Shade& shade : figure_.shades)
        for (QCPAxisRect* panel : panels_) {
            auto* band = new QCPItemRect(this);
            band->setLayer("grid");
            band->setClipAxisRect(panel);
            for (QCPItemPosition* corner : {band->topLeft, band->bottomRight}) {
                corner->setAxes(panel->axis(QCPAxis::atBottom), panel->axis(QCPAxis::atLeft));
                corner->setAxisRect(panel);
                corner->setTypeY(QCPItemPosition::ptAxisRectRatio);
            }
            band->topLeft->setCoords(shade.from, 0);
            band->bottomRight->setCoords(shade.to, 1);
            band->setPen(Qt::NoPen);
            band->setAntialiased(false);
            QColor tint = theme_.warning;
            tint.setAlpha(qRound(12 + 43 * shade.strength));
            band->setBrush(tint);
        }
}

void Plot::drawMarkers() {
    int row = 0;
    for (const Marker& marker : figure_.markers) {
        for (QCPAxisRect* panel : panels_) {
            auto* line = new QCPItemStraightLine(this);
            line->setLayer(heat_ ? "axes" : "grid");
            line->setClipAxisRect(panel);
            for (QCPItemPosition* end : {line->point1, line->point2})
                end->setAxes(panel->axis(QCPAxis::atBottom), panel->axis(QCPAxis::atLeft));
            line->point1->setCoords(marker.x, 1);
            line->point2->setCoords(marker.x, 2);
            line->setPen(QPen(theme_.warning, 1.2, Qt::DashLine));
        }
        if (panels_.size() > 3) continue; // no room for a label
        auto* text = new QCPItemText(this);
        text->setClipAxisRect(panels_[0]);
        text->position->setAxisRect(panels_[0]);
        text->position->setTypeY(QCPItemPosition::ptAxisRectRatio);
        text->position->setCoords(marker.x, 0.01 + 0.13 * (row++ % 3));
        text->setPositionAlignment(Qt::AlignTop |
                                   (marker.x > (figure_.logX ? std::sqrt(xAxis->range().lower * xAxis->range().upper)
                                                             : xAxis->range().center())
                                        ? Qt::AlignRight
                                        : Qt::AlignLeft));
        text->setPadding({4, 0, 4, 0});
        text->setText(qs(marker.label).simplified());
        text->setFont(font());
        text->setColor(theme_.warning);
    }
}

} // namespace hm
