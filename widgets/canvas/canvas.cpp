#include "widgets/canvas/canvas.h"

#include "engine/model/timeline.h"
#include "widgets/canvas/minimap.h"
#include "widgets/common/text.h"
#include "widgets/document/neighbourhood.h"
#include "widgets/drawing/far_labels.h"
#include "widgets/drawing/support_painter.h"

#include <QPainter>
#include <QPainterPath>
#include <QResizeEvent>

// The view: what is drawn, and where. The mouse and the keys are in canvas_input.cpp.
namespace hm {
namespace {

constexpr double gridStep = 10;
constexpr double leastZoom = 0.005;
constexpr double mostZoom = 8;
/// A smaller drawing is taken in at a glance, and needs no help.
constexpr int leastNodesToGuide = 20;

/// Of the classes whose sources follow a schedule, at the run's time. A large drawing cannot be redone for every frame.
std::map<Id, Rational> presentRates(const Workspace& workspace) {
    constexpr int mostPartsWhilePlaying = 300;
    const Problem& problem = workspace.document.problem();
    const Frame* frame = workspace.liveRun.frame();
    std::map<Id, Rational> now;
    if (!problem.scheduled() || !frame || frame->result().steps == 0 || frame->runs[0].settings.replay ||
        (workspace.liveRun.playing() && problem.classes() + problem.edges() > mostPartsWhilePlaying))
        return now;
    const Vector rates = ratesAt(problem, frame->result().time);
    for (const Stream& stream : problem.streams)
        for (const Stream::Item& item : stream.items)
            if (stream.scheduled()) now[problem.classIds[item.index]] = rates[item.index];
    return now;
}

} // namespace

Canvas::Canvas(Workspace& workspace, QWidget* parent)
    : QWidget(parent), workspace_(workspace), animation_(workspace), minimap_(new Minimap(*this)) {
    setAccessibleName(tr("Drawing"));
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMinimumSize(200, 60);
    document().changes().watch(Change::Replaced, this, [this] {
        hovered_ = 0;
        bottlenecks_.clear();
        rebuild();
        fit();
        emit hintChanged(hintFor({}));
    });
    document().changes().watch(Change::Model | Change::Spotlight, this, &Canvas::rebuild);
    document().changes().watch(Change::Frame | Change::RunState, this, [this] {
        if (presentRates(workspace_) != drawnOptions_.ratesNow) rebuild();
    });
    document().changes().watch(Change::Selection, this, [this] { update(); });
    document().changes().watch(Change::Analysis, this, &Canvas::followBottlenecks);
    connect(&animation_, &Animation::changed, this, qOverload<>(&QWidget::update));
    rebuild();
}

void Canvas::followBottlenecks() {
    const Analysis* analysis = workspace_.analyser.current();
    // The old marks stay until the new are known, so that they do not blink while a slider is dragged.
    if (!analysis || (!analysis->bottlenecks && analysis->verdictOnRuns().stabilisable())) return;
    bottlenecks_.clear();
    for (const Bottleneck& each : analysis->bottlenecks.value_or(std::vector<Bottleneck>()))
        bottlenecks_.emplace_back(document().problem().classIds[each.item], qs(roomText(each.room)));
    update();
}

DiagramOptions Canvas::options() const {
    DiagramOptions all = options_;
    all.captions = workspace_.spotlight.captions();
    all.ratesNow = presentRates(workspace_);
    all.sources = all.sources && showsModel();
    return all;
}

void Canvas::rebuild() {
    const Snapshot& shown = showsModel() ? document().snapshot() : *workspace_.spotlight.substitute();
    update();
    if (shown.model == drawnModel_ && options() == drawnOptions_) return;
    if (shown.model == drawnModel_ && gesture_) return; // new captions can wait until the drag is over
    gesture_.reset();
    const bool moreInView = options().hulls != drawnOptions_.hulls || options().sources != drawnOptions_.sources;
    const bool neighbourhood = workspace_.spotlight.showingNeighbourhood();
    const bool swapped = std::exchange(drawnSubstitute_, !showsModel()) != !showsModel();
    const bool newScene = std::exchange(drawnNeighbourhood_, neighbourhood) || neighbourhood || (swapped && fitted_);
    drawnModel_ = shown.model;
    drawnOptions_ = options();
    diagram_ = Diagram(*shown.model, *shown.problem, drawnOptions_);
    minimap_->redraw();
    if (newScene || (fitted_ && (moreInView || !visibleArea().contains(diagram_.bounds())))) fit();
}

void Canvas::setOptions(const DiagramOptions& options) {
    options_ = options;
    rebuild();
    emit optionsChanged();
}

void Canvas::setTool(Tool tool) {
    cancelGesture();
    tool_ = tool;
    emit hintChanged(hintFor({}));
}

QPointF Canvas::snapped(QPointF point, Qt::KeyboardModifiers modifiers) const {
    const double step = snaps(modifiers) ? gridStep : 1;
    return {step * std::round(point.x() / step), step * std::round(point.y() / step)};
}

void Canvas::zoomBy(double factor, std::optional<QPointF> pixel) {
    const QPointF fixed = pixel.value_or(QRectF(rect()).center());
    const QPointF before = toDiagram(fixed);
    zoom_ = std::clamp(zoom_ * factor, leastZoom, mostZoom);
    panBy(before - toDiagram(fixed));
}

void Canvas::panBy(QPointF shift) {
    closeEditor();
    centre_ += shift;
    fitted_ = false;
    placeMinimap();
    update();
}

void Canvas::fit() {
    const QRectF bounds = diagram_.bounds().adjusted(-32, -24, 32, 24); // with room for badges
    const double notice = showsModel() ? 0 : fontMetrics().height() + 12;
    // No larger than a little over the size of the window's text, which is large in a presentation.
    const double natural = diagram_.nodes.empty() ? 1 : 1.3 * fontMetrics().height() / 15;
    zoom_ = std::clamp(std::min(width() / bounds.width(), (height() - notice) / bounds.height()), leastZoom, natural);
    centre_ = bounds.center() - QPointF(0, notice / 2 / zoom_);
    fitted_ = true;
    placeMinimap();
    update();
}

void Canvas::reveal(Id id) {
    const Diagram::Node* node = diagram_.find(id);
    if (node && !visibleArea().contains(node->body())) panBy(node->at - centre_);
}

void Canvas::centreOn(Id id) {
    const Diagram::Node* node = diagram_.find(id);
    if (!node) return;
    if (visibleArea().contains(diagram_.bounds()) && zoom_ > 0.4) return; // it is in plain view already
    zoom_ = std::max(zoom_, leastScaleForText);
    panBy(node->at - centre_);
}

void Canvas::placeMinimap() {
    minimap_->setVisible(!fitted_ && count(diagram_.nodes) >= leastNodesToGuide && height() > 2 * minimap_->height());
    minimap_->move(width() - minimap_->width() - 6, height() - minimap_->height() - 6);
    minimap_->update();
}

void Canvas::resizeEvent(QResizeEvent* event) {
    QRectF before({}, QSizeF(event->oldSize()) / zoom_);
    before.moveCenter(centre_);
    const bool cutOff = before.contains(diagram_.bounds()) && !visibleArea().contains(diagram_.bounds());
    if (fitted_ || (cutOff && !editor_ && !gesture_)) fit();
    placeMinimap();
}

void Canvas::paintGrid(QPainter& painter, const Theme& theme) const {
    constexpr double spacing = 4 * gridStep;
    if (!snapping_ || zoom_ < 0.5) return;
    const QRectF area = visibleArea();
    const QPointF first(spacing * std::floor(area.left() / spacing), spacing * std::floor(area.top() / spacing));
    for (int column = 0; column * spacing <= area.width() + spacing; ++column)
        for (int row = 0; row * spacing <= area.height() + spacing; ++row)
            painter.fillRect(
                QRect(toPixel(first + QPointF(column, row) * spacing).toPoint() - QPoint(1, 1), QSize(2, 2)),
                theme.faint);
}

void Canvas::paintNotices(QPainter& painter, const Theme& theme) const {
    painter.setPen(theme.soft);
    const QRect room = rect().adjusted(10, 6, -10, -6);
    if (workspace_.spotlight.showingNeighbourhood()) {
        painter.setPen(theme.accent);
        const bool cut = count(drawnModel_->hyperedges) == mostNeighbouringHyperedges;
        painter.drawText(room, Qt::TextWordWrap,
                         (cut ? tr("A neighbourhood: its first %1 hyperedges.").arg(mostNeighbouringHyperedges)
                              : tr("A neighbourhood.")) +
                             tr(" Click a part to go there. Escape returns to the model."));
    } else if (!showsModel() && diagram_.nodes.empty()) {
        painter.drawText(room, Qt::AlignCenter | Qt::TextWordWrap,
                         tr("The reduced hypergraph is empty, since no class arrives. Escape returns to the model."));
    } else if (!showsModel()) {
        painter.setPen(theme.accent);
        if (workspace_.spotlight.showingSupport())
            painter.drawText(room, Qt::TextWordWrap, tr("Each stack is a pile. Click an arc to add or remove one."));
        else if (workspace_.spotlight.exploring() && !workspace_.document.problem().produces())
            painter.drawText(room, Qt::TextWordWrap, tr("λ is the rate at which a hyperedge matches."));
        else
            painter.drawText(room, Qt::TextWordWrap, tr("The reduced hypergraph G·N. Escape returns to the model."));
    } else if (diagram_.nodes.empty()) {
        painter.drawText(
            room, Qt::AlignCenter | Qt::TextWordWrap,
            tr("Double-click to add a class.\n\nDrag a class onto another to match them, onto a hyperedge to be "
               "consumed there,\nor a hyperedge onto a class to produce it."));
    }
}

Overlay Canvas::overlay() const {
    const Spotlight& spotlight = workspace_.spotlight;
    Overlay overlay{.highlight = spotlight.highlight()};
    if (showsModel()) {
        overlay.selected = workspace_.document.selection().parts;
        overlay.selectedArc = workspace_.document.selection().arc;
        if (!gesture_) overlay.hovered = hovered_;
        animation_.fill(overlay);
        if (const Diagram::Node* node = diagram_.find(hovered_);
            node && !gesture_ && overlay.highlight.empty() && count(diagram_.nodes) >= leastNodesToGuide)
            overlay.highlight.parts = diagram_.neighbourhood(*node);
    } else if (spotlight.showingNeighbourhood()) {
        Overlay whole;
        animation_.fill(whole);
        const auto indexOf = indexById(workspace_.document.model().classes);
        for (const ItemClass& item : drawnModel_->classes)
            if (!whole.queues.empty()) overlay.queues.push_back(whole.queues[indexOf.at(item.id)]);
        overlay.selected = workspace_.document.selection().parts;
        overlay.inProgress = whole.inProgress;
        overlay.detailed = true;
    } else {
        return overlay;
    }
    if (bottlenecks_.empty()) return overlay;
    overlay.bottlenecks[bottlenecks_[0].first] = tr("bottleneck");
    for (const auto& [item, room] : bottlenecks_)
        if (spotlight.showingWhy()) overlay.bottlenecks[item] = tr("%1 to spare").arg(room);
    return overlay;
}

/// It shows the rim from which arcs are drawn, and passes behind the label.
void Canvas::paintHoverRing(QPainter& painter, const Theme& theme) const {
    const Diagram::Node* node = showsModel() ? diagram_.find(hovered_) : nullptr;
    if (!node) return;
    QPainterPath clear;
    clear.addRect(visibleArea());
    if (zoom_ >= leastScaleForText) clear.addRect(node->label.translated(node->at));
    painter.setClipPath(clear);
    painter.setPen(QPen(theme.accent, 1.2, Qt::DotLine));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(node->at, node->radius() + 8, node->radius() + 8);
}

SupportLayout Canvas::supportLayout() const {
    if (!workspace_.spotlight.exploring()) return {};
    const QPointF origin = toPixel({0, 0});
    return layOutSupport(diagram_, QTransform(zoom_, 0, 0, zoom_, origin.x(), origin.y()), rect(),
                         workspace_.spotlight.highlight(), font());
}

void Canvas::paintEvent(QPaintEvent*) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper);
    paintGrid(painter, theme);
    painter.save();
    painter.translate(toPixel({0, 0}));
    painter.scale(zoom_, zoom_);
    const SupportLayout support = supportLayout();
    Overlay marks = overlay();
    for (const SupportLayout::Stack& stack : support.stacks) marks.covered.push_back(stack.box);
    paintDiagram(painter, diagram_, theme, visibleArea(), marks);
    painter.setRenderHint(QPainter::Antialiasing);
    if (showsModel()) animation_.paint(painter, diagram_, theme);
    gesture_&& dragging_ ? gesture_->paint(painter, theme) : paintHoverRing(painter, theme);
    painter.restore();
    paintSupport(painter, diagram_, support, animation_.pilePhase(), theme);
    paintNotices(painter, theme);
}

} // namespace hm
