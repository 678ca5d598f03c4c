#include "engine/formats/answers.h"

namespace hm {
namespace {

using Stage = Analysis::Stage;

Json exact(const Rational& value) {
    return value.get_str();
}
Json whole(const Rational& value) {
    return Json::raw(value.get_str());
}

template <class List, class Convert>
Json byName(const Strings& names, const List& values, const Convert& convert) {
    Json object = Json::object();
    for (int i = 0; i < count(names); ++i) object.add(names[i], convert(values[i]));
    return object;
}

Json amounts(const Strings& names, const Vector& values) {
    return byName(names, values, exact);
}
Json numbers(const Strings& names, const std::vector<double>& values) {
    return byName(names, values, std::identity());
}

Json entries(const Strings& names, const SparseVector& values, Json (*convert)(const Rational&) = exact) {
    Json object = Json::object();
    for (const auto& [index, value] : values) object.add(names[index], convert(value));
    return object;
}

Json vectors(const Strings& names, const std::optional<Columns>& list) {
    return list ? Json::arrayOf(*list, [&](const SparseVector& vector) { return entries(names, vector); }) : Json();
}

Json range(const std::optional<Interval>& interval) {
    return interval ? Json::array({exact(interval->low), interval->high ? exact(*interval->high) : "inf"}) : Json();
}

Json namesAt(const Strings& names, const std::vector<int>& indices) {
    return Json::arrayOf(indices, [&](int i) { return names[i]; });
}

Json supportCondition(const Problem& reduced, const SupportCondition& condition) {
    const auto pairJson = [&](std::pair<int, int> pair) {
        return Json::array({reduced.classNames[pair.first], reduced.edgeNames[pair.second]});
    };
    return Json::object(
        {{"holds", condition.holds},
         {"method", condition.enumerated ? "enumerated" : "constructed"},
         {"supports_checked", condition.supportsChecked},
         {"violating_support",
          condition.violation ? Json::arrayOf(pairsOf(reduced, *condition.violation), pairJson) : Json()}});
}

Json conditions(const Analysis& analysis) {
    if (!analysis.reduction
             .complete()) { // the theorem still gives the result, though there is nothing to evaluate it on
        const bool holds = analysis.verdict.stabilisable();
        const Json unavailable = Json::object(
            {{"holds", holds}, {"method", "unavailable"}, {"supports_checked", 0}, {"violating_support", {}}});
        return Json::object({{"online", unavailable},
                             {"general", unavailable},
                             {"incidence", Json::object({{"holds", holds}, {"rank", {}}, {"positive_solution", {}}})}});
    }
    const Problem& reduced = analysis.reduction.reduced;
    const auto& [online, general, incidence] = analysis.conditions;
    return Json::object(
        {{"online", supportCondition(reduced, online)},
         {"general", supportCondition(reduced, general)},
         {"incidence", Json::object({{"holds", incidence.holds},
                                     {"rank", incidence.rank},
                                     {"positive_solution", incidence.positiveSolution
                                                               ? amounts(reduced.edgeNames, *incidence.positiveSolution)
                                                               : Json()}})}});
}

void addReduction(Json& answer, const Problem& problem, const Analysis& analysis) {
    const Reduction& reduction = analysis.reduction;
    Json generators = Json::array();
    Json reduced = Json::object();
    for (int t = 0; t < count(reduction.types); ++t) {
        const MatchingType& type = reduction.types[t];
        reduced.add(type.name, entries(problem.classNames, type.net));
        if (!analysis.hasGenerators()) continue;
        generators.children.push_back(
            Json::object({{"name", type.name},
                          {"counts", entries(problem.edgeNames, type.counts, whole)},
                          {"rate", exact(reduction.verdict.matchingRates[t])},
                          {"firing_order", Json::arrayOf(type.order,
                                                         [&](const Entry& firing) {
                                                             return Json::array({problem.edgeNames[firing.index],
                                                                                 whole(firing.value)});
                                                         })},
                          {"working_stock", entries(problem.classNames, type.stock)}}));
    }
    answer.add("generators", std::move(generators)).add("reduced_hypergraph", std::move(reduced));
    answer.add("working_stock", entries(problem.classNames, toSparse(workingStock(problem, reduction.types))));
}

void addStructure(Json& answer, const Problem& problem, const Analysis& analysis) {
    const Structure& structure = analysis.structure;
    answer.add("rank", structure.rank)
        .add("left_kernel", vectors(problem.classNames, structure.conserved))
        .add("right_kernel", vectors(problem.edgeNames, structure.trades));
    answer.add("components", Json::arrayOf(structure.components, [&](const std::vector<int>& classes) {
                   return namesAt(problem.classNames, classes);
               }));
    answer.add("matching_ranges",
               structure.matchingRanges ? byName(problem.edgeNames, *structure.matchingRanges, range) : Json());
    answer.add("vertices", vectors(problem.edgeNames, structure.vertices));
    const auto& best = analysis.reward;
    answer.add("best_reward", best ? Json::object({{"rate", exact(best->rate)},
                                                   {"matching_rates", amounts(problem.edgeNames, best->matchingRates)},
                                                   {"shadow_prices", amounts(problem.classNames, best->prices)}})
                                   : Json());
}

Json pairValues(const Problem& reduced, const PairRates& values) {
    Json list = Json::array();
    for (int e = 0; e < reduced.edges(); ++e)
        for (int k = 0; k < count(values[e]); ++k)
            list.children.push_back(Json::array(
                {reduced.classNames[reduced.columns[e][k].index], reduced.edgeNames[e], exact(values[e][k])}));
    return list;
}

Json bars(const std::vector<Bar>& list) {
    return Json::arrayOf(list, [](const Bar& bar) { return Json::array({bar.from, bar.to, bar.share}); });
}

/// A class of which nothing has left has nulls.
void addWaits(Json& answer, const Strings& classes, const std::vector<Waits>& all, std::optional<double> within) {
    answer.add("wait_quantiles", byName(classes, all, [](const Waits& waits) {
                   Json quantiles = Json::object();
                   for (const double share : waitQuantiles) quantiles.add(shortest(share), waits.quantile(share));
                   return quantiles;
               }));
    answer.add("measured_wait",
               byName(classes, all, [](const Waits& waits) { return waits.bars.empty() ? Json() : Json(waits.mean); }));
    if (within)
        answer.add("served_within",
                   byName(classes, all, [&](const Waits& waits) { return waits.servedWithin(*within); }));
}

Json outcomeAnswer(const Outcome& outcome) {
    const auto measured = [&](double value) { return outcome.replications > 0 ? Json(value) : Json(); };
    Json answer = Json::object({{"policy", outcome.policy},
                                {"replications", outcome.replications},
                                {"mean_total_queue", measured(outcome.meanTotalQueue.mean)},
                                {"mean_total_queue_margin", outcome.meanTotalQueue.margin},
                                {"reward_rate", measured(outcome.rewardRate.mean)},
                                {"reward_rate_margin", outcome.rewardRate.margin},
                                {"settled", outcome.settling.settled()},
                                {"steps", outcome.steps},
                                {"note", outcome.note()}});
    for (const auto& [key, estimate] : {std::pair<std::string, Estimate>{"mean_cost", outcome.holdingCost},
                                        {"total_cost", outcome.cost},
                                        {"loss_rate", outcome.lossRate}})
        answer.add(key, measured(estimate.mean)).add(key + "_margin", estimate.margin);
    Json lossRates = Json::object();
    for (const auto& [name, rate] : outcome.lossRates) lossRates.add(name, rate);
    answer.add("loss_rates", std::move(lossRates));
    return answer;
}

} // namespace

Json analysisAnswer(const Problem& problem, const Analysis& analysis) {
    const Verdict& verdict = analysis.verdict;
    const std::optional<Losses>& losses = analysis.losses;
    Json answer = Json::object(
        {{"verdict", nameOf(verdict.stability)},
         {"exact", problem.exact},
         {"arrival_rates", amounts(problem.classNames, problem.rates)},
         {"matching_rates", amounts(problem.edgeNames, verdict.matchingRates)},
         {"certificate", verdict.stabilisable() ? Json() : entries(problem.classNames, toSparse(verdict.certificate))},
         {"growth_rate", exact(verdict.growthRate)},
         {"explanation", analysis.explanation},
         {"with_losses", losses ? Json(nameOf(losses->answer)) : Json()},
         {"least_loss_rate", losses && losses->leastRate ? exact(*losses->leastRate) : Json()}});
    if (analysis.has(Stage::Ranges)) answer.add("rate_ranges", byName(problem.classNames, analysis.rateRanges, range));
    if (analysis.has(Stage::Conditions)) answer.add("conditions", conditions(analysis));
    if (analysis.has(Stage::Reduction)) addReduction(answer, problem, analysis);
    if (analysis.has(Stage::HilbertBasis))
        answer.add("hilbert_basis", analysis.hilbertBasis
                                        ? Json::arrayOf(*analysis.hilbertBasis,
                                                        [&](const MatchingType& type) {
                                                            return entries(problem.edgeNames, type.counts, whole);
                                                        })
                                        : Json());
    if (analysis.has(Stage::Structure)) addStructure(answer, problem, analysis);
    if (analysis.has(Stage::Repairs))
        answer.add("repairs", Json::arrayOf(analysis.repairs, [&](const Repair& repair) {
                       return Json::object({{"text", repair.text},
                                            {"rates", entries(problem.classNames, repair.rates)},
                                            {"outlets", namesAt(problem.classNames, repair.outlets)}});
                   }));
    return answer;
}

Json supportAnswer(const Problem& reduced, const SupportAnswer& answer) {
    return Json::object(
        {{"holds", answer.rates.has_value()},
         {"rates", answer.rates ? pairValues(reduced, *answer.rates) : Json()},
         {"drifts", answer.rates ? pairValues(reduced, driftsOf(reduced, *answer.rates)) : Json()},
         {"refutation", answer.refutation
                            ? Json::object({{"weights", pairValues(reduced, answer.refutation->weights)},
                                            {"prices", amounts(reduced.classNames, answer.refutation->prices)}})
                            : Json()}});
}

Json regionAnswer(const Problem& problem, int first, int second, const Region& region) {
    const auto corner = [](const Region::Corner& point) {
        return Json::array({exact(point.first), exact(point.second)});
    };
    return Json::object({{"classes", namesAt(problem.classNames, {first, second})},
                         {"vertices", Json::arrayOf(region.vertices, corner)},
                         {"rays", Json::arrayOf(region.rays, corner)}});
}

Json runAnswer(const Problem& problem, const RunResult& result, std::optional<double> within) {
    const Strings& classes = problem.classNames;
    Json answer = Json::object(
        {{"policy", result.policy},
         {"seed", result.seed},
         {"steps", result.steps},
         {"time", result.time},
         {"stopped", result.stopped.empty() ? Json() : Json(result.stopped)},
         {"arrived", numbers(classes, result.arrived)},
         {"final_queue", numbers(classes, result.finalQueue)},
         {"mean_queue", byName(classes, result.meanQueue, [](const Estimate& estimate) { return estimate.mean; })},
         {"mean_queue_margin",
          byName(classes, result.meanQueue, [](const Estimate& estimate) { return estimate.margin; })},
         {"max_queue", numbers(classes, result.maxQueue)},
         {"mean_wait", numbers(classes, result.meanWait)},
         {"matchings", numbers(problem.edgeNames, result.matchings)},
         {"matching_rates", numbers(problem.edgeNames, result.matchingRates)},
         {"mean_total_queue", result.meanTotalQueue.mean},
         {"mean_total_queue_margin", result.meanTotalQueue.margin},
         {"max_total_queue", result.maxTotalQueue},
         {"settled", result.settling.settled()},
         {"note", result.settling.advice()},
         {"measured_time", result.measuredTime},
         {"reward", result.reward},
         {"regret", result.regret},
         {"queue_distribution", byName(classes, result.distributions, bars)},
         {"total_queue_distribution", Json::raw(bars(result.distributions.back()).dump())},
         {"mean_cost", result.meanCost.mean},
         {"mean_cost_margin", result.meanCost.margin},
         {"loss_cost", result.lossCost},
         {"total_cost", result.meanCost.mean + result.lossCost},
         {"lost", numbers(classes, result.lost)},
         {"loss_rates", numbers(classes, result.lossRates)}});
    if (result.waits.size() == classes.size() && !classes.empty()) addWaits(answer, classes, result.waits, within);
    return answer;
}

Json stationaryAnswer(const Problem& problem, const Stationary& stationary) {
    const Strings& classes = problem.classNames;
    const Stationary::Answer found = stationary.answer.value_or(
        Stationary::Answer{std::vector<double>(classes.size()), std::vector<double>(problem.edges()),
                           std::vector<double>(classes.size()), std::vector<std::vector<Bar>>(classes.size() + 1)});
    const Json values =
        Json::object({{"error", found.error},
                      {"mean_total_queue", found.meanTotalQueue()},
                      {"mean_cost", found.meanCost},
                      {"loss_cost", found.lossCost},
                      {"total_cost", found.totalCost()},
                      {"mean_queue", numbers(classes, found.meanQueue)},
                      {"matching_rates", numbers(problem.edgeNames, found.matchingRates)},
                      {"loss_rates", numbers(classes, found.lossRates)},
                      {"queue_distribution", byName(classes, found.distributions, bars)},
                      {"total_queue_distribution", Json::raw(bars(found.distributions.back()).dump())}});
    Json answer = Json::object({{"policy", stationary.policy},
                                {"method", stationary.method.empty() ? Json() : Json(stationary.method)},
                                {"states", stationary.states},
                                {"note", stationary.note}});
    for (const Json& value : values.children) answer.add(value.key, stationary.answer ? value : Json());
    return answer;
}

Json comparisonAnswer(const Problem& problem, const Experiment& experiment, const std::vector<Outcome>& outcomes,
                      const std::optional<Stationary::Answer>& optimum) {
    const auto rankedAnswer = [&](const Outcome& outcome) {
        Json answer = outcomeAnswer(outcome);
        const auto above = aboveOptimum(outcome, optimum);
        answer.add("excess", outcome.excess.mean).add("excess_margin", outcome.excess.margin);
        answer.add("excess_score", outcome.excessScore.mean).add("excess_score_margin", outcome.excessScore.margin);
        answer.add("above_optimum", above ? Json(above->mean) : Json());
        return answer;
    };
    const Strings keys{"mean_total_queue", "total_cost", "loss_rate"};
    return Json::object({{"seed", experiment.run.seed},
                         {"policies", Json::arrayOf(outcomes, rankedAnswer)},
                         {"ranked_by", keys[static_cast<int>(criterionFor(problem))]},
                         {"optimum", optimum ? Json(optimum->totalCost()) : Json()}});
}

Json sweepRowAnswer(const SweepRow& row) {
    Json answer = outcomeAnswer(row.outcome);
    answer.add("point", row.point).add("value", toDouble(row.value)).add("verdict", row.verdict);
    return answer;
}

} // namespace hm
