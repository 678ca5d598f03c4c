#include "widgets/drawing/support_painter.h"

#include <QPainter>

namespace hm {
namespace {

constexpr int itemsInAStack = 6;

/// In items, of which the last may be a part.
double stackHeight(std::optional<double> drift, double phase) {
    if (drift.value_or(0) == 0) return 4;
    return drift < 0 ? itemsInAStack * (1 - phase) : 2 + (itemsInAStack - 2) * phase;
}

void paintStack(QPainter& painter, const QRectF& box, double height, const QColor& item, const QColor& frame,
                const Theme& theme) {
    painter.setPen(QPen(frame, 1.5));
    painter.setBrush(theme.paper);
    painter.drawRoundedRect(box, 2, 2);
    const QRectF inside = box.adjusted(2.5, 2.5, -2.5, -2);
    const double step = inside.height() / itemsInAStack;
    for (int k = 0; k < height; ++k) {
        const double thickness = std::min(1.0, height - k) * step * 0.8;
        painter.fillRect(QRectF(inside.left(), inside.bottom() - k * step - thickness, inside.width(), thickness),
                         item);
    }
}

} // namespace

void paintSupport(QPainter& painter, const Diagram& diagram, const SupportLayout& layout, double phase,
                  const Theme& theme) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    for (const auto& [link, box, drift] : layout.stacks)
        paintStack(painter, box, stackHeight(drift, phase), diagram.nodes[link->item].colour, pileColour(drift, theme),
                   theme);
    painter.setFont(layout.font);
    for (const auto& [text, box, drift] : layout.tags) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(drift ? pileColour(drift, theme) : blend(theme.paper, theme.soft, 0.15));
        painter.drawRoundedRect(box, 5, 5);
        painter.setPen(drift ? theme.paper : theme.ink);
        painter.drawText(box, Qt::AlignCenter, text);
    }
    painter.restore();
}

} // namespace hm
