#pragma once

#include "engine/appearance/size_bars.h"
#include "engine/model/source_edits.h"
#include "widgets/common/theme.h"
#include "widgets/document/document.h"

#include <QKeyEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPainter>
#include <QWidget>

namespace hm {

/// Shows the law of a batch size, or of a patience. Dragging its bars makes it a table.
class BarEditor final : public QWidget {
public:
    BarEditor(Document& document, SizePlace place);

protected:
    void paintEvent(QPaintEvent*) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent*) override;
    void leaveEvent(QEvent*) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    [[nodiscard]] double floor() const;
    [[nodiscard]] double barWidth() const;
    [[nodiscard]] double scaleWidth() const;
    [[nodiscard]] double yOf(double height) const;
    [[nodiscard]] int barAt(double x) const;
    [[nodiscard]] double totalHeight() const;
    void paintScale(QPainter& painter, const Theme& theme) const;
    [[nodiscard]] Edit edit() const;
    void follow();
    void paintDensity(QPainter& painter) const;

    Document& document_;
    SizePlace place_;
    QColor colour_;
    std::vector<SizeBar> bars_;
    /// For a law with a density, drawn in place of the bars until they are dragged.
    std::vector<Point> curve_;
    int current_ = 0;
    std::optional<QPointF> last_;
};

} // namespace hm
