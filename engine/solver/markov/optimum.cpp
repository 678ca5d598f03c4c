#include "engine/solver/markov/optimum.h"

#include "engine/solver/markov/graph_search.h"
#include "engine/solver/markov/traps.h"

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
    graph.addPostState(graph.add(start), 0);
    std::vector<int> wanted;
    wanted.reserve(alsoWanted.size());
    for (const State& state : alsoWanted) wanted.push_back(graph.add(state));
    ValueIteration iteration(graph, wanted, budget.precision, stop);
    GraphSearch search(graph, iteration, guide);
    Growth growth(budget, graph.states);
    for (int size = growth.nextSize(0); size > count(graph.postStates); size = growth.nextSize(graph.memory())) {
        const bool whole = search.grow(size);
        iteration.solve();
        growth.note(count(graph.postStates), iteration.gain(), iteration.boundaryShare(), whole);
        if (whole || growth.precise() || growth.hopeless()) break;
    }
    if (growth.relativeError() > 1 || growth.hopeless()) throw NoAnswer(unsettledText(count(graph.postStates)), true);
    std::vector<int> choices = iteration.trustedChoices();
    std::vector<int> home;
    const double likeliest = std::ranges::max(iteration.shares());
    for (int post = 0; post < count(iteration.shares()); ++post)
        if (iteration.shares()[post] > 0.1 * likeliest) home.push_back(graph.postStates[post].node);
    OptimalTable table{std::move(graph.states), std::move(choices), count(graph.postStates), iteration.gain(),
                       growth.error()};
    forgetTraps(table, dynamics, guide, home, stop);
    return table;
}

} // namespace hm
