#include "widgets/drawing/diagram.h"

#include "engine/model/colours.h"
#include "engine/model/source_edits.h"
#include "engine/presentation/appearance/size_bars.h"
#include "widgets/common/text.h"

#include <QFontMetricsF>

namespace hm {
namespace {

constexpr double widestInnerName = 45;
/// Only a name of hundreds of letters is shortened.
constexpr double widestLabel = 2400;

QPointF pointOf(const std::optional<Point>& position) {
    return position ? QPointF(position->x, position->y) : QPointF();
}

QString oneLine(const std::string& text) {
    QString line = qs(text);
    for (QChar& letter : line)
        if (letter.unicode() < ' ' || letter.unicode() >= 0xFFFE) letter = ' ';
    return line;
}

/// As typed if that is short, so that "sqrt(2)" stays readable; without its sign.
QString weightText(const Number& typed, const Rational& value) {
    if (abs(value) == 1) return {};
    const bool brief = typed.text.size() <= 12 && typed.text.find_first_of("+-", 1) == std::string::npos &&
                       typed.text.starts_with('-') == (value < 0);
    return brief ? oneLine(typed.text.substr(value < 0 ? 1 : 0)) : qs(readable(abs(value)));
}

std::string rateCaption(const Problem& problem, const Rational& rate) {
    return problem.text(rate) + (problem.unit.empty() ? "" : "/" + problem.unit);
}

QString captionOf(const Model& model, const Problem& problem, int v, bool scheduled, const DiagramOptions& options) {
    Strings parts;
    if (problem.costs[v] != 1) parts.push_back("cost " + readable(problem.costs[v]));
    if (const auto& patience = problem.patiences[v]) {
        const std::string typed = patienceText(model, problem, problem.classIds[v]);
        parts.push_back((patience->random() ? "mean patience " : "patience ") +
                        (hasOwnUnit(typed) ? typed : durationText(problem.text(patience->mean), problem.unit)));
    }
    if (const auto& capacity = problem.capacities[v]) parts.push_back("capacity " + readable(*capacity));
    // The rate comes last, beside its batch law.
    if (const auto now = options.ratesNow.find(problem.classIds[v]); now != options.ratesNow.end())
        parts.push_back("rate now " + rateCaption(problem, roundToDigits(now->second, 3)));
    else if (problem.fed(v) || scheduled)
        parts.push_back((scheduled ? "mean rate " : "rate ") + rateCaption(problem, problem.rates[v]));
    return qs(join(parts, ", "));
}

QString captionOf(const Hyperedge& edge, const Rational& reward) {
    constexpr int longestFormula = 24;
    QStringList parts;
    if (reward != 0) parts << qs("reward " + readable(reward));
    if (const QString text = oneLine((edge.when ? edge.when : edge.score).value_or(Number{""}).text); !text.isEmpty())
        parts << (text.size() > longestFormula ? "own rule" : (edge.when ? "when " : "score ") + text);
    return parts.join(", ");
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
    }
}

double distance(QPointF point, const QLineF& line) {
    const QPointF along = line.p2() - line.p1();
    const double share = std::clamp(
        QPointF::dotProduct(point - line.p1(), along) / std::max(1e-9, QPointF::dotProduct(along, along)), 0.0, 1.0);
    return QLineF(point, line.pointAt(share)).length();
}

} // namespace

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
                         .caption = captionOf(model, problem, v, scheduled[v], options),
                         .leaky = problem.leaky(v)});
    }
    for (int e = 0; e < problem.edges(); ++e) {
        const Hyperedge& edge = model.hyperedges[e];
        nodes.push_back({.id = edge.id,
                         .kind = Kind::Hub,
                         .at = pointOf(edge.position),
                         .colour = QColor(qs(paletteColour(e))),
                         .outerName = oneLine(edge.name),
                         .caption = captionOf(edge, problem.rewards[e]),
                         .hasFormula = edge.hasFormula()});
        for (const Arc& arc : edge.arcs) {
            const int v = indexOf.at(arc.item);
            const auto entry = std::ranges::lower_bound(problem.columns[e], v, {}, &Entry::index);
            if (entry != problem.columns[e].end() && entry->index == v)
                links.push_back({count(nodes) - 1, v, entry->value < 0, weightText(arc.weight, entry->value)});
        }
    }
    addLaws(*this, problem);
    if (options.sources) addSources(*this, model, problem);
    for (int k = 0; k < count(nodes); ++k) {
        indexOf[nodes[k].id] = k;
        if (options.captions.contains(nodes[k].id)) nodes[k].caption = options.captions.at(nodes[k].id);
    }
    measureText(*this);
    placeLabels(*this);
}

QLineF Diagram::line(const Link& link) const {
    const Node& from = nodes[link.produced ? link.hub : link.item];
    const Node& to = nodes[link.produced ? link.item : link.hub];
    const QLineF whole(from.at, to.at);
    const double length = std::max(whole.length(), from.radius() + to.radius() + 3);
    return {whole.pointAt(from.radius() / length), whole.pointAt(1 - (to.radius() + 2) / length)};
}

QRectF Diagram::weightBox(const Link& link) const {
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
        const double away = weightBox(link).contains(point) ? 0 : distance(point, line(link));
        if (away >= reach) continue;
        nearest = &link;
        reach = away;
    }
    return nearest;
}

} // namespace hm
