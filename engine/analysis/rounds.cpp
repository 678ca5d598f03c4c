#include "engine/analysis/rounds.h"

#include "engine/analysis/explanation.h"
#include "engine/analysis/loops.h"
#include "engine/exact/cones.h"
#include "engine/exact/proposal.h"

namespace hm {
namespace {

// The counts decide whether a list is used, so that a run does not depend on the machine; the time is a backstop.
constexpr ConeBudget budgetForRounds{std::chrono::seconds(20), 500};
constexpr ConeBudget budgetForMixes{std::chrono::seconds(20), 100, 24};
constexpr int mostEdgesToMix = 12;
constexpr int mostPrimers = 40;

/// The ways to leave the loop's intermediate classes as they were, cut down to its own hyperedges. Those that only
/// feed or drain it stay apart, so that a yield does not make a round large. With `mixes`, the Hilbert basis, in which
/// a mix of two hyperedges may need less stock than either alone.
std::optional<Columns> countsOfRounds(const Problem& problem, const Loop& loop, bool mixes, const Stop& stop) {
    std::vector<int> edges;
    Columns columns;
    for (int e = 0; e < problem.edges(); ++e) {
        SparseVector column = problem.columns[e];
        std::erase_if(column, [&](const Entry& arc) { return !loop.holds(arc.index) || problem.fed(arc.index); });
        if (column.empty() && !std::ranges::binary_search(loop.edges, e)) continue;
        edges.push_back(e);
        columns.push_back(std::move(column));
    }
    if (mixes && count(edges) > mostEdgesToMix) return std::nullopt;
    Columns rows = transposed(columns, problem.classes());
    std::erase(rows, SparseVector());
    const auto ways = mixes ? hilbertBasis({}, rows, count(edges), budgetForMixes, stop)
                            : extremeRays(rows, count(edges), budgetForRounds, stop);
    if (!ways) return std::nullopt;
    Columns rounds;
    for (SparseVector counts : *ways) {
        for (Entry& entry : counts) entry.index = edges[entry.index];
        std::erase_if(counts, [&](const Entry& entry) { return !std::ranges::binary_search(loop.edges, entry.index); });
        counts = primitive(counts);
        if (!counts.empty() && std::ranges::find(rounds, counts) == rounds.end()) rounds.push_back(std::move(counts));
    }
    return rounds;
}

class RoundPlanner {
public:
    RoundPlanner(const Problem& whole, Problem planned, Stop stop)
        : whole_(whole), problem_(std::move(planned)), stop_(std::move(stop)), replaced_(whole.edges()) {
        plan_.stock.resize(whole.classes());
    }

    /// A loop with too many rounds to list is left as it is.
    void replace(const Loop& loop) {
        const auto all = countsOfRounds(problem_, loop, false, stop_);
        if (!all) return;
        for (const int e : loop.edges) replaced_[e] = true;
        Columns stranded;
        for (const SparseVector& counts : *all)
            if (!add(counts)) stranded.push_back(counts);
        std::erase_if(stranded,
                      [&](const SparseVector& counts) { return add(counts) || (prime(counts) && add(counts)); });
        if (stranded.empty()) return;
        for (const SparseVector& counts : countsOfRounds(problem_, loop, true, stop_).value_or(Columns()))
            if (std::ranges::find(*all, counts) == all->end()) add(counts);
        noteShortage(loop, stranded);
    }

    RoundPlan finish() {
        for (int e = 0; e < problem_.edges(); ++e)
            if (!replaced_[e] && !problem_.columns[e].empty()) plan_.rounds.push_back(makeType(problem_, {{e, 1}}));
        std::ranges::stable_sort(plan_.rounds, {}, [](const MatchingType& round) { return round.counts[0].index; });
        Problem& planned = plan_.problem = problem_;
        planned.edgeNames = namesOf(plan_.rounds);
        planned.edgeIds.assign(plan_.rounds.size(), 0);
        planned.priorities.assign(plan_.rounds.size(), 0);
        planned.columns.clear();
        planned.rewards.clear();
        for (const MatchingType& round : plan_.rounds) {
            planned.columns.push_back(round.net);
            planned.rewards.push_back(dot(problem_.rewards, round.counts));
        }
        plan_.neededToStart = shortfallOf(whole_, plan_.primer, Vector(whole_.classes()));
        for (int v = 0; v < whole_.classes(); ++v) {
            if (whole_.fed(v)) plan_.neededToStart[v] += plan_.stock[v];
            planned.initial[v] = std::max<Rational>(0, planned.initial[v] - plan_.stock[v]);
        }
        return std::move(plan_);
    }

private:
    /// False if the stock allows no order.
    bool add(const SparseVector& counts) {
        MatchingType round = makeType(problem_, counts);
        if (!hasItsStock(problem_, round)) {
            Vector used = toDense(round.net, problem_.classes());
            for (Rational& amount : used) amount = std::max<Rational>(0, amount);
            auto order = orderWithin(problem_, counts,
                                     combine({toSparse(used), toSparse(problem_.initial)}, {1, 1}, count(used)), stop_);
            if (!order) return false;
            round.stock = toSparse(shortfallOf(problem_, *order, used));
            round.order = std::move(*order);
        }
        for (const auto& [v, amount] : round.stock) plan_.stock[v] = std::max(plan_.stock[v], amount);
        plan_.rounds.push_back(std::move(round));
        return true;
    }

