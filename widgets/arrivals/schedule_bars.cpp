#include "widgets/arrivals/schedule_bars.h"

#include "engine/model/timeline.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"

#include <QPainter>

namespace hm {

ScheduleBars::ScheduleBars(Document& document, Id source) : DrawnBars(document, tr("Draw schedule")), source_(source) {
    setAccessibleName(tr("Schedule"));
    follow();
}

void ScheduleBars::readBars() {
    const Source* source = findById(document_.model().sources, source_);
    if (!source || !source->schedule) return;
    const Problem& problem = document_.problem();
    const Timetable& schedule = *problem.streams[source - document_.model().sources.data()].schedule;
    const int added = count(schedule.times) - count(source->schedule->times);
    const double last = toDouble(schedule.times.back());
    const double end = schedule.period ? toDouble(*schedule.period) : (last > 0 ? 1.25 * last : 1);
    stretches_.clear();
    drawn_.clear();
    top_ = 3;
    for (int k = 0; k < count(schedule.times); ++k) {
        stretches_.push_back({toDouble(schedule.times[k]) / end,
                              k + 1 < count(schedule.times) ? toDouble(schedule.times[k + 1]) / end : 1,
                              toDouble(schedule.factors[k]),
                              k < added && schedule.period ? count(source->schedule->times) - 1 : k - added,
                              qs(timeOfPeriod(problem.unit, schedule.period, schedule.times[k]))});
        top_ = std::max(top_, std::ceil(1.2 * stretches_.back().factor));
    }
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

int ScheduleBars::barAt(double x) const {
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
    const std::optional<int> current = attended();
    double freeFrom = 0;
    for (int k = 0; k < count(stretches_); ++k) {
        const QRectF bar = barOf(stretches_[k]).adjusted(0, 0, barOf(stretches_[k]).width() > 4 ? -1 : 0, 0);
        painter.fillRect(bar, blend(theme.accent, theme.paper, k == current ? 0 : 0.45));
        painter.fillRect(QRectF(bar.left(), bar.top() - 1, bar.width(), 2), theme.ink);
        const double labelWidth = fontMetrics().horizontalAdvance(stretches_[k].start);
        const int every = count(stretches_) % 24 == 0 ? (count(stretches_) == 24 ? 6 : 24) : 1;
        if (k % every != 0 || bar.left() < freeFrom || bar.left() + labelWidth > width()) continue;
        painter.drawText(QPointF(bar.left(), height() - fontMetrics().descent() - 1), stretches_[k].start);
        freeFrom = bar.left() + labelWidth + 10;
    }
    painter.drawText(rect().adjusted(0, 0, -4, 0), Qt::AlignRight | Qt::AlignTop,
                     current
                         ? tr("from %1: × %2").arg(stretches_[*current].start, qs(rounded(stretches_[*current].factor)))
                         : tr("drag the bars"));
}

void ScheduleBars::setFactor(int bar, double factor) {
    const int typed = stretches_[bar].typed;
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

void ScheduleBars::drawBar(int bar, double y) {
    setFactor(bar, top_ * std::min(1.0, (plotArea().bottom() - y) / plotArea().height()));
}

void ScheduleBars::nudgeBar(int bar, int direction) {
    setFactor(bar, stretches_[bar].factor + 0.1 * direction);
}

} // namespace hm
