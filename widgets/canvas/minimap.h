#pragma once

#include "widgets/canvas/canvas.h"

#include <QPixmap>

namespace hm {

/// The whole drawing in small, with a frame round the part in view. A click or a drag moves the view there.
class Minimap final : public QWidget {
public:
    explicit Minimap(Canvas& canvas);

    /// The diagram has changed.
    void redraw();

protected:
    void paintEvent(QPaintEvent* event) override;
    void changeEvent(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    Canvas& canvas_;
    /// Null until it is next needed, since the canvas may repaint thirty times a second.
    QPixmap picture_;
    QTransform toPixels_;
};

} // namespace hm
