#pragma once

#include "engine/model/problem.h"

namespace hm {

enum class Stability { Stabilisable, Balanced, Critical, Overloaded };

std::string nameOf(Stability stability);

/// A verdict with the witnesses that prove it. See docs/theory.md.
struct Verdict {
    Stability stability = Stability::Stabilisable;
    /// λ: positive on exactly the usable hyperedges, or, if overloaded, leaving the least behind.
    Vector matchingRates;
    /// y: no matching lowers y·Z, and arrivals do not lower it on average. Empty if stabilisable.
    Vector certificate;
    Rational growthRate;
    /// If it is stabilisable or balanced: a y that no usable hyperedge lowers, and that arrivals lower only slowly. It
    /// is the wall of the stability region that holds the least matching rate down.
    Vector nearWall;

    [[nodiscard]] bool stabilisable() const { return stability == Stability::Stabilisable; }
    [[nodiscard]] bool solvable() const { return stability != Stability::Overloaded; }
};

/// Every witness is checked in rationals before it is returned.
Verdict decide(const Problem& problem, const Stop& stop = {});

/// The directions in which arrivals stray from their mean.
Columns noiseOf(const Problem& problem);

} // namespace hm
