#include "widgets/drawing/far_labels.h"

#include <QFontMetricsF>
#include <QTransform>

namespace hm {
namespace {

/// Which small squares of the view are taken.
class Pixels {
public:
    explicit Pixels(const QRectF& view)
        : view_(view), columns_(cell(view.width()) + 1), taken_(columns_ * (cell(view.height()) + 1)) {}

    enum Content : char { Nothing, Body, Label };

    void take(const QRectF& box, Content content) {
        eachRow(box & view_, [=](auto first, auto last) { std::fill(first, last, content); });
    }

    bool takeIfFree(const QRectF& box, Content mayCover = Nothing) {
        bool free = view_.contains(box);
        if (free)
            eachRow(box, [&](auto first, auto last) { free = free && *std::max_element(first, last) <= mayCover; });
        if (free) take(box, Label);
        return free;
    }

private:
    static qsizetype cell(double pixels) { return static_cast<qsizetype>(std::max(0.0, pixels) / 2); }

    template <class Visit>
    void eachRow(QRectF box, const Visit& visit) {
        if (box.isEmpty()) return;
        box.translate(-view_.topLeft());
        for (qsizetype y = cell(box.top()); y <= cell(box.bottom()); ++y)
            visit(taken_.begin() + y * columns_ + cell(box.left()),
                  taken_.begin() + y * columns_ + cell(box.right()) + 1);
    }

    QRectF view_;
    qsizetype columns_;
    std::vector<char> taken_;
};

/// With a claim this strong, a name may cover other nodes.
constexpr int claimToCover = 4;

int claimOf(const Diagram::Node& node, int index, const Overlay& overlay) {
    if (node.id == overlay.hovered) return 50;
    if (overlay.selected.contains(node.id)) return 40;
    const int lit =
        (overlay.highlight.parts.contains(node.id) ? 20 : 0) + (overlay.highlight.badges.contains(node.id) ? 10 : 0);
    if (node.kind != Diagram::Kind::Class) return lit;
    // In a few steps, so that names do not flicker as the queues move.
    const int length = index < count(overlay.queues) ? static_cast<int>(4 * overlay.queues[index].first) : 0;
    return lit + 1 + (overlay.bottlenecks.contains(node.id) ? 5 : length);
}

} // namespace

QFont farLabelFont(bool bold) {
    QFont font;
    font.setBold(bold);
    font.setPixelSize(std::max(11, QFontMetrics(font).height() * 3 / 4));
    return font;
}

std::vector<FarLabel> placeFarLabels(const Diagram& diagram, const QTransform& toPixels, const QRectF& view,
                                     const Overlay& overlay, bool withDetail) {
    const std::array metrics{QFontMetricsF(farLabelFont(false)), QFontMetricsF(farLabelFont(true))};
    Pixels pixels(view);
    for (const QRectF& box : overlay.covered) pixels.take(box, Pixels::Body);
    std::vector<std::pair<int, int>> claims;
    for (int k = 0; k < count(diagram.nodes); ++k) {
        const Diagram::Node& node = diagram.nodes[k];
        if (!view.contains(toPixels.map(node.at))) continue;
        if (node.kind == Diagram::Kind::Class || withDetail) pixels.take(toPixels.mapRect(node.body()), Pixels::Body);
        claims.emplace_back(-claimOf(node, k, overlay), k);
    }
    std::ranges::sort(claims);

    std::vector<FarLabel> labels;
    const auto name = [&](const Diagram::Node& node, Pixels::Content mayCover) {
        const bool bold = node.kind == Diagram::Kind::Class;
        QString text = node.innerName + node.outerName;
        if (overlay.highlight.badges.contains(node.id))
            text += "  " + overlay.highlight.badges.at(node.id);
        else if (overlay.bottlenecks.contains(node.id))
            text += ": " + overlay.bottlenecks.at(node.id);
        if (node.kind == Diagram::Kind::Outcome)
            text = (text + " " + node.caption.section(',', 0, 0)).trimmed(); // its chance
        else if (node.id == overlay.hovered && !node.caption.isEmpty())
            text += " (" + node.caption + ")";
        if (text.isEmpty()) return true;
        const QSizeF size(metrics[bold].horizontalAdvance(text) + 3, metrics[bold].height() - 1);
        const double reach = node.radius() * toPixels.m11() + 2.5;
        double pull = 0; // the side with fewer arcs is tried first
        for (const int k : node.links)
            pull += diagram.nodes[diagram.links[k].hub].at.x() + diagram.nodes[diagram.links[k].item].at.x() -
                    2 * node.at.x();
        const double side = pull > 0 ? -1 : 1;
        for (const QPointF way : {QPointF(side, 0), {-side, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}) {
            QRectF box({}, size);
            box.moveCenter(toPixels.map(node.at) +
                           QPointF(way.x() * (reach + size.width() / 2), way.y() * (reach + size.height() / 2)));
            if (!pixels.takeIfFree(box, mayCover)) continue;
            labels.push_back({&node, text, box, bold});
            return true;
        }
        return false;
    };
    const auto unclaimed = std::ranges::find(claims, 0, &std::pair<int, int>::first);
    for (auto claim = claims.begin(); claim != unclaimed; ++claim)
        if (!name(diagram.nodes[claim->second], Pixels::Nothing) && -claim->first >= claimToCover)
            name(diagram.nodes[claim->second], Pixels::Body);
    const auto writeOn = [&](const Diagram::Link& link, const QString& text) {
        if (text.isEmpty()) return;
        const QPointF centre = toPixels.map(diagram.weightBox(link).center());
        if (!view.contains(centre)) return;
        QRectF box(0, 0, metrics[0].horizontalAdvance(text) + 3, metrics[0].height() - 2);
        for (const double share : {link.weightAt, 0.3, 0.7, 0.15, 0.85}) {
            box.moveCenter(toPixels.map(diagram.line(link).pointAt(share)));
            if (!pixels.takeIfFree(box)) continue;
            labels.push_back({&diagram.nodes[link.hub], text, box});
            return;
        }
    };
    if (!withDetail) return labels;
    for (const Diagram::Link& link : diagram.links) { // the arrowheads stay clear
        const QLineF line = toPixels.map(diagram.line(link));
        pixels.take(QRectF(line.pointAt(1 - 3 / std::max(3.0, line.length())) - QPointF(1, 1), QSizeF(2, 2)),
                    Pixels::Body);
    }
    for (const Diagram::Link& link : diagram.links) writeOn(link, link.weight);
    for (auto claim = unclaimed; claim != claims.end(); ++claim)
        if (const Diagram::Node& node = diagram.nodes[claim->second];
            overlay.detailed || node.links.size() != 1 || node.lasts || node.stem >= 0)
            name(node, Pixels::Nothing); // a stub explains itself
    return labels;
}

} // namespace hm
