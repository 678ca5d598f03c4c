#include "widgets/drawing/diagram.h"
#include "widgets/drawing/obstacles.h"

namespace hm {
namespace {

/// In a larger drawing an outcome only keeps clear of its own hub's arcs, since it is placed at every move of a drag.
constexpr int mostPartsToAvoid = 200;

double degreesBetween(double first, double second) {
    return std::abs(std::remainder(first - second, 360));
}

/// Chooses the place of one outcome, after those before it.
class OutcomePlacer {
public:
    OutcomePlacer(const Diagram& diagram, int index)
        : diagram_(diagram), index_(index), hub_(diagram.nodes[diagram.links[diagram.nodes[index].stem].hub]) {
        for (const int k : hub_.links) {
            const Diagram::Link& link = diagram.links[k];
            if (link.via == index)
                products_.push_back(&diagram.nodes[link.item]);
            else if (link.via < 0 && link.item < index && diagram.hasLine(link))
                taken_.push_back(QLineF(hub_.at, diagram.nodes[link.item].at).angle());
        }
    }

    [[nodiscard]] QPointF best() const {
        std::vector<QLineF> stems;
        for (const double length : {66, 90})
            for (int degrees = 0; degrees < 360; degrees += 15)
                stems.push_back(QLineF::fromPolar(length, wanted() + degrees).translated(hub_.at));
        return std::ranges::min(stems, {}, [this](const QLineF& stem) { return costOf(stem); }).p2();
    }

private:
    /// Towards what it makes, or else onwards to the right.
    [[nodiscard]] double wanted() const {
        QPointF among;
        for (const Diagram::Node* product : products_) among += product->at / count(products_);
        return products_.empty() ? 0 : QLineF(hub_.at, among).angle();
    }

    [[nodiscard]] double costOf(const QLineF& stem) const {
        double cost = degreesBetween(stem.angle(), wanted()) / (products_.empty() ? 200 : 60) + stem.length() / 60;
        for (const double angle : taken_) cost += std::max(0.0, 45 - degreesBetween(stem.angle(), angle)) / 5;
        if (count(diagram_.nodes) + count(diagram_.links) > mostPartsToAvoid) return cost;
        for (const Diagram::Link& link : diagram_.links)
            if (link.list == ArcId::weights) cost += std::max(0.0, 16 - distanceTo(diagram_.line(link), stem.p2())) / 8;
        for (int k = 0; k < index_; ++k) {
            const Diagram::Node& node = diagram_.nodes[k];
            if (&node == &hub_) continue;
            cost += std::max(0.0, node.radius() + 28 - distanceTo(stem, node.at)) / 4;
            for (const Diagram::Node* product : products_)
                if (product != &node)
                    cost += std::max(0.0, node.radius() + 14 - distanceTo({stem.p2(), product->at}, node.at)) / 4;
        }
        return cost;
    }

    const Diagram& diagram_;
    int index_;
    const Diagram::Node& hub_;
    std::vector<const Diagram::Node*> products_;
    /// The directions in which lines leave the hub already.
    std::vector<double> taken_;
};

} // namespace

void placeOutcomes(Diagram& diagram) {
    for (int k = 0; k < count(diagram.nodes); ++k)
        if (diagram.nodes[k].kind == Diagram::Kind::Outcome) diagram.nodes[k].at = OutcomePlacer(diagram, k).best();
}

} // namespace hm
