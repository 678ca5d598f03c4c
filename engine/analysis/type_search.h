#pragma once

#include "engine/analysis/matching_type.h"
#include "engine/analysis/verdict.h"
#include "engine/exact/cones.h"

namespace hm {

/// The types that decide stability. The reduced hypergraph is stabilisable exactly when the model is, and then
/// they are its generators: at most one a hyperedge.
struct Reduction {
    MatchingTypes types;
    Problem reduced;
    Verdict verdict;
    /// False if an irrational ratio left a needed type with no counts under a million.
    bool complete = true;
};

/// Needs no Hilbert basis: types are added one at a time, each the smallest that breaks the present certificate.
Reduction findReduction(const Problem& problem, const Stop& stop = {});

/// The Hilbert basis, less its elements of no net use; nothing if it is over budget.
std::optional<MatchingTypes> findHilbertTypes(const Problem& problem, ConeBudget budget = {}, const Stop& stop = {});

/// Types that are missing, and working stock that the initial buffer lacks.
std::vector<Warning> remarksOn(const Problem& problem, const Reduction& reduction);

} // namespace hm
