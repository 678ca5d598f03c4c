#pragma once

#include "engine/markov/growth.h"
#include "engine/simulation/run.h"

namespace hm {

/// What the optimal policy and another do on meeting each of a grid of buffers. Two queues vary, and the others are as
/// short as they can then be, but hold what a hyperedge needs besides those two.
struct PolicyMap {
    struct Cell {
        Point queues;
        /// The hyperedges that are matched, each once and in the order of the file: by `optimal`, then by the other.
        std::array<std::vector<int>, 2> matched;
    };
    int first = 0;
    int second = 0;
    RunSettings settings;
    /// In rising order of the first queue.
    std::vector<Cell> cells;
    /// What the other queues hold, in words.
    std::string others;
};

/// There is no map within the budget, but there may be with a larger one.
struct MapCutShort : InputError {
    using InputError::InputError;
};

/// Throws InputError, with the reason, if there is no optimal policy to show.
PolicyMap mapPolicies(const Problem& problem, const RunSettings& settings, int first, int second, const Budget& budget,
                      const Stop& stop = {});

} // namespace hm
