#include "widgets/drawing/preview.h"

#include "widgets/drawing/diagram_painter.h"

#include <QPainter>

namespace hm {

void paintFitted(QPainter& painter, const Diagram& diagram, const QPalette& palette, const QRectF& area) {
    const Theme theme = Theme::of(palette);
    const QRectF bounds = diagram.bounds().adjusted(-14, -14, 14, 14);
    const double scale = std::min({1.2, area.width() / bounds.width(), area.height() / bounds.height()});
    painter.save();
    painter.fillRect(area, theme.paper);
    painter.translate(area.center());
    painter.scale(scale, scale);
    painter.translate(-bounds.center());
    paintDiagram(painter, diagram, theme, bounds);
    painter.restore();
}

Preview::Preview() {
    setAccessibleName(tr("Preview"));
    setMinimumSize(320, 220);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void Preview::showModel(const Model& model) {
    showMessage({});
    diagram_ = Diagram(model, compile(model));
}

void Preview::showMessage(const QString& message) {
    diagram_ = {};
    message_ = message;
    setAccessibleDescription(message);
    update();
}

void Preview::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    paintFitted(painter, diagram_, palette(), rect());
    painter.drawText(rect().adjusted(16, 8, -16, -8), Qt::AlignCenter | Qt::TextWordWrap, message_);
}

} // namespace hm
