#include "widgets/inspector/bar_editor.h"

#include "engine/model/colours.h"
#include "engine/model/laws.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"

namespace hm {

QString subjectOf(const Model& model, SizePlace place) {
    if (place.kind() == SizePlace::Kind::Gaps) return QObject::tr("the gaps");
    if (place.kind() == SizePlace::Kind::Duration) return QObject::tr("the duration");
    return (place.kind() == SizePlace::Kind::Size ? QObject::tr("the size of %1") : QObject::tr("the patience of %1"))
        .arg(qs(nameOfPart(model, place.item)));
}

BarEditor::BarEditor(Document& document, SizePlace place)
    : DrawnBars(document, tr("Draw distribution")), place_(place) {
    setAccessibleName(tr("Distribution of %1").arg(subjectOf(document.model(), place)));
    follow();
}

/// Lines at round probabilities. They move during a drag, since the bars always add up to 1.
void BarEditor::paintScale(QPainter& painter, const Theme& theme) const {
    const double top = 100 / totalHeight(); // the percentage of a bar of full height
    const std::array steps{1, 2, 5, 10, 20, 50, 100};
    const int step = *std::min(std::ranges::lower_bound(steps, top / 3.5, std::less<double>()), steps.end() - 1);
    for (int percent = 0; percent <= std::min(top, 100.0); percent += step) {
        const double y = yOf(percent / top);
        painter.fillRect(QRectF(scaleWidth(), y, width(), 1), theme.faint);
        painter.setPen(theme.soft);
        painter.drawText(QRectF(0, y - 10, scaleWidth() - 4, 20), Qt::AlignRight | Qt::AlignVCenter,
                         tr("%1 %").arg(percent));
    }
}

void BarEditor::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper);
    painter.setRenderHint(QPainter::Antialiasing);
    if (bars_.empty()) return;
    paintScale(painter, theme);
    if (!curve_.empty()) paintDensity(painter);
    const double labelWidth = fontMetrics().horizontalAdvance(qs(readable(bars_.back().size))) + 8;
    const int every = static_cast<int>(std::ceil(labelWidth / barWidth()));
    const std::optional<int> chosen = attended();
    for (int k = 0; k < count(bars_); ++k) {
        const QRectF bar(QPointF(scaleWidth() + k * barWidth() + 1, yOf(bars_[k].height)),
                         QPointF(scaleWidth() + (k + 1) * barWidth() - 1, floor()));
        const bool current = k == chosen;
        if (curve_.empty()) painter.fillRect(bar, blend(colour_, theme.paper, current ? 0 : 0.3));
        painter.setPen(QPen(current ? theme.accent : theme.ink, 1.2)); // a grip, as on a slider
        painter.setBrush(theme.paper);
        const double grip = std::min(16.0, bar.width() - 1);
        painter.drawRoundedRect(QRectF(bar.center().x() - grip / 2, bar.top() - 3, grip, 6), 3, 3);
        painter.setPen(theme.soft);
        if (k % every == 0)
            painter.drawText(QRectF(bar.left(), floor() + 3, bar.width(), 20), Qt::AlignHCenter | Qt::TextDontClip,
                             qs(readable(bars_[k].size)));
    }
    painter.drawText(rect().adjusted(0, 0, -4, 0), Qt::AlignRight | Qt::AlignTop,
                     chosen ? (place_.kind() == SizePlace::Kind::Size ? tr("size %1: %2 %") : tr("time %1: %2 %"))
                                  .arg(qs(readable(bars_[*chosen].size)))
                                  .arg(qRound(100 * bars_[*chosen].height / totalHeight()))
                            : tr("drag the bars"));
}

void BarEditor::drawBar(int bar, double y) {
    bars_[bar].height = std::clamp((floor() - y) / (floor() - yOf(1)), 0.0, 1.0);
    curve_.clear();
}

void BarEditor::nudgeBar(int bar, int direction) {
    bars_[bar].height = std::clamp(bars_[bar].height + 0.1 * direction, 0.0, 1.0);
}

double BarEditor::floor() const {
    return height() - fontMetrics().height() - 4;
}

double BarEditor::barWidth() const {
    return (width() - scaleWidth()) / count(bars_);
}

double BarEditor::scaleWidth() const {
    return fontMetrics().horizontalAdvance("100 %") + 8;
}

double BarEditor::yOf(double height) const {
    return std::lerp(floor(), fontMetrics().height() + 3.0, height);
}

int BarEditor::barAt(double x) const {
    return std::clamp(static_cast<int>((x - scaleWidth()) / barWidth()), 0, count(bars_) - 1);
}

double BarEditor::totalHeight() const {
    double total = 1e-9;
    for (const SizeBar& bar : bars_) total += bar.height;
    return total;
}

Edit BarEditor::edit() const {
    return [this](Model& model) {
        if (place_.findIn(model)) place_.in(model) = tableOf(bars_);
    };
}

void BarEditor::readBars() {
    const Model& model = document_.model();
    if (!place_.findIn(model)) return;
    const Distribution& size = place_.valueIn(model, document_.problem());
    colour_ =
        QColor(qs(place_.item == 0 ? paletteColour(0) : classColour(model, indexById(model.classes).at(place_.item))));
    bars_ = barsOf(size);
    curve_ = size.grain ? std::vector<Point>() : shapeOf(size);
}

void BarEditor::paintDensity(QPainter& painter) const {
    const double first = toDouble(bars_.front().size);
    const double step = toDouble(bars_[1].size) - first;
    const double tallest = std::ranges::max(curve_, {}, &Point::y).y;
    QPolygonF outline;
    for (const Point& point : curve_)
        outline.append({scaleWidth() + ((point.x - first) / step + 0.5) * barWidth(), yOf(0.8 * point.y / tallest)});
    outline << QPointF(outline.back().x(), floor()) << QPointF(outline.front().x(), floor());
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour_);
    painter.drawPolygon(outline);
}

} // namespace hm
