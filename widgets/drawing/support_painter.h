#pragma once

#include "widgets/drawing/diagram_painter.h"

namespace hm {

/// More would bury the drawing, and the colours of the arcs say as much.
inline constexpr int mostStacks = 40;

/// "↓ 0.5" for a pile that shrinks, "↑ 0.5" for one that grows, and "stuck" for one that does neither.
QString driftText(double drift);

/// Draws a support's piles as stacks of items on their arcs, at one size whatever the zoom. The painter is in pixels.
/// As `phase` goes from 0 to 1, each stack shrinks or grows as its drift says.
void paintSupport(QPainter& painter, const Diagram& diagram, const QTransform& toPixels, const Highlight& highlight,
                  double phase, const Theme& theme);

} // namespace hm
