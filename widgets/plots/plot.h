#pragma once

#include "widgets/plots/drawn_series.h"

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
    [[nodiscard]] bool isSeriesHidden(int index) const { return hidden_.contains(figure_.series[index].entry()); }
    /// At least one.
    [[nodiscard]] const std::vector<QCPAxisRect*>& panels() const { return panels_; }

private:
    /// As many as bring each panel nearest to the shape of a good plot.
    [[nodiscard]] int columnsWanted() const;
    void arrangePanels();
    void rebuild();
    /// For print, once.
    void placeLegend();
    [[nodiscard]] bool inLegend(const Series& series) const;
    /// The figure's, with each layer lifted onto those under it.
    [[nodiscard]] std::vector<Series> seriesAsDrawn() const;
    void drawSeries(bool keepView);
    void drawCaptions();
    void drawMarkers();
    void drawShades();

    bool forPrint_;
    Theme theme_ = Theme::light();
    Figure figure_;
    std::vector<DrawnSeries> drawn_;
    /// Holds the panels, the legend beside them and any scale of colours. The title and the footer span all three.
    QCPLayoutGrid* body_ = new QCPLayoutGrid;
    QCPLayoutGrid* grid_ = new QCPLayoutGrid;
    QCPLayoutGrid* side_ = new QCPLayoutGrid;
    std::vector<QCPAxisRect*> panels_;
    int columns_ = 1;
    QCPColorMap* heat_ = nullptr;
    QCPColorScale* heatScale_ = nullptr;
    std::set<std::string> hidden_;
    QCPTextElement* title_ = nullptr;
    QCPTextElement* footer_ = nullptr;
};

} // namespace hm
