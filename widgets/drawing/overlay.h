#pragma once

#include "engine/model/process_edits.h"

#include <QRectF>
#include <QString>

namespace hm {

/// Some parts to draw attention to. While there are any, the rest is faded.
struct Highlight {
    Ids parts;
    /// Written on the corner of a part.
    std::map<Id, QString> badges;
    /// The arcs of a support, each with its drift if that is known.
    std::map<ArcId, std::optional<double>> piles;
    /// The rate at which items are assigned along an arc.
    std::map<ArcId, double> assigned;

    [[nodiscard]] bool empty() const { return parts.empty() && piles.empty(); }
    bool operator==(const Highlight&) const = default;
};

/// What is drawn on a diagram beyond the model itself.
struct Overlay {
    Ids selected;
    std::optional<ArcId> selectedArc;
    Highlight highlight;
    /// Classes with little room, each with the words that mark it.
    std::map<Id, QString> bottlenecks;
    /// Whether hyperedges' names and weights are wanted, however small the drawing is.
    bool detailed = false;
    /// In pixels, what will be drawn over the diagram. From afar, names keep clear of it.
    std::vector<QRectF> covered;
    /// From afar, only this part shows its numbers.
    Id hovered = 0;
    /// By class: how full its circle is, from 0 to 1, and its queue in words. A resource is as full as it is busy.
    std::vector<std::pair<double, QString>> queues;
    /// What is assigned along an arc.
    std::map<ArcId, QString> piles;
    /// How brightly a hub is flashing, from 0 to 1.
    std::map<Id, double> flashes;
    /// How many matchings are in progress in a hub.
    std::map<Id, double> inProgress;

    /// `greatest` holds the longest that each queue has been. The length of a resource is its idle units.
    void showQueues(const Problem& problem, const std::vector<double>& lengths, const std::vector<double>& greatest);
};

/// Short enough for a badge.
QString amountText(double amount);

} // namespace hm
