#include "engine/policies/dispatch_plan.h"

#include "engine/analysis/loops.h"
#include "engine/analysis/solutions.h"

namespace hm {
namespace {

/// At this tau or more, planner starts any possible matching that the virtual queue leans towards at all.
constexpr double tauToWaiveAll = 0.15;

/// The greatest set of hyperedges each of which is the only way out for its inputs, and is fed only by others of the
/// set. No policy has any say in their rates, so their queues tell no choice anything.
void markForced(DispatchPlan& plan, const Network& network) {
    for (int e = 0; e < count(plan.edges); ++e) plan.edges[e].forced = plan.used[e] && !plan.edges[e].free;
    const auto leavesAChoice = [&](int e, const Network::Input& input) {
        const Network::Item& item = network.items[input.item];
        return !item.resource &&
               (network.problem.leaky(input.item) ||
                std::ranges::any_of(item.uses, [&](int other) { return other != e && plan.used[other]; }) ||
                std::ranges::any_of(item.makers,
                                    [&](int maker) { return plan.used[maker] && !plan.edges[maker].forced; }));
    };
    for (bool changed = true; std::exchange(changed, false);)
        for (int e = 0; e < count(plan.edges); ++e)
            if (plan.edges[e].forced && std::ranges::any_of(network.edges[e].inputs, [&](const auto& input) {
                    return leavesAChoice(e, input);
                })) {
                plan.edges[e].forced = false;
                changed = true;
            }
}

/// By Little's law, with one standard deviation to spare.
double likelyInProgress(const Problem& problem, const Verdict& verdict, int e) {
    const Process* process = problem.process(e);
    const double mean = process ? toDouble(verdict.matchingRates[e] * process->duration.mean) : 0;
    return mean + std::sqrt(mean);
}

void setReserves(DispatchPlan& plan, const Network& network, const Verdict& verdict, bool buysAhead) {
    const Problem& problem = network.problem;
    for (int e = 0; e < problem.edges(); ++e) {
        if (!plan.used[e]) continue;
        const double inProgress = likelyInProgress(problem, verdict, e);
        if (buysAhead && plan.edges[e].free)
            for (const auto& [v, amount] : network.edges[e].products)
                plan.items[v].reserve += amount * (inProgress + 0.5);
        const Process* process = problem.process(e);
        for (const auto& [v, need] : process ? process->needs() : SparseVector()) {
            Rational borrowed = need;
            for (const Process::Ending& ending : process->endings)
                borrowed = std::min<Rational>(borrowed, entryAt(ending.makes, v) + entryAt(process->holds, v));
            if (borrowed == 0 || problem.isResource(v)) continue;
            plan.items[v].reserve += network.inUnits(borrowed) * std::ceil(inProgress + 0.5);
            plan.items[v].circulates = true;
        }
    }
}

} // namespace

DispatchPlan::DispatchPlan(const PolicySetup& setup, const Verdict& verdict, std::optional<double> tau)
    : edges(setup.problem().edges()), items(setup.problem().classes()) {
    const Network& network = setup.network();
    const Problem& problem = network.problem;
    Vector lots(problem.classes());
    for (int e = 0; e < problem.edges(); ++e) {
        used.push_back(network.edges[e].allowed && !problem.columns[e].empty() &&
                       (!verdict.solvable() || verdict.matchingRates[e] > 0));
        if (used[e])
            problem.forEachAmount(
                e, [&](int v, const Rational& amount) { lots[v] = std::max<Rational>(lots[v], abs(amount)); });
    }
    for (int v = 0; v < problem.classes(); ++v)
        if (lots[v] > 0) items[v].lot = network.inUnits(lots[v]);
    const Problem mean = problem.withOnly(used);
    const std::vector<bool> free = runWithNoArrivals(mean.columns, mean.classes(), setup.stop());
    for (int e = 0; e < problem.edges(); ++e) {
        Edge& edge = edges[e] = {.free = free[e]};
        if (!used[e]) continue;
        if (const Process* process = problem.process(e)) edge.meanDuration = toDouble(process->duration.mean);
        for (const auto& [v, weight] : network.edges[e].arcs) {
            if (weight == 0) continue;
            edge.pulls.push_back({v, weight / items[v].lot / items[v].lot});
            edge.norm += weight * edge.pulls.back().amount;
        }
        // Items that are lost may never make a queue long enough to commit to.
        const bool urgent = std::ranges::any_of(network.edges[e].inputs,
                                                [&](const Network::Input& input) { return problem.leaky(input.item); });
        if (!edge.free) edge.waived = (urgent ? 1 : std::min(1.0, tau.value_or(0) / tauToWaiveAll)) / 2;
    }
    if (tau) markForced(*this, network);
    for (const Loop& loop : loopsOf(mean))
        if (!std::ranges::all_of(loop.edges, [&](int e) { return edges[e].forced; }))
            for (const int v : loop.classes) items[v].circulates = true;
    setReserves(*this, network, verdict, tau.has_value());
    for (const SparseVector& fleet : verdict.planned->planning.fleets.value_or(Columns()))
        for (const Entry& member : fleet) items[member.index] = {items[member.index].lot}; // no more can be had
}

} // namespace hm
