#pragma once

#include "engine/analysis/matching_type.h"

namespace hm {

/// What the paper's policies assign to: the hyperedges, or with negative weights generalised types.
struct TypePlan {
    MatchingTypes types;
    /// If so, a large type has been cut down to a fraction of itself, and none has a firing order.
    bool inInstalments = false;
    /// Whether these are all the smallest types, which then serve at any rates.
    bool wholeBasis = false;
};

/// The Hilbert basis holds the extreme rays of the cone of types. They are quick to list, and may show that it is not
/// small, where Normaliz would take minutes: one yield of 0.95 can do that on five classes.
bool raysRuleOutASmallBasis(const Problem& problem, const Stop& stop);

/// Nothing unless the Hilbert basis is small, its types are too, and each has its stock.
std::optional<TypePlan> smallBasisOf(const Problem& problem, const Stop& stop);

/// For a model that has no small basis. Throws InputError if the search is over budget.
TypePlan planWithoutBasis(const Problem& problem, const Stop& stop);

/// Whether the types do as well at the rates of `problem` as a new plan is sure to.
bool stillServes(const TypePlan& plan, const Problem& problem, const Stop& stop);

} // namespace hm
