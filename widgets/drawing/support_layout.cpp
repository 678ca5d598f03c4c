#include "widgets/drawing/support_layout.h"

#include "widgets/common/text.h"
#include "widgets/drawing/far_labels.h"
#include "widgets/drawing/obstacles.h"

#include <QFontInfo>
#include <QFontMetricsF>
#include <QTransform>

namespace hm {
namespace {

constexpr int leastTagPixels = 11;
/// With more arcs than this in view, nobody could tell whose rate a tag gives.
constexpr int mostArcsWithRates = 60;

QRectF centredOn(QPointF centre, QSizeF size) {
    return {centre - QPointF(size.width(), size.height()) / 2, size};
}

class SupportPlacer {
public:
    SupportPlacer(const Diagram& diagram, const QTransform& toPixels, const QRectF& view, const Highlight& highlight)
        : diagram_(diagram), toPixels_(toPixels), view_(view), highlight_(highlight) {
        for (const Diagram::Node& node : diagram.nodes) {
            taken_.boxes.push_back(toPixels.mapRect(node.body()));
            taken_.boxes.push_back(toPixels.mapRect(node.label.translated(node.at)));
        }
        for (const Diagram::Link& link : diagram.links) {
            taken_.lines.push_back(arcOf(link));
            taken_.boxes.push_back(centredOn(arcOf(link).p2(), {10, 10})); // its arrowhead
            if (!link.weight.isEmpty()) taken_.boxes.push_back(toPixels.mapRect(diagram.weightBox(link)));
        }
        taken_ = taken_.within(view);
    }

    void placeStacks(double lineHeight) {
        for (const Diagram::Link& link : diagram_.links) {
            const auto pile = highlight_.piles.find(diagram_.idOf(link));
            if (pile == highlight_.piles.end()) continue;
            const QLineF arc = arcOf(link);
            const double height = std::clamp(arc.length() / 3, lineHeight, 2 * lineHeight);
            const auto boxAt = [&](double share) { return centredOn(arc.pointAt(share), {0.62 * height, height}); };
            const auto costAt = [&](double share) { return taken_.cost(boxAt(share)); };
            taken_.boxes.push_back(boxAt(std::ranges::min({0.72, 0.64, 0.8, 0.56, 0.48, 0.3}, {}, costAt)));
            layout.stacks.push_back({&link, taken_.boxes.back(), pile->second});
        }
    }

    void placeTags(const QFont& font) {
        layout.font = font;
        for (const SupportLayout::Stack& stack : layout.stacks)
            if (stack.drift) placeDrift(stack.box, *stack.drift);
        if (count(taken_.lines) > mostArcsWithRates) return;
        for (const Diagram::Link& link : diagram_.links)
            if (const auto rate = highlight_.assigned.find(diagram_.idOf(link)); rate != highlight_.assigned.end())
                placeRate(arcOf(link), rate->second);
    }

    SupportLayout layout;

private:
    [[nodiscard]] QLineF arcOf(const Diagram::Link& link) const { return toPixels_.map(diagram_.line(link)); }

    [[nodiscard]] QSizeF sizeOf(const QString& text) const {
        const QFontMetricsF metrics(layout.font);
        return {metrics.horizontalAdvance(text) + 6, metrics.height()};
    }

    /// Against a side of its stack.
    void placeDrift(const QRectF& stack, double drift) {
        const QString text = driftText(drift);
        const QSizeF size = sizeOf(text);
        const QSizeF reach = (stack.size() + size) / 2 + QSizeF(3, 2);
        std::vector<QRectF> places;
        for (const double slide : {0.0, -0.3, 0.3, -0.6, 0.6, -0.9, 0.9})
            for (const QPointF way : {QPointF(slide, -1), {-1, slide}, {1, slide}, {slide, 1}})
                places.push_back(
                    centredOn(stack.center() + QPointF(way.x() * reach.width(), way.y() * reach.height()), size));
        // Between two stacks, it could be taken for the other's.
        std::ranges::stable_partition(places, [&](const QRectF& box) {
            return std::ranges::none_of(layout.stacks, [&](const SupportLayout::Stack& other) {
                return other.box != stack && other.box.intersects(box.adjusted(-20, -12, 20, 12));
            });
        });
        takeFirstClear(places, taken_, {text, {}, drift});
    }

    /// On its arc, or else touching it.
    void placeRate(const QLineF& arc, double rate) {
        if (arc.length() < 1 || !view_.contains(arc.center())) return;
        const QString text = qs(replaced(format("ρ = {:.3g}", rate), "-", "−"));
        const QSizeF size = sizeOf(text);
        const QPointF across = QPointF(arc.dy(), -arc.dx()) / arc.length();
        const QPointF toCorner(std::clamp(3 * across.x(), -1.0, 1.0) * size.width() / 2,
                               std::clamp(3 * across.y(), -1.0, 1.0) * size.height() / 2);
        std::vector<QRectF> places;
        for (const double aside : {0.0, 0.5, -0.5, 1.0, -1.0})
            for (const double share : {0.35, 0.25, 0.45, 0.15, 0.55, 0.65, 0.75, 0.3, 0.2, 0.1, 0.05})
                places.push_back(centredOn(arc.pointAt(share) + aside * toCorner, size));
        Obstacles others = taken_;
        std::erase(others.lines, arc);
        takeFirstClear(places, others, {text, {}, {}});
    }

    void takeFirstClear(const std::vector<QRectF>& places, const Obstacles& obstacles, SupportLayout::Tag tag) {
        const auto clear = std::ranges::find_if(
            places, [&](const QRectF& box) { return view_.contains(box) && obstacles.cost(box) == 0; });
        if (clear == places.end()) {
            ++layout.missing;
            return;
        }
        tag.box = *clear;
        taken_.boxes.push_back(*clear);
        layout.tags.push_back(std::move(tag));
    }

    const Diagram& diagram_;
    const QTransform& toPixels_;
    QRectF view_;
    const Highlight& highlight_;
    Obstacles taken_;
};

} // namespace

QString driftText(double drift) {
    if (drift == 0) return QObject::tr("stuck");
    return (drift < 0 ? "↓ " : "↑ ") + qs(format("{:.3g}", std::abs(drift)));
}

SupportLayout layOutSupport(const Diagram& diagram, const QTransform& toPixels, const QRectF& view,
                            const Highlight& highlight, QFont font) {
    if (count(highlight.piles) > mostStacks || (highlight.piles.empty() && highlight.assigned.empty())) return {};
    SupportPlacer withStacks(diagram, toPixels, view, highlight);
    withStacks.placeStacks(QFontMetricsF(font).height());
    if (toPixels.m11() < leastScaleForText) return withStacks.layout; // the names need what room there is
    for (int pixels = QFontInfo(font).pixelSize();; pixels -= 2) {
        SupportPlacer placer = withStacks;
        font.setPixelSize(std::max(pixels, leastTagPixels));
        placer.placeTags(font);
        if (placer.layout.missing == 0 || pixels <= leastTagPixels) return placer.layout;
    }
}

} // namespace hm
