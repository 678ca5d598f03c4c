#pragma once

#include "widgets/common/theme.h"
#include "widgets/drawing/diagram.h"
#include "widgets/drawing/overlay.h"

class QPainter;

namespace hm {

/// Green for a pile that drains, red for one that does not, and blue while that is not known.
QColor pileColour(std::optional<double> drift, const Theme& theme);

/// Draws what meets `visible`, in the diagram's coordinates. Text too small to read at the painter's scale gives way
/// to far labels, unless `everything` is asked for.
void paintDiagram(QPainter& painter, const Diagram& diagram, const Theme& theme, const QRectF& visible,
                  const Overlay& overlay = {}, bool everything = false);

/// An item on its way, or in a hub.
void paintToken(QPainter& painter, QPointF at, const QColor& colour, const Theme& theme);

void paintArrow(QPainter& painter, const QLineF& line, const QPen& pen);

} // namespace hm
