#pragma once

#include "widgets/document/document.h"

#include <QWidget>

namespace hm {

/// Shows a source's schedule as bars over time. Dragging a bar sets its factor.
class ScheduleBars final : public QWidget {
public:
    ScheduleBars(Document& document, Id source);

protected:
    void paintEvent(QPaintEvent*) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent*) override;
    void leaveEvent(QEvent*) override { update(); }
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Stretch {
        double from = 0;
        double to = 0;
        double factor = 0;
        /// Its place among the typed factors; −1 for a stretch before the first time of a schedule with no period.
        int typed = 0;
        QString start;
    };

    void follow();
    [[nodiscard]] QRectF plotArea() const;
    [[nodiscard]] QRectF barOf(const Stretch& stretch) const;
    [[nodiscard]] int stretchAt(double x) const;
    void setFactor(double factor);
    [[nodiscard]] Edit edit() const;

    Document& document_;
    Id source_;
    std::vector<Stretch> stretches_;
    /// The factor at the top of the scale.
    double top_ = 2;
    int current_ = 0;
    /// The factors that this gesture has set. The others keep their expressions.
    std::map<int, Number> drawn_;
    std::optional<QPointF> last_;
};

} // namespace hm
