#include "widgets/canvas/gestures.h"

#include "widgets/canvas/canvas.h"
#include "widgets/common/text.h"

#include <QPainter>

#include <numeric>

namespace hm {
namespace {

using Node = Diagram::Node;
using Kind = Diagram::Kind;

QString nameOf(const Node& node) {
    return node.innerName + node.outerName;
}

/// What a line from one node to another, or to an empty spot, would make. The preview and the edit both ask this.
class Connection {
public:
    Connection(Canvas& canvas, const Node& from, const Node* to, QPointF end)
        : canvas_(canvas), from_(from.id), to_(to ? to->id : 0), end_(end) {
        const Id source = from_;
        const Id target = to_;
        const Point spot{end.x(), end.y()};
        if (!to && QLineF(from.at, end).length() < from.radius() + 25) {
            hint_ = QObject::tr("Drag to a class, to a hyperedge, or to an empty spot.");
        } else if (from.kind == Kind::Outcome) {
            proposeProduct(from, to, spot);
        } else if (to && to->kind == Kind::Outcome) {
            hint_ = QObject::tr("To have an outcome make a class, drag from its dot to that class.");
        } else if (from.resource || (to && to->resource)) {
            from.resource ? proposeHold(from, to) : proposeHold(*to, &from);
        } else if (!to && from.kind == Kind::Class) {
            hint_ = QObject::tr("Let go to make a hyperedge that takes %1 away on its own.").arg(nameOf(from));
            edit_ = [=](Model& model) { byId(model.hyperedges, joinClasses(model, {source})).position = spot; };
        } else if (!to) {
            hint_ = QObject::tr("Let go to make %1 produce a new class.").arg(nameOf(from));
            edit_ = [=](Model& model) { drawArc(model, source, addClass(model, spot), {"-1"}); };
        } else if (from.kind == Kind::Class && to->kind == Kind::Class) {
            hint_ = QObject::tr("Let go to make a hyperedge that matches %1 with %2.").arg(nameOf(from), nameOf(*to));
            edit_ = [=](Model& model) { joinClasses(model, {source, target}); };
        } else if (from.kind != to->kind && to->kind != Kind::Source) {
            proposeArc(from, *to);
        } else {
            hint_ = QObject::tr("An arc joins a class and a hyperedge.");
        }
        dashed_ = from.kind != Kind::Class;
    }

    [[nodiscard]] bool possible() const { return edit_ != nullptr; }
    [[nodiscard]] const QString& hint() const { return hint_; }

    void paint(QPainter& painter, const Theme& theme) const {
        const Node* from = canvas_.diagram().find(from_);
        const Node* to = canvas_.diagram().find(to_);
        const QColor colour = possible() ? theme.accent : theme.soft;
        const QLineF line(from->at, to ? to->at : end_);
        if (line.length() <= from->radius() + 8) return;
        paintArrow(painter,
                   {line.pointAt(from->radius() / line.length()),
                    line.pointAt(1 - (to ? to->radius() + 5 : 9) / line.length())},
                   QPen(colour, 2, dashed_ ? Qt::DashLine : Qt::SolidLine));
        if (!possible()) return;
        painter.setPen(QPen(colour, 2));
        painter.setBrush(Qt::NoBrush);
        if (to || dashed_) painter.drawEllipse(line.p2(), to ? to->radius() + 5 : 25, to ? to->radius() + 5 : 25);
        painter.setBrush(colour);
        if (from->kind == Kind::Class && (!to || to->kind == Kind::Class))
            painter.drawRoundedRect(QRectF((to ? line.center() : end_) - QPointF(7, 7), QSizeF(14, 14)), 3, 3);
    }

