#pragma once

#include "engine/solver/markov/dynamics.h"

namespace hm {

/// The buffers that some policy could meet, and the ways between them. It holds, with each buffer, all that matchings
/// can make of it. A *post-decision state* is a buffer in which a policy may stop matching and wait. Only for those are
/// the arrivals and departures listed.
class DecisionGraph {
public:
    struct Matching {
        int edge;
        int to;
    };
    struct Node {
        int firstMatching = 0;
        int endMatching = 0;
        /// What the capacities leave of it, and the penalty for the remainder.
        int kept = 0;
        float penalty = 0;
        /// Its number as a post-decision state, or −1.
        int post = -1;
    };
    struct Event {
        int to;
        /// Whether the policy then acts, as it does after a batch but not after a departure.
        bool acts;
        /// As a multiple of the rate of batches.
        double rate;
    };
    struct PostState {
        int node;
        /// The post-decision state from which it was found, to which whatever would leave the graph is redirected.
        int origin;
        int firstEvent;
        int endEvent;
        double cost;
        /// False while the outcome of a matching that takes no time is being drawn.
        bool takesTime;
    };

    DecisionGraph(const Dynamics& dynamics, std::size_t mostBytes, Stop stop);

    /// Its number. Throws NoAnswer if that passes the budget of memory.
    int add(const State& state);
    /// For a node within the capacities.
    void addPostState(int node, int origin);

    [[nodiscard]] std::span<const Matching> matchingsOf(int node) const {
        return std::span(matchings_).first(nodes[node].endMatching).subspan(nodes[node].firstMatching);
    }
    [[nodiscard]] std::span<const Event> eventsOf(int post) const {
        return std::span(events_).first(postStates[post].endEvent).subspan(postStates[post].firstEvent);
    }
    /// In the units of a node's penalty.
    [[nodiscard]] double costOfMatching(int e) const { return dynamics_.matchingCosts[e] * dynamics_.batchRate; }
    [[nodiscard]] const Dynamics& dynamics() const { return dynamics_; }
    /// With what it takes to solve.
    [[nodiscard]] std::size_t memory() const;

    StateSet states;
    std::vector<Node> nodes;
    std::vector<PostState> postStates;
    /// Each node comes after those that its matchings lead to, except round a cycle.
    std::vector<int> order;

private:
    void link(int node);
    [[nodiscard]] bool worthTrying(int e, std::span<const int> state) const;

    const Dynamics& dynamics_;
    std::size_t mostBytes_;
    Stop stop_;
    std::vector<Matching> matchings_;
    std::vector<Event> events_;
    State scratch_;
};

} // namespace hm
