#include "engine/experiments/yardsticks.h"

namespace hm {
namespace {

constexpr int curvePoints = 49;
/// For each way out from the middle of a curve.
constexpr int statesForHalfACurve = 100000;

void addCurve(ExactCurve& curve, const Model& model, Sweep sweep, const Experiment& experiment, const Stop& stop) {
    const bool asked = std::ranges::count(experiment.policies, curve.policy) > 0;
    RunSettings settings = settingsFor(experiment, curve.policy);
    if (!asked) settings.options.clear();
    sweep.points = curvePoints;
    // Answers grow dear towards the boundary, which is more likely to be near an end.
    for (const int way : {1, -1})
        for (int point = curvePoints / 2 + (way + 1) / 2, spent = 0;
             point >= 1 && point <= curvePoints && spent < statesForHalfACurve; point += way) {
            try {
                const Problem problem = sweep.factor.problemAt(model, sweep.valueAt(point));
                settings.setReview(experiment.review, problem);
                if (!asked && !optimumApplies(problem, settings)) continue;
                const Stationary found = solveIfCheap(problem, settings, stop);
                spent += found.cutShort ? statesForHalfACurve / 3 : found.states;
                if (found.exact()) curve.answers[toDouble(sweep.valueAt(point))] = *found.exact();
            } catch (const InputError&) { // NOLINT(bugprone-empty-catch): the model is not valid at this value
            }
        }
}

} // namespace

bool optimumApplies(const Problem& problem, const RunSettings& settings) {
    return criterionFor(problem) != Criterion::Losses && !settings.replay && settings.review.value_or(0) == 0 &&
           !settings.irregular;
}

std::optional<Stationary::Answer> cheapOptimum(const Problem& problem, const RunSettings& settings, const Stop& stop) {
    return optimumApplies(problem, settings) ? solveIfCheap(problem, {.policy = "optimal"}, stop).answer : std::nullopt;
}

std::optional<Estimate> aboveOptimum(const Outcome& outcome, const std::optional<Stationary::Answer>& optimum) {
    if (!optimum || optimum->totalCost() <= 0 || !outcome.settling.settled()) return std::nullopt;
    Estimate share{outcome.cost.mean / optimum->totalCost() - 1};
    if (outcome.cost.margin) share.margin = (*outcome.cost.margin + optimum->error) / optimum->totalCost();
    return share;
}

std::vector<ExactCurve> exactCurves(const Model& model, const Sweep& sweep, const Experiment& experiment,
                                    const Stop& stop) {
    std::vector<ExactCurve> curves;
    Strings policies = experiment.policies;
    if (std::ranges::count(policies, "optimal") == 0) policies.emplace_back("optimal");
    try {
        for (const std::string& policy : mayBeCheap(compile(model)) ? policies : Strings())
            addCurve(curves.emplace_back(ExactCurve{policy}), model, sweep, experiment, stop);
    } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): what is finished is kept
    }
    std::erase_if(curves, [](const ExactCurve& curve) { return curve.answers.size() < 2; });
    return curves;
}

} // namespace hm
