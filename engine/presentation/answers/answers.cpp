#include "engine/presentation/answers/answers.h"

#include "engine/analysis/judgement.h"
#include "engine/analysis/workload.h"
#include "engine/model/differences.h"
#include "engine/presentation/answers/advice.h"

namespace hm {
namespace {

using Stage = Analysis::Stage;

Json hinted(Json value, Json::Hint hint) {
    value.hint = hint;
    return value;
}
Json exact(const Rational& value) {
    return hinted(value.get_str(), Json::Hint::Amount);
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

/// Those that are NaN are left out.
Json knownNumbers(const Strings& names, const std::vector<double>& values) {
    Json object = Json::object();
    for (int i = 0; i < count(values); ++i)
        if (!std::isnan(values[i])) object.add(names[i], values[i]);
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
    return hinted(std::move(object), Json::Hint::Sparse);
}

Json vectors(const Strings& names, const std::optional<Columns>& list) {
    return list ? Json::arrayOf(*list, [&](const SparseVector& vector) { return entries(names, vector); }) : Json();
}

Json range(const std::optional<Interval>& interval) {
    return interval ? Json::array({exact(interval->low),
                                   interval->high ? exact(*interval->high) : hinted("inf", Json::Hint::Amount)})
                    : Json();
}

Json namesAt(const Strings& names, const std::vector<int>& indices) {
    return Json::arrayOf(indices, [&](int i) { return names[i]; });
}

Json trialAnswer(const Problem& problem, const Trial& trial) {
    return Json::object(
        {{"outcome", nameOf(trial.result)},
         {"policy", trial.policy.empty() ? Json() : Json(trial.policy)},
         {"tried", Json::arrayOf(trial.tried, std::identity())},
         {"growing", namesAt(problem.classNames, trial.growing)},
         {"mean_total_queue", trial.result == Trial::Result::Settles ? Json(trial.meanTotalQueue) : Json()},
         {"unused_hyperedges", namesAt(problem.edgeNames, trial.setAside)}});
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

Json column(const NumberTable& table, std::string_view measure, bool margins = false) {
    Json object = Json::object();
    for (int row = 0; row < count(table.rows); ++row)
        if (const Estimate cell = table.at(measure, row); cell.known())
            object.add(table.rows[row], margins ? Json(cell.margin) : Json(cell.mean));
    return object;
}

/// Each column is a key. One that is in the list of measures has its margin too, and is null if there is no such total.
void addTables(Json& answer, const Performance& performance) {
    for (const MeasureInfo& info : measures())
        if (info.hasTotal() && !info.finiteOnly && !performance.totals.has(info.name))
            answer.add(info.name, {}).add(info.name + "_margin", {});
    const auto hasMargin = [&](const std::string& name) {
        return findByName(measures(), name) || name.starts_with("excess");
    };
    for (const auto& [name, cells] : performance.totals.columns) {
        answer.add(name, cells[0].mean);
        if (hasMargin(name)) answer.add(name + "_margin", cells[0].margin);
    }
    for (const NumberTable* table : {&performance.classes, &performance.hyperedges})
        for (const auto& [name, cells] : table->columns) {
            const std::string key = performance.totals.has(name) ? name + "_by_class" : name;
            answer.add(key, column(*table, name));
            if (hasMargin(name)) answer.add(key + "_margin", column(*table, name, true));
        }
    for (const MeasureInfo& info : measures())
        if (!info.hasTotal() && !info.finiteOnly && !answer.find(info.name))
            answer.add(info.name, Json::object()).add(info.name + "_margin", Json::object());
}

/// A measure of each class or hyperedge is an object of curves.
Json overTimeAnswer(const OverTime& overTime) {
    Json answer = Json::object({{"time", Json::arrayOf(overTime.times, std::identity())}});
    for (const OverTime::Curve& curve : overTime.curves) {
        const MeasureKey key(curve.name);
        for (auto [suffix, values] : {std::pair{"", Json::arrayOf(curve.means, std::mem_fn(&Estimate::mean))},
                                      {"_margin", Json::arrayOf(curve.means, std::mem_fn(&Estimate::margin))},
                                      {"_spread", Json::arrayOf(curve.spreads, std::identity())}}) {
            const bool besideATotal = key.info->of == MeasureInfo::Of::ModelAndLeakyClasses && !key.part.empty();
            const std::string name = key.info->name + (besideATotal ? "_by_class" : "") + suffix;
            if (!answer.find(name)) answer.add(name, key.part.empty() ? Json::raw(values.dump()) : Json::object());
            if (!key.part.empty())
                std::ranges::find(answer.children, name, &Json::key)->add(key.part, std::move(values));
        }
    }
    return answer;
}

Json foldedAnswer(const Strings& classes, const Folded& folded) {
    Json starts = Json::array();
    for (int k = 0; k < count(folded.parts); ++k) starts.children.emplace_back(k * folded.width);
    Json answer = Json::object({{"time", starts}});
    for (const auto& [key, measure] : {std::pair{"mean_queue", &Folded::Part::queue},
                                       {"mean_wait", &Folded::Part::wait},
                                       {"loss_rates", &Folded::Part::lossRate}}) {
        Json curves = Json::object();
        for (int v = 0; v < count(classes); ++v)
            curves.add(classes[v], Json::arrayOf(folded.parts, [v, of = measure](const Folded::Part& part) {
                           return (part.*of)(v);
                       }));
        answer.add(key, std::move(curves));
    }
    return answer;
}

Json rulesAnswer(const std::shared_ptr<const PriceList>& prices) {
    if (!prices) return {};
    Json rules = Json::object();
    for (const auto& [name, rule] : prices->rules) rules.add(name, rule);
    return rules;
}

Json performanceAnswer(const Performance& performance) {
    Json answer = Json::object({{"policy", performance.policy}, {"replications", performance.replications}});
    answer.add("settled", performance.finite() ? Json() : Json(performance.settling.settled()))
        .add("steps", performance.steps)
        .add("note", performance.note())
        .add("stopped", performance.stopped.empty() ? Json() : Json(performance.stopped));
    addTables(answer, performance);
    answer.add("exact", performance.exactTo.has_value());
    Json change = Json::object();
    for (const auto& [key, estimate] : performance.changes)
        change.add(key, Json::object({{"mean", estimate.mean}, {"margin", estimate.margin}}));
    if (!performance.changes.empty()) answer.add("change", std::move(change));
    if (performance.finite()) answer.add("over_time", overTimeAnswer(performance.overTime));
    return answer;
}

Json rankedAnswers(const std::vector<Performance>& performances, const std::optional<Stationary::Answer>& optimum) {
    return Json::arrayOf(performances, [&](const Performance& performance) {
        Json answer = performanceAnswer(performance);
        const auto above = aboveOptimum(performance, optimum);
        answer.add("above_optimum", above ? Json(above->mean) : Json());
        return answer;
    });
}

Json optimumAnswer(const std::optional<Stationary::Answer>& optimum, Objective objective) {
    if (!optimum) return {};
    return objective == Objective::Value ? optimum->value() : optimum->totalCost();
}

Json comparisonAnswer(const StudyResult& result) {
    const PolicyBrief& brief = result.study.runs.run.brief;
    Json answer = Json::object({{"seed", result.study.runs.run.seed},
                                {"policies", rankedAnswers(result.performances, result.optimum)},
                                {"ranked_by", keyOf(criterionFor(result.study.facts.problem(), brief.objective))},
                                {"optimum", optimumAnswer(result.optimum, brief.sought())}});
    const std::vector<Variant>& scenarios = result.study.scenarios;
    if (scenarios.empty()) return answer;
    Json baseline = Json::array();
    for (const StudyRow& row : result.rows)
        if (row.contender < count(result.study.runs.policies))
            baseline.children.push_back(performanceAnswer(row.performance));
    answer.add("edits", Json::arrayOf(editsBetween(*scenarios[0].model, *scenarios.back().model), std::identity()));
    return answer.add("against", std::move(baseline));
}

Json sweepAnswer(const StudyResult& result, const Sweep& sweep) {
    const auto rowAnswer = [&](const StudyRow& row) {
        Json answer = performanceAnswer(row.performance);
        answer.add("point", row.point).add("value", toDouble(row.values[0])).add("verdict", row.verdict);
        Json values = Json::object();
        for (int k = 0; k < count(sweep.axes); ++k) values.add(sweep.axes[k].name, toDouble(row.values[k]));
        answer.add("values", std::move(values));
        answer.add("with_losses", row.withLosses ? Json(nameOf(*row.withLosses)) : Json());
        return answer;
    };
    return Json::object({{"name", sweep.axes[0].label(*result.study.model)},
                         {"seed", result.study.runs.run.seed},
                         {"ranked_by", result.study.measureShown({})},
                         {"rows", Json::arrayOf(result.rows, rowAnswer)},
                         {"boundaries", Json::arrayOf(result.boundaries.boundaries, exact)},
                         {"boundaries_without_losses", Json::arrayOf(result.boundariesWithoutLosses, exact)},
                         {"boundaries_exact", result.boundaries.exact}});
}

} // namespace

Json analysisAnswer(const Problem& problem, const Analysis& analysis) {
    const Verdict& verdict = analysis.verdict;
    const std::optional<Losses>& losses = analysis.losses;
    const auto [planned, witnesses] = witnessed(problem, verdict);
    const Vector busy = utilisationAt(problem, verdict.matchingRates);
    Json utilisation = Json::object();
    for (const int v : problem.resources) utilisation.add(problem.classNames[v], exact(busy[v]));
    Json answer =
        Json::object({{"verdict", nameOf(verdict.stability)},
                      {"proved", verdict.proved()},
                      {"exact", problem.exact},
                      {"arrival_rates", amounts(problem.classNames, problem.rates)},
                      {"matching_rates", amounts(problem.edgeNames, verdict.matchingRates)},
                      {"certificate",
                       verdict.stabilisable() ? Json() : entries(planned.classNames, toSparse(witnesses.certificate))},
                      {"utilisation", utilisation},
                      {"enough_units", entries(problem.classNames, analysis.enoughUnits)},
                      {"growth_rate", exact(verdict.growthRate)},
                      {"explanation", judgementOf(problem, analysis).explanation},
                      {"with_losses", losses ? Json(nameOf(losses->answer)) : Json()},
                      {"least_loss_rate", losses && losses->leastRate ? exact(*losses->leastRate) : Json()},
                      {"trial", analysis.trial ? trialAnswer(problem, *analysis.trial) : Json()}});
    const auto rushAnswer = [](const Rush& rush) {
        return Json::object({{"from", exact(rush.from)},
                             {"to", exact(rush.to)},
                             {"growth_rate", exact(rush.growthRate)},
                             {"build_up", exact(rush.buildUp)}});
    };
    addStock(answer, analysis);
    if (analysis.rushes)
        answer.add("overloaded_stretches",
                   analysis.rushes->examined ? Json::arrayOf(analysis.rushes->all, rushAnswer) : Json());
    if (analysis.has(Stage::Ranges))
        answer.add("rate_ranges_with_losses", losses && analysis.hasAllRanges()
                                                  ? byName(problem.classNames, analysis.rateRangesWithLosses, range)
                                                  : Json());
    if (analysis.has(Stage::Ranges))
        answer.add("rate_ranges",
                   analysis.hasAllRanges() ? byName(problem.classNames, analysis.rateRanges, range) : Json());
    if (analysis.bottlenecks)
        answer.add("bottlenecks", Json::arrayOf(*analysis.bottlenecks, [&](const Bottleneck& each) {
                       return Json::object({{"class", problem.classNames[each.item]},
                                            {"limit", exact(each.limit)},
                                            {"room", exact(each.room)}});
                   }));
    else if (analysis.has(Stage::Ranges))
        answer.add("bottlenecks", Json());
    if (analysis.has(Stage::Conditions)) answer.add("conditions", conditions(analysis));
    if (analysis.has(Stage::Reduction)) addReduction(answer, problem, analysis);
    if (analysis.has(Stage::HilbertBasis))
        answer.add("hilbert_basis", analysis.hilbertBasis
                                        ? Json::arrayOf(*analysis.hilbertBasis,
                                                        [&](const MatchingType& type) {
                                                            return entries(problem.edgeNames, type.counts, whole);
                                                        })
                                        : Json());
    if (analysis.has(Stage::HilbertBasis))
        answer.add("hilbert_basis_note", analysis.hilbertBasis ? Json() : Json(whyNoHilbertBasis()));
    if (analysis.has(Stage::Structure)) addStructure(answer, problem, analysis);
    if (analysis.has(Stage::Repairs))
        answer.add("repairs", Json::arrayOf(analysis.repairs, [&](const Repair& repair) {
                       return Json::object({{"text", repair.text},
                                            {"rates", entries(problem.classNames, repair.rates)},
                                            {"outlets", namesAt(problem.classNames, repair.outlets)},
                                            {"units", entries(problem.classNames, repair.units)}});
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

Json stationaryAnswer(const Problem& problem, const Stationary& stationary) {
    const Strings& classes = problem.classNames;
    const Stationary::Answer found = stationary.answer.value_or(
        Stationary::Answer{std::vector<double>(classes.size()), std::vector<double>(problem.edges()),
                           std::vector<double>(classes.size()), std::vector<std::vector<Bar>>(classes.size() + 1)});
    const Json values = Json::object(
        {{"error", found.error},
         {"mean_total_queue", found.meanTotalQueue()},
         {"mean_cost", found.meanCost},
         {"loss_cost", found.lossCost},
         {"total_cost", found.totalCost()},
         {"reward_rate", found.rewardRate},
         {"value_rate", found.value()},
         {"mean_queue", numbers(classes, found.meanQueue)},
         {"matching_rates", numbers(problem.edgeNames, found.matchingRates)},
         {"loss_rates", numbers(classes, found.lossRates)},
         {"served_share", knownNumbers(classes, servedSharesOf(problem, found.matchingRates, found.lossRates))},
         {"mean_in_progress", knownNumbers(problem.edgeNames, found.meanInProgress)},
         {"utilisation", knownNumbers(classes, utilisationOf(problem, found.meanInProgress))},
         {"queue_distribution", byName(classes, found.distributions, bars)},
         {"total_queue_distribution", Json::raw(bars(found.distributions.back()).dump())}});
    Json answer = Json::object({{"policy", stationary.policy},
                                {"method", stationary.method.empty() ? Json() : Json(stationary.method)},
                                {"states", stationary.states},
                                {"note", stationary.note}});
    for (const Json& value : values.children) answer.add(value.key, stationary.answer ? value : Json());
    return answer;
}

Json runAnswer(const Performance& run, std::uint64_t seed, std::optional<double> within) {
    Json answer = performanceAnswer(run);
    answer.add("seed", seed);
    answer.add("queue_distribution", byName(run.classes.rows, run.distributions, bars));
    answer.add("total_queue_distribution", Json::raw(bars(run.distributions.back()).dump()));
    if (run.prices) answer.add("rules", rulesAnswer(run.prices));
    if (!run.waits.empty()) addWaits(answer, run.classes.rows, run.waits, within);
    if (!run.folded.parts.empty()) answer.add("by_period", foldedAnswer(run.classes.rows, run.folded));
    if (run.folded.hourly) answer.add("by_hour", foldedAnswer(run.classes.rows, run.folded.overADay()));
    return answer;
}

Json recommendationAnswer(const Problem& problem, const Recommendation& best) {
    Json options = Json::object();
    for (const auto& [name, value] : best.options) options.add(name, value);
    Json parameters = Json::object();
    for (const auto& [name, value] : best.parameters) parameters.add(name, toDouble(value));
    return Json::object({{"objective", nameOf(best.objective)},
                         {"policy", best.policy},
                         {"options", options},
                         {"parameters", parameters},
                         {"finished", best.finished},
                         {"explanation", adviceText(problem, best)},
                         {"gain", best.present ? Json(best.gain.mean) : Json()},
                         {"gain_margin", best.gain.margin},
                         {"optimum", optimumAnswer(best.optimum, best.objective)},
                         {"bound", best.bound},
                         {"rules", rulesAnswer(best.performances[0].prices)},
                         {"policies", rankedAnswers(best.performances, best.optimum)}});
}

void addStock(Json& answer, const Analysis& analysis) {
    answer.add("needs_more_stock", analysis.withItsStock.has_value())
        .add("verdict_as_it_stands", nameOf(analysis.withItsStock.value_or(analysis.verdict.stability)));
}

Json studyAnswer(const StudyResult& result) {
    if (result.study.oneRun)
        return runAnswer(result.performances[0], result.study.runs.run.seed, result.study.servedWithin);
    return result.study.sweep ? sweepAnswer(result, *result.study.sweep) : comparisonAnswer(result);
}

} // namespace hm
