#pragma once

#include "engine/base/text.h"
#include "engine/results/statistics.h"

namespace hm {

/// Makes the length of the runs the question: what happens from the initial amounts until then?
struct FiniteHorizon {
    /// Curves have so many even times, the last at the end.
    int points = 20;
    /// If there is one, the chance that a queue is ever longer than this is measured.
    std::optional<double> passes;
    /// Whether the regrets get curves even on a large model, where each point takes two linear programs.
    bool regretsOverTime = false;
};

/// The measures of runs to a finite horizon, at even times. The queues are those of the moment. Every other measure is
/// of the run up to then.
struct OverTime {
    struct Curve {
        /// A measure's key, such as "total_queue" or "queue.a".
        std::string name;
        std::vector<Estimate> means;
        /// The standard deviation between runs.
        std::vector<std::optional<double>> spreads;
        bool operator==(const Curve&) const = default;
    };
    std::vector<double> times;
    std::vector<Curve> curves;
    bool operator==(const OverTime&) const = default;
};

/// Past this many classes, or hyperedges, each one's measures are given only at the end, and so are the regrets.
inline constexpr int mostPartsOverTime = 50;

} // namespace hm
