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
    for (const SparseVector& column : problem.columns)
        for (const auto& [v, weight] : column) all[v].add(abs(weight));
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

/// The hyperedges in some x ≥ 0 with G·x ≤ 0.
std::vector<bool> endlessAmong(const Problem& problem, const std::vector<bool>& allowed, const Stop& stop) {
    Columns columns;
    for (int e = 0; e < problem.edges(); ++e) columns.push_back(allowed[e] ? problem.columns[e] : SparseVector());
    for (int v = 0; v < problem.classes(); ++v) columns.push_back({{v, 1}});
    return findUsable(columns, Vector(problem.classes()), stop).columns;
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

Network::Packed Network::pack(const Edge& edge) const {
    static_assert(limits::classes <= std::numeric_limits<std::uint16_t>::max());
    Packed first{.arcs = count(edge.arcs)};
    for (int k = 0; k < Packed::width; ++k) {
        const Amount arc = k < count(edge.arcs) ? edge.arcs[k] : Amount{first.items[0], 0};
        first.items[k] = static_cast<std::uint16_t>(arc.item);
        first.weights[k] = arc.amount;
        first.needs[k] = needOf(arc.item, arc.amount);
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

void Network::layOutEdges(const std::vector<bool>& allowed, const Stop& stop) {
    const std::vector<bool> endless = produces ? endlessAmong(problem, allowed, stop) : std::vector<bool>(edges.size());
    for (int e = 0; e < problem.edges(); ++e) {
        Edge& edge = edges[e];
        for (const auto& [v, exactWeight] : problem.columns[e]) {
            const double weight = inUnits(exactWeight);
            edge.arcs.push_back({v, weight});
            edge.squaredNorm += weight * weight;
            if (weight > 0)
                edge.inputs.push_back({v, weight, needOf(v, weight)});
            else
                edge.products.push_back({v, -weight});
        }
        packed.push_back(pack(edge));
        onlyPairs = onlyPairs && edge.arcs.size() <= 2;
        edge.allowed = allowed[e] && !edge.arcs.empty();
        edge.endless = endless[e];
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
