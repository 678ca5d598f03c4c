#pragma once

#include "engine/model/problem.h"

namespace hm {

/// What a policy is to seek. The cost is that of holding items and of losing them. The value is the rewards less that
/// cost. Both are for a unit of time.
enum class Objective : char { Cost, Value };

std::string nameOf(Objective objective);
/// Throws InputError.
Objective objectiveNamed(std::string_view name);
/// The value if the model has rewards, and else the cost.
Objective naturalObjective(const Problem& problem);

/// The best that could be done if items flowed in steadily, so that none had to wait. It is a linear program:
/// maximise the rewards, if they count, less the penalties.
struct FluidOptimum {
    /// No policy has a greater value. For the objective cost it is minus the least that losses must cost.
    Rational bound;
    /// By class, what one more unit of its rate would add to that. These are the shadow prices.
    Vector prices;
    /// By hyperedge, its reward less the shadow prices of what it takes and plus those of what it makes. By class, the
    /// same for losing one item. None is positive. A run's value is the bound, plus these times the rates of its
    /// matchings and losses, less its holding cost.
    Vector ofMatching;
    Vector ofLosing;
    /// Whether the model is overloaded, so that items must be left waiting for ever.
    bool leavesItems = false;
    /// What the time of the resources and fleets adds to the bound. A run's value is less by this, and `ofMatching` is
    /// not charged for that time, and so can be positive.
    Rational ofTime;
};

/// Throws InputError, with their names, if a cycle of hyperedges earns without limit.
FluidOptimum fluidOptimum(const Problem& problem, Objective objective, const Stop& stop = {});

/// The same refusal, for any way of matching that leaves the queues no shorter.
void refuseEndlessEarnings(const Problem& problem, const Stop& stop = {});

} // namespace hm
