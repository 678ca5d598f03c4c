#pragma once

#include "engine/analysis/matching_type.h"
#include "engine/analysis/verdict.h"
#include "engine/exact/cones.h"
#include "engine/exact/linear_program.h"

namespace hm {

/// The types that decide stability. The reduced hypergraph is stabilisable exactly when the model is, and then
/// they are its generators: at most one a hyperedge.
struct Reduction {
    MatchingTypes types;
    Problem reduced;
    Verdict verdict;
    /// Why a type that is needed is missing; empty if none is.
    std::string obstacle;
    /// For a model that is not stabilisable: whether there may be more types. These still span all that there are,
    /// and no other would break their certificate.
    bool partial = false;

    [[nodiscard]] bool complete() const { return obstacle.empty(); }
};

Reduction reductionTo(const Problem& problem, MatchingTypes types, const Stop& stop = {});

/// Needs no Hilbert basis: types are added one at a time, each a small one that breaks the present certificate.
/// The verdict on the problem, if it is `known`, saves time where the reduction is the problem itself.
Reduction findReduction(const Problem& problem, const Stop& stop = {}, const Verdict* known = nullptr);

// For a run, these two find as many types as make the queues as stable as they can be. They have no firing order yet.

/// The generators, if the search finds them with no count over `mostCount`.
std::optional<Reduction> findSmallTypes(const Problem& problem, int mostCount, const Stop& stop = {});
/// `types`, and extreme rays of the cone of types. Those mix fewest hyperedges, but their counts may be of any size.
Reduction withExtremeTypes(const Problem& problem, MatchingTypes types, const Stop& stop = {});

/// The hyperedges that are types by themselves.
MatchingTypes plainTypes(const Problem& problem);

/// The Hilbert basis, less its elements of no net use; nothing if it is over budget.
std::optional<MatchingTypes> findHilbertTypes(const Problem& problem, ConeBudget budget = {}, const Stop& stop = {});
/// A sentence that says why that gave nothing.
std::string whyNoHilbertBasis();

/// The counts of a type as variables: no fed class is produced on balance, and every other is left as it was.
LinearProgram coneOfTypes(const Problem& problem);

/// By rising number of matchings.
void sortBySize(MatchingTypes& types);

} // namespace hm