    /// Looks for a few matchings, of any hyperedges, after which there is the stock for this round and the others.
    bool prime(const SparseVector& counts) {
        if (primersLeft_-- <= 0) return false;
        Vector wanted = plan_.stock;
        for (const auto& [v, amount] : makeType(problem_, counts).stock) wanted[v] = std::max(wanted[v], amount);
        const std::vector<bool> live = liveEdges(
            whole_,
            [&](const Entry& input) { return whole_.fed(input.index) || problem_.initial[input.index] >= input.value; },
            false);
        LinearProgram program;
        for (int v = 0; v < whole_.classes(); ++v)
            program.addRow(Relation::AtMost, whole_.fed(v) ? Rational(0) : Rational(problem_.initial[v] - wanted[v]));
        for (int e = 0; e < whole_.edges(); ++e) {
            SparseVector column = live[e] ? whole_.columns[e] : SparseVector();
            std::erase_if(column, [&](const Entry& arc) { return whole_.fed(arc.index); });
            program.addVariable(std::move(column), -1);
        }
        const auto proposed = proposeIntegers(program, pivotsLeft_, stop_);
        if (!proposed) return false;
        const auto order = orderWithin(whole_, toSparse(*proposed), problem_.initial, stop_);
        Vector after = combine(whole_.columns, *proposed, whole_.classes());
        for (int v = 0; v < whole_.classes(); ++v) {
            after[v] = whole_.fed(v) ? whole_.initial[v] : Rational(problem_.initial[v] - after[v]);
            if (!order || (!whole_.fed(v) && after[v] < wanted[v])) return false;
        }
        std::ranges::copy(order.value_or(FiringOrder()), std::back_inserter(plan_.primer));
        problem_.initial = std::move(after);
        return true;
    }

    void noteShortage(const Loop& loop, const Columns& stranded) {
        Strings idle;
        for (const int e : loop.edges) {
            const auto holds = [e](const SparseVector& counts) {
                return std::ranges::find(counts, e, &Entry::index) != counts.end();
            };
            if (std::ranges::any_of(stranded, holds) &&
                std::ranges::none_of(plan_.rounds, holds, &MatchingType::counts))
                idle.push_back(problem_.edgeNames[e]);
        }
        Strings classes;
        for (const int v : loop.classes) classes.push_back(problem_.classNames[v]);
        const MatchingType round =
            makeType(problem_, *std::ranges::min_element(stranded, {}, [](const auto& counts) { return sum(counts); }));
        Strings needs;
        Id subject = 0;
        for (const auto& [v, amount] : round.stock) {
            if (problem_.fed(v) || amount <= problem_.initial[v]) continue;
            needs.push_back(format("{} of {}, whose initial amount is {}", readable(amount), problem_.classNames[v],
                                   readable(whole_.initial[v])));
            subject = problem_.classIds[v];
        }
        const bool empty = std::ranges::all_of(loop.classes, [&](int v) { return whole_.initial[v] == 0; });
        const std::string trouble = empty ? "no stock to start" : "too little stock";
        plan_.shortages.push_back(about(
            subject,
            format("The loop through {} has {}{}. The round {} can run with a working stock of {}.", listed(classes),
                   trouble,
                   idle.empty() ? " for some of its rounds" : format(", so {} cannot be kept running", listed(idle)),
                   inQuotes(round.name), listed(needs))));
        if (!hasNormaliz)
            plan_.shortages.back().text +=
                " A mix of rounds might need less, but this build lacks Normaliz, the library that finds those.";
    }

    const Problem& whole_;
    /// With the hyperedges that may be planned with, and the buffer as the primer leaves it.
    Problem problem_;
    Stop stop_;
    std::vector<bool> replaced_;
    RoundPlan plan_;
    int primersLeft_ = mostPrimers;
    long long pivotsLeft_ = 20000;
};

} // namespace

Problem withUsableOnly(Problem problem, const Verdict& verdict) {
    for (int e = 0; e < problem.edges(); ++e)
        if (verdict.matchingRates[e] == 0) {
            problem.columns[e].clear();
            problem.processes.erase(e);
        }
    return problem;
}

std::optional<RoundPlan> planRounds(const Problem& problem, const Verdict& verdict, const Stop& stop) {
    if (!problem.processes.empty())
        return problem.actsAtOnce() ? planRounds(problem.meanModel(), verdict, stop) : std::nullopt;
    if (loopsOf(problem).empty()) return std::nullopt;
    Problem planned = verdict.stabilisable() ? withUsableOnly(problem, verdict) : problem;
    const std::vector<Loop> loops = loopsThatCanJam(planned, stop);
    if (loops.empty()) return std::nullopt;
    RoundPlanner planner(problem, std::move(planned), stop);
    for (const Loop& loop : loops) planner.replace(loop);
    RoundPlan plan = planner.finish();
    if (plan.shortages.empty()) return plan;
    if (const Stability stability = decide(plan.problem, stop).stability; stability > verdict.stability)
        plan.degraded = stability;
    plan.shortages.back().text += plan.degraded
                                      ? format(" With the present stock the model is {}.", nameOf(*plan.degraded))
                                      : " The verdict holds without it.";
    return plan;
}

} // namespace hm
