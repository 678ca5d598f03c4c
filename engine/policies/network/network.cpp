#include "engine/policies/network/network.h"

#include "engine/analysis/loops.h"
#include "engine/analysis/solutions.h"
#include "engine/base/limits.h"

namespace hm {
namespace {

/// Every amount that one class meets.
struct Amounts {
    Rational grain;
    Rational least;
    Rational greatest;
    Rational leastWeight;
    bool countable = true;

    void add(const Rational& amount) {
        if (amount == 0) return;
        grain = commonUnit(grain, amount);
        least = least == 0 ? amount : std::min(least, amount);
        greatest = std::max(greatest, amount);
    }
    /// A very fine unit would run the counts up to their cap within a few steps.
    [[nodiscard]] bool suits(const Rational& unit) const {
        return (unit * 1000000000 >= 1 || least <= unit * 1000000) && greatest < unit * countCap;
    }
};

std::vector<Amounts> amountsOf(const Problem& problem, const std::optional<Rational>& period) {
    std::vector<Amounts> all(problem.classes());
    for (int e = 0; e < problem.edges(); ++e)
        problem.forEachAmount(e, [&](int v, const Rational& amount) { all[v].add(abs(amount)); });
    for (int v = 0; v < problem.classes(); ++v) {
        all[v].leastWeight = all[v].least;
        all[v].add(problem.initial[v]);
        // A shelf that holds more than the counts do is never full.
        if (const auto& capacity = problem.capacities[v]; capacity && *capacity < 1e12) all[v].add(*capacity);
        if (const auto& patience = problem.patiences[v]; patience && patience->random())
            all[v].add(1); // each item has its own
    }
    for (const Stream& stream : problem.streams)
        for (const auto& [v, size] : stream.items) {
            if (stream.kind == SourceKind::Batch && size.grain)
                all[v].add(*size.grain);
            else if (stream.kind == SourceKind::Flow && period && !stream.scheduled())
                all[v].add(stream.rate * size.mean * *period);
            else
                all[v].countable = false;
        }
    return all;
}

/// The common unit of as many classes as can share one. The others are marked as not countable.
Rational chooseUnit(std::vector<Amounts>& all) {
    Amounts counted;
    Rational least;
    for (Amounts& amounts : all) {
        if (amounts.least > 0 && (least == 0 || amounts.least < least)) least = amounts.least;
        Amounts joint = counted;
        for (const Rational& amount : {amounts.grain, amounts.greatest}) joint.add(amount);
        amounts.countable = amounts.countable && amounts.grain > 0 && amounts.suits(joint.grain) &&
                            joint.greatest < joint.grain * countCap &&
                            (counted.grain == 0 || counted.suits(joint.grain));
        if (amounts.countable) counted = joint;
    }
    if (counted.grain > 0) return counted.grain;
    return least > 0 ? roundToDigits(least, 1) : Rational(1);
}

/// The hyperedges in some x ≥ 0 with G·x ≤ 0. What a matching that lasts will make is of no use within the step.
std::vector<bool> endlessAmong(const Problem& problem, const std::vector<bool>& allowed, const Stop& stop) {
    Columns columns;
    for (int e = 0; e < problem.edges(); ++e) columns.push_back(allowed[e] ? problem.columns[e] : SparseVector());
    for (const auto& [e, process] : problem.processes)
        if (allowed[e] && process.lasts()) columns[e] = process.needs();
    std::vector<bool> endless = runWithNoArrivals(columns, problem.classes(), stop);
    for (const auto& [e, process] : problem.processes) endless[e] = endless[e] || columns[e].empty();
    return endless;
}

/// By class, whether some matching that lasts holds it.
std::vector<bool> tiedUpIn(const Problem& problem) {
    std::vector<bool> tiedUp(problem.classes());
    for (const auto& [e, process] : problem.processes)
        for (const Entry& held : process.holds) tiedUp[held.index] = tiedUp[held.index] || process.lasts();
    return tiedUp;
}

bool hasItsResources(const Problem& problem, int e) {
    const Process* process = problem.process(e);
    return !process || std::ranges::all_of(process->holds, [&](const Entry& held) {
        return !problem.isResource(held.index) || held.value <= problem.initial[held.index];
    });
}

} // namespace

Network::Network(Problem source, const std::vector<bool>& allowed, const std::optional<Rational>& period,
                 const Stop& stop)
    : problem(std::move(source)), edges(problem.edges()), items(problem.classes()), produces(problem.produces()) {
    std::vector<Amounts> amounts = amountsOf(problem, period);
    unit = chooseUnit(amounts);
    unitNumerator = toDouble(unit.get_num());
    unitDenominator = toDouble(unit.get_den());
    for (int v = 0; v < problem.classes(); ++v) {
        const double leastWeight = amounts[v].leastWeight > 0 ? inUnits(amounts[v].leastWeight) : 1;
        items[v].grain = amounts[v].countable ? inUnits(amounts[v].grain) : 0;
        items[v].tolerance = amounts[v].countable ? std::min(1e-9 * leastWeight, 1e-3) : 1e-9 * leastWeight;
        items[v].barWidth = amounts[v].countable ? items[v].grain : leastWeight / 2;
    }
    layOutEdges(allowed, stop);
}

Network::Network(Problem source, const std::vector<bool>& allowed, const Network& like, const Stop& stop)
    : problem(std::move(source)), unit(like.unit), unitNumerator(like.unitNumerator),
      unitDenominator(like.unitDenominator), edges(problem.edges()), produces(problem.produces()) {
    for (const Item& item : like.items)
        items.push_back({.grain = item.grain, .tolerance = item.tolerance, .barWidth = item.barWidth});
    layOutEdges(allowed, stop);
}

double Network::needIn(const Edge& edge, int v) {
    const auto input = std::ranges::find(edge.inputs, v, &Input::item);
    return input == edge.inputs.end() ? -std::numeric_limits<double>::infinity() : input->need;
}

std::vector<Amount> Network::inUnits(const SparseVector& amounts) const {
    std::vector<Amount> all;
    for (const auto& [v, amount] : amounts) all.push_back({v, inUnits(amount)});
    return all;
}

Network::Packed Network::pack(const Edge& edge) const {
    static_assert(limits::classes <= std::numeric_limits<std::uint16_t>::max());
    Packed first{.arcs = count(edge.arcs)};
    for (int k = 0; k < Packed::width; ++k) {
        const Amount arc = k < count(edge.arcs) ? edge.arcs[k] : Amount{first.items[0], 0};
        first.items[k] = static_cast<std::uint16_t>(arc.item);
        first.weights[k] = arc.amount;
        first.needs[k] = k < count(edge.arcs) ? needIn(edge, arc.item) : needOf(arc.item, 0);
    }
    return first;
}

void Network::layOutScans() {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    for (int v = 0; v < count(items); ++v) {
        const Item& item = items[v];
        scans.push_back({count(uses), item.grain > 0 ? item.greatestNeed + item.tolerance / 2 : infinity});
        std::vector<std::pair<double, int>> byNeed;
        for (const int e : item.uses) byNeed.emplace_back(std::ranges::find(edges[e].inputs, v, &Input::item)->need, e);
        std::ranges::sort(byNeed);
        for (const auto& [need, e] : byNeed) {
            Use use{need, {-infinity, -infinity, -infinity}};
            int k = 0;
            for (const Input& input : edges[e].inputs)
                if (input.item != v && k < Use::width) {
                    use.partners[k] = static_cast<std::uint16_t>(input.item);
                    use.partnerNeeds[k++] = input.need;
                }
            uses.push_back(use);
            edgeOfUse.push_back(e);
            scansAtOnce = scansAtOnce && count(edges[e].inputs) <= 1 + Use::width && byNeed.size() <= 64;
        }
        uses.push_back({infinity});
        edgeOfUse.push_back(-1);
    }
}

void Network::layOutPlain(int e) {
    Edge& edge = edges[e];
    edge.arcs = inUnits(problem.columns[e]);
    for (const auto& [v, weight] : edge.arcs)
        if (weight > 0)
            edge.inputs.push_back({v, weight, needOf(v, weight)});
        else
            edge.products.push_back({v, -weight});
}

void Network::layOutProcess(int e, const Process& process, const std::vector<bool>& tiedUp) {
    Edge& edge = edges[e];
    edge.arcs = inUnits(problem.columns[e]);
    edge.products = inUnits(process.meanMakes());
    const SparseVector away = process.lasts() ? process.holds : SparseVector();
    const SparseVector taken = added(process.takes, away);
    for (const auto& [v, need] : process.needs()) {
        // A resource that is never in use is either always there or never.
        if (problem.isResource(v) && !tiedUp[v] && need <= problem.initial[v]) continue;
        edge.inputs.push_back({v, inUnits(entryAt(taken, v)), needOf(v, inUnits(need))});
        if (entryAt(problem.columns[e], v) == 0) edge.arcs.push_back({v, 0});
    }
    Work work{e, process.lasts(), {}, works.empty() ? 0 : works.back().firstEnding + count(works.back().endings)};
    work.cost = toDouble(problem.netCostOf(process));
    for (const Process::Ending& ending : process.endings) {
        const SparseVector brings = added(ending.makes, away);
        Work::Ending& laidOut = work.endings.emplace_back(Work::Ending{toDouble(ending.chance), inUnits(brings)});
        for (const auto& [v, amount] : taken) {
            const Rational back = std::min(amount, entryAt(brings, v));
            if (back == 0 || problem.isResource(v)) continue;
            laidOut.givesBack.push_back({v, inUnits(back)});
            if (std::ranges::count(work.carries, v, &Amount::item) == 0) work.carries.push_back({v, inUnits(amount)});
        }
    }
    works.push_back(std::move(work));
}

void Network::layOutEdges(const std::vector<bool>& allowed, const Stop& stop) {
    const std::vector<bool> endless =
        produces || !problem.processes.empty() ? endlessAmong(problem, allowed, stop) : std::vector<bool>(edges.size());
    const std::vector<bool> tiedUp = tiedUpIn(problem);
    actsAtOnce = problem.actsAtOnce();
    for (const int v : problem.resources) {
        items[v].resource = true;
        idleCost += toDouble(problem.costs[v] * problem.initial[v]);
    }
    for (int e = 0; e < problem.edges(); ++e) {
        const Process* process = problem.process(e);
        process ? layOutProcess(e, *process, tiedUp) : layOutPlain(e);
        Edge& edge = edges[e];
        for (const Amount& arc : edge.arcs) edge.squaredNorm += arc.amount * arc.amount;
        packed.push_back(pack(edge));
        if (process) packed.back().work = count(works) - 1;
        onlyPairs = onlyPairs && edge.arcs.size() <= 2;
        producesAtOnce = producesAtOnce || (!edge.products.empty() && !lasts(e));
        edge.allowed = allowed[e] && problem.acts(e) && hasItsResources(problem, e);
        edge.endless = endless[e];
        edge.supply = std::ranges::all_of(edge.inputs, [](const Input& input) { return input.weight == 0; });
        if (!edge.allowed) continue;
        if (edge.endless) endlessEdges.push_back(e);
        for (const Amount& product : edge.products) items[product.item].makers.push_back(e);
        for (const Input& input : edge.inputs) {
            items[input.item].uses.push_back(e);
            items[input.item].greatestNeed = std::max(items[input.item].greatestNeed, input.need);
        }
    }
    layOutScans();
    hasLoop = produces && !loopsOf(allowedProblem()).empty();
}

Problem Network::allowedProblem() const {
    std::vector<bool> allowed;
    for (const Edge& edge : edges) allowed.push_back(edge.allowed);
    return problem.withOnly(allowed);
}

} // namespace hm
