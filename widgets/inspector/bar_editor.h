#pragma once

#include "engine/model/source_edits.h"
#include "engine/presentation/appearance/size_bars.h"
#include "widgets/common/theme.h"
#include "widgets/inspector/drawn_bars.h"

#include <QPainter>

namespace hm {

/// "the size of a", "the patience of a", and so on.
QString subjectOf(const Model& model, SizePlace place);

/// Shows the law of a batch size, or of a time. Dragging its bars makes it a table.
class BarEditor final : public DrawnBars {
public:
    BarEditor(Document& document, SizePlace place);

protected:
    void paintEvent(QPaintEvent*) override;
    void readBars() override;
    [[nodiscard]] int bars() const override { return count(bars_); }
    [[nodiscard]] int barAt(double x) const override;
    void drawBar(int bar, double y) override;
    void nudgeBar(int bar, int direction) override;
    [[nodiscard]] Edit edit() const override;

private:
    [[nodiscard]] double floor() const;
    [[nodiscard]] double barWidth() const;
    [[nodiscard]] double scaleWidth() const;
    [[nodiscard]] double yOf(double height) const;
    [[nodiscard]] double totalHeight() const;
    void paintScale(QPainter& painter, const Theme& theme) const;
    void paintDensity(QPainter& painter) const;

    SizePlace place_;
    QColor colour_;
    std::vector<SizeBar> bars_;
    /// For a law with a density, drawn in place of the bars until they are dragged.
    std::vector<Point> curve_;
};

} // namespace hm
