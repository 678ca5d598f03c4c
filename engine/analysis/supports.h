#pragma once

#include "engine/model/problem.h"

// Supports, and the evidence for and against Conditions 1 and 2 on one of them.
// Every problem here has non-negative weights and every class fed.
namespace hm {

/// A value for each pair (class, hyperedge): by hyperedge, then in the order of its column.
template <class T>
using PairTable = std::vector<std::vector<T>>;
using Support = PairTable<bool>;
using PairRates = PairTable<Rational>;

enum class Condition { Online, General };

/// Farkas's proof that a support has no rates: whatever the rates, Σ weight × drift over the support is at
/// least prices · μ ≥ 0. With no weights, the prices mark a class that is in no hyperedge.
struct Refutation {
    PairRates weights;
    Vector prices;
};

/// One of the two is there.
struct SupportAnswer {
    /// ρ, which makes every drift on the support negative.
    std::optional<PairRates> rates;
    std::optional<Refutation> refutation;
    /// Beside a refutation: the rates whose worst drift is least, if every class has somewhere to go.
    std::optional<PairRates> bestAttempt;
};

Support emptySupport(const Problem& problem);
/// The pairs as (class, hyperedge).
std::vector<std::pair<int, int>> pairsOf(const Problem& problem, const Support& support);

/// One linear program: the rates whose worst drift on the support is most negative.
/// Throws InputError if the set holds a whole hyperedge, and so is no support.
SupportAnswer examine(const Problem& problem, const Support& support, Condition condition, const Stop& stop = {});

/// d[v,e] = ρ[v,e]/G[v,e] − (Σ ρ[·,e])/|e|.
PairRates driftsOf(const Problem& problem, const PairRates& rates);

bool satisfies(const Problem& problem, const Support& support, Condition condition, const PairRates& rates);
bool refutes(const Problem& problem, const Support& support, Condition condition, const Refutation& refutation);

/// Rates for any support, built from a solution λ > 0 when G has full row rank.
PairRates constructRates(const Problem& problem, const Support& support, const Vector& lambda);

/// The piles that build up at a boundary y of the stability region, which may have been found in doubles.
Support supportAtWall(const Problem& problem, const Vector& y);

/// A support that violates both conditions, built from a certificate, with its refutation.
std::pair<Support, Refutation> constructViolation(const Problem& problem, const Vector& certificate);

} // namespace hm
