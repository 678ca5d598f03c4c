#pragma once

#include "engine/policies/network/network.h"

namespace hm {

/// How one class loses items, in the run's unit. The simulator and the solver both go by this.
struct Leak {
    Leak() = default;
    Leak(const Network& network, int item);

    /// What is lost of a queue of this length, once the policy has acted.
    [[nodiscard]] double overflow(double level) const { return level - capacity > tolerance ? level - capacity : 0; }

    double capacity = std::numeric_limits<double>::infinity();
    double tolerance = 0;
    /// Nothing if its items wait for ever.
    std::optional<double> meanPatience;
    /// The items that each draw a patience of their own; 0 if all that comes at once gives up at once.
    double itemSize = 0;
};

} // namespace hm
