#pragma once

#include "engine/analysis/planning.h"

namespace hm {

enum class Stability { Stabilisable, Balanced, Critical, Overloaded };

std::string nameOf(Stability stability);

struct PlannedVerdict;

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
    /// If the problem has processes, the verdict on its planning problem, of which this is the model's own part.
    std::shared_ptr<const PlannedVerdict> planned;
    /// If it rests on a test that is only necessary, why; else empty.
    std::string doubt;

    [[nodiscard]] bool proved() const { return doubt.empty(); }
    [[nodiscard]] bool stabilisable() const { return stability == Stability::Stabilisable; }
    [[nodiscard]] bool provedStabilisable() const { return stabilisable() && proved(); }
    [[nodiscard]] bool solvable() const { return stability != Stability::Overloaded; }
};

struct PlannedVerdict {
    Planning planning;
    Verdict verdict;
    /// The hyperedges whose noise nothing can pull back. The verdict is that of the others, if they have a solution.
    std::vector<int> tooNoisy;
};

/// Every witness is checked in rationals before it is returned.
Verdict decide(const Problem& problem, const Stop& stop = {});

/// The problem and the verdict in which the witnesses hold: with any processes, the planning problem and its own.
std::pair<const Problem&, const Verdict&> witnessed(const Problem& problem, const Verdict& verdict);

/// The directions in which arrivals stray from their mean.
Columns noiseOf(const Problem& problem);

} // namespace hm
