#include "engine/solver/markov/decision_graph.h"

namespace hm {
namespace {

constexpr int mostFromOneBuffer = 200000;

} // namespace

DecisionGraph::DecisionGraph(const Dynamics& dynamics, std::size_t mostBytes, Stop stop)
    : states(dynamics.queues.size()), dynamics_(dynamics), mostBytes_(mostBytes), stop_(std::move(stop)) {}

std::size_t DecisionGraph::memory() const {
    return states.memory() + 80 * nodes.size() + 8 * matchings_.capacity() + 150 * postStates.size() +
           56 * events_.size();
}

/// A hyperedge that could fire for ever, and that does not lower the cost, can wait until another lacks its product.
bool DecisionGraph::worthTrying(int e, std::span<const int> state) const {
    const Network& network = *dynamics_.network;
    const Network::Edge& edge = network.edges[e];
    if (!edge.allowed) return false;
    for (const auto& [v, need] : dynamics_.needs[e])
        if (state[v] < need) return false;
    if (edge.endless && network.lasts(e)) {
        const int place = dynamics_.matchings[e].back().item;
        return state[place] < dynamics_.jobs[place - dynamics_.classes()].most;
    }
    double rise = 0;
    if (edge.endless)
        for (const auto& [v, weight] : edge.arcs) rise -= weight / dynamics_.queues[v].grain * dynamics_.queues[v].cost;
    if (!edge.endless || rise < 0) return true;
    return std::ranges::any_of(edge.products, [&](const Amount& product) {
        return state[product.item] * dynamics_.queues[product.item].grain < network.items[product.item].greatestNeed;
    });
}

void DecisionGraph::link(int node) {
    Node linked{.firstMatching = count(matchings_)};
    const int edges = dynamics_.takesTime(states[node]) ? count(dynamics_.matchings) : 0;
    for (int e = 0; e < edges; ++e) {
        if (!worthTrying(e, states[node])) continue;
        scratch_.assign(states[node].begin(), states[node].end());
        applyChanges(dynamics_.matchings[e], scratch_);
        matchings_.push_back({e, states.add(scratch_)});
    }
    linked.endMatching = count(matchings_);
    scratch_.assign(states[node].begin(), states[node].end());
    linked.penalty = static_cast<float>(dynamics_.overflow(scratch_) * dynamics_.batchRate);
    linked.kept = std::ranges::equal(scratch_, states[node]) ? node : states.add(scratch_);
    nodes.resize(states.size(), {.kept = -1});
    nodes[node] = linked;
    if (node % 1024 != 0) return;
    throwIfStopped(stop_);
    if (memory() > mostBytes_) throw NoAnswer("the ways of matching are too many for the budget of memory", true);
}

int DecisionGraph::add(const State& state) {
    const int first = states.add(state);
    if (first < count(nodes)) return first;
    nodes.push_back({.kept = -1});
    // Depth first. The complement of a number stands for a node whose matchings have all been followed.
    for (std::vector<int> pending{first}; !pending.empty();) {
        const int node = pending.back();
        pending.pop_back();
        if (node < 0) order.push_back(~node);
        if (node < 0 || nodes[node].kept >= 0) continue;
        if (count(nodes) - first > mostFromOneBuffer)
            throw NoAnswer(dynamics_.network->endlessEdges.empty() || !dynamics_.jobs.empty()
                               ? "one buffer can be matched in over 200,000 ways"
                               : "a cycle of hyperedges can make items without end");
        link(node);
        pending.push_back(nodes[node].kept);
        pending.push_back(~node);
        for (const Matching& matching : matchingsOf(node)) pending.push_back(matching.to);
    }
    return first;
}

void DecisionGraph::addPostState(int node, int origin) {
    const State here = states.copyOf(node);
    const int firstEvent = count(events_);
    State next;
    dynamics_.forEachEvent(here, [&](double rate, const Dynamics::Batch& batch) {
        applyChanges(batch.items, next = here);
        events_.push_back({add(next), true, rate / dynamics_.batchRate});
    });
    const bool takesTime = dynamics_.takesTime(here);
    for (int v = 0; v < count(here) && takesTime; ++v)
        if (const double rate = here[v] * dynamics_.queues[v].leavingRate; rate > 0) {
            --(next = here)[v];
            events_.push_back({add(next), false, rate / dynamics_.batchRate});
        }
    nodes[node].post = count(postStates);
    postStates.push_back({node, origin, firstEvent, count(events_), dynamics_.costOf(here), takesTime});
}

} // namespace hm
