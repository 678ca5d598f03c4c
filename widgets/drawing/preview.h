#pragma once

#include "widgets/drawing/diagram.h"

#include <QWidget>

namespace hm {

/// Fits the whole diagram in `area`.
void paintFitted(QPainter& painter, const Diagram& diagram, const QPalette& palette, const QRectF& area);

/// A drawing to look at, or a message in its place.
class Preview : public QWidget {
public:
    Preview();
    /// The model must have positions.
    void showModel(const Model& model);
    void showMessage(const QString& message);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Diagram diagram_;
    QString message_;
};

} // namespace hm
