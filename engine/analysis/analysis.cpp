#include "engine/analysis/analysis.h"

#include "engine/analysis/explanation.h"
#include "engine/analysis/range_stage.h"
#include "engine/analysis/rounds.h"
#include "engine/analysis/workload.h"

#include <future>

namespace hm {
namespace {

/// A large model's kernels are slow and need nothing from the other stages, so they get a thread of their own. Not in
/// the window, which spares a core: they cannot be stopped half-way, and it starts afresh at each move of a slider.
std::future<Structure> startStructure(const Problem& problem, const AnalysisRequest& request, const Stop& stop) {
    const bool alongside =
        request.last >= Analysis::Stage::Structure && problem.edges() > mostEdgesForRanges && request.spareCores == 0;
    return std::async(alongside ? std::launch::async : std::launch::deferred,
                      [&problem, stop] { return findStructure(problem, stop); });
}

/// Why a model fails the conditions is a matter of all its types, not of the few that proved the verdict.
void judgeConditions(Analysis& analysis, const Problem& problem, ConeBudget budget, const Stop& stop) {
    Reduction& reduction = analysis.reduction;
    if (reduction.partial) analysis.hilbertBasis = findHilbertTypes(problem, budget, stop);
    if (analysis.hilbertBasis && problem.exact) reduction = reductionTo(problem, *analysis.hilbertBasis, stop);
    if (!reduction.complete()) return;
    analysis.conditions = evaluateConditions(reduction.reduced, stop, reduction.partial ? 0 : supportBudget);
    if (reduction.partial) analysis.conditions.incidence.positiveSolution.reset();
}

void fill(Analysis& analysis, Analysis::Stage stage, const Facts& facts, const AnalysisRequest& request,
          std::future<Structure>& structure, const Stop& stop) {
    const Problem& problem = facts.problem();
    const Problem& mean = facts.meanModel();
    const auto warn = [&](const std::vector<Warning>& more) {
        std::ranges::copy(more, std::back_inserter(analysis.warnings));
    };
    switch (stage) {
    case Analysis::Stage::Verdict:
        analysis.verdict = facts.verdict(stop);
        analysis.losses = facts.losses(stop);
        warn(problem.warnings);
        warn(remarksOn(problem, analysis.verdictOnRuns(), stop));
        break;
    case Analysis::Stage::Stock:
        if (const auto plan = planRounds(problem, analysis.verdict, stop)) {
            warn(plan->shortages);
            if (plan->degraded) analysis.shortage = plan->shortages.back().text;
            analysis.withItsStock = plan->degraded;
        }
        if (problem.scheduled()) analysis.rushes = findRushes(withLimits(problem, stop), stop);
        analysis.enoughUnits = unitsThatMend(problem, analysis.verdictOnRuns(), stop);
        break;
    case Analysis::Stage::Trial:
        if (analysis.undecided() && request.runTrial) analysis.trial = request.runTrial(facts, stop);
        break;
    case Analysis::Stage::Ranges:
        structure = startStructure(problem, request, stop);
        findRanges(analysis, problem, request, stop);
        if (!analysis.bottlenecks)
            warn({{"The ranges of the rates are over budget, so neither they nor the bottlenecks are given. The "
                   "verdict stands."}});
        break;
    case Analysis::Stage::Reduction:
        analysis.reduction = findReduction(mean, stop, problem.processes.empty() ? &analysis.verdict : nullptr);
        if (!analysis.reduction.complete())
            warn({{format("The three conditions are not evaluated, since {}. The verdict stands.",
                          analysis.reduction.obstacle)}});
        break;
    case Analysis::Stage::Repairs:
        if (analysis.needsRepair()) analysis.repairs = findRepairs(problem, request.margin, stop);
        break;
    case Analysis::Stage::Conditions:
        judgeConditions(analysis, mean, request.budget, stop);
        break;
    case Analysis::Stage::Structure:
        analysis.reward = bestReward(problem, stop);
        analysis.structure = structure.get();
        break;
    case Analysis::Stage::HilbertBasis:
        if (!analysis.hilbertBasis && !analysis.reduction.partial) // or it has been tried already
            analysis.hilbertBasis = findHilbertTypes(mean, request.budget, stop);
        break;
    }
}

} // namespace

bool Analysis::needsRepair() const {
    if (trial && trial->result != Trial::Result::Settles) return true;
    return losses ? losses->answer == WithLosses::Grows : !verdict.stabilisable();
}

Analysis analyse(const Facts& facts, const AnalysisRequest& request, const Stop& stop) {
    Analysis analysis;
    std::future<Structure> structure;
    for (int stage = 0; stage <= static_cast<int>(request.last); ++stage) {
        throwIfStopped(stop);
        fill(analysis, static_cast<Analysis::Stage>(stage), facts, request, structure, stop);
        analysis.reached = static_cast<Analysis::Stage>(stage);
        if (request.onStage) request.onStage(analysis);
    }
    return analysis;
}

std::string nextStageName(Analysis::Stage reached) {
    static const Strings names{"working stock",         "trial runs",    "rate ranges",
                               "generalised matchings", "repairs",       "three conditions",
                               "kernels and vertices",  "Hilbert basis", ""};
    return names[static_cast<int>(reached)];
}

} // namespace hm
