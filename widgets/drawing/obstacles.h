#pragma once

#include <QLineF>
#include <QRectF>

#include <vector>

namespace hm {

/// From the nearest point of the line.
double distanceTo(const QLineF& line, QPointF point);

/// What a label should keep clear of.
struct Obstacles {
    std::vector<QLineF> lines;
    std::vector<QRectF> boxes;
    /// Round the classes and outcomes. A label that reaches into one might be taken for theirs.
    std::vector<QRectF> spheres;

    [[nodiscard]] Obstacles within(const QRectF& area) const;
    /// 0 if the label meets nothing, and else at least 1.
    [[nodiscard]] double cost(const QRectF& label) const;
};

} // namespace hm