    void make() const {
        Document& document = canvas_.document();
        const Id before = document.model().lastId;
        if (!possible() || !document.apply(arc_ ? QObject::tr("Add arc") : QObject::tr("Connect"), edit_)) return;
        document.select(arc_ ? Selection{{}, arc_} : Selection{{before + 1}, {}});
    }

private:
    void proposeProduct(const Node& dot, const Node* to, Point spot) {
        const Diagram& diagram = canvas_.diagram();
        ArcId arc = diagram.idOf(diagram.links[dot.stem]);
        if (!to) {
            hint_ = QObject::tr("Let go to have this outcome make a new class.");
            edit_ = [=](Model& model) { makeByOutcome(model, {arc.edge, addClass(model, spot), arc.list}); };
            return;
        }
        arc.item = to->id;
        const Diagram::Link* always = diagram.find(ArcId{arc.edge, arc.item});
        if (to->kind != Kind::Class) {
            hint_ = QObject::tr("Drag to the class that this outcome makes.");
        } else if (diagram.find(arc)) {
            hint_ = QObject::tr("That arc is already there. Double-click it to change its weight.");
        } else {
            hint_ = (always && always->produced ? QObject::tr("Let go to have only this outcome make %1.")
                                                : QObject::tr("Let go to have this outcome make %1."))
                        .arg(nameOf(*to));
            arc_ = arc;
            edit_ = [arc](Model& model) { makeByOutcome(model, arc); };
        }
    }

    /// A resource is never taken, or it would stop being one.
    void proposeHold(const Node& resource, const Node* other) {
        const Id item = resource.id;
        if (!other || other->resource || other->kind == Kind::Source) {
            hint_ = QObject::tr("Drag %1 to a hyperedge that is to hold it.").arg(nameOf(resource));
        } else if (other->kind == Kind::Class) {
            hint_ = QObject::tr("Let go to make a hyperedge that takes %1 and holds %2.")
                        .arg(nameOf(*other), nameOf(resource));
            edit_ = [item, taken = other->id](Model& model) {
                holdClass(model, joinClasses(model, {taken}), item, {"1"});
            };
        } else if (const ArcId arc{other->id, item, ArcId::holds}; canvas_.diagram().find(arc)) {
            hint_ = QObject::tr("It is held there already. Double-click its tag to change how many.");
        } else {
            hint_ = QObject::tr("Let go to make %1 hold %2.").arg(nameOf(*other), nameOf(resource));
            arc_ = arc;
            edit_ = [arc](Model& model) { holdClass(model, arc.edge, arc.item, {"1"}); };
        }
    }

    void proposeArc(const Node& from, const Node& to) {
        const bool produces = from.kind == Kind::Hub;
        const ArcId arc = produces ? ArcId{from.id, to.id} : ArcId{to.id, from.id};
        const QString edge = nameOf(produces ? from : to);
        const QString item = nameOf(produces ? to : from);
        const Diagram::Link* existing = canvas_.diagram().find(arc);
        if (existing && existing->produced == produces) {
            hint_ = QObject::tr("That arc is already there. Double-click it to change its weight.");
            return;
        }
        hint_ = (produces ? QObject::tr("Let go to make %1 produce %2.") : QObject::tr("Let go to make %1 consume %2."))
                    .arg(edge, item);
        arc_ = arc;
        edit_ = [arc, produces, turn = existing != nullptr](Model& model) {
            if (turn)
                reverseArc(model, arc.edge, arc.item);
            else
                drawArc(model, arc.edge, arc.item, {produces ? "-1" : "1"});
        };
    }

