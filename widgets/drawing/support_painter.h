#pragma once

#include "widgets/drawing/support_layout.h"

namespace hm {

/// Draws a support's piles as stacks of items on their arcs, at one size whatever the zoom. The painter is in pixels.
/// As `phase` goes from 0 to 1, each stack shrinks or grows as its drift says.
void paintSupport(QPainter& painter, const Diagram& diagram, const SupportLayout& layout, double phase,
                  const Theme& theme);

} // namespace hm
