#pragma once

#include "widgets/drawing/diagram_painter.h"

#include <memory>

namespace hm {

class Canvas;

/// What happens between a press and a release. Nothing reaches the document before `finish`, so dropping a gesture
/// cancels it, and dragging costs nothing in analysis. Points are in the diagram's coordinates.
class Gesture {
public:
    Gesture() = default;
    Gesture(const Gesture&) = delete;
    Gesture& operator=(const Gesture&) = delete;
    virtual ~Gesture() = default;

    virtual void move(QPointF point, Qt::KeyboardModifiers modifiers) = 0;
    virtual void finish() = 0;
    virtual void cancel() {}
    virtual void paint(QPainter&, const Theme&) const {}
    /// For the status bar: what letting go would do.
    [[nodiscard]] virtual QString hint() const = 0;
};

/// Moves the selection. A single node that is dropped on another goes back, and is connected to it instead.
std::unique_ptr<Gesture> moveGesture(Canvas& canvas, Id grabbed, QPointF start);
std::unique_ptr<Gesture> connectGesture(Canvas& canvas, Id from);
std::unique_ptr<Gesture> bandGesture(Canvas& canvas, QPointF start, bool adding);
std::unique_ptr<Gesture> panGesture(Canvas& canvas, QPointF start);

} // namespace hm
