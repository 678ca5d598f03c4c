#include "engine/markov/optimum.h"

#include "engine/markov/graph_search.h"

namespace hm {

OptimalTable findOptimum(Dynamics dynamics, const Dynamics::Rule& guide, const State& start, const Budget& budget,
                         const Stop& stop, const std::vector<State>& alsoWanted) {
    // A queue that cost nothing at all could be left to grow for ever.
    double leastCost = unreachable;
    for (const Dynamics::Queue& queue : dynamics.queues)
        if (queue.cost > 0) leastCost = std::min(leastCost, queue.cost);
    for (Dynamics::Queue& queue : dynamics.queues)
        if (queue.cost == 0) queue.cost = 1e-6 * (leastCost < unreachable ? leastCost : 1);

    DecisionGraph graph(dynamics, budget.bytes + budget.bytes / 4, stop);
    graph.makeRest(graph.add(start), 0);
    std::vector<int> wanted;
    wanted.reserve(alsoWanted.size());
    for (const State& state : alsoWanted) wanted.push_back(graph.add(state));
    ValueIteration iteration(graph, wanted, budget.precision, stop);
    GraphSearch search(graph, iteration, guide);
    Growth growth(budget);
    for (int size = growth.nextSize(0); size > count(graph.rests); size = growth.nextSize(graph.memory())) {
        const bool whole = search.grow(size);
        iteration.solve();
        growth.note(count(graph.rests), iteration.gain(), iteration.edgeShare(), whole);
        if (whole || growth.precise() || growth.hopeless()) break;
    }
    if (growth.relativeError() > 1 || growth.hopeless()) throw NoAnswer(unsettledText(count(graph.rests)), true);
    std::vector<int> choices = iteration.trustedChoices();
    return {std::move(graph.states), std::move(choices), count(graph.rests), iteration.gain(), growth.error()};
}

} // namespace hm
