#pragma once

#include "engine/markov/dynamics.h"

namespace hm {

/// The buffers that some policy could meet, and the ways between them. It holds, with each buffer, all that matchings
/// can make of it. A policy may stop matching only at a *rest*, whose arrivals and departures are known.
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
        /// Its number as a rest, or −1.
        int rest = -1;
    };
    struct Event {
        int to;
        /// Whether the policy then acts, as it does after a batch but not after a departure.
        bool acts;
        /// As a multiple of the rate of batches.
        double rate;
    };
    struct Rest {
        int node;
        /// The rest from which it was found, to which whatever would leave the graph is shed.
        int origin;
        int firstEvent;
        int endEvent;
        double cost;
    };

    DecisionGraph(const Dynamics& dynamics, std::size_t mostBytes, Stop stop);

    /// Its number. Throws NoAnswer if that passes the budget of memory.
    int add(const State& state);
    /// For a node within the capacities.
    void makeRest(int node, int origin);

    [[nodiscard]] std::span<const Matching> matchingsOf(int node) const {
        return std::span(matchings_).first(nodes[node].endMatching).subspan(nodes[node].firstMatching);
    }
    [[nodiscard]] std::span<const Event> eventsOf(int rest) const {
        return std::span(events_).first(rests[rest].endEvent).subspan(rests[rest].firstEvent);
    }
    [[nodiscard]] const Dynamics& dynamics() const { return dynamics_; }
    /// With what it takes to solve.
    [[nodiscard]] std::size_t memory() const;

    StateSet states;
    std::vector<Node> nodes;
    std::vector<Rest> rests;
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
