#pragma once

#include "engine/model/problem.h"

namespace hm {

/// One way to make a model stabilisable: new rates, new outlets, or more units.
struct Repair {
    std::string text;
    /// By class, for those that change.
    std::vector<Entry> rates;
    /// The classes that get a hyperedge of their own.
    std::vector<int> outlets;
    /// By class, new initial amounts.
    SparseVector units;

    void applyTo(Model& model) const;
};

/// They are for the model as it is drawn, with any losses. Each is checked by a verdict. With `margin` in (0, 1], new
/// rates let every hyperedge that can run at all run at that share of the mean matching rate or more, and change Σ|μ|
/// least.
std::vector<Repair> findRepairs(const Problem& problem, const Rational& margin, const Stop& stop = {});

} // namespace hm
