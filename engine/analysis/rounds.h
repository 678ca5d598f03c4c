#pragma once

#include "engine/analysis/firing_order.h"
#include "engine/analysis/matching_type.h"
#include "engine/analysis/verdict.h"

namespace hm {

/// A model in which no loop can jam. The hyperedges of each loop that could are replaced by its rounds: the least
/// mixes of them that give back the stock that they borrow, each in an order that the initial stock allows.
struct RoundPlan {
    /// Its hyperedges are the rounds and the hyperedges outside those loops. The stock is left out of its buffer.
    Problem problem;
    /// By hyperedge of `problem`.
    MatchingTypes rounds;
    /// Matchings to be made once, before any round, to make the stock or move it to where it is needed.
    FiringOrder primer;
    /// By class: what must be in the buffer before the primer, and what is kept back after it.
    Vector neededToStart;
    Vector stock;
    /// A sentence for each loop with a hyperedge that the stock leaves in no round.
    std::vector<Warning> shortages;
    /// The verdict on `problem`, if the shortages make it worse than the model's.
    std::optional<Stability> degraded;
};

/// Nothing if no loop can jam, or if the problem does not act at once. If the model is stabilisable, only its usable
/// hyperedges are planned with.
std::optional<RoundPlan> planRounds(const Problem& problem, const Verdict& verdict, const Stop& stop = {});

/// The same problem, in which the hyperedges with no matching rate have no arcs.
Problem withUsableOnly(Problem problem, const Verdict& verdict);

} // namespace hm
