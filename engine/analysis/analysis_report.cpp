#include "engine/analysis/analysis_report.h"

#include "engine/analysis/explanation.h"
#include "engine/analysis/workload.h"

#include <ranges>

namespace hm {
namespace {

using Stage = Analysis::Stage;

constexpr int mostTerms = 12;

std::string evidenceFor(const Reduction& reduction, const SupportCondition& condition, std::string_view kind) {
    const Problem& reduced = reduction.reduced;
    const std::string supports =
        counted(condition.supportsChecked, format("{}support", kind), format("{}supports", kind));
    if (!condition.violation) {
        if (condition.enumerated && condition.supportsChecked == 1)
            return format("There is only one {}support, and it has rates that shrink its piles.", kind);
        if (condition.enumerated)
            return format("Each of the {}{} was tried, and has rates that shrink its piles.", supports,
                          kind.empty() ? ", of every size," : "");
        return format("There are too many supports to try them all. Condition 3 gives a recipe for the rates of any "
                      "one, and that was checked exactly on {}.",
                      counted(condition.supportsChecked, "sample", "samples"));
    }
    Strings pairs;
    for (const auto& pair : pairsOf(reduced, *condition.violation)) pairs.push_back(pairName(reduced, pair));
    const std::string found =
        condition.enumerated ? "Found by trying the supports in turn" : "Built from the proof of the verdict";
    if (pairs.empty()) return found + ": even the empty support has no rates, since a class has nowhere to go.";
    if (reduction.partial)
        return format("{} The certificate holds for every type, so it gives a support "
                      "that no rates drain. Among the types that were found, that holds {}.",
                      whyNoHilbertBasis(), listed(pairs));
    return format("{}: no rates shrink all the piles of {}.", found, listed(pairs, pairs[0].size() > 50 ? 2 : 6));
}

std::string evidenceFor(const Reduction& reduction, const IncidenceCondition& incidence) {
    const Problem& reduced = reduction.reduced;
    std::string text = format("The rank is {}, counting only the {} from outside. ", incidence.rank,
                              counted(reduced.classes(), "class that arrives", "classes that arrive"));
    if (reduction.partial && incidence.rank < reduced.classes()) return text + "No other type would raise it.";
    if (!incidence.positiveSolution) return text + "No solution gives every hyperedge a positive rate.";
    Strings rates = readableTogether(*incidence.positiveSolution);
    for (int e = 0; e < reduced.edges(); ++e) rates[e] = format("{} at {}", reduced.edgeNames[e], rates[e]);
    return rates.empty() ? text : text + format("A positive solution: {}.", listed(rates));
}

Section conditionsSection(const Analysis& analysis) {
    Section section{"The three conditions", {}};
    if (analysis.losses) section.say("These ask whether everything could be matched, if no item were lost.");
    if (const std::string scope = scopeOfConditions(analysis); !scope.empty()) section.say(scope);
    for (const auto& [title, statement, holds, evidence] : summariseConditions(analysis))
        section.say(holds ? format("{} {}. {}", title, *holds ? "holds" : "fails", evidence)
                          : format("{}: {}", title, evidence));
    return section;
}

Section typesSection(const Problem& problem, const Analysis& analysis) {
    Section section{"Generalised matchings", {}};
    if (analysis.hasGenerators()) {
        Table table{{"generator", "rate", "firing order"}};
        for (int t = 0; t < count(analysis.reduction.types); ++t) {
            const MatchingType& type = analysis.reduction.types[t];
            table.push_back({recipeOf(problem, type), readable(analysis.reduction.verdict.matchingRates[t]),
                             orderOf(problem, type)});
        }
        section.show(std::move(table));
    } else {
        section.say("There are no generators.");
    }
    if (!analysis.has(Stage::HilbertBasis)) return section;
    if (!analysis.hilbertBasis) {
        section.say(whyNoHilbertBasis());
        return section;
    }
    Table basis{{format("Hilbert basis: {}", counted(count(*analysis.hilbertBasis), "type", "types"))}};
    for (const MatchingType& type : *analysis.hilbertBasis) basis.push_back({recipeOf(problem, type)});
    section.show(std::move(basis));
    return section;
}

Section vectorsSection(std::string title, const std::optional<Columns>& vectors, const Strings& names,
                       const std::string& heading, const std::string& ifNone, bool areDirections = true) {
    Section section{std::move(title), {}};
    if (!vectors || vectors->empty()) {
        section.say(vectors ? ifNone : "Over budget for a model of this size.");
        return section;
    }
    Table table{{heading}};
    for (const SparseVector& vector : *vectors) {
        // A direction in huge whole numbers is easier to read scaled down. A vertex is a rate, and keeps its size.
        const Rational largest = largestMagnitude(vector);
        const Rational scale = areDirections && largest > 1e6 ? Rational(1 / largest) : Rational(1);
        SparseVector shown = vector;
        for (Entry& term : shown | std::views::take(mostTerms)) term.value *= scale;
        table.push_back({vector.empty() ? "no matchings at all" : linearText(shown, names, mostTerms)});
    }
    section.show(std::move(table));
    return section;
}

Section classRatesSection(const Problem& problem, const Analysis& analysis) {
    const bool priced = analysis.reward && !isZero(problem.rewards);
    Table table{{"class", problem.unit.empty() ? "rate" : "rate " + perUnit(problem.unit)}};
    if (analysis.hasAllRanges()) table[0].emplace_back("may range");
    if (priced) table[0].emplace_back("shadow price");
    for (int v = 0; v < problem.classes(); ++v) {
        if (problem.isResource(v)) continue;
        table.push_back({problem.classNames[v], problem.text(problem.rates[v])});
        if (analysis.hasAllRanges()) table.back().push_back(rangeText(analysis.rangesAsDrawn()[v], problem.notation));
        if (priced && analysis.reward) table.back().push_back(problem.text(analysis.reward->prices[v]));
    }
    Section section{"Arrival rates", {std::move(table)}};
    if (analysis.hasAllRanges() && analysis.losses && !allArrivalsLeak(problem))
        section.say("Outside its range, a rate makes a queue grow even with the losses. Inside, it may depend on how "
                    "long items wait.");
    return section;
}

Section matchingRatesSection(const Problem& problem, const Analysis& analysis) {
    const auto& ranges = analysis.structure.matchingRanges;
    const bool priced = analysis.reward && !isZero(problem.rewards);
    Table table{{"hyperedge", "rate"}};
    if (ranges) table[0].emplace_back("may range");
    if (priced) table[0].emplace_back("at best reward");
    for (int e = 0; e < problem.edges(); ++e) {
        table.push_back({problem.edgeNames[e], problem.text(analysis.verdict.matchingRates[e])});
        if (ranges) table.back().push_back(rangeText((*ranges)[e], problem.notation));
        if (priced && analysis.reward) table.back().push_back(problem.text(analysis.reward->matchingRates[e]));
    }
    Section section{"Matching rates", {std::move(table)}};
    if (problem.leaky()) section.say("These are for a model that loses nothing, so a run's rates will differ.");
    if (priced && analysis.reward)
        section.say(
            format("The best long-run reward is {} {}.", problem.text(analysis.reward->rate), perUnit(problem.unit)));
    else if (!isZero(problem.rewards) && analysis.has(Stage::Structure) && analysis.verdict.solvable())
        section.say("There is no best reward: a cycle of hyperedges earns without limit.");
    return section;
}

Section resourcesSection(const Problem& problem, const Analysis& analysis) {
    const Vector busy = utilisationAt(problem, analysis.verdict.matchingRates);
    Table table{{"resource", "units", "busy, at these matching rates"}};
    for (const int v : problem.resources)
        table.push_back(
            {problem.classNames[v], problem.text(problem.initial[v]), rounded(100 * toDouble(busy[v])) + " %"});
    return {"Resources", {std::move(table)}};
}

} // namespace

std::string scopeOfConditions(const Analysis& analysis) {
    if (!analysis.verdict.planned) return {};
    const Planning& planning = analysis.verdict.planned->planning;
    Strings names;
    for (const Limit& limit : planning.limits)
        if (limit.kind != Limit::Kind::Packings)
            names.push_back((limit.kind == Limit::Kind::Fleet ? "the fleet of " : "") + planning.nameOf(limit));
    return format("The conditions are about the mean model, in which matchings are instant and certain, and hold "
                  "nothing. The verdict also asks {}.",
                  names.empty() ? "whether what is held is there, and whether chance can be made up for"
                                : format("whether the work fits into the time of {}", listed(names)));
}

std::string pairName(const Problem& reduced, std::pair<int, int> pair) {
    return format("{} in {}", reduced.classNames[pair.first], reduced.edgeNames[pair.second]);
}

std::vector<ConditionSummary> summariseConditions(const Analysis& analysis) {
    std::vector<ConditionSummary> summaries{
        {"Condition 1 (online)",
         "Whatever has piled up, new arrivals can be sent to the hyperedges so that every pile shrinks.",
         {},
         {}},
        {"Condition 2 (general)",
         "Every pile can be made to shrink, if items may also be moved out of the piles.",
         {},
         {}},
        {"Condition 3 (incidence)",
         "The hyperedges can match exactly what arrives with every one in use, and could follow a small change in any "
         "one rate.",
         {},
         {}}};
    if (!analysis.has(Stage::Conditions) || !analysis.reduction.complete()) {
        for (auto& summary : summaries)
            summary.evidence = analysis.has(Stage::Conditions)
                                   ? format("Not evaluated: {}.", analysis.reduction.obstacle)
                                   : "Not worked out yet.";
        return summaries;
    }
    const auto& [online, general, incidence] = analysis.conditions;
    summaries[0].holds = online.holds;
    summaries[0].evidence = evidenceFor(analysis.reduction, online, "largest ");
    summaries[1].holds = general.holds;
    summaries[1].evidence = evidenceFor(analysis.reduction, general, "");
    summaries[2].holds = incidence.holds;
    summaries[2].evidence = evidenceFor(analysis.reduction, incidence);
    return summaries;
}

Section verdictSection(const Problem& problem, const Analysis& analysis) {
    Judgement judgement = judgementOf(problem, analysis);
    Section section{std::move(judgement.headline), {std::move(judgement.explanation)}};
    if (!analysis.verdict.stabilisable() || analysis.losses) section.say(proofText(problem, analysis));
    if (!analysis.shortage.empty()) section.say(analysis.shortage);
    if (analysis.bottlenecks && !analysis.bottlenecks->empty())
        section.say(bottleneckText(problem, *analysis.bottlenecks));
    if (!problem.exact) section.say("Irrational numbers were replaced by 40-digit rationals.");
    return section;
}

Report ratesReport(const Problem& problem, const Analysis& analysis) {
    Report report{classRatesSection(problem, analysis), matchingRatesSection(problem, analysis)};
    if (!problem.resources.empty()) report.push_back(resourcesSection(problem, analysis));
    if (analysis.rushes && !analysis.rushes->all.empty())
        report.insert(report.begin(), rushSection(problem, *analysis.rushes));
    return report;
}

Report structureReport(const Problem& problem, const Analysis& analysis) {
    const Structure& structure = analysis.structure;
    Section shape{"Structure",
                  {format("The whole matrix G, with any intermediate classes, has rank {}. It has {} and {}, in {}.",
                          structure.rank, counted(problem.classes(), "class", "classes"),
                          counted(problem.edges(), "hyperedge", "hyperedges"),
                          counted(count(structure.components), "connected component", "connected components"))}};
    Table components{{"component"}};
    for (const auto& component : structure.components) {
        Strings names;
        for (const int v : component) names.push_back(problem.classNames[v]);
        components.push_back({listed(names, 12)});
    }
    if (structure.components.size() > 1) shape.show(std::move(components));
    Report report{
        std::move(shape),
        vectorsSection("Conserved quantities", structure.conserved, problem.classNames, "no matching changes",
                       "None: every sum of queues is changed by some matching."),
        vectorsSection("Trades: matchings that can replace others", structure.trades, problem.edgeNames,
                       "can be added to the matching rates", "None: the arrival rates fix the matching rates."),
        vectorsSection("Vertices of the matching rates", structure.vertices, problem.edgeNames,
                       "extreme way to match all that arrives", "None: not all that arrives can be matched.", false)};
    if (!problem.processes.empty()) report.pop_back();
    return report;
}

Section supportSection(const Reduction& reduction, const Support& support, Condition condition,
                       const SupportAnswer& answer) {
    const Problem& reduced = reduction.reduced;
    Section section{condition == Condition::Online ? "Assigning arrivals only" : "With reassignment", {}};
    const PairRates drifts = answer.rates ? driftsOf(reduced, *answer.rates) : PairRates();
    Table table{answer.rates ? Strings{"pair", "rate", "drift", ""} : Strings{"pair", "weight"}};
    for (int e = 0; e < reduced.edges(); ++e)
        for (int k = 0; k < count(support[e]); ++k) {
            const std::string name = pairName(reduced, {reduced.columns[e][k].index, e});
            if (answer.rates)
                table.push_back({name, readable((*answer.rates)[e][k]), readable(drifts[e][k]),
                                 support[e][k] ? "in the support" : ""});
            else if (answer.refutation && answer.refutation->weights[e][k] > 0)
                table.push_back({name, readable(answer.refutation->weights[e][k])});
        }
    if (answer.rates)
        std::stable_partition(table.begin() + 1, table.end(), [](const Strings& row) { return !row[3].empty(); });
    if (answer.refutation && (reduction.partial || !reduction.complete()))
        section.say("Only some of the types are known, and this is about those alone.");
    if (!answer.refutation) {
        section.say(format("At these rates every pile in the support drifts down.{}",
                           condition == Condition::General ? " A negative rate moves items out of a pile." : ""));
    } else if (table.size() == 1) {
        section.say(format("No rates exist: {} has no hyperedge to go to.",
                           linearText(toSparse(answer.refutation->prices), reduced.classNames)));
        return section;
    } else {
        section.say(format("No rates exist. However the items are assigned, the drifts of these piles, with these "
                           "weights, add up to at least {}: they cannot all fall.",
                           readable(dot(answer.refutation->prices, reduced.rates))));
    }
    section.show(std::move(table));
    return section;
}

Section regionSection(const Problem& problem, int first, int second, const Region& region) {
    Section section{problem.leaky() ? "Stability region, if no item were lost" : "Stability region", {}};
    Table table{{"", problem.classNames[first], problem.classNames[second]}};
    for (const auto& [x, y] : region.vertices) table.push_back({"vertex", problem.text(x), problem.text(y)});
    for (const auto& [x, y] : region.rays) table.push_back({"ray", problem.text(x), problem.text(y)});
    if (region.vertices.empty())
        section.say("No rates of these two classes would do.");
    else
        section.show(std::move(table));
    return section;
}

Report fullReport(const Problem& problem, const Analysis& analysis) {
    Report report{verdictSection(problem, analysis)};
    std::ranges::move(ratesReport(problem, analysis), std::back_inserter(report));
    if (!analysis.repairs.empty()) {
        report.push_back({"Repairs", {}});
        for (const Repair& repair : analysis.repairs) report.back().say(repair.text);
    }
    if (analysis.has(Stage::Conditions)) report.push_back(conditionsSection(analysis));
    if (analysis.has(Stage::Reduction)) report.push_back(typesSection(problem, analysis));
    if (analysis.has(Stage::Structure))
        std::ranges::move(structureReport(problem, analysis), std::back_inserter(report));
    return report;
}

} // namespace hm
