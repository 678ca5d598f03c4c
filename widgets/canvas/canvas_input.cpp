#include "engine/model/source_edits.h"
#include "widgets/canvas/canvas.h"
#include "widgets/common/text.h"
#include "widgets/drawing/far_labels.h"

#include <QApplication>
#include <QMouseEvent>

namespace hm {
namespace {

using Kind = Diagram::Kind;

/// How far outside a node a drag still starts an arc from it.
constexpr double rimWidth = 11;

std::optional<QPointF> arrowDirection(int key) {
    static const std::map<int, QPointF> directions{
        {Qt::Key_Left, {-1, 0}}, {Qt::Key_Right, {1, 0}}, {Qt::Key_Up, {0, -1}}, {Qt::Key_Down, {0, 1}}};
    return directions.contains(key) ? std::optional(directions.at(key)) : std::nullopt;
}

bool adds(Qt::KeyboardModifiers modifiers) {
    return modifiers.testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier);
}

} // namespace

Canvas::Target Canvas::targetAt(QPointF pixel) const {
    Target target = nearestTo(pixel);
    if (target.node && target.node->kind == Kind::Outcome) {
        target.link = &diagram_.links[target.node->stem];
        if (!showsModel()) target.node = &diagram_.nodes[target.link->hub];
    }
    return target;
}

Canvas::Target Canvas::nearestTo(QPointF pixel) const {
    const QPointF point = toDiagram(pixel);
    if (const auto* node = diagram_.nodeAt(point, std::max(2.0, 3 / zoom_)))
        return {.node = node,
                .onRim =
                    node->kind == Kind::Class && zoom_ > 0.5 && QLineF(point, node->at).length() > node->radius() - 3};
    const auto* link = diagram_.linkAt(point, 6 / zoom_);
    if (link && !diagram_.hasLine(*link) && zoom_ < leastScaleForText) link = nullptr; // its tag is not drawn
    if (link && (diagram_.weightBox(*link).contains(point) || !showsModel())) return {.link = link};
    if (const auto* node = diagram_.nodeAt(point, rimWidth); node && node->kind != Kind::Source)
        return {.node = node, .onRim = true};
    if (const auto* node = zoom_ >= leastScaleForText ? diagram_.labelAt(point) : nullptr)
        return {.node = node, .onLabel = true};
    return {.link = link};
}

QString Canvas::hintForArc(ArcId arc) const {
    if (arc.isOutcome())
        return tr("An outcome. Drag from its dot to a class that it makes. Double-click its name or its chance to "
                  "change it.");
    if (arc.isHold())
        return tr("It is held until the matching ends, and then given back. Double-click to change how many.");
    return arc.isWeight() ? tr("Double-click to change the weight. R reverses a selected arc. Right-click to hold the "
                               "class instead.")
                          : tr("Double-click to change how many this outcome makes.");
}

QString Canvas::hintFor(const Target& target) const {
    if (workspace_.spotlight.showingNeighbourhood())
        return tr("Click a part to see its neighbourhood, and edit it under Inspect.");
    if (!showsModel())
        return workspace_.spotlight.showingSupport() ? tr("Click an arc to add it to the support, or to take it out.")
                                                     : tr("Escape returns to the model, which can be edited.");
    if (target.link) return hintForArc(diagram_.idOf(*target.link));
    if (!target.node) {
        if (tool_ == Tool::AddClass) return tr("Click to add a class.");
        if (tool_ == Tool::Connect)
            return tr(
                "Drag from a class to a class or a hyperedge, or from a hyperedge to the class that it produces.");
        return tr(
            "Double-click to add a class. Drag to select. Scroll to zoom; drag with the middle button or Alt to pan.");
    }
    if (target.node->kind == Kind::Source) return tr("A source: click to edit it under Arrivals.");
    if (target.node->resource)
        return tr("A resource. Drag it onto a hyperedge that is to hold it. Double-click its units to change them.");
    const bool isClass = target.node->kind == Kind::Class;
    if (target.onRim || tool_ == Tool::Connect)
        return isClass ? tr("Drag to a class, to a hyperedge, or to an empty spot for a hyperedge of this class alone.")
                       : tr("Drag to a class, or to an empty spot, to produce it.");
    return isClass
               ? tr("Drag to move it, or onto a class or a hyperedge to connect. Double-click its name or its rate to "
                    "change it.")
               : tr("Drag to move it, or onto a class to produce that class. Drag from its dotted ring for a new "
                    "product. Right-click for more.");
}

void Canvas::pressOn(const Target& target, QPointF point, Qt::KeyboardModifiers modifiers) {
    Selection selection = document().selection();
    if (target.link) {
        document().select({{}, diagram_.idOf(*target.link)});
        if (target.node) gesture_ = connectGesture(*this, target.node->id);
    } else if (!target.node && tool_ == Tool::AddClass) {
        addClassAt(snapped(point, modifiers));
    } else if (!target.node) {
        gesture_ = bandGesture(*this, point, adds(modifiers));
        if (!adds(modifiers)) document().select({});
    } else if (adds(modifiers)) {
        if (selection.parts.erase(target.node->id) == 0) selection.parts.insert(target.node->id);
        document().select({selection.parts, {}});
    } else {
        const Id id = clicked_ = target.node->id;
        const bool isSource = target.node->kind == Kind::Source;
        if (!selection.parts.contains(id)) document().select({{id}, {}});
        if (!isSource)
            gesture_ =
                target.onRim || tool_ == Tool::Connect ? connectGesture(*this, id) : moveGesture(*this, id, point);
    }
}

