#include "widgets/drawing/obstacles.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace hm {
namespace {

/// Liang and Barsky's clipping test.
bool meets(const QLineF& line, const QRectF& box) {
    double enter = 0;
    double leave = 1;
    for (const auto& [start, step, low, high] : {std::tuple{line.x1(), line.dx(), box.left(), box.right()},
                                                 std::tuple{line.y1(), line.dy(), box.top(), box.bottom()}}) {
        if (std::abs(step) < 1e-9) {
            if (start < low || start > high) return false;
            continue;
        }
        enter = std::max(enter, std::min((low - start) / step, (high - start) / step));
        leave = std::min(leave, std::max((low - start) / step, (high - start) / step));
    }
    return enter <= leave;
}

bool meets(const QRectF& one, const QRectF& box) {
    return one.intersects(box);
}

} // namespace

double distanceTo(const QLineF& line, QPointF point) {
    const QPointF along = line.p2() - line.p1();
    const double share = std::clamp(
        QPointF::dotProduct(point - line.p1(), along) / std::max(1e-9, QPointF::dotProduct(along, along)), 0.0, 1.0);
    return QLineF(point, line.pointAt(share)).length();
}

Obstacles Obstacles::within(const QRectF& area) const {
    Obstacles some;
    const auto met = [&](const auto& one) { return meets(one, area); };
    std::ranges::copy_if(lines, std::back_inserter(some.lines), met);
    std::ranges::copy_if(boxes, std::back_inserter(some.boxes), met);
    std::ranges::copy_if(spheres, std::back_inserter(some.spheres), met);
    return some;
}

double Obstacles::cost(const QRectF& label) const {
    const QRectF area = label.adjusted(-2, -1, 2, 1);
    const auto met = [&](const auto& all) {
        return static_cast<double>(std::ranges::count_if(all, [&](const auto& one) { return meets(one, area); }));
    };
    return met(lines) + 3 * met(boxes) + 2.5 * met(spheres);
}

} // namespace hm
