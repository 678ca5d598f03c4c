#include "engine/analysis/analysis.h"

#include "engine/analysis/explanation.h"
#include "engine/analysis/range_finder.h"
#include "engine/analysis/rounds.h"

namespace hm {
namespace {

/// Why a model fails the conditions is a matter of all its types, not of the few that proved the verdict.
void judgeConditions(Analysis& analysis, const Problem& problem, ConeBudget budget, const Stop& stop) {
    Reduction& reduction = analysis.reduction;
    if (reduction.partial) analysis.hilbertBasis = findHilbertTypes(problem, budget, stop);
    if (analysis.hilbertBasis && problem.exact) reduction = reductionTo(problem, *analysis.hilbertBasis, stop);
    if (!reduction.complete()) return;
    analysis.conditions = evaluateConditions(reduction.reduced, stop, reduction.partial ? 0 : supportBudget);
    if (reduction.partial) analysis.conditions.incidence.positiveSolution.reset();
}

/// A few at a time, so that those which someone is looking at can go first.
void findRanges(Analysis& analysis, const Problem& problem, const AnalysisRequest& request, const Stop& stop) {
    constexpr int atATime = 24;
    RangeFinder finder(problem, analysis.verdict, request.spareCores, stop);
    analysis.rateRanges.resize(problem.classes());
    analysis.rangeKnown.resize(problem.classes());
    for (int left = problem.classes(); left > 0;) {
        std::vector<int> items;
        const auto take = [&](int v) {
            if (v < problem.classes() && !analysis.rangeKnown[v] && count(items) < atATime &&
                std::ranges::count(items, v) == 0)
                items.push_back(v);
        };
        if (request.classesInView && left > atATime) std::ranges::for_each(request.classesInView(), take);
        const bool inView = !items.empty();
        for (int v = 0; !inView && v < problem.classes(); ++v) take(v);
        auto ranges = finder.rangesOf(items);
        for (int k = 0; k < count(items); ++k) {
            analysis.rateRanges[items[k]] = std::move(ranges[k]);
            analysis.rangeKnown[items[k]] = true;
        }
        left -= count(items);
        if (inView && request.onStage) request.onStage(analysis);
    }
}

void fill(Analysis& analysis, Analysis::Stage stage, const Problem& problem, const AnalysisRequest& request,
          const Stop& stop) {
    const auto warn = [&](const std::vector<Warning>& more) {
        std::ranges::copy(more, std::back_inserter(analysis.warnings));
    };
    switch (stage) {
    case Analysis::Stage::Verdict:
        analysis.verdict = decide(problem, stop);
        analysis.explanation = explain(problem, analysis.verdict);
        analysis.losses = judgeLosses(problem, stop);
        warn(problem.warnings);
        warn(remarksOn(problem, analysis.verdict, stop));
        break;
    case Analysis::Stage::Stock:
        if (const auto plan = planRounds(problem, analysis.verdict, stop)) {
            warn(plan->shortages);
            if (plan->degraded) analysis.shortage = plan->shortages.back().text;
        }
        break;
    case Analysis::Stage::Ranges:
        findRanges(analysis, problem, request, stop);
        break;
    case Analysis::Stage::Reduction:
        analysis.reduction = findReduction(problem, stop);
        if (!analysis.reduction.complete())
            warn({{format("The three conditions are not evaluated, since {}. The verdict stands.",
                          analysis.reduction.obstacle)}});
        break;
    case Analysis::Stage::Repairs:
        if (!analysis.verdict.stabilisable()) analysis.repairs = findRepairs(problem, request.margin, stop);
        break;
    case Analysis::Stage::Conditions:
        judgeConditions(analysis, problem, request.budget, stop);
        break;
    case Analysis::Stage::Structure:
        analysis.structure = findStructure(problem, stop);
        analysis.reward = bestReward(problem, stop);
        break;
    case Analysis::Stage::HilbertBasis:
        if (!analysis.hilbertBasis && !analysis.reduction.partial) // or it has been tried already
            analysis.hilbertBasis = findHilbertTypes(problem, request.budget, stop);
        break;
    }
}

} // namespace

Analysis analyse(const Problem& problem, const AnalysisRequest& request, const Stop& stop) {
    Analysis analysis;
    for (int stage = 0; stage <= static_cast<int>(request.last); ++stage) {
        throwIfStopped(stop);
        fill(analysis, static_cast<Analysis::Stage>(stage), problem, request, stop);
        analysis.reached = static_cast<Analysis::Stage>(stage);
        if (request.onStage) request.onStage(analysis);
    }
    return analysis;
}

std::string nextStageName(Analysis::Stage reached) {
    static const Strings names{"working stock",    "rate ranges",          "generalised matchings", "repairs",
                               "three conditions", "kernels and vertices", "Hilbert basis",         ""};
    return names[static_cast<int>(reached)];
}

} // namespace hm
