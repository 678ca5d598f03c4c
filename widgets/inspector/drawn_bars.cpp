#include "widgets/inspector/drawn_bars.h"

#include <QKeyEvent>
#include <QMouseEvent>

namespace hm {

DrawnBars::DrawnBars(Document& document, QString action) : document_(document), action_(std::move(action)) {
    setStatusTip(tr("Drag to draw. With the keyboard, left and right choose a bar, and up and down change it."));
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::SizeVerCursor);
    setMouseTracking(true);
    setFixedHeight(8 * fontMetrics().height());
    document.changes().watch(Change::Model, this, &DrawnBars::follow);
}

void DrawnBars::follow() {
    if (last_) return;
    readBars();
    current_ = std::max(0, std::min(current_, bars() - 1));
    update();
}

std::optional<int> DrawnBars::attended() const {
    return hasFocus() || underMouse() ? std::optional(current_) : std::nullopt;
}

void DrawnBars::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || bars() == 0) return;
    last_ = event->position();
    mouseMoveEvent(event);
}

void DrawnBars::mouseMoveEvent(QMouseEvent* event) {
    if (bars() > 0) current_ = barAt(event->position().x());
    update();
    if (!last_) return;
    // A quick stroke sets every bar that it passes.
    const int first = barAt(last_->x());
    const int steps = std::abs(current_ - first);
    for (int step = 0; step <= steps; ++step)
        drawBar(first + (current_ > first ? step : -step),
                std::lerp(last_->y(), event->position().y(), steps == 0 ? 1.0 : 1.0 * step / steps));
    last_ = event->position();
    document_.preview(action_, edit());
}

void DrawnBars::mouseReleaseEvent(QMouseEvent*) {
    if (!std::exchange(last_, std::nullopt)) return;
    document_.commitPreview();
    follow();
}

void DrawnBars::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (key == Qt::Key_Escape && std::exchange(last_, std::nullopt)) {
        document_.cancelPreview();
    } else if ((key == Qt::Key_Left || key == Qt::Key_Right) && bars() > 0) {
        current_ = std::clamp(current_ + (key == Qt::Key_Left ? -1 : 1), 0, bars() - 1);
    } else if ((key == Qt::Key_Up || key == Qt::Key_Down) && bars() > 0 && !last_) {
        nudgeBar(current_, key == Qt::Key_Up ? 1 : -1);
        if (!document_.apply(action_, edit(), this)) follow();
    } else {
        QWidget::keyPressEvent(event);
    }
    update();
}

} // namespace hm
