#include "widgets/drawing/support_painter.h"

#include "widgets/common/text.h"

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

void writeTag(QPainter& painter, QPointF centre, const QString& text, const QColor& ink, const QColor& paper) {
    QRectF box(0, 0, painter.fontMetrics().horizontalAdvance(text) + 8, painter.fontMetrics().height());
    box.moveCenter(centre);
    painter.setPen(Qt::NoPen);
    painter.setBrush(paper);
    painter.drawRoundedRect(box, 5, 5);
    painter.setPen(ink);
    painter.drawText(box, Qt::AlignCenter, text);
}

} // namespace

QString driftText(double drift) {
    if (drift == 0) return QObject::tr("stuck");
    return (drift < 0 ? "↓ " : "↑ ") + qs(format("{:.3g}", std::abs(drift)));
}

void paintSupport(QPainter& painter, const Diagram& diagram, const QTransform& toPixels, const Highlight& highlight,
                  double phase, const Theme& theme) {
    if (count(highlight.piles) > mostStacks) return;
    painter.setRenderHint(QPainter::Antialiasing);
    const double line = painter.fontMetrics().height();
    for (const Diagram::Link& link : diagram.links) {
        const QLineF arc = toPixels.map(diagram.line(link));
        const ArcId id = diagram.idOf(link);
        const bool roomy = arc.length() > 5 * line;
        // The weight is written near the middle, so the rate goes by the class, and the pile by the hyperedge.
        if (const auto rate = highlight.assigned.find(id); rate != highlight.assigned.end() && roomy)
            writeTag(painter, arc.pointAt(link.weight.isEmpty() ? 0.3 : 0.16),
                     qs(replaced(format("ρ = {:.3g}", rate->second), "-", "−")), theme.ink,
                     blend(theme.paper, theme.soft, 0.15));
        const auto pile = highlight.piles.find(id);
        if (pile == highlight.piles.end()) continue;
        const std::optional<double> drift = pile->second;
        const double height = std::clamp(arc.length() / 3, line, 2 * line);
        QRectF stack(0, 0, 0.62 * height, height);
        stack.moveCenter(arc.pointAt(link.weight.isEmpty() && !roomy ? 0.5 : 0.74));
        paintStack(painter, stack, stackHeight(drift, phase), diagram.nodes[link.item].colour, pileColour(drift, theme),
                   theme);
        if (!drift || !roomy) continue;
        const QString text = driftText(*drift);
        const double aside = (stack.width() + painter.fontMetrics().horizontalAdvance(text)) / 2 + 7;
        const QPointF shift = std::abs(arc.dy()) < 0.4 * std::abs(arc.dx()) ? QPointF(0, -(height + line) / 2 - 2)
                                                                            : QPointF(arc.dx() > 0 ? -aside : aside, 0);
        writeTag(painter, stack.center() + shift, text, theme.paper, pileColour(drift, theme));
    }
}

} // namespace hm
