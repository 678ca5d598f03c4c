#include "engine/analysis/analysis.h"

#include "engine/analysis/explanation.h"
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

void fill(Analysis& analysis, const Problem& problem, const AnalysisRequest& request, const Stop& stop) {
    const auto warn = [&](const std::vector<Warning>& more) {
        std::ranges::copy(more, std::back_inserter(analysis.warnings));
    };
    switch (analysis.reached) {
    case Analysis::Stage::Verdict:
        analysis.verdict = decide(problem, stop);
        analysis.explanation = explain(problem, analysis.verdict);
        warn(problem.warnings);
        warn(remarksOn(problem, analysis.verdict, stop));
        break;
    case Analysis::Stage::Stock:
        if (const auto plan = planRounds(problem, analysis.verdict, stop)) {
            warn(plan->shortages);
            if (plan->degraded) analysis.shortage = plan->shortages.back().text;
        }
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
    case Analysis::Stage::Ranges:
        for (int v = 0; v < problem.classes(); ++v) analysis.rateRanges.push_back(rateRange(problem, v, stop));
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
        analysis.reached = static_cast<Analysis::Stage>(stage);
        fill(analysis, problem, request, stop);
        if (request.onStage) request.onStage(analysis);
    }
    return analysis;
}

std::string nextStageName(Analysis::Stage reached) {
    static const Strings names{"working stock",    "generalised matchings", "repairs",       "rate ranges",
                               "three conditions", "kernels and vertices",  "Hilbert basis", ""};
    return names[static_cast<int>(reached)];
}

} // namespace hm
