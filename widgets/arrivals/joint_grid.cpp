#include "widgets/arrivals/joint_grid.h"

#include "widgets/common/text.h"
#include "widgets/common/theme.h"

#include <QPainter>

namespace hm {

JointGrid::JointGrid(Document& document, const QDoubleSpinBox& brush) : document_(document), brush_(brush) {
    setAccessibleName(tr("Joint distribution"));
    setStatusTip(tr("Drag to add to the rate of each pair of sizes; drag with the right button to clear. With the "
                    "keyboard: arrows, Enter and Delete."));
    setFocusPolicy(Qt::StrongFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);
    setMinimumSize(24 * fontMetrics().height(), 11 * fontMetrics().height());
}

void JointGrid::showClasses(Id first, Id second) {
    if (stroke_) return;
    first_ = first;
    second_ = second;
    rates_ = jointRates(document_.model(), document_.problem(), first, second);
    others_ = otherJointRates(document_.model(), document_.problem(), first, second);
    update();
}

void JointGrid::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    std::map<Cell, double> totals = others_;
    for (const auto& [cell, rate] : rates_) totals[cell] += toDouble(rate);
    double greatest = 0;
    for (const auto& [cell, rate] : totals) greatest = std::max(greatest, rate);
    for (int x = 0; x < jointSizes; ++x) {
        painter.setPen(theme.soft);
        painter.drawText(boxOf({x, -1}), Qt::AlignCenter, QString::number(x));
        painter.drawText(boxOf({-1, x}), Qt::AlignCenter, QString::number(x));
        for (int y = x == 0 ? 1 : 0; y < jointSizes; ++y) {
            const double rate = totals[{x, y}];
            const double share = rate == 0 ? 0 : 0.06 + 0.94 * rate / greatest;
            const QRectF box = boxOf({x, y}).adjusted(1, 1, -1, -1);
            painter.fillRect(box, blend(theme.paper, theme.accent, share));
            if (others_.contains({x, y})) painter.fillRect(QRectF(box.topLeft(), QSizeF(4, 4)), theme.warning);
            painter.setPen(share > 0.6 ? theme.paper : theme.ink);
            if (rate > greatest / 200)
                painter.drawText(box, Qt::AlignCenter, qs(format("{:.{}g}", rate, rate < 0.1 ? 1 : 3)));
        }
    }
    painter.setPen(theme.ink);
    if (hasFocus()) painter.drawRect(boxOf(current_));
}

void JointGrid::mousePressEvent(QMouseEvent* event) {
    erasing_ = event->button() == Qt::RightButton;
    stroke_.emplace();
    mouseMoveEvent(event);
}

void JointGrid::mouseMoveEvent(QMouseEvent* event) {
    const QSizeF side = boxOf({0, 0}).size();
    const Cell cell(static_cast<int>(std::floor(event->position().x() / side.width())) - 1,
                    jointSizes - 1 - static_cast<int>(std::floor(event->position().y() / side.height())));
    if (!stroke_ || std::min(cell.first, cell.second) < 0 || std::max(cell.first, cell.second) >= jointSizes ||
        !stroke_->insert(cell).second)
        return;
    paintCell(cell, erasing_);
    document_.preview(tr("Paint joint distribution"), edit());
}

void JointGrid::mouseReleaseEvent(QMouseEvent*) {
    if (std::exchange(stroke_, std::nullopt)) document_.commitPreview();
}

bool JointGrid::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride && (static_cast<QKeyEvent*>(event)->key() == Qt::Key_Delete ||
                                                      static_cast<QKeyEvent*>(event)->key() == Qt::Key_Return))
        event->accept();
    return QWidget::event(event);
}

void JointGrid::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const auto moved = [&](int place, int less, int more) {
        return std::clamp(place + (key == more ? 1 : 0) - (key == less ? 1 : 0), 0, jointSizes - 1);
    };
    current_ = {moved(current_.first, Qt::Key_Left, Qt::Key_Right), moved(current_.second, Qt::Key_Down, Qt::Key_Up)};
    if (key == Qt::Key_Escape && std::exchange(stroke_, std::nullopt)) document_.cancelPreview();
    if (key == Qt::Key_Return || key == Qt::Key_Delete) {
        paintCell(current_, key == Qt::Key_Delete);
        document_.apply(tr("Paint joint distribution"), edit());
    }
    update();
}

QRectF JointGrid::boxOf(Cell cell) const {
    const QSizeF side = QSizeF(width() - 1, height() - 1) / (jointSizes + 1);
    return {QPointF((cell.first + 1) * side.width(), (jointSizes - 1 - cell.second) * side.height()), side};
}

void JointGrid::paintCell(Cell cell, bool erase) {
    current_ = cell;
    rates_[cell] = erase ? Rational(0) : Rational(rates_[cell] + roundToDigits(Rational(brush_.value()), 6));
    update();
}

Edit JointGrid::edit() const {
    return [first = first_, second = second_, rates = rates_](Model& model) {
        setJointRates(model, first, second, rates);
    };
}

} // namespace hm
