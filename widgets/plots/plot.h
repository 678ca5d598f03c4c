#pragma once

#include "engine/figures/figure.h"
#include "widgets/common/theme.h"

#include <qcustomplot.h>

#include <set>

namespace hm {

/// Draws a Figure, on the screen or for an export.
class Plot : public QCustomPlot {
public:
    /// For print it has a title and a line on where the figure came from, and pens are never thinned for speed.
    explicit Plot(bool forPrint = false, QWidget* parent = nullptr);

    void setTheme(const Theme& theme);
    /// The axes follow the data unless `keepView`.
    void setFigure(Figure figure, bool keepView = false);
    [[nodiscard]] const Figure& figure() const { return figure_; }
    /// The figure without the series that are hidden.
    [[nodiscard]] Figure visibleFigure() const;

    /// The index of the series that a legend entry stands for, or −1.
    [[nodiscard]] int seriesAt(const QCPAbstractLegendItem* entry) const;
    void toggleSeries(int index);
    [[nodiscard]] bool isSeriesHidden(int index) const { return hidden_.contains(figure_.series[index].name); }
    void fitView();

private:
    struct Drawn {
        QCPAbstractPlottable* plottable = nullptr;
        QCPErrorBars* errors = nullptr;
    };

    void rebuild();
    QCPAbstractPlottable* makePlottable(const Series& series);
    void restyle(int index);
    void fill(int index);
    void setUpAxes();
    void drawMarkers();
    [[nodiscard]] double barShift(int index) const;

    bool forPrint_;
    Theme theme_ = Theme::light();
    Figure figure_;
    std::vector<Drawn> drawn_;
    std::set<std::string> hidden_;
    QCPTextElement* title_ = nullptr;
    QCPTextElement* footer_ = nullptr;
};

} // namespace hm
