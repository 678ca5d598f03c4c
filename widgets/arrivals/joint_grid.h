#pragma once

#include "engine/model/joint.h"
#include "widgets/document/document.h"

#include <QDoubleSpinBox>
#include <QEvent>
#include <QKeyEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QWidget>

namespace hm {

/// One class's size runs across and the other's up. A stroke paints each cell that it enters once.
class JointGrid final : public QWidget {
public:
    using Cell = std::pair<int, int>;

    JointGrid(Document& document, const QDoubleSpinBox& brush);
    void showClasses(Id first, Id second);

protected:
    void paintEvent(QPaintEvent*) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent*) override;
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Row and column −1 hold the labels.
    [[nodiscard]] QRectF boxOf(Cell cell) const;
    void paintCell(Cell cell, bool erase);
    [[nodiscard]] Edit edit() const;

    Document& document_;
    const QDoubleSpinBox& brush_;
    Id first_ = 0;
    Id second_ = 0;
    JointRates rates_;
    /// Shown with them, but not painted or cleared here.
    std::map<Cell, double> others_;
    Cell current_{1, 1};
    std::optional<std::set<Cell>> stroke_;
    bool erasing_ = false;
};

} // namespace hm
