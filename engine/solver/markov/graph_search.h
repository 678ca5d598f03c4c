#pragma once

#include "engine/solver/markov/value_iteration.h"

#include <queue>

namespace hm {

/// Grows a graph where the probability is, or would be under choices a little worse than the best so far: those may be
/// best only for want of post-decision states. It goes best first, by the logarithm of the likeliest way to each node.
/// Where no values are known, it follows `guide`, a stable policy.
class GraphSearch {
public:
    GraphSearch(DecisionGraph& graph, const ValueIteration& solved, Dynamics::Rule guide)
        : graph_(graph), solved_(solved), guide_(std::move(guide)), buffer_(graph.dynamics().network) {}

    /// Adds post-decision states until there are so many. Returns whether none is left to add.
    bool grow(int size);

private:
    struct Visit {
        float likelihood;
        /// Twice the node, plus 1 if the policy is yet to act there.
        int place;
        /// The post-decision state that it was reached from.
        int origin;
        bool operator<(const Visit& other) const { return likelihood < other.likelihood; }
    };

    void offer(double likelihood, int node, bool acts, int origin);
    void offerChoices(const Visit& visit);
    void offerEvents(double likelihood, int post);
    int guidedEndOf(int node);

    DecisionGraph& graph_;
    const ValueIteration& solved_;
    Dynamics::Rule guide_;
    SolverBuffer buffer_;
    /// By node, where the guide's matchings end, or −1 if it has not been asked.
    std::vector<int> guidedEnds_;
    std::priority_queue<Visit> visits_;
    /// By place.
    std::vector<float> likeliest_;
};

} // namespace hm
