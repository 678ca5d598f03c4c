#include "widgets/drawing/diagram_painter.h"

#include "widgets/common/text.h"
#include "widgets/drawing/far_labels.h"

#include <QPainter>
#include <QPainterPath>

#include <numbers>

namespace hm {
namespace {

using Node = Diagram::Node;
using Link = Diagram::Link;
using Kind = Diagram::Kind;

/// With more arcs than this in view they are drawn as hairlines: wide smooth pens are some fifty times slower.
constexpr int mostSmoothLinks = 700;
/// Any wider, and it would touch the label.
constexpr double selectionRing = 5;

/// Andrew's monotone chain.
QPolygonF convexHull(QPolygonF points) {
    std::ranges::sort(points, {}, [](QPointF point) { return std::pair(point.x(), point.y()); });
    QPolygonF hull;
    for (int side = 0; side < 2; ++side) {
        const qsizetype start = hull.size();
        for (const QPointF point : points) {
            const auto turnsLeft = [&] {
                const QPointF in = hull.back() - hull[hull.size() - 2];
                return in.x() * (point.y() - hull.back().y()) > in.y() * (point.x() - hull.back().x());
            };
            while (hull.size() >= start + 2 && !turnsLeft()) hull.pop_back();
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

class Artist {
public:
    Artist(QPainter& painter, const Diagram& diagram, const Theme& theme, const QRectF& visible, const Overlay& overlay,
           bool everything)
        : painter_(painter), diagram_(diagram), theme_(theme), overlay_(overlay), visible_(visible),
          withText_(everything || painter.transform().m11() >= leastScaleForText) {
        const QRectF area = visible.adjusted(-60, -60, 60, 60);
        for (const Link& link : diagram.links) {
            const QPointF a = diagram.nodes[link.hub].at;
            const QPointF b = diagram.nodes[link.item].at;
            if (std::max(a.x(), b.x()) >= area.left() && std::min(a.x(), b.x()) <= area.right() &&
                std::max(a.y(), b.y()) >= area.top() && std::min(a.y(), b.y()) <= area.bottom())
                links_.push_back(&link);
        }
        for (const Node& node : diagram.nodes)
            if (area.contains(node.at) || (node.label.width() > 50 && area.intersects(node.label.translated(node.at))))
                nodes_.push_back(&node);
        smooth_ = everything || count(links_) <= mostSmoothLinks;
    }

    void paint() {
        painter_.setRenderHint(QPainter::Antialiasing, smooth_);
        if (diagram_.hulls) paintHulls();
        for (const Link* link : links_) paintLink(*link);
        painter_.setRenderHint(QPainter::Antialiasing);
        for (const Node* node : nodes_) paintNode(*node);
        if (!withText_) {
            for (const Node* node : nodes_) paintFarTags(*node);
            paintFarLabels();
            return;
        }
        for (const Link* link : links_) link->held() ? paintTag(*link) : paintLinkText(*link);
        for (const Node* node : nodes_) paintLabel(*node);
        for (const Node* node : nodes_) paintBadges(*node);
    }

private:
    [[nodiscard]] bool lit(const Node& node) const {
        if (node.kind == Kind::Outcome) return lit(diagram_.nodes[diagram_.links[node.stem].hub]);
        return overlay_.highlight.parts.empty() || overlay_.highlight.parts.contains(node.id);
    }
    [[nodiscard]] bool lit(const Link& link) const {
        return lit(diagram_.nodes[link.hub]) && lit(diagram_.nodes[link.item]);
    }
    [[nodiscard]] QColor faded(const QColor& colour, bool isLit) const {
        return isLit ? colour : blend(colour, theme_.paper, 0.72);
    }

    /// By its baseline, so that SVG and PDF get it as one run of text.
    void write(const QRectF& box, const QString& text, const QColor& colour, bool bold) {
        if (text.isEmpty()) return;
        painter_.setFont(bold ? bold_ : plain_);
        painter_.setPen(colour);
        painter_.drawText(QPointF(box.center().x() - (bold ? boldMetrics_ : plainMetrics_).horizontalAdvance(text) / 2,
                                  box.center().y() + 4.2),
                          text);
    }

    void pill(QPointF centre, const QString& text, const QColor& colour) {
        const double width = std::max(17.0, boldMetrics_.horizontalAdvance(text) + 9);
        const QRectF box(centre - QPointF(width / 2, 8.5), QSizeF(width, 17));
        painter_.setPen(QPen(theme_.paper, 1.5));
        painter_.setBrush(colour);
        painter_.drawRoundedRect(box, 8.5, 8.5);
        write(box, text, theme_.paper, true);
    }

    void paintFarLabels() {
        const QTransform toPixels = painter_.transform();
        const std::array fonts{farLabelFont(false), farLabelFont(true)};
        QColor backing = theme_.paper;
        backing.setAlpha(215);
        painter_.resetTransform();
        for (const auto& [node, text, box, bold] :
             placeFarLabels(diagram_, toPixels, toPixels.mapRect(visible_), overlay_,
                            overlay_.detailed || (smooth_ && toPixels.m11() > 0.4))) {
            painter_.fillRect(box, backing);
            painter_.setFont(fonts[bold]);
            const QColor usual = bold ? theme_.ink : theme_.soft;
            painter_.setPen(faded(overlay_.bottlenecks.contains(node->id) ? theme_.warning : usual, lit(*node)));
            painter_.drawText(box, Qt::AlignCenter | Qt::TextDontClip, text);
        }
    }

    void paintHulls() {
        std::set<int> hubs;
        for (const Link* link : links_)
            if (diagram_.nodes[link->hub].kind == Kind::Hub) hubs.insert(link->hub);
        for (const int index : hubs) {
            const Node& hub = diagram_.nodes[index];
            QPolygonF rims;
            const auto surround = [&](QPointF centre, double radius) {
                for (int degrees = 0; degrees < 360; degrees += smooth_ ? 10 : 45)
                    rims.append(centre + QLineF::fromPolar(radius, degrees).p2());
            };
            surround(hub.at, 16);
            for (const int k : hub.links)
                if (const Link& link = diagram_.links[k]; link.list == ArcId::weights)
                    surround(diagram_.nodes[link.item].at,
                             32 + 4 * (index % 4)); // so that shared classes show each outline
            QColor fill = hub.colour;
            fill.setAlpha(lit(hub) ? 36 : 10);
            painter_.setPen(QPen(faded(hub.colour, lit(hub)), smooth_ ? 1.3 : 0));
            painter_.setBrush(fill);
            painter_.drawPolygon(convexHull(rims));
        }
    }

    void paintHold(const Link& link) {
        if (!diagram_.hasLine(link)) return;
        const bool selected = overlay_.selectedArc == diagram_.idOf(link);
        painter_.setPen(
            QPen(selected ? theme_.accent : faded(diagram_.nodes[link.item].colour, lit(link)), 2, Qt::DotLine));
        painter_.drawLine(diagram_.line(link));
    }

    /// From afar, a small hexagon on a hub's corner stands for each thing that it holds.
    void paintFarTags(const Node& hub) {
        QRectF box(hub.body().topRight() - QPointF(5, 11), QSizeF(18, 16));
        for (const int k : hub.links) {
            const Link& link = diagram_.links[k];
            if (hub.kind != Kind::Hub || !link.held()) continue;
            painter_.setPen(QPen(theme_.paper, 1.5));
            painter_.setBrush(faded(diagram_.nodes[link.item].colour, lit(link)));
            painter_.drawPolygon(Diagram::hexagonIn(box));
            box.translate(box.width() - 3, 0);
        }
    }

    void paintTag(const Link& link) {
        const QRectF box = diagram_.weightBox(link);
        const QColor colour = faded(diagram_.nodes[link.item].colour, lit(link));
        const Id item = diagram_.nodes[link.item].id;
        const bool marked =
            overlay_.selectedArc == diagram_.idOf(link) || overlay_.selected.contains(item) || overlay_.hovered == item;
        painter_.setPen(marked ? QPen(theme_.accent, 2.5) : QPen(colour, 1.2));
        painter_.setBrush(blend(theme_.paper, colour, 0.2));
        painter_.drawPolygon(Diagram::hexagonIn(box));
        write(box, link.tag, faded(theme_.ink, lit(link)), false);
    }

    void paintLink(const Link& link) {
        if (link.held()) return paintHold(link);
        const bool fromSource = diagram_.nodes[link.hub].kind == Kind::Source;
        const bool selected = overlay_.selectedArc == diagram_.idOf(link);
        const auto pile = overlay_.highlight.piles.find(diagram_.idOf(link));
        const bool marked = pile != overlay_.highlight.piles.end();
        if (diagram_.hulls && !link.produced && link.weight.isEmpty() && !selected && !marked)
            return; // the hull says it all
        QPen pen(faded(theme_.soft, lit(link)), 1.5, link.produced ? Qt::DashLine : Qt::SolidLine, Qt::FlatCap);
        if (fromSource) pen.setStyle(Qt::DotLine);
        if (selected || marked) {
            pen.setColor(selected ? theme_.accent : pileColour(pile->second, theme_));
            pen.setWidthF(3);
        } else if (!withText_ && !overlay_.highlight.parts.empty() && lit(link) &&
                   count(overlay_.highlight.parts) < 100) {
            pen.setWidthF(std::max(1.5, 1 / painter_.transform().m11()));
        } else if (!smooth_) {
            painter_.setPen(QPen(blend(pen.color(), theme_.paper, count(links_) > 2 * mostSmoothLinks ? 0.8 : 0.5), 0,
                                 pen.style()));
            painter_.drawLine(diagram_.line(link));
            return;
        }
        if (diagram_.nodes[link.item].kind != Kind::Outcome) return paintArrow(painter_, diagram_.line(link), pen);
        painter_.setPen(pen);
        painter_.drawLine(diagram_.line(link).p1(), diagram_.nodes[link.item].at);
    }

    void paintLinkText(const Link& link) {
        if (!link.weight.isEmpty()) {
            const QRectF box = diagram_.weightBox(link);
            painter_.setPen(Qt::NoPen);
            painter_.setBrush(theme_.paper);
            painter_.drawRoundedRect(box, 6, 6);
            write(box, link.weight,
                  overlay_.selectedArc == diagram_.idOf(link) ? theme_.accent : faded(theme_.ink, lit(link)), true);
        }
        const QLineF line = diagram_.line(link);
        const double clear =
            (link.weightAt > 0.5 ? -1 : 1) * (link.weightWidth / 2 + 20) / std::max(1.0, line.length());
        const QPointF spot = line.pointAt(link.weight.isEmpty() ? 0.45 : link.weightAt + clear);
        const ArcId arc = diagram_.idOf(link);
        if (const auto pile = overlay_.piles.find(arc); pile != overlay_.piles.end())
            pill(spot, pile->second, diagram_.nodes[link.item].colour);
    }

    void paintHalo(const Node& node, const QColor& colour, double width, int alpha) {
        QColor glow = colour;
        glow.setAlpha(alpha);
        painter_.setPen(Qt::NoPen);
        painter_.setBrush(glow);
        if (node.resource)
            painter_.drawPolygon(
                Diagram::hexagonIn(node.resourceBox().adjusted(-width - 2, -width - 1, width + 2, width + 1)));
        else
            painter_.drawEllipse(node.at, node.radius() + width, node.radius() + width);
    }

    void paintNode(const Node& node) {
        if (node.kind == Kind::Class)
            paintClass(node);
        else if (node.kind == Kind::Outcome)
            paintOutcome(node);
        else
            paintHub(node);
    }

    /// One that makes nothing is hollow.
    void paintOutcome(const Node& node) {
        if (overlay_.selectedArc == diagram_.idOf(diagram_.links[node.stem]))
            paintHalo(node, theme_.accent, selectionRing, 140);
        const QColor colour = faded(theme_.soft, lit(node));
        painter_.setPen(QPen(colour, 1.5));
        painter_.setBrush(node.links.size() > 1 ? colour : theme_.paper);
        painter_.drawEllipse(node.at, node.radius() - 1, node.radius() - 1);
    }

    [[nodiscard]] double fullness(const Node& node) const {
        const auto index = &node - diagram_.nodes.data();
        return index < count(overlay_.queues) ? overlay_.queues[index].first : 0;
    }

    void paintResource(const Node& node, const QColor& colour) {
        const QRectF box = node.resourceBox();
        const QPolygonF outline = Diagram::hexagonIn(box);
        painter_.setBrush(blend(theme_.paper, colour, 0.12));
        painter_.drawPolygon(outline);
        painter_.setBrush(blend(theme_.paper, colour, 0.6));
        if (const double busy = fullness(node); busy > 0)
            painter_.drawPolygon(outline.intersected(box.adjusted(-1, (1 - busy) * box.height(), 1, 1)));
        painter_.setPen(QPen(colour, 2.5));
        painter_.setBrush(Qt::NoBrush);
        painter_.drawPolygon(outline);
    }

    /// What is in progress sits inside, in the colour of the first class that the hub takes or makes.
    void paintBox(const Node& hub, const QColor& colour) {
        painter_.setPen(QPen(colour, 2.5));
        painter_.setBrush(theme_.paper);
        painter_.drawRoundedRect(hub.body().adjusted(1, 1, -1, -1), 4, 4);
        if (overlay_.inProgress.contains(hub.id) && !hub.links.empty()) {
            const QColor item = diagram_.nodes[diagram_.links[hub.links[0]].item].colour;
            paintToken(painter_, hub.at, faded(item.isValid() ? item : theme_.soft, lit(hub)), theme_);
        } else if (hub.hasFormula) {
            painter_.drawEllipse(hub.at, 3, 3);
        }
    }

    void paintClass(const Node& node) {
        if (overlay_.bottlenecks.contains(node.id)) // from afar, wide enough to catch the eye
            paintHalo(node, theme_.warning, withText_ ? selectionRing : 7 / painter_.transform().m11(), 130);
        if (overlay_.selected.contains(node.id)) paintHalo(node, theme_.accent, selectionRing, 140);
        const QColor colour = faded(node.colour, lit(node));
        painter_.setPen(Qt::NoPen);
        if (const double scale = painter_.transform().m11();
            !withText_ && scale < 0.2) { // from afar, a dot that can still be seen
            painter_.setBrush(colour);
            painter_.drawEllipse(node.at, std::max(node.radius(), 3 / scale), std::max(node.radius(), 3 / scale));
            return;
        }
        if (node.resource) return paintResource(node, colour);
        painter_.setBrush(blend(theme_.paper, colour, 0.12));
        painter_.drawEllipse(node.body());
        if (fullness(node) > 0) {
            const double rise = std::asin(2 * fullness(node) - 1) * 180 / std::numbers::pi;
            painter_.setBrush(blend(theme_.paper, colour, 0.6));
            painter_.drawChord(node.body(), qRound(16 * (180 - rise)), qRound(16 * (180 + 2 * rise)));
        }
        painter_.setPen(QPen(colour, 2.5, node.leaky ? Qt::DashLine : Qt::SolidLine));
        painter_.setBrush(Qt::NoBrush);
        painter_.drawEllipse(node.body());
    }

    void paintHub(const Node& node) {
        if (overlay_.selected.contains(node.id)) paintHalo(node, theme_.accent, selectionRing, 140);
        const auto flash = overlay_.flashes.find(node.id);
        const double brightness = flash == overlay_.flashes.end() ? 0 : flash->second;
        if (brightness > 0) paintHalo(node, theme_.warning, 14 * brightness, 150);
        const QColor colour =
            blend(faded(diagram_.hulls && node.kind == Kind::Hub ? node.colour : theme_.ink, lit(node)), theme_.warning,
                  brightness);
        if (node.lasts) return paintBox(node, colour);
        painter_.setPen(Qt::NoPen);
        painter_.setBrush(colour);
        if (node.kind == Kind::Hub) {
            painter_.drawRoundedRect(node.body().adjusted(1, 1, -1, -1), 3, 3);
            painter_.setBrush(theme_.paper);
            if (node.hasFormula) painter_.drawEllipse(node.at, 3.5, 3.5);
            return;
        }
        painter_.setBrush(faded(theme_.soft, lit(node)));
        painter_.drawPolygon(QPolygonF{node.at + QPointF(0, -9), node.at + QPointF(9, 0), node.at + QPointF(0, 9),
                                       node.at + QPointF(-9, 0)});
    }

    /// The label of a hub that lasts is often too large to keep clear of every arc, so it dims those that it meets.
    void paintBacking(const QRectF& box, const QString& text) {
        QColor backing = theme_.paper;
        backing.setAlpha(200);
        const double margin = (box.width() - plainMetrics_.horizontalAdvance(text)) / 2;
        if (!text.isEmpty()) painter_.fillRect(box.adjusted(margin, 2, -margin, -1), backing);
    }

    void paintLabel(const Node& node) {
        if (!diagram_.hulls && (node.lasts || node.kind == Kind::Outcome)) {
            paintBacking(node.nameBox(), node.outerName);
            paintBacking(node.captionBox(), node.caption);
        }
        const bool isClass = node.kind == Kind::Class;
        write(node.body(), node.innerName, faded(theme_.ink, lit(node)), true);
        write(node.nameBox(), node.outerName, faded(isClass ? theme_.ink : theme_.soft, lit(node)), isClass);
        write(node.captionBox(), node.caption,
              faded(isClass || node.kind == Kind::Source ? theme_.soft : theme_.accent, lit(node)), false);
        const QRectF room(node.captionBox().topRight() + QPointF(1, 2),
                          QSizeF(Diagram::lawWidth - 3, Diagram::lineHeight - 4));
        for (int k = 0; k < count(node.law); ++k) {
            const double width = room.width() / count(node.law);
            const double height = 0.7 + node.law[k] * room.height();
            painter_.fillRect(QRectF(room.left() + k * width, room.bottom() - height, 0.8 * width, height),
                              faded(node.colour, lit(node)));
        }
    }

    void paintBadges(const Node& node) {
        // On the side away from the label.
        const double side = node.label.center().y() < -1 ? 1 : -1;
        const double reach = node.kind == Kind::Class ? 22 : 18;
        const auto index = &node - diagram_.nodes.data();
        if (const auto badge = overlay_.highlight.badges.find(node.id); badge != overlay_.highlight.badges.end())
            pill(node.at + QPointF(0, side * reach), badge->second,
                 badge->second.startsWith('+') ? theme_.bad : theme_.accent);
        else if (fullness(node) > 0)
            pill(node.at + QPointF(0, side * reach), overlay_.queues[index].second, theme_.ink);
        else if (const auto work = overlay_.inProgress.find(node.id);
                 work != overlay_.inProgress.end() && work->second > 1)
            pill(node.at + QPointF(0, side * reach), amountText(work->second), theme_.ink);
        if (const auto mark = overlay_.bottlenecks.find(node.id); mark != overlay_.bottlenecks.end())
            pill(node.at + QPointF(0, side * (reach + 17)), mark->second, faded(theme_.warning, lit(node)));
    }

    QPainter& painter_;
    const Diagram& diagram_;
    const Theme& theme_;
    const Overlay& overlay_;
    QRectF visible_;
    bool withText_;
    bool smooth_ = true;
    QFont plain_ = Diagram::font();
    QFont bold_ = Diagram::font(true);
    QFontMetricsF plainMetrics_{plain_};
    QFontMetricsF boldMetrics_{bold_};
    std::vector<const Link*> links_;
    std::vector<const Node*> nodes_;
};

} // namespace

QColor pileColour(std::optional<double> drift, const Theme& theme) {
    if (!drift) return theme.accent;
    return *drift < 0 ? theme.good : theme.bad;
}

void paintToken(QPainter& painter, QPointF at, const QColor& colour, const Theme& theme) {
    painter.setPen(QPen(theme.paper, 1.5));
    painter.setBrush(colour);
    painter.drawEllipse(at, 7, 7);
}

void paintArrow(QPainter& painter, const QLineF& line, const QPen& pen) {
    if (line.length() < 1) return;
    const QPointF along = (line.p2() - line.p1()) / line.length() * (6 + 1.5 * pen.widthF());
    const QPointF across(-along.y() * 0.45, along.x() * 0.45);
    painter.setPen(pen);
    painter.drawLine(line.p1(), line.p2() - along * 0.9);
    painter.setPen(Qt::NoPen);
    painter.setBrush(pen.color());
    painter.drawPolygon(QPolygonF{line.p2(), line.p2() - along + across, line.p2() - along - across});
}

void paintDiagram(QPainter& painter, const Diagram& diagram, const Theme& theme, const QRectF& visible,
                  const Overlay& overlay, bool everything) {
    painter.save();
    Artist(painter, diagram, theme, visible, overlay, everything).paint();
    painter.restore();
}

} // namespace hm
