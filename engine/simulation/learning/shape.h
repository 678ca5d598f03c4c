#pragma once

#include "engine/simulation/learning/training.h"

namespace hm {

/// Two numbers for each class: all the first ones, and then all the second ones. They are scaled so that a step of one
/// size means about as much in each.
using Genes = std::vector<double>;

/// Prices of a simple form, which a search can tune.
///
/// A line is the class's shadow price, plus slope × (target − queue). That is Huang and Neely's perturbed max-weight
/// rule. A bend suits a class that loses items: it falls exponentially, towards the price of an item that is sure to be
/// lost.
class Shape {
public:
    /// Without `bends`, every class has a line.
    Shape(const Training& training, bool bends);

    [[nodiscard]] Curves curvesOf(const Genes& genes) const;
    /// Some very different prices to start from.
    [[nodiscard]] std::vector<Genes> starts() const;
    /// Classes that play the same part mostly want about the same genes.
    [[nodiscard]] int roleOf(int v) const { return roles_[v]; }
    static constexpr int roles = 4;

private:
    enum Role { Supplied, Intermediate, Spare, Needed };

    [[nodiscard]] bool isBent(int v) const { return bends_ && training_.problem().leaky(v); }
    [[nodiscard]] PriceCurve lineOf(int v, double first, double second) const;
    [[nodiscard]] PriceCurve bendOf(int v, double first, double second) const;

    const Training& training_;
    bool bends_;
    std::vector<Role> roles_;
    /// By class, the most that one of its items can gain by being matched and not lost.
    std::vector<double> stakes_;
};

Curves searchPrices(const Training& training, const Shape& shape);

} // namespace hm
