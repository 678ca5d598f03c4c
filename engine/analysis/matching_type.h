#pragma once

#include "engine/model/problem.h"

namespace hm {

/// A generalised matching: so many of each hyperedge, which together consume fed classes and leave the rest alone.
struct MatchingType {
    /// "2 × lace wheel + build bicycle".
    std::string name;
    /// By hyperedge.
    SparseVector counts;
    /// By class: G · counts.
    SparseVector net;
    /// Firings, each a hyperedge and its repeats, in an order in which the buffer never goes below zero.
    std::vector<Entry> order;
    /// By class: what that order needs on hand beyond the net use.
    SparseVector stock;
};

using MatchingTypes = std::vector<MatchingType>;

/// With its net use, but no firing order yet.
MatchingType unorderedType(const Problem& problem, SparseVector counts);
/// With a firing order too, and its working stock.
MatchingType makeType(const Problem& problem, SparseVector counts);

/// Whether the initial buffer holds the working stock of the intermediate classes.
bool hasItsStock(const Problem& problem, const MatchingType& type);

/// Whether these whole counts make a stabilising type.
bool isStabilising(const Problem& problem, const SparseVector& counts);

/// "2 × lace wheel + build bicycle: uses 1 frame, 2 rim, 6 spoke".
std::string recipeOf(const Problem& problem, const MatchingType& type);
/// "2 × lace wheel, then build bicycle", and the working stock if there is any.
std::string orderOf(const Problem& problem, const MatchingType& type);

/// By class. Types run one at a time and give their stock back, so this is the most that any one needs.
Vector workingStock(const Problem& problem, const MatchingTypes& types);

/// G·N on the fed classes: a problem with non-negative weights, and the types as its hyperedges.
Problem reduce(const Problem& problem, const MatchingTypes& types);

} // namespace hm
