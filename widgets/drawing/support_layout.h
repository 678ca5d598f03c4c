#pragma once

#include "widgets/drawing/diagram_painter.h"

namespace hm {

/// More would bury the drawing, and the colours of the arcs say as much.
inline constexpr int mostStacks = 40;

/// "↓ 0.5" for a pile that shrinks, "↑ 0.5" for one that grows, and "stuck" for one that does neither.
QString driftText(double drift);

/// Where a support's piles and numbers go on a drawing, in pixels.
struct SupportLayout {
    struct Stack {
        const Diagram::Link* link = nullptr;
        QRectF box;
        std::optional<double> drift;
    };
    struct Tag {
        QString text;
        QRectF box;
        /// Nothing if the tag gives an arc's rate ρ.
        std::optional<double> drift;
    };

    std::vector<Stack> stacks;
    std::vector<Tag> tags;
    /// Of the tags.
    QFont font;
    /// How many tags found no clear place, and were left out.
    int missing = 0;
};

/// The tags cover nothing. They are in `font` if that leaves room for them all, and else smaller.
SupportLayout layOutSupport(const Diagram& diagram, const QTransform& toPixels, const QRectF& view,
                            const Highlight& highlight, QFont font);

} // namespace hm
