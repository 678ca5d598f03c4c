#include "engine/analysis/analysis.h"

#include "engine/analysis/explanation.h"

namespace hm {
namespace {

void fill(Analysis& analysis, const Problem& problem, const AnalysisRequest& request, const Stop& stop) {
    const auto warn = [&](const std::vector<Warning>& more) {
        std::ranges::copy(more, std::back_inserter(analysis.warnings));
    };
    switch (analysis.reached) {
    case Analysis::Stage::Verdict:
        analysis.verdict = decide(problem, stop);
        analysis.explanation = explain(problem, analysis.verdict);
        warn(problem.warnings);
        warn(remarksOn(problem, analysis.verdict));
        break;
    case Analysis::Stage::Reduction:
        analysis.reduction = findReduction(problem, stop);
        warn(remarksOn(problem, analysis.reduction));
        break;
    case Analysis::Stage::Repairs:
        if (!analysis.verdict.stabilisable()) analysis.repairs = findRepairs(problem, request.margin, stop);
        break;
    case Analysis::Stage::Ranges:
        for (int v = 0; v < problem.classes(); ++v) analysis.rateRanges.push_back(rateRange(problem, v, stop));
        break;
    case Analysis::Stage::Conditions:
        analysis.conditions = evaluateConditions(analysis.reduction.reduced, stop);
        break;
    case Analysis::Stage::Structure:
        analysis.structure = findStructure(problem, stop);
        analysis.reward = bestReward(problem, stop);
        break;
    case Analysis::Stage::HilbertBasis:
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
    static const Strings names{
        "generalised matchings", "repairs", "rate ranges", "three conditions", "kernels and vertices",
        "Hilbert basis",         ""};
    return names[static_cast<int>(reached)];
}

} // namespace hm
