#include "engine/solver/markov/optimum.h"

#include "engine/solver/markov/graph_search.h"
#include "engine/solver/markov/traps.h"

namespace hm {
namespace {

double shareAtMostIn(const DecisionGraph& graph, const std::vector<double>& shares) {
    const Dynamics& dynamics = graph.dynamics();
    double share = 0;
    for (int post = 0; post < count(shares); ++post)
        for (int k = 0; k < count(dynamics.jobs); ++k)
            if (const int most = dynamics.jobs[k].most;
                most > 0 && graph.states[graph.postStates[post].node][dynamics.classes() + k] >= most)
                share += shares[post];
    return share;
}

OptimalTable searchForOptimum(Dynamics dynamics, const Dynamics::Rule& guide, const State& start, const Budget& budget,
                              const Stop& stop, const std::vector<State>& alsoWanted) {
    // A queue that cost nothing at all could be left to grow for ever.
    double leastCost = unreachable;
    for (const Dynamics::Queue& queue : dynamics.queues)
        if (queue.cost > 0) leastCost = std::min(leastCost, queue.cost);
    for (int v = 0; v < dynamics.classes(); ++v)
        if (Dynamics::Queue& queue = dynamics.queues[v]; queue.cost == 0 && !dynamics.network->items[v].resource)
            queue.cost = 1e-6 * (leastCost < unreachable ? leastCost : 1);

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
        if (getenv("DBG"))
            fmt::print(stderr, "{} nodes {} gain {} bs {} atmost {}\n", count(graph.postStates), count(graph.nodes),
                       iteration.gain(), iteration.boundaryShare(), shareAtMostIn(graph, iteration.shares()));
        if (whole || growth.precise() || growth.hopeless()) break;
    }
    if (growth.relativeError() > 1 || growth.hopeless()) throw NoAnswer(unsettledText(count(graph.postStates)), true);
    std::vector<int> choices = iteration.trustedChoices();
    std::vector<int> home;
    const double likeliest = std::ranges::max(iteration.shares());
    for (int post = 0; post < count(iteration.shares()); ++post)
        if (iteration.shares()[post] > 0.1 * likeliest) home.push_back(graph.postStates[post].node);
    const double shareAtMost = shareAtMostIn(graph, iteration.shares());
    OptimalTable table{std::move(graph.states), std::move(choices), count(graph.postStates),
                       iteration.gain(),        growth.error(),     shareAtMost};
    forgetTraps(table, dynamics, guide, home, stop);
    return table;
}

} // namespace

OptimalTable findOptimum(Dynamics dynamics, const Dynamics::Rule& guide, const State& start, const Budget& budget,
                         const Stop& stop, const std::vector<State>& alsoWanted) {
    constexpr int mostDoublings = 3;
    OptimalTable table = searchForOptimum(dynamics, guide, start, budget, stop, alsoWanted);
    for (int doublings = 0; table.shareAtMost > budget.precision; ++doublings) {
        for (Dynamics::Job& job : dynamics.jobs) job.most *= 2;
        const double before = table.cost;
        table = searchForOptimum(dynamics, guide, start, budget, stop, alsoWanted);
        const double gained = std::abs(before - table.cost);
        if (gained > std::max(table.error, 10 * budget.precision * table.cost) && doublings + 1 < mostDoublings)
            continue;
        if (table.shareAtMost > budget.precision) table.error += gained;
        break;
    }
    return table;
}

} // namespace hm
