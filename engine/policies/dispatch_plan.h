#pragma once

#include "engine/policies/policy_setup.h"

namespace hm {

/// What a dispatcher works out beforehand, on the mean model. Each class is measured in its own greatest lot, so that
/// screws that come in fifties do not outweigh the orders that need one.
struct DispatchPlan {
    struct Edge {
        /// The mean net use, times each class's weight.
        std::vector<Amount> pulls;
        /// Its squared length in those weights.
        double norm = 0;
        double meanDuration = 0;
        /// Whether all that comes to its inputs must go through it, so that there is nothing to wait for.
        bool forced = false;
        /// The share of its norm that is waived if it can start at once.
        double waived = 0;
        /// Whether it could go on with no arrivals.
        bool free = false;
    };
    struct Item {
        double lot = 1;
        /// What is kept out of the virtual queue, and so in stock.
        double reserve = 0;
        /// Whether the same items are used again and again, and more can be had. The mean model cannot see how many
        /// that takes.
        bool circulates = false;
    };

    /// With `tau`, it is planner's: it starts what is nearly worth committing to, and buys ahead.
    DispatchPlan(const PolicySetup& setup, const Verdict& verdict, std::optional<double> tau);

    std::vector<Edge> edges;
    /// By hyperedge.
    std::vector<bool> used;
    std::vector<Item> items;
};

} // namespace hm