    Canvas& canvas_;
    Id from_;
    Id to_;
    QPointF end_;
    bool dashed_ = false;
    QString hint_;
    Edit edit_;
    std::optional<ArcId> arc_;
};

class ConnectGesture final : public Gesture {
public:
    ConnectGesture(Canvas& canvas, Id from) : canvas_(canvas), from_(from) {}
    void move(QPointF point, Qt::KeyboardModifiers modifiers) override {
        const Diagram& diagram = canvas_.diagram();
        connection_.emplace(canvas_, *diagram.find(from_), diagram.nodeAt(point, 10, from_),
                            canvas_.snapped(point, modifiers));
    }
    void finish() override {
        if (connection_) connection_->make();
    }
    void paint(QPainter& painter, const Theme& theme) const override {
        if (connection_) connection_->paint(painter, theme);
    }
    [[nodiscard]] QString hint() const override { return connection_ ? connection_->hint() : QString(); }

private:
    Canvas& canvas_;
    Id from_;
    std::optional<Connection> connection_;
};

class MoveGesture final : public Gesture {
public:
    MoveGesture(Canvas& canvas, Id grabbed, QPointF start)
        : canvas_(canvas), diagram_(canvas.diagramToDrag()), grabbed_(diagram_.indexOf.at(grabbed)), start_(start) {
        for (const Id id : canvas.document().selection().parts)
            if (const Node* node = diagram_.find(id); node && node->kind != Kind::Source)
                origins_[diagram_.indexOf.at(id)] = node->at;
        alone_ = origins_.size() == 1;
        // A hyperedge that sits in the middle of its classes stays there.
        for (const auto& [index, origin] : origins_)
            for (const int k : diagram_.nodes[index].links)
                if (const int hub = diagram_.links[k].hub; !origins_.contains(hub) && endsOf(hub).size() > 1 &&
                                                           QLineF(middleOf(hub), diagram_.nodes[hub].at).length() < 3)
                    followers_[hub] = diagram_.nodes[hub].at;
    }

    void move(QPointF point, Qt::KeyboardModifiers modifiers) override {
        cancel();
        const Node& grabbed = diagram_.nodes[grabbed_];
        connection_.reset();
        guides_.clear();
        if (const Node* target = alone_ ? diagram_.nodeAt(point, 6, grabbed.id) : nullptr;
            target && (target->kind == Kind::Class || target->kind == Kind::Hub) &&
            !followers_.contains(diagram_.indexOf.at(target->id))) {
            connection_.emplace(canvas_, grabbed, target, point);
            return;
        }
        const QPointF shift = aligned(grabbed.at + point - start_, modifiers) - grabbed.at;
        for (const auto& [index, origin] : origins_) diagram_.nodes[index].at = origin + shift;
        for (const auto& [hub, origin] : followers_) diagram_.nodes[hub].at = middleOf(hub).toPoint();
        placeOutcomes(diagram_);
    }

    void cancel() override {
        for (const auto* moved : {&origins_, &followers_})
            for (const auto& [index, origin] : *moved) diagram_.nodes[index].at = origin;
        placeOutcomes(diagram_);
    }

    void finish() override {
        if (connection_) {
            connection_->make();
            return;
        }
        std::map<Id, Point> places;
        for (const auto* moved : {&origins_, &followers_})
            for (const auto& [index, origin] : *moved)
                if (const Node& node = diagram_.nodes[index]; node.at != origin)
                    places[node.id] = {node.at.x(), node.at.y()};
        canvas_.document().apply(QObject::tr("Move"), [&](Model& model) { moveParts(model, places); });
    }

    void paint(QPainter& painter, const Theme& theme) const override {
        if (connection_) connection_->paint(painter, theme);
        painter.setPen(QPen(theme.accent, 0, Qt::DashLine));
        for (const QLineF& guide : guides_) painter.drawLine(guide);
    }

    [[nodiscard]] QString hint() const override {
        return connection_ ? connection_->hint()
                           : QObject::tr("Let go to move it here, or drop it on a class or a hyperedge to connect "
                                         "them. Escape cancels.");
    }

private:
    /// Where the classes are that it always takes or makes.
    [[nodiscard]] std::vector<QPointF> endsOf(int hub) const {
        std::vector<QPointF> ends;
        for (const int k : diagram_.nodes[hub].links)
            if (const Diagram::Link& link = diagram_.links[k]; link.list == ArcId::weights)
                ends.push_back(diagram_.nodes[link.item].at);
        return ends;
    }

