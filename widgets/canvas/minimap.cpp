#include "widgets/canvas/minimap.h"

#include <QMouseEvent>
#include <QPainter>

namespace hm {

Minimap::Minimap(Canvas& canvas) : QWidget(&canvas), canvas_(canvas) {
    setAccessibleName(tr("Minimap"));
    setStatusTip(tr("Click or drag to move the view. Ctrl+0 shows it all."));
    setCursor(Qt::PointingHandCursor);
    setFixedSize(190, 84);
    hide();
}

void Minimap::redraw() {
    picture_ = {};
    update();
}

void Minimap::changeEvent(QEvent*) {
    redraw();
}

void Minimap::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    if (picture_.isNull()) {
        const QRectF bounds = canvas_.diagram().bounds().adjusted(-1, -1, 1, 1);
        const double scale = std::min((width() - 8) / bounds.width(), (height() - 8) / bounds.height());
        toPixels_ = QTransform::fromTranslate(width() / 2.0, height() / 2.0)
                        .scale(scale, scale)
                        .translate(-bounds.center().x(), -bounds.center().y());
        picture_ = QPixmap(size() * devicePixelRatio());
        picture_.setDevicePixelRatio(devicePixelRatio());
        picture_.fill(theme.paper);
        QPainter dots(&picture_);
        for (const Diagram::Node& node : canvas_.diagram().nodes)
            if (node.kind == Diagram::Kind::Class)
                dots.fillRect(QRectF(toPixels_.map(node.at) - QPointF(1.5, 1.5), QSizeF(3, 3)), node.colour);
    }
    QPainter painter(this);
    painter.drawPixmap(0, 0, picture_);
    painter.setPen(theme.soft);
    painter.drawRect(rect().adjusted(0, 0, -1, -1));
    painter.setPen(QPen(theme.accent, 2));
    painter.drawRect(toPixels_.mapRect(canvas_.visibleArea()));
}

void Minimap::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
}

void Minimap::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons().testFlag(Qt::LeftButton))
        canvas_.panBy(toPixels_.inverted().map(event->position()) - canvas_.visibleArea().center());
}

} // namespace hm
