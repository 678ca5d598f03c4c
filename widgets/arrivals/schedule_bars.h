#pragma once

#include "widgets/inspector/drawn_bars.h"

namespace hm {

/// Shows a source's schedule as bars over time. Dragging a bar sets its factor.
class ScheduleBars final : public DrawnBars {
public:
    ScheduleBars(Document& document, Id source);

protected:
    void paintEvent(QPaintEvent*) override;
    void readBars() override;
    [[nodiscard]] int bars() const override { return count(stretches_); }
    [[nodiscard]] int barAt(double x) const override;
    void drawBar(int bar, double y) override;
    void nudgeBar(int bar, int direction) override;
    [[nodiscard]] Edit edit() const override;

private:
    struct Stretch {
        double from = 0;
        double to = 0;
        double factor = 0;
        /// Its place among the typed factors; −1 for a stretch before the first time of a schedule with no period.
        int typed = 0;
        QString start;
    };

    [[nodiscard]] QRectF plotArea() const;
    [[nodiscard]] QRectF barOf(const Stretch& stretch) const;
    void setFactor(int bar, double factor);

    Id source_;
    std::vector<Stretch> stretches_;
    /// The factor at the top of the scale.
    double top_ = 2;
    /// The factors that this gesture has set. The others keep their expressions.
    std::map<int, Number> drawn_;
};

} // namespace hm
