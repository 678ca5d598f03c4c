#include "widgets/drawing/diagram.h"

#include "engine/model/colours.h"
#include "engine/presentation/appearance/size_bars.h"
#include "widgets/common/text.h"
#include "widgets/drawing/captions.h"
#include "widgets/drawing/obstacles.h"

#include <QFontMetricsF>

namespace hm {
namespace {

constexpr double widestInnerName = 45;
/// Only a name of hundreds of letters is shortened.
constexpr double widestLabel = 2400;

QPointF pointOf(const std::optional<Point>& position) {
    return position ? QPointF(position->x, position->y) : QPointF();
}

Rational entryOf(const SparseVector& column, int v) {
    const auto entry = std::ranges::lower_bound(column, v, {}, &Entry::index);
    return entry != column.end() && entry->index == v ? entry->value : Rational(0);
}

void addSources(Diagram& diagram, const Model& model, const Problem& problem) {
    const QPointF centre = diagram.bounds().center();
    for (int s = 0; s < count(model.sources); ++s) {
        const Stream& stream = problem.streams[s];
        if (stream.items.empty()) continue;
        QPointF among;
        for (const auto& item : stream.items) among += diagram.nodes[item.index].at / count(stream.items);
        // Outwards from its classes, turning until there is room.
        QLineF ray = QLineF::fromPolar(95, QLineF(centre, among).angle()).translated(among);
        for (int tries = 0; tries < 12 && diagram.nodeAt(ray.p2(), 45); ++tries) ray.setAngle(ray.angle() + 50);
        const std::string kind =
            stream.kind == SourceKind::Batch ? "rate" : sourceKindNames()[static_cast<int>(stream.kind)];
        diagram.nodes.push_back({.id = model.sources[s].id,
                                 .kind = Diagram::Kind::Source,
                                 .at = ray.p2(),
                                 .outerName = oneLine(model.sources[s].name),
                                 .caption = qs(kind + " " + rateCaption(problem, stream.rate))});
        for (const auto& [v, size] : stream.items)
            diagram.links.push_back({count(diagram.nodes) - 1, v, true,
                                     size.random() ? qs("mean " + rounded(toDouble(size.mean)))
                                                   : weightText(Number::of(size.mean), size.mean)});
    }
}

/// For the hub that is at this index. An amount that comes to 0 has no arc.
void addLinks(Diagram& diagram, const Problem& problem, const std::vector<Arc>& arcs, const Diagram::Link& like) {
    const int e = like.hub - problem.classes();
    for (const Arc& arc : arcs) {
        Diagram::Link link = like;
        link.item = diagram.indexOf.at(arc.item);
        // The column of a process is only its mean.
        const Rational amount = problem.process(e) || like.list != ArcId::weights
                                    ? evaluate(arc.weight.text, problem.parameters).number
                                    : entryOf(problem.columns[e], link.item);
        if (amount == 0) continue;
        link.produced = like.produced || amount < 0;
        const QString text = weightText(arc.weight, amount);
        if (link.held())
            link.tag = (text.isEmpty() ? text : text + " × ") + diagram.nodes[link.item].outerName;
        else
            link.weight = text;
        diagram.links.push_back(std::move(link));
    }
}

void addOutcomes(Diagram& diagram, const Problem& problem, const Hyperedge& edge, int hub) {
    for (int k = 0; k < count(edge.outcomes); ++k) {
        const int node = count(diagram.nodes);
        diagram.nodes.push_back({.id = -node,
                                 .kind = Diagram::Kind::Outcome,
                                 .at = diagram.nodes[hub].at,
                                 .outerName = oneLine(edge.outcomes[k].name),
                                 .caption = outcomeCaption(edge.outcomes[k], problem),
                                 .stem = count(diagram.links)});
        diagram.links.push_back({.hub = hub, .item = node, .produced = true, .list = k});
        addLinks(diagram, problem, edge.outcomes[k].makes, {.hub = hub, .produced = true, .list = k, .via = node});
    }
}

/// Each class shows the batches of the source that brings most of it.
void addLaws(Diagram& diagram, const Problem& problem) {
    std::map<int, std::pair<Rational, const Distribution*>> chief;
    for (const Stream& stream : problem.streams)
        for (const auto& [v, size] : stream.items)
            if (const Rational rate = stream.rate * size.mean;
                stream.kind == SourceKind::Batch && rate > chief[v].first)
                chief[v] = {rate, &size};
    for (const auto& [v, source] : chief) {
        const Distribution* size = source.second;
        if (!size || (!size->random() && size->mean == 1)) continue;
        for (const SizeBar& bar : barsOf(*size)) diagram.nodes[v].law.push_back(bar.height);
    }
}

/// In centred rows under the rest of the label, which grows to take them in.
void measureTags(Diagram& diagram, Diagram::Node& hub, const QFontMetricsF& metrics) {
    constexpr double widestRow = 170;
    constexpr double gap = 3;
    std::vector<std::vector<QRectF*>> rows;
    for (const int k : hub.links) {
        Diagram::Link& link = diagram.links[k];
        if (!link.held()) continue;
        link.tag = metrics.elidedText(link.tag, Qt::ElideMiddle, widestLabel);
        const double width = metrics.horizontalAdvance(link.tag) + 16;
        if (rows.empty() || rows.back().back()->right() + width > widestRow) {
            rows.emplace_back();
            hub.label.setHeight(hub.label.height() + Diagram::lineHeight + gap);
        }
        link.tagBox = {rows.back().empty() ? 0 : rows.back().back()->right() + gap,
                       hub.label.height() - Diagram::lineHeight - 1, width, Diagram::lineHeight};
        rows.back().push_back(&link.tagBox);
        hub.label.setWidth(std::max(hub.label.width(), link.tagBox.right()));
    }
    for (const auto& row : rows) {
        const double margin = (hub.label.width() - row.back()->right()) / 2;
        for (QRectF* box : row) box->translate(margin, 0);
    }
}

void measureText(Diagram& diagram) {
    const QFontMetricsF plain(Diagram::font());
    const QFontMetricsF bold(Diagram::font(true));
    for (Diagram::Node& node : diagram.nodes) {
        const QFontMetricsF& metrics = node.kind == Diagram::Kind::Class ? bold : plain;
        double nameWidth = metrics.horizontalAdvance(node.outerName);
        if (nameWidth > widestLabel) {
            node.outerName = metrics.elidedText(node.outerName, Qt::ElideMiddle, widestLabel);
            nameWidth = widestLabel;
        } else if (node.kind == Diagram::Kind::Class && nameWidth <= widestInnerName) {
            std::swap(node.innerName, node.outerName);
            nameWidth = 0;
        }
        const int lines = (node.outerName.isEmpty() ? 0 : 1) + (node.caption.isEmpty() ? 0 : 1);
        node.label.setSize(
            {std::max(nameWidth, plain.horizontalAdvance(node.caption) + (node.law.empty() ? 0 : Diagram::lawWidth)) +
                 4,
             lines * Diagram::lineHeight});
    }
    for (int k = 0; k < count(diagram.links); ++k) {
        Diagram::Link& link = diagram.links[k];
        if (!link.weight.isEmpty())
            link.weightWidth = std::max(Diagram::lineHeight, bold.horizontalAdvance(link.weight) + 6);
        diagram.nodes[link.hub].links.push_back(k);
        diagram.nodes[link.item].links.push_back(k);
        if (link.via >= 0) diagram.nodes[link.via].links.push_back(k);
    }
    for (Diagram::Node& node : diagram.nodes)
        if (node.kind == Diagram::Kind::Hub) measureTags(diagram, node, plain);
}

} // namespace

double Diagram::Node::radius() const {
    if (kind == Kind::Class) return 25;
    if (kind == Kind::Outcome) return 5;
    return lasts ? 13 : 8;
}

QPolygonF Diagram::hexagonIn(const QRectF& box) {
    const double point = box.height() / 3.5;
    return QPolygonF{{box.left(), box.center().y()},      {box.left() + point, box.top()},
                     {box.right() - point, box.top()},    {box.right(), box.center().y()},
                     {box.right() - point, box.bottom()}, {box.left() + point, box.bottom()}};
}

QFont Diagram::font(bool bold) {
    QFont result;
    result.setPixelSize(12);
    result.setBold(bold);
    result.setHintingPreference(QFont::PreferNoHinting); // so that text is as wide, in proportion, at every zoom
    return result;
}

Diagram::Diagram(const Model& model, const Problem& problem, const DiagramOptions& options)
    : indexOf(indexById(model.classes)), hulls(options.hulls) {
    std::vector<bool> scheduled(problem.classes());
    for (const Stream& stream : problem.streams)
        for (const Stream::Item& item : stream.items)
            scheduled[item.index] = scheduled[item.index] || stream.scheduled();
    for (int v = 0; v < problem.classes(); ++v) {
        const ItemClass& item = model.classes[v];
        nodes.push_back({.id = item.id,
                         .at = pointOf(item.position),
                         .colour = QColor(qs(classColour(model, v))),
                         .outerName = oneLine(item.name),
                         .caption = classCaption(model, problem, v, scheduled[v], options),
                         .leaky = problem.leaky(v),
                         .resource = problem.isResource(v)});
    }
    for (int e = 0; e < problem.edges(); ++e) {
        const Hyperedge& edge = model.hyperedges[e];
        nodes.push_back({.id = edge.id,
                         .kind = Kind::Hub,
                         .at = pointOf(edge.position),
                         .colour = QColor(qs(paletteColour(e))),
                         .outerName = oneLine(edge.name),
                         .caption = hyperedgeCaption(model, problem, e),
                         .hasFormula = edge.hasFormula(),
                         .lasts = problem.process(e) && problem.process(e)->lasts()});
        addLinks(*this, problem, edge.arcs, {.hub = count(nodes) - 1});
        addLinks(*this, problem, edge.holds, {.hub = count(nodes) - 1, .list = ArcId::holds});
    }
    for (int e = 0; e < problem.edges(); ++e) addOutcomes(*this, problem, model.hyperedges[e], problem.classes() + e);
    addLaws(*this, problem);
    if (options.sources) addSources(*this, model, problem);
    for (int k = 0; k < count(nodes); ++k) {
        indexOf[nodes[k].id] = k;
        if (options.captions.contains(nodes[k].id)) nodes[k].caption = options.captions.at(nodes[k].id);
    }
    measureText(*this);
    placeOutcomes(*this);
    placeLabels(*this);
}

QLineF Diagram::line(const Link& link) const {
    const Node& from = nodes[link.produced ? std::max(link.hub, link.via) : link.item]; // outcomes come after hubs
    const Node& to = nodes[link.produced ? link.item : link.hub];
    const QLineF whole(from.at, to.at);
    const double length = std::max(whole.length(), from.radius() + to.radius() + 3);
    return {whole.pointAt(from.radius() / length), whole.pointAt(1 - (to.radius() + 2) / length)};
}

QRectF Diagram::weightBox(const Link& link) const {
    if (link.held()) return link.tagBox.translated(nodes[link.hub].at + nodes[link.hub].label.topLeft());
    return {line(link).pointAt(link.weightAt) - QPointF(link.weightWidth, lineHeight) / 2,
            QSizeF(link.weightWidth, lineHeight)};
}

QRectF Diagram::bounds() const {
    QRectF all;
    const double hullRoom = hulls ? 22 : 0;
    for (const Node& node : nodes)
        all |= node.body().adjusted(-hullRoom, -hullRoom, hullRoom, hullRoom) | node.label.translated(node.at);
    return all;
}

const Diagram::Node* Diagram::find(Id id) const {
    const auto found = indexOf.find(id);
    return found == indexOf.end() ? nullptr : &nodes[found->second];
}

const Diagram::Link* Diagram::find(ArcId arc) const {
    if (const Node* hub = find(arc.edge))
        for (const int k : hub->links)
            if (idOf(links[k]) == arc) return &links[k];
    return nullptr;
}

const Diagram::Node* Diagram::nodeAt(QPointF point, double reach, Id ignored) const {
    const Node* nearest = nullptr;
    double least = 0;
    for (const Node& node : nodes) {
        const QPointF apart = node.at - point;
        const double squared = QPointF::dotProduct(apart, apart);
        if (squared > std::pow(node.radius() + reach, 2) || node.id == ignored || (nearest && squared > least))
            continue;
        nearest = &node;
        least = squared;
    }
    return nearest;
}

std::set<Id> Diagram::neighbourhood(const Node& node) const {
    std::set<Id> near{node.id};
    for (const int k : node.links) {
        const Node& hub = nodes[links[k].hub];
        if (!near.insert(hub.id).second && k != node.links.front()) continue;
        for (const int arc : hub.links) near.insert(nodes[links[arc].item].id);
    }
    return near;
}

const Diagram::Node* Diagram::labelAt(QPointF point) const {
    const auto found =
        std::ranges::find_if(nodes, [&](const Node& node) { return node.label.contains(point - node.at); });
    return found == nodes.end() ? nullptr : &*found;
}

const Diagram::Link* Diagram::linkAt(QPointF point, double reach) const {
    const Link* nearest = nullptr;
    for (const Link& link : links) {
        if (nodes[link.hub].kind != Kind::Hub) continue;
        const bool onWeight = weightBox(link).contains(point);
        if (!onWeight && !hasLine(link)) continue;
        const double away = onWeight ? 0 : distanceTo(line(link), point);
        if (away >= reach) continue;
        nearest = &link;
        reach = away;
    }
    return nearest;
}

} // namespace hm
