#include "engine/experiments/yardsticks.h"

#include "engine/experiments/cell.h"

namespace hm {
namespace {

constexpr int curvePoints = 49;
/// For each way out from the middle of a curve.
constexpr int statesForHalfACurve = 100000;

void addCurve(ExactCurve& curve, const PolicyChoice& policy, const Model& model, Sweep sweep,
              const Experiment& experiment, const Stop& stop) {
    const bool asked = std::ranges::count(experiment.policies, policy) > 0;
    RunSettings settings = settingsFor(experiment, policy);
    if (!asked) settings.options.clear();
    sweep.axes[0].points = curvePoints;
    // Answers grow dear towards the boundary, which is more likely to be near an end.
    for (const int way : {1, -1})
        for (int point = curvePoints / 2 + (way + 1) / 2, spent = 0;
             point >= 1 && point <= curvePoints && spent < statesForHalfACurve; point += way) {
            try {
                const Problem problem = sweep.problemAt(model, sweep.valuesAt(point));
                settings.setReview(experiment.review, problem);
                if (!asked && !optimumApplies(problem, settings)) continue;
                const Stationary found = solveIfCheap(problem, settings, stop);
                spent += found.cutShort ? statesForHalfACurve / 3 : found.states;
                if (Replications one(problem, settings.brief.objective); found.exact())
                    curve.answers[toDouble(sweep.valuesAt(point)[0])] =
                        performanceOf(problem, *found.exact(), settings, one);
            } catch (const InputError&) { // NOLINT(bugprone-empty-catch): the model is not valid at this value
            }
        }
}

} // namespace

bool optimumApplies(const Problem& problem, const RunSettings& settings) {
    return criterionFor(problem, settings.brief.objective) != Criterion::Losses && !settings.replay &&
           settings.review.value_or(0) == 0 && !settings.irregular;
}

std::optional<Stationary::Answer> cheapOptimum(const Facts& facts, const RunSettings& settings, const Stop& stop) {
    return optimumApplies(facts.problem(), settings)
               ? solveIfCheap(facts, {.policy = "optimal", .brief = settings.brief}, stop).answer
               : std::nullopt;
}

std::optional<Estimate> aboveOptimum(const Performance& performance, const std::optional<Stationary::Answer>& optimum) {
    if (!optimum || !performance.settling.settled()) return std::nullopt;
    const bool byValue = performance.criterion == Criterion::Value;
    const double best = byValue ? optimum->value() : optimum->totalCost();
    const Estimate score = performance.total(byValue ? "value_rate" : "total_cost");
    if (best == 0 || (best < 0 && !byValue)) return std::nullopt;
    Estimate share{byValue ? (best - score.mean) / std::abs(best) : score.mean / best - 1};
    if (score.margin) share.margin = (*score.margin + optimum->error) / std::abs(best);
    return share;
}

std::vector<ExactCurve> exactCurves(const Model& model, const Sweep& sweep, const Experiment& experiment,
                                    const Stop& stop) {
    std::vector<ExactCurve> curves;
    std::vector<PolicyChoice> policies = experiment.policies;
    if (!mayBeCheap(compile(model))) return curves;
    if (std::ranges::count(policies, "optimal", &PolicyChoice::name) == 0) policies.emplace_back("optimal");
    try {
        for (const PolicyChoice& policy : policies)
            addCurve(curves.emplace_back(ExactCurve{policy.name}), policy, model, sweep, experiment, stop);
    } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): what is finished is kept
    }
    std::erase_if(curves, [](const ExactCurve& curve) { return curve.answers.size() < 2; });
    return curves;
}

} // namespace hm