void Canvas::mousePressEvent(QMouseEvent* event) {
    if (cancelGesture()) return; // a second button cancels
    closeEditor();
    setFocus();
    pressedAt_ = event->position();
    dragging_ = false;
    clicked_ = 0;
    const Target target = targetAt(event->position());
    const QPointF point = toDiagram(event->position());
    const bool left = event->button() == Qt::LeftButton;
    if (left && target.link && workspace_.spotlight.showingSupport())
        workspace_.spotlight.toggleArc(diagram_.idOf(*target.link));
    else if (left && target.node && workspace_.spotlight.showingNeighbourhood())
        document().select({{target.node->id}, {}});
    else if (event->button() == Qt::MiddleButton ||
             (left && (!showsModel() || (!target.node && event->modifiers().testFlag(Qt::AltModifier)))))
        gesture_ = panGesture(*this, point);
    else if (left)
        pressOn(target, point, event->modifiers());
    // From here on the user is placing things, and the view must not shift under the mouse.
    if (left && showsModel() && gesture_ && target.node) fitted_ = false;
}

void Canvas::mouseMoveEvent(QMouseEvent* event) {
    if (gesture_) {
        dragging_ = dragging_ || QLineF(pressedAt_, event->position()).length() >= 4;
        if (!dragging_) return;
        gesture_->move(toDiagram(event->position()), event->modifiers());
        if (gesture_) emit hintChanged(gesture_->hint());
        update();
        return;
    }
    const Target target = targetAt(event->position());
    const Id hovered = target.node && !target.onLabel && target.node->kind != Kind::Source ? target.node->id : 0;
    if (std::exchange(hovered_, hovered) != hovered) update();
    const bool draws =
        showsModel() && (target.node ? target.onRim || (target.link && !target.onLabel) || tool_ == Tool::Connect
                                     : tool_ == Tool::AddClass && !target.link);
    const Qt::CursorShape pointing = target.node || target.link ? Qt::PointingHandCursor : Qt::ArrowCursor;
    setCursor(draws ? Qt::CrossCursor : pointing);
    emit hintChanged(hintFor(target));
}

void Canvas::mouseReleaseEvent(QMouseEvent* event) {
    const std::unique_ptr<Gesture> gesture = std::move(gesture_);
    if (!gesture) return;
    if (dragging_)
        gesture->finish();
    else if (clicked_ != 0)
        document().select({{clicked_}, {}});
    rebuild();
    emit hintChanged(hintFor(targetAt(event->position())));
}

void Canvas::mouseDoubleClickEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || !showsModel() || adds(event->modifiers())) {
        mousePressEvent(event);
        return;
    }
    const Target target = targetAt(event->position());
    const QPointF point = toDiagram(event->position());
    if (target.link && target.node && target.node->nameBox().contains(point))
        editOutcomeName(diagram_.idOf(*target.link));
    else if (target.link)
        editValue({{}, diagram_.idOf(*target.link)});
    else if (!target.node)
        addClassAt(snapped(point, event->modifiers()));
    else if ((target.node->kind == Kind::Class || target.node->lasts) && target.node->captionBox().contains(point))
        editValue({{target.node->id}, {}});
    else
        editName(target.node->id);
}

void Canvas::wheelEvent(QWheelEvent* event) {
    const QPointF turn = QPointF(event->angleDelta()) / 120;
    if (event->modifiers().testFlag(Qt::ShiftModifier))
        panBy(QPointF(turn.y() + turn.x(), 0) * -60 / zoom_);
    else if (event->phase() != Qt::NoScrollPhase && !event->modifiers().testFlag(Qt::ControlModifier))
        panBy(-QPointF(event->pixelDelta()) / zoom_); // a touchpad
    else
        zoomBy(std::pow(1.18, turn.y()), event->position());
}

bool Canvas::cancelGesture() {
    const std::unique_ptr<Gesture> gesture = std::move(gesture_);
    if (!gesture) return false;
    gesture->cancel();
    rebuild();
    return true;
}

bool Canvas::event(QEvent* event) {
    // No shortcut may change the model under a gesture.
    if (event->type() == QEvent::ShortcutOverride && gesture_) event->accept();
    if (event->type() == QEvent::Leave && std::exchange(hovered_, 0) != 0) update();
    if (event->type() == QEvent::FocusOut) cancelGesture();
    if (event->type() == QEvent::FontChange && fitted_) fit();
    return QWidget::event(event);
}

