#pragma once

#include "engine/analysis/verdict.h"

// What a verdict says about resources and fleets.
namespace hm {

/// By class, the share of a resource's units that these matching rates keep busy. It is 0 for any other class.
Vector utilisationAt(const Problem& problem, const Vector& matchingRates);

/// The limits whose lack of time the verdict's certificate rests on.
std::vector<Limit> limitsToBlame(const Verdict& verdict);

/// "The bottleneck is bench: the work that comes from job needs 2.4 units on average, but there are only 2". There must
/// be a limit to blame.
std::string overloadText(const Problem& problem, const Verdict& verdict);

/// By class, new initial amounts that make the model, with any outlets for its losses, stabilisable. Unless many are
/// short, none could be less by one. It is empty if no numbers of units would do.
SparseVector unitsThatMend(const Problem& problem, const Verdict& verdict, const Stop& stop = {});

/// "1 more of bench (3 in all)".
std::string moreUnitsText(const Problem& problem, const SparseVector& units);

} // namespace hm
