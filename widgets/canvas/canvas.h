#pragma once

#include "widgets/canvas/animation.h"
#include "widgets/canvas/gestures.h"
#include "widgets/drawing/support_layout.h"
#include "widgets/inspector/field.h"

#include <QPointer>
#include <QWidget>

namespace hm {

class Minimap;

enum class Tool : char { Select, Connect, AddClass };

/// Shows the diagram, and turns the mouse and the keys into gestures and edits.
class Canvas : public QWidget {
    Q_OBJECT

public:
    explicit Canvas(Workspace& workspace, QWidget* parent = nullptr);

    Document& document() { return workspace_.document; }
    [[nodiscard]] const Diagram& diagram() const { return diagram_; }
    /// For a gesture to move nodes in, before it commits.
    Diagram& diagramToDrag() { return diagram_; }

    /// Empty unless a support is shown.
    [[nodiscard]] SupportLayout supportLayout() const;

    void setTool(Tool tool);
    void setOptions(const DiagramOptions& options);
    /// With whatever the analysis is showing.
    [[nodiscard]] DiagramOptions options() const;
    void setSnapping(bool on) { snapping_ = on; }
    [[nodiscard]] bool snaps(Qt::KeyboardModifiers modifiers) const {
        return snapping_ && !modifiers.testFlag(Qt::AltModifier);
    }
    [[nodiscard]] QPointF snapped(QPointF point, Qt::KeyboardModifiers modifiers = {}) const;

    [[nodiscard]] QPointF toDiagram(QPointF pixel) const { return centre_ + (pixel - QRectF(rect()).center()) / zoom_; }
    [[nodiscard]] QPointF toPixel(QPointF point) const { return QRectF(rect()).center() + (point - centre_) * zoom_; }
    [[nodiscard]] QRectF visibleArea() const { return {toDiagram({0, 0}), toDiagram(QPointF(width(), height()))}; }
    [[nodiscard]] double zoom() const { return zoom_; }
    /// The point under `pixel` stays there.
    void zoomBy(double factor, std::optional<QPointF> pixel = std::nullopt);
    void panBy(QPointF shift);
    /// Shows it all, and keeps doing so as the window is resized until the view is moved.
    void fit();
    void reveal(Id id);
    /// Brings a node to the middle, near enough to read, unless the whole drawing can be read as it is.
    void centreOn(Id id);

    /// Adds a class of rate 1 and offers to name it. With no place given, it finds a free one in view.
    void addClassAt(std::optional<QPointF> point);
    void editName(Id id);
    void editOutcomeName(ArcId outcome);
    /// A class's rate, a resource's units, a hyperedge's duration, an arc's weight or an outcome's chance.
    /// `typed` replaces the old text.
    void editValue(const Selection& selection, const QString& typed = {});
    /// Whether it shows the model itself, which can be edited, and not a neighbourhood or the reduced hypergraph.
    [[nodiscard]] bool showsModel() const { return workspace_.spotlight.substitute() == nullptr; }

signals:
    void hintChanged(const QString& hint);
    void menuRequested(QPoint globalPosition);
    void escaped();
    void optionsChanged();

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    /// What is under the mouse.
    struct Target {
        const Diagram::Node* node = nullptr;
        /// For an outcome there are both: its dot, and the link that leads there.
        const Diagram::Link* link = nullptr;
        bool onRim = false;
        bool onLabel = false;
    };

    [[nodiscard]] Target targetAt(QPointF pixel) const;
    [[nodiscard]] Target nearestTo(QPointF pixel) const;
    [[nodiscard]] QString hintForArc(ArcId arc) const;
    [[nodiscard]] QString hintFor(const Target& target) const;
    void rebuild();
    void placeMinimap();
    void pressOn(const Target& target, QPointF point, Qt::KeyboardModifiers modifiers);
    bool cancelGesture();
    void openEditor(Binding binding, QPointF at, const QString& typed);
    void closeEditor();
    void followBottlenecks();
    [[nodiscard]] Overlay overlay() const;
    void paintHoverRing(QPainter& painter, const Theme& theme) const;
    void paintGrid(QPainter& painter, const Theme& theme) const;
    void paintNotices(QPainter& painter, const Theme& theme) const;

    Workspace& workspace_;
    Animation animation_;
    Minimap* minimap_;
    Diagram diagram_;
    DiagramOptions options_;
    // What the diagram was last built from.
    std::shared_ptr<const Model> drawnModel_;
    DiagramOptions drawnOptions_;
    bool drawnSubstitute_ = false;
    bool drawnNeighbourhood_ = false;

    QPointF centre_;
    double zoom_ = 1;
    bool fitted_ = true;
    Tool tool_ = Tool::Select;
    bool snapping_ = true;

    std::unique_ptr<Gesture> gesture_;
    QPointF pressedAt_;
    bool dragging_ = false;
    /// Selected alone if the press turns out to be a click.
    Id clicked_ = 0;
    Id hovered_ = 0;
    /// The classes with least room, in order, each with its room in words.
    std::vector<std::pair<Id, QString>> bottlenecks_;
    QPointer<Field> editor_;
};

} // namespace hm