    [[nodiscard]] QPointF middleOf(int hub) const {
        const std::vector<QPointF> ends = endsOf(hub);
        return std::accumulate(ends.begin(), ends.end(), QPointF()) / count(ends);
    }

    /// Level with a node in view if one is close to level; else on the grid.
    QPointF aligned(QPointF point, Qt::KeyboardModifiers modifiers) {
        QPointF result = canvas_.snapped(point, modifiers);
        if (!canvas_.snaps(modifiers)) return result;
        const QRectF visible = canvas_.visibleArea();
        std::optional<QPointF> above;
        std::optional<QPointF> beside;
        for (int index = 0; index < count(diagram_.nodes); ++index) {
            const QPointF other = diagram_.nodes[index].at;
            if (!visible.contains(other) || origins_.contains(index) || followers_.contains(index) ||
                diagram_.nodes[index].kind == Kind::Outcome)
                continue;
            if (!above && std::abs(other.x() - point.x()) < 5) above = other;
            if (!beside && std::abs(other.y() - point.y()) < 5) beside = other;
        }
        result = {above.value_or(result).x(), beside.value_or(result).y()};
        for (const auto& other : {above, beside})
            if (other) guides_.emplace_back(result, *other);
        return result;
    }

    Canvas& canvas_;
    Diagram& diagram_;
    int grabbed_;
    QPointF start_;
    bool alone_ = false;
    std::map<int, QPointF> origins_;
    std::map<int, QPointF> followers_;
    std::vector<QLineF> guides_;
    std::optional<Connection> connection_;
};

class BandGesture final : public Gesture {
public:
    BandGesture(Canvas& canvas, QPointF start, bool adding)
        : canvas_(canvas), band_(start, start), before_(canvas.document().selection()), adding_(adding) {}

    void move(QPointF point, Qt::KeyboardModifiers) override {
        band_.setBottomRight(point);
        Selection selection{adding_ ? before_.parts : Ids(), {}};
        for (const Node& node : canvas_.diagram().nodes)
            if ((node.kind == Kind::Class || node.kind == Kind::Hub) && band_.normalized().intersects(node.body()))
                selection.parts.insert(node.id);
        canvas_.document().select(std::move(selection));
    }
    void finish() override {}
    void cancel() override { canvas_.document().select(before_); }
    void paint(QPainter& painter, const Theme& theme) const override {
        painter.setPen(QPen(theme.accent, 0));
        painter.setBrush(QColor(theme.accent.red(), theme.accent.green(), theme.accent.blue(), 30));
        painter.drawRect(band_.normalized());
    }
    [[nodiscard]] QString hint() const override {
        return QObject::tr("Selecting. Then J joins the selected classes in a hyperedge.");
    }

private:
    Canvas& canvas_;
    QRectF band_;
    Selection before_;
    bool adding_;
};

class PanGesture final : public Gesture {
public:
    PanGesture(Canvas& canvas, QPointF start) : canvas_(canvas), start_(start) {}
    void move(QPointF point, Qt::KeyboardModifiers) override { canvas_.panBy(start_ - point); }
    void finish() override {}
    [[nodiscard]] QString hint() const override { return QObject::tr("Panning."); }

private:
    Canvas& canvas_;
    QPointF start_;
};

} // namespace

std::unique_ptr<Gesture> moveGesture(Canvas& canvas, Id grabbed, QPointF start) {
    return std::make_unique<MoveGesture>(canvas, grabbed, start);
}
std::unique_ptr<Gesture> connectGesture(Canvas& canvas, Id from) {
    return std::make_unique<ConnectGesture>(canvas, from);
}
std::unique_ptr<Gesture> bandGesture(Canvas& canvas, QPointF start, bool adding) {
    return std::make_unique<BandGesture>(canvas, start, adding);
}
std::unique_ptr<Gesture> panGesture(Canvas& canvas, QPointF start) {
    return std::make_unique<PanGesture>(canvas, start);
}

} // namespace hm
