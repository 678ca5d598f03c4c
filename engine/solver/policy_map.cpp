#include "engine/policies/registry.h"
#include "engine/requests/solve.h"
#include "engine/solver/optimal.h"

#include <queue>

namespace hm {
namespace {

constexpr int mostStatesSearched = 100000;

/// What else is needed by the smallest hyperedge that takes from both queues.
State partnersOf(const Dynamics& dynamics, int first, int second) {
    std::optional<State> fewest;
    for (const Dynamics::Changes& matching : dynamics.matchings) {
        State needs(dynamics.queues.size());
        for (const auto& [v, by] : matching) needs[v] = std::max(0, -by);
        if (std::exchange(needs[first], 0) == 0 || std::exchange(needs[second], 0) == 0) continue;
        if (!fewest || std::ranges::count(needs, 0) > std::ranges::count(*fewest, 0)) fewest = needs;
    }
    return fewest.value_or(State(dynamics.queues.size()));
}

/// For each pair of lengths that two queues can come to, the buffer whose others are nearest to their partners.
std::vector<State> gridOf(const Dynamics& dynamics, const State& start, int first, int second) {
    const auto reachOf = [&](int v) {
        const double need = dynamics.network->items[v].greatestNeed / dynamics.queues[v].grain;
        const double least = dynamics.network->problem.formulas.empty() ? 12 : 24; // a rule's threshold should show
        return static_cast<int>(std::min(std::clamp(3 * need, least, 30.0),
                                         dynamics.queues[v].leak.capacity / dynamics.queues[v].grain + 1));
    };
    const std::pair reach(reachOf(first), reachOf(second));
    const State partners = partnersOf(dynamics, first, second);
    const auto others = [&](std::span<const int> state) {
        int distance = 0;
        for (int v = 0; v < count(state); ++v)
            distance += v == first || v == second ? 0 : std::abs(state[v] - partners[v]);
        return distance;
    };
    StateSet met(start.size());
    std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> open;
    open.emplace(others(start), met.add(start));
    std::map<std::pair<int, int>, int> least;
    State next;
    while (!open.empty() && met.size() < mostStatesSearched) {
        const int number = open.top().second;
        open.pop();
        const State here = met.copyOf(number);
        const bool waits = dynamics.takesTime(here);
        if (waits && here[first] <= reach.first && here[second] <= reach.second)
            if (int& best = least.try_emplace({here[first], here[second]}, number).first->second;
                others(here) < others(met[best]))
                best = number;
        const auto go = [&](const Dynamics::Changes& changes) {
            next = here;
            if (!applyChanges(changes, next) || next[first] > 2 * reach.first || next[second] > 2 * reach.second)
                return;
            if (const int known = met.size(); met.add(next) == known) open.emplace(others(next), known);
        };
        for (int v = 0; v < dynamics.classes(); ++v)
            if (dynamics.network->problem.leaky(v)) go({{v, -1}});
        dynamics.forEachEvent(here, [&](double, const Dynamics::Batch& batch) { go(batch.items); });
        for (int e = 0; e < count(dynamics.matchings) && waits; ++e)
            if (dynamics.network->edges[e].allowed) go(dynamics.matchings[e]);
    }
    std::vector<State> grid;
    grid.reserve(least.size());
    for (const auto& [lengths, number] : least) grid.push_back(met.copyOf(number));
    return grid;
}

/// By a policy that has seen nothing before.
std::vector<int> matchedBy(Policy& policy, const std::shared_ptr<const Network>& network, const Dynamics& dynamics,
                           const State& state) {
    SolverBuffer buffer(network);
    dynamics.write(state, buffer);
    policy.act(buffer, buffer.contents());
    std::vector<int> edges;
    for (int e = 0; e < count(buffer.matchings()); ++e)
        if (buffer.matchings()[e] > 0) edges.push_back(e);
    return edges;
}

} // namespace

PolicyMap mapPolicies(const Facts& facts, const RunSettings& settings, int first, int second, const Budget& budget,
                      const Stop& stop) {
    const Problem& problem = facts.problem();
    if (first == second) throw InputError("a policy map needs two different classes");
    if (problem.scheduled()) throw InputError("there is no optimum to map, since a source follows a schedule");
    const PolicyInfo& info = settings.policy.info();
    PolicySetup best(facts, policyNamed("optimal"), {}, std::nullopt, stop, settings.brief);
    PolicySetup chosen(facts, info, info.evaluate(settings.options, problem.parameters), best.network(), stop,
                       settings.brief);
    const auto rival = info.tabulates ? nullptr : chosen.build();
    try {
        std::vector<State> grid;
        Optimal optimal(best, budget, [&](const Dynamics& dynamics, const State& start) {
            return grid = gridOf(dynamics, start, first, second);
        });
        if (!optimal.caveat().empty())
            throw NoAnswer(optimal.table().rough() ? unsettledText(optimal.table().postStates)
                                                   : "a patience is not exponential",
                           optimal.table().rough());
        const Dynamics dynamics(best.sharedNetwork());
        PolicyMap map{first, second, settings};
        for (const State& state : grid) {
            if (optimal.table().choiceAt(state) == OptimalTable::unknown) continue;
            const std::vector<int> matched = matchedBy(optimal, best.sharedNetwork(), dynamics, state);
            map.cells.push_back(
                {{state[first] * dynamics.queues[first].amount, state[second] * dynamics.queues[second].amount},
                 {matched, rival ? matchedBy(*rival->clone(), chosen.sharedNetwork(), dynamics, state) : matched}});
            Strings held;
            for (int v = 0; v < dynamics.classes(); ++v)
                if (v != first && v != second && state[v] > 0)
                    held.push_back(
                        format("{} at {}", problem.classNames[v], rounded(state[v] * dynamics.queues[v].amount)));
            const std::string others = held.empty() ? "the others empty" : listed(held, 3);
            map.others = map.cells.size() == 1 || map.others == others ? others : "the others short";
        }
        return map;
    } catch (const NoAnswer& reason) {
        throw InputError(format("there is no policy map, since {}", reason.what()),
                         reason.cutShort ? Code::BudgetSpent : Code::Other);
    }
}

} // namespace hm
