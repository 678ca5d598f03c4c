#include "widgets/arrivals/schedule_bars.h"

#include "engine/model/timeline.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"

#include <QKeyEvent>
#include <QMouseEvent>
#include <QPainter>

namespace hm {

ScheduleBars::ScheduleBars(Document& document, Id source) : document_(document), source_(source) {
    setAccessibleName(tr("Schedule"));
    setStatusTip(
        tr("Drag to draw the schedule. With the keyboard, left and right choose a bar, and up and down change it."));
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::SizeVerCursor);
    setMouseTracking(true);
    setFixedHeight(8 * fontMetrics().height());
    document.changes().watch(Change::Model, this, &ScheduleBars::follow);
    follow();
}

void ScheduleBars::follow() {
    const Source* source = findById(document_.model().sources, source_);
    if (last_ || !source || !source->schedule) return;
    const Problem& problem = document_.problem();
    const Timetable& schedule = *problem.streams[source - document_.model().sources.data()].schedule;
    const int added = count(schedule.times) - count(source->schedule->times);
    const double last = toDouble(schedule.times.back());
    const double end = schedule.period ? toDouble(*schedule.period) : (last > 0 ? 1.25 * last : 1);
    stretches_.clear();
    top_ = 3;
    for (int k = 0; k < count(schedule.times); ++k) {
        stretches_.push_back({toDouble(schedule.times[k]) / end,
                              k + 1 < count(schedule.times) ? toDouble(schedule.times[k + 1]) / end : 1,
                              toDouble(schedule.factors[k]),
                              k < added && schedule.period ? count(source->schedule->times) - 1 : k - added,
                              qs(timeOfPeriod(problem.unit, schedule.period, schedule.times[k]))});
        top_ = std::max(top_, std::ceil(1.2 * stretches_.back().factor));
    }
    current_ = std::min(current_, count(stretches_) - 1);
    update();
}

QRectF ScheduleBars::plotArea() const {
    const double line = fontMetrics().height();
    return QRectF(rect()).adjusted(fontMetrics().horizontalAdvance(tr("× %1").arg(top_)) + 8, line + 4, -4, -line - 4);
}

QRectF ScheduleBars::barOf(const Stretch& stretch) const {
    const QRectF area = plotArea();
    return {QPointF(area.left() + stretch.from * area.width(), area.bottom() - stretch.factor / top_ * area.height()),
            QPointF(area.left() + stretch.to * area.width(), area.bottom())};
}

int ScheduleBars::stretchAt(double x) const {
    const double share = (x - plotArea().left()) / plotArea().width();
    return static_cast<int>(
               std::ranges::upper_bound(stretches_.begin() + 1, stretches_.end(), share, {}, &Stretch::from) -
               stretches_.begin()) -
           1;
}

void ScheduleBars::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper);
    if (stretches_.empty()) return;
    const QRectF area = plotArea();
    painter.setPen(theme.soft);
    for (double factor = 0; factor <= top_; factor += std::ceil(top_ / 4)) {
        const double y = area.bottom() - factor / top_ * area.height();
        painter.fillRect(QRectF(area.left(), y, area.width(), 1), theme.faint);
        painter.drawText(QRectF(0, y - 10, area.left() - 4, 20), Qt::AlignRight | Qt::AlignVCenter,
                         tr("× %1").arg(factor));
    }
    const bool attended = hasFocus() || underMouse();
    double freeFrom = 0;
    for (int k = 0; k < count(stretches_); ++k) {
        const QRectF bar = barOf(stretches_[k]).adjusted(0, 0, barOf(stretches_[k]).width() > 4 ? -1 : 0, 0);
        painter.fillRect(bar, blend(theme.accent, theme.paper, attended && k == current_ ? 0 : 0.45));
        painter.fillRect(QRectF(bar.left(), bar.top() - 1, bar.width(), 2), theme.ink);
        const double labelWidth = fontMetrics().horizontalAdvance(stretches_[k].start);
        const int every = count(stretches_) % 24 == 0 ? (count(stretches_) == 24 ? 6 : 24) : 1;
        if (k % every != 0 || bar.left() < freeFrom || bar.left() + labelWidth > width()) continue;
        painter.drawText(QPointF(bar.left(), height() - fontMetrics().descent() - 1), stretches_[k].start);
        freeFrom = bar.left() + labelWidth + 10;
    }
    painter.drawText(rect().adjusted(0, 0, -4, 0), Qt::AlignRight | Qt::AlignTop,
                     attended
                         ? tr("from %1: × %2").arg(stretches_[current_].start, qs(rounded(stretches_[current_].factor)))
                         : tr("drag the bars"));
}

void ScheduleBars::setFactor(double factor) {
    const int typed = stretches_[current_].typed;
    if (typed < 0) return;
    const Rational tenths = fraction(std::lround(10 * std::clamp(factor, 0.0, 1e9)), 10);
    drawn_[typed] = Number::of(tenths);
    for (Stretch& stretch : stretches_)
        if (stretch.typed == typed) stretch.factor = toDouble(tenths);
}

Edit ScheduleBars::edit() const {
    return [source = source_, drawn = drawn_](Model& model) {
        if (auto& schedule = byId(model.sources, source).schedule)
            for (const auto& [place, factor] : drawn) schedule->factors.at(place) = factor;
    };
}

void ScheduleBars::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || stretches_.empty()) return;
    last_ = event->position();
    drawn_.clear();
    mouseMoveEvent(event);
}

void ScheduleBars::mouseMoveEvent(QMouseEvent* event) {
    if (stretches_.empty()) return;
    const int reached = stretchAt(event->position().x());
    const int first = last_ ? stretchAt(last_->x()) : reached;
    update();
    // A quick stroke sets every bar that it passes.
    for (int step = 0, steps = std::abs(reached - first); last_ && step <= steps; ++step) {
        current_ = first + (reached > first ? step : -step);
        const double y = std::lerp(last_->y(), event->position().y(), steps == 0 ? 1.0 : 1.0 * step / steps);
        setFactor(top_ * std::min(1.0, (plotArea().bottom() - y) / plotArea().height()));
    }
    current_ = reached;
    if (!last_) return;
    last_ = event->position();
    document_.preview(tr("Draw schedule"), edit());
}

void ScheduleBars::mouseReleaseEvent(QMouseEvent*) {
    if (!std::exchange(last_, std::nullopt)) return;
    document_.commitPreview();
    follow();
}

void ScheduleBars::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (key == Qt::Key_Escape && std::exchange(last_, std::nullopt)) {
        document_.cancelPreview();
    } else if ((key == Qt::Key_Left || key == Qt::Key_Right) && !stretches_.empty()) {
        current_ = std::clamp(current_ + (key == Qt::Key_Left ? -1 : 1), 0, count(stretches_) - 1);
    } else if ((key == Qt::Key_Up || key == Qt::Key_Down) && !stretches_.empty() && !last_) {
        drawn_.clear();
        setFactor(stretches_[current_].factor + (key == Qt::Key_Up ? 0.1 : -0.1));
        if (!document_.apply(tr("Draw schedule"), edit(), this)) follow();
    } else {
        QWidget::keyPressEvent(event);
    }
    update();
}

} // namespace hm
