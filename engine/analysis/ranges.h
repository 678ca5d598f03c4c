#pragma once

#include "engine/model/problem.h"

// How far rates can move while G·λ = μ keeps a solution.
namespace hm {

struct Interval {
    Rational low;
    /// Nothing if there is no end.
    std::optional<Rational> high;
    bool operator==(const Interval&) const = default;
};

/// "18/5 … 14/3".
std::string rangeText(const std::optional<Interval>& range, Notation notation = Notation::Fractions);

/// The s ≥ 0 for which G·λ = base + s × direction has a solution; nothing if there are none.
std::optional<Interval> rangeAlong(const Columns& columns, const Vector& base, const SparseVector& direction,
                                   const Stop& stop);

/// The rates of one class that have a solution, the others fixed.
std::optional<Interval> rateRange(const Problem& problem, int item, const Stop& stop = {});

/// By what share of itself a positive rate may move, either way, within the range. Negative if it is outside.
Rational roomIn(const Interval& range, const Rational& rate);

/// The stability region in the plane of two rates: the hull of its vertices, plus any mix of its rays.
struct Region {
    using Corner = std::pair<Rational, Rational>;
    /// Anticlockwise. Empty if no rates of the two would do.
    std::vector<Corner> vertices;
    /// None, or two: the direction in which the boundary comes in to the first vertex, reversed, and leaves the last.
    std::vector<Corner> rays;
};

Region stabilityRegion(const Problem& problem, int first, int second, const Stop& stop = {});

} // namespace hm
