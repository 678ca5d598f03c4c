#pragma once

#include "engine/model/process_edits.h"

#include <QColor>
#include <QFont>
#include <QLineF>
#include <QPolygonF>
#include <QRectF>

#include <set>

namespace hm {

struct DiagramOptions {
    bool hulls = false;
    bool sources = false;
    /// A second line of text for some hyperedges, or in place of some classes' rates.
    std::map<Id, QString> captions;
    /// By class, shown in place of its mean rate.
    std::map<Id, Rational> ratesNow;
    bool operator==(const DiagramOptions&) const = default;
};

/// Where everything in a drawing goes. The canvas and every export draw from this, so they agree.
struct Diagram {
    /// An Outcome is a dot near its hub, from which arcs lead to what it makes. Its id is negative, and is no part's.
    enum class Kind : char { Class, Hub, Outcome, Source };

    struct Node {
        Id id = 0;
        Kind kind = Kind::Class;
        QPointF at;
        QColor colour;
        /// In the circle, if it fits.
        QString innerName;
        /// The label beside the node has these two lines, either of which may be empty.
        QString outerName;
        QString caption;
        /// The heights of its batch law, from 0 to 1, drawn in small after the caption.
        std::vector<double> law;
        /// Relative to `at`.
        QRectF label;
        std::vector<int> links;
        /// Whether its items can leave unmatched.
        bool leaky = false;
        bool hasFormula = false;
        bool resource = false;
        /// Whether its matchings take time. Such a hub is a box with room for an item.
        bool lasts = false;
        /// Of an outcome: the link that leads to it from its hub.
        int stem = -1;

        [[nodiscard]] double radius() const;
        [[nodiscard]] QRectF body() const { return {at.x() - radius(), at.y() - radius(), 2 * radius(), 2 * radius()}; }
        [[nodiscard]] QRectF resourceBox() const { return body().adjusted(-2, 3, 2, -3); }
        [[nodiscard]] QRectF nameBox() const {
            return {at + label.topLeft(), QSizeF(label.width(), outerName.isEmpty() ? 0 : lineHeight)};
        }
        [[nodiscard]] QRectF captionBox() const {
            return {nameBox().bottomLeft(),
                    QSizeF(label.width() - (law.empty() ? 0 : lawWidth), caption.isEmpty() ? 0 : lineHeight)};
        }
    };

    struct Link {
        /// Indices of nodes.
        int hub = 0;
        int item = 0;
        bool produced = false;
        /// Empty for a weight of 1.
        QString weight;
        double weightWidth = 0;
        /// How far along the arc the weight is written.
        double weightAt = 0.5;
        /// As in an ArcId.
        int list = ArcId::weights;
        /// The node of the outcome that makes the item, or −1.
        int via = -1;
        /// A hold is drawn as a tag under its hub's label. The box is relative to that label's corner.
        QString tag;
        QRectF tagBox;

        [[nodiscard]] bool held() const { return list == ArcId::holds; }
    };

    static constexpr double lineHeight = 15;
    static constexpr double lawWidth = 30;
    static QFont font(bool bold = false);

    Diagram() = default;
    /// Every class and hyperedge of the model must have a position.
    Diagram(const Model& model, const Problem& problem, const DiagramOptions& options = {});

    /// From rim to rim, in the direction in which items travel.
    [[nodiscard]] QLineF line(const Link& link) const;
    /// The hold of a resource has only its tag.
    [[nodiscard]] bool hasLine(const Link& link) const { return !link.held() || !nodes[link.item].resource; }
    /// For a hold, its tag.
    [[nodiscard]] QRectF weightBox(const Link& link) const;
    [[nodiscard]] ArcId idOf(const Link& link) const {
        return {nodes[link.hub].id, std::max(0, nodes[link.item].id), link.list};
    }
    /// The outline of a resource, and of a hold's tag.
    [[nodiscard]] static QPolygonF hexagonIn(const QRectF& box);
    [[nodiscard]] QRectF bounds() const;

    [[nodiscard]] const Node* find(Id id) const;
    [[nodiscard]] const Link* find(ArcId arc) const;
    /// The nearest node whose rim is within `reach`, other than `ignored`.
    [[nodiscard]] const Node* nodeAt(QPointF point, double reach, Id ignored = 0) const;
    [[nodiscard]] const Node* labelAt(QPointF point) const;
    [[nodiscard]] const Link* linkAt(QPointF point, double reach) const;
    /// A hub with its classes; or a class with its hubs, and their classes.
    [[nodiscard]] std::set<Id> neighbourhood(const Node& node) const;

    /// Classes in the model's order, then hubs, then any outcomes and sources.
    std::vector<Node> nodes;
    std::vector<Link> links;
    std::map<Id, int> indexOf;
    bool hulls = false;
};

/// Puts each outcome near its hub, where its arcs keep clear of the others and of the nodes.
void placeOutcomes(Diagram& diagram);

/// Puts each label where it meets least: arcs, nodes and other labels.
void placeLabels(Diagram& diagram);

} // namespace hm
