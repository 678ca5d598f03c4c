#include "engine/analysis/fleets.h"

#include "engine/exact/cones.h"

namespace hm {
namespace {

/// What a matching needs, and what is there in its place once it has ended in one way.
struct Exchange {
    int edge;
    SparseVector before;
    SparseVector after;
};

std::vector<Exchange> exchangesOf(const Problem& problem) {
    std::vector<Exchange> all;
    for (int e = 0; e < problem.edges(); ++e) {
        const SparseVector needs = needsOf(problem, e);
        if (const Process* process = problem.process(e))
            for (const Process::Ending& ending : process->endings)
                all.push_back({e, needs, added(ending.makes, process->holds)});
        else if (problem.acts(e))
            all.push_back({e, needs, added(needs, problem.columns[e], -1)});
    }
    return all;
}

SparseVector among(SparseVector amounts, const std::vector<bool>& classes) {
    std::erase_if(amounts, [&](const Entry& some) { return !classes[some.index]; });
    return amounts;
}

/// The classes that can be had in any amount, starting from those that are marked.
std::vector<bool> renewable(std::vector<bool> marked, const std::vector<Exchange>& exchanges) {
    for (bool more = true; std::exchange(more, false);)
        for (const Exchange& exchange : exchanges) {
            if (!std::ranges::all_of(exchange.before, [&](const Entry& need) { return marked[need.index]; })) continue;
            for (const Entry& made : exchange.after)
                if (!marked[made.index]) marked[made.index] = more = true;
        }
    return marked;
}

/// Whether the exchanges can take one of the fleet's items from wherever it starts to wherever one is needed.
bool goesEverywhere(const Problem& problem, const SparseVector& fleet, const std::vector<Exchange>& exchanges) {
    std::vector<bool> inFleet(problem.classes());
    for (const Entry& member : fleet) inFleet[member.index] = true;
    std::vector<Exchange> moves;
    for (const Exchange& exchange : exchanges)
        if (Exchange move{exchange.edge, among(exchange.before, inFleet), among(exchange.after, inFleet)};
            !move.before.empty())
            moves.push_back(std::move(move));
    // Moves that last make up cycles, so what can be reached from one place can reach it too.
    return std::ranges::all_of(fleet, [&](const Entry& start) {
        if (problem.initial[start.index] == 0) return true;
        std::vector<bool> reached(problem.classes());
        reached[start.index] = true;
        reached = renewable(std::move(reached), moves);
        return std::ranges::all_of(moves, [&](const Exchange& move) { return reached[move.before[0].index]; });
    });
}

std::string doubtAboutExchange(const Problem& problem, const Exchange& exchange, const std::vector<bool>& inFleet,
                               const std::vector<bool>& available) {
    const std::string& edge = problem.edgeNames[exchange.edge];
    const Process* process = problem.process(exchange.edge);
    const SparseVector taken = among(exchange.before, inFleet);
    for (const Entry& need : exchange.before) {
        const std::string& name = problem.classNames[need.index];
        if (!available[need.index])
            return format("{} needs a stock of {} that only its own loop can renew", edge, name);
        if (problem.leaky(need.index) && (inFleet[need.index] || (process && entryAt(process->holds, need.index) > 0)))
            return format("{} needs a stock of {}, which can be lost", edge, name);
        if (!taken.empty() && problem.isResource(need.index))
            return format("{} needs both {} and {}, and one may stand idle while it waits for the other", edge,
                          problem.classNames[taken[0].index], name);
    }
    const auto isOneItem = [&](const SparseVector& some) {
        return some.size() == 1 && some[0].value == 1 && problem.initial[some[0].index].get_den() == 1;
    };
    if (taken.empty() || (isOneItem(taken) && isOneItem(among(exchange.after, inFleet)))) return {};
    return format("{} works on several items that go round, and some may stand idle while they wait for the others",
                  edge);
}

} // namespace

SparseVector needsOf(const Problem& problem, int e) {
    if (const Process* process = problem.process(e)) return process->needs();
    SparseVector needs = problem.columns[e];
    std::erase_if(needs, [](const Entry& arc) { return arc.value < 0; });
    return needs;
}

std::optional<Columns> fleetsOf(const Problem& problem, const Stop& stop) {
    const std::vector<Exchange> exchanges = exchangesOf(problem);
    std::vector<bool> outside = problem.brought();
    for (const int v : problem.resources) outside[v] = true;
    outside = renewable(std::move(outside), exchanges);
    std::vector<int> members;
    std::vector<int> placeOf(problem.classes());
    for (int v = 0; v < problem.classes(); ++v)
        if (!outside[v]) {
            placeOf[v] = count(members);
            members.push_back(v);
        }
    if (members.empty()) return Columns();
    // After the weights comes one variable for what each exchange loses.
    outside.flip();
    Columns equations;
    for (const Exchange& exchange : exchanges) {
        SparseVector net = among(added(exchange.before, exchange.after, -1), outside);
        if (std::ranges::all_of(net, [](const Entry& use) { return use.value > 0; })) continue;
        for (Entry& use : net) use.index = placeOf[use.index];
        net.push_back({count(members) + count(equations), -1});
        equations.push_back(std::move(net));
    }
    Columns fleets;
    for (const int v : equations.empty() ? members : std::vector<int>()) fleets.push_back({{v, 1}});
    if (equations.empty()) return fleets;
    auto rays = extremeRays(equations, count(members) + count(equations), {.mostResults = 200}, stop);
    if (!rays) return std::nullopt;
    for (SparseVector& ray : *rays) {
        std::erase_if(ray, [&](const Entry& weight) { return weight.index >= count(members); });
        for (Entry& weight : ray) weight.index = members[weight.index];
        fleets.push_back(primitive(ray));
    }
    return fleets;
}

std::string doubtAboutStock(const Problem& problem, const Columns& fleets, const Vector& matchingRates) {
    std::vector<Exchange> used = exchangesOf(problem);
    std::erase_if(used, [&](const Exchange& exchange) { return matchingRates[exchange.edge] == 0; });
    std::vector<bool> inFleet(problem.classes());
    for (const SparseVector& fleet : fleets)
        for (const Entry& member : fleet) inFleet[member.index] = true;
    std::vector<bool> given = inFleet;
    for (int v = 0; v < problem.classes(); ++v) given[v] = given[v] || problem.fed(v) || problem.isResource(v);
    const std::vector<bool> available = renewable(std::move(given), used);
    for (const Exchange& exchange : used)
        if (std::string doubt = doubtAboutExchange(problem, exchange, inFleet, available); !doubt.empty()) return doubt;
    for (const SparseVector& fleet : fleets)
        if (!goesEverywhere(problem, fleet, used))
            return format("not every {} may be able to get to where it is needed", problem.classNames[fleet[0].index]);
    return {};
}

} // namespace hm
