#pragma once

#include "engine/presentation/figures/figure.h"
#include "widgets/common/theme.h"

#include <qcustomplot.h>

namespace hm {

/// One series as QCustomPlot draws it. The plot owns what this makes.
class DrawnSeries {
public:
    /// What depends on the rest of the figure.
    struct Setting {
        const Theme& theme;
        bool forPrint = false;
        bool smooth = true;
        bool hidden = false;
        /// Whether an earlier series of its panel has its colour.
        bool repeatsColour = false;
        /// Which shape its points have.
        int number = 0;
        /// For bars: how many stand side by side, and which of them this is.
        int bars = 1;
        int bar = 0;
    };

    DrawnSeries(const Series& series, QCPAxisRect& axes);

    /// The part whose icon stands for it.
    [[nodiscard]] QCPAbstractPlottable& legendEntry(const Series& series) const;
    void restyle(const Series& series, const Setting& setting);
    void fill(const Series& series, const Setting& setting);

private:
    QCPAbstractPlottable* plottable_;
    QCPErrorBars* errors_ = nullptr;
    QCPCurve* band_ = nullptr;
};

} // namespace hm
