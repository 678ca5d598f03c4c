#include "widgets/arrivals/bar_editor.h"

#include "engine/model/colours.h"
#include "engine/model/laws.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"

namespace hm {

BarEditor::BarEditor(Document& document, Id source, Id item) : document_(document), source_(source), item_(item) {
    setAccessibleName(tr("Distribution of the size of %1").arg(qs(nameOfPart(document.model(), item))));
    setStatusTip(tr("Drag to draw the distribution of the batch size. With the keyboard, left and right choose a "
                    "bar, and up and down change it."));
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::SizeVerCursor);
    setFixedHeight(6 * fontMetrics().height());
    document.changes().watch(Change::Model, this, &BarEditor::follow);
    follow();
}

void BarEditor::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper);
    painter.setRenderHint(QPainter::Antialiasing);
    if (bars_.empty()) return;
    const double labelWidth = fontMetrics().horizontalAdvance(qs(readable(bars_.back().size))) + 8;
    const int every = static_cast<int>(std::ceil(labelWidth / barWidth()));
    for (int k = 0; k < count(bars_); ++k) {
        const QRectF slot(k * barWidth(), floor(), barWidth(), fontMetrics().height());
        painter.fillRect(QRectF(slot.left() + 1, floor(), barWidth() - 2, 1), theme.soft);
        if (curve_.empty())
            painter.fillRect(
                QRectF(slot.left() + 1, floor() * (1 - bars_[k].height), barWidth() - 2, floor() * bars_[k].height),
                colour_);
        painter.setPen(hasFocus() && k == current_ ? theme.accent : theme.soft);
        if (k % every == 0)
            painter.drawText(slot.translated(0, 1), Qt::AlignHCenter | Qt::TextDontClip, qs(readable(bars_[k].size)));
        if (hasFocus() && k == current_) painter.drawRect(QRectF(slot.left() + 0.5, 0.5, barWidth() - 1, floor()));
    }
    if (!curve_.empty()) paintDensity(painter);
}

void BarEditor::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || bars_.empty()) return;
    last_ = event->position();
    mouseMoveEvent(event);
}

void BarEditor::mouseMoveEvent(QMouseEvent* event) {
    if (!last_) return;
    // A quick stroke sets every bar that it passes.
    const QLineF stroke(*last_, event->position());
    last_ = event->position();
    const int samples = 1 + static_cast<int>(std::abs(stroke.dx()));
    for (int i = 1; i <= samples; ++i) {
        const QPointF point = stroke.pointAt(static_cast<double>(i) / samples);
        current_ = std::clamp(static_cast<int>(point.x() / barWidth()), 0, count(bars_) - 1);
        bars_[current_].height = std::clamp(1 - point.y() / floor(), 0.0, 1.0);
    }
    curve_.clear();
    document_.preview(tr("Draw distribution"), edit());
    update();
}

void BarEditor::mouseReleaseEvent(QMouseEvent*) {
    if (!std::exchange(last_, std::nullopt)) return;
    document_.commitPreview();
    follow();
}

void BarEditor::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (key == Qt::Key_Escape && std::exchange(last_, std::nullopt)) {
        document_.cancelPreview();
    } else if ((key == Qt::Key_Left || key == Qt::Key_Right) && !bars_.empty()) {
        current_ = std::clamp(current_ + (key == Qt::Key_Left ? -1 : 1), 0, count(bars_) - 1);
    } else if ((key == Qt::Key_Up || key == Qt::Key_Down) && !bars_.empty()) {
        bars_[current_].height = std::clamp(bars_[current_].height + (key == Qt::Key_Up ? 0.1 : -0.1), 0.0, 1.0);
        if (!document_.apply(tr("Draw distribution"), edit(), this)) follow();
    } else {
        QWidget::keyPressEvent(event);
    }
    update();
}

double BarEditor::floor() const {
    return height() - fontMetrics().height() - 2;
}

double BarEditor::barWidth() const {
    return static_cast<double>(width()) / count(bars_);
}

Edit BarEditor::edit() const {
    return [this](Model& model) {
        if (Delivery* delivery = findByItem(byId(model.sources, source_).items, item_)) delivery->size = tableOf(bars_);
    };
}

void BarEditor::follow() {
    const Model& model = document_.model();
    const Source* source = findById(model.sources, source_);
    const Delivery* delivery = source ? findByItem(source->items, item_) : nullptr;
    if (last_ || !delivery) return;
    const auto& [v, size] =
        document_.problem().streams[source - model.sources.data()].items[delivery - source->items.data()];
    colour_ = QColor(qs(classColour(model, v)));
    bars_ = barsOf(size);
    curve_ = size.grain ? std::vector<Point>() : shapeOf(size);
    current_ = std::min(current_, count(bars_) - 1);
    update();
}

void BarEditor::paintDensity(QPainter& painter) const {
    const double first = toDouble(bars_.front().size);
    const double step = toDouble(bars_[1].size) - first;
    const double tallest = std::ranges::max(curve_, {}, &Point::y).y;
    QPolygonF outline;
    for (const Point& point : curve_)
        outline.append({((point.x - first) / step + 0.5) * barWidth(), floor() * (1 - 0.9 * point.y / tallest)});
    outline << QPointF(outline.back().x(), floor()) << QPointF(outline.front().x(), floor());
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour_);
    painter.drawPolygon(outline);
}

} // namespace hm
