#pragma once

#include "widgets/drawing/diagram_painter.h"

namespace hm {

/// Below this scale a diagram's own text is too small to read, and gives way to labels of a fixed size.
inline constexpr double leastScaleForText = 0.75;

struct FarLabel {
    /// The node that it names, or the hub of the arc whose weight it is.
    const Diagram::Node* node;
    QString text;
    /// In pixels.
    QRectF box;
    bool bold = false;
};

QFont farLabelFont(bool bold);

/// Labels that do not meet. Where there is not room for all, the selected nodes come first, then
/// the highlighted, the bottlenecks, the longest queues and the other classes; then, if `withDetail`, weights and
/// hyperedges.
std::vector<FarLabel> placeFarLabels(const Diagram& diagram, const QTransform& toPixels, const QRectF& view,
                                     const Overlay& overlay, bool withDetail);

} // namespace hm