void Canvas::keyPressEvent(QKeyEvent* event) {
    const Selection selection = document().selection();
    const auto direction = arrowDirection(event->key());
    if (event->key() == Qt::Key_Escape) {
        if (cancelGesture() || workspace_.spotlight.dismiss()) return;
        document().select({});
        emit escaped();
    } else if (gesture_) {
        event->ignore();
    } else if (direction && (selection.parts.empty() || !showsModel())) {
        panBy(*direction * 40 / zoom_);
    } else if (direction) {
        const QPointF shift = *direction * (event->modifiers().testFlag(Qt::ShiftModifier) ? 1 : 10);
        std::map<Id, Point> places;
        for (const Id id : selection.parts)
            if (const auto* node = diagram_.find(id)) places[id] = {node->at.x() + shift.x(), node->at.y() + shift.y()};
        document().apply(tr("Nudge"), [&](Model& model) { moveParts(model, places); }, this);
    } else if (event->text().size() == 1 && event->text()[0].isDigit()) {
        editValue(selection, event->text());
    } else {
        QWidget::keyPressEvent(event);
    }
}

void Canvas::contextMenuEvent(QContextMenuEvent* event) {
    if (event->reason() == QContextMenuEvent::Mouse && showsModel()) {
        const Target target = targetAt(event->pos());
        if (target.link)
            document().select({{}, diagram_.idOf(*target.link)});
        else if (!target.node)
            document().select({});
        else if (!document().selection().parts.contains(target.node->id))
            document().select({{target.node->id}, {}});
    }
    emit menuRequested(event->globalPos());
}

void Canvas::addClassAt(std::optional<QPointF> point) {
    if (point) fitted_ = false;
    for (int turn = 0; !point; ++turn) { // a spiral out from the middle of the view
        const QPointF spot = snapped(centre_ + QLineF::fromPolar(75 * std::sqrt(turn), 137.5 * turn).p2());
        if (!diagram_.nodeAt(spot, 95) || turn == 5000) point = spot;
    }
    Id added = 0;
    const bool done = document().apply(tr("Add class"), [&](Model& model) {
        added = addClass(model, Point{point->x(), point->y()});
        setSingleRate(model, added, {"1"});
    });
    if (!done) return;
    document().select({{added}, {}});
    editName(added);
}

void Canvas::editName(Id id) {
    reveal(id);
    if (const auto* node = diagram_.find(id); node && showsModel())
        openEditor(nameBinding(id), node->outerName.isEmpty() ? node->at : node->nameBox().center(), {});
}

void Canvas::editOutcomeName(ArcId outcome) {
    if (const auto* stem = showsModel() ? diagram_.find(outcome) : nullptr)
        openEditor(outcomeNameBinding(outcome), diagram_.nodes[stem->item].nameBox().center(), {});
}

void Canvas::editValue(const Selection& selection, const QString& typed) {
    if (!showsModel()) return;
    const auto placeOn = [](const Diagram::Node& node) {
        return node.caption.isEmpty() ? node.at + QPointF(0, 38) : node.captionBox().center();
    };
    if (const auto* link = selection.arc ? diagram_.find(*selection.arc) : nullptr) {
        if (const ArcId arc = diagram_.idOf(*link); arc.isOutcome())
            openEditor(chanceBinding(arc), placeOn(diagram_.nodes[link->item]), typed);
        else
            openEditor(weightBinding(arc), diagram_.weightBox(*link).center(), typed);
    } else if (const auto* node = selection.parts.size() == 1 ? diagram_.find(*selection.parts.begin()) : nullptr) {
        if (node->kind == Kind::Hub)
            openEditor(meanTimeBinding({.edge = node->id}), placeOn(*node), typed);
        else if (node->kind == Kind::Class)
            openEditor((node->resource ? unitsBinding : rateBinding)(document().model(), node->id), placeOn(*node),
                       typed);
    }
}

void Canvas::openEditor(Binding binding, QPointF at, const QString& typed) {
    closeEditor();
    const QString name = binding.name;
    Field* editor = editor_ = new Field(document(), std::move(binding), name, this);
    editor->setAlignment(Qt::AlignCenter);
    editor->resize(
        std::min(width(), std::max(8 * fontMetrics().height(), fontMetrics().horizontalAdvance(editor->text()) + 30)),
        editor->sizeHint().height());
    const QPoint corner = toPixel(at).toPoint() - editor->rect().center();
    editor->move(std::clamp(corner.x(), 0, width() - editor->width()),
                 std::clamp(corner.y(), 0, std::max(0, height() - editor->height())));
    connect(editor, &Field::done, this, [this, editor] {
        if (editor_ != editor) return;
        editor_.clear();
        if (editor->hasFocus()) setFocus();
        editor->hide();
        editor->deleteLater();
    });
    document().changes().watch(Change::Replaced, editor, &Field::done);
    editor->show();
    editor->setFocus();
    editor->selectAll();
    if (!typed.isEmpty()) editor->insert(typed);
    if (editor->text().isEmpty()) emit hintChanged(tr("%1: type it, and press Enter.").arg(name));
}

void Canvas::closeEditor() {
    if (editor_) editor_->finish();
}

} // namespace hm
