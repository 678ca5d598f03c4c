#pragma once

#include "engine/presentation/figures/figure.h"

#include <QWidget>

class QLabel;
class QMenu;

namespace hm {

class Plot;

/// A figure on the screen: zoom and pan, a legend that hides curves, a readout under the mouse, and export.
class PlotView : public QWidget {
    Q_OBJECT

public:
    explicit PlotView(const QString& name, QWidget* parent = nullptr);

    void setFigure(Figure figure);
    [[nodiscard]] const Figure& figure() const;
    /// Shown over the plot until it is set empty.
    void setMessage(const QString& message);
    /// Lets the figure's handle be dragged.
    void setDraggable(bool on) { draggable_ = on; }
    /// The axes follow the data again.
    void resetView();
    [[nodiscard]] QPointF pixelOf(Point point) const;

    /// Asks how it should look, and where to put it.
    void askToSave();
    void copyImage();
    void copyData();
    /// For a page's row of controls.
    QWidget* exportButton();

signals:
    void handleDragged(double x, double y);
    void handleDropped(bool kept);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void changeEvent(QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    bool handleMouse(QMouseEvent* event);
    [[nodiscard]] bool overHandle(QPointF pixel) const;
    void showReadout(QPointF pixel);

    Plot* plot_;
    QLabel* message_;
    QLabel* readout_;
    QMenu* menu_;
    bool following_ = true;
    bool draggable_ = false;
    bool dragging_ = false;
};

} // namespace hm
