#include "engine/analysis/repairs.h"

#include "engine/analysis/losses.h"
#include "engine/analysis/solutions.h"
#include "engine/analysis/workload.h"
#include "engine/model/edits.h"
#include "engine/model/source_edits.h"

namespace hm {
namespace {

/// Past this many classes, outlets are added in bulk and not thinned out again.
constexpr int mostClassesOneByOne = 60;

/// The hyperedges that are usable for some rates of the same fed classes.
std::vector<bool> everUsable(const Problem& problem, const Stop& stop) {
    Columns columns = problem.columns;
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v)) columns.push_back({{v, -1}});
    return findUsable(columns, Vector(problem.classes()), stop).columns;
}

std::optional<Repair> changeRates(const Problem& problem, const Rational& margin, bool mayLower, const Stop& stop) {
    const Problem planned = withLimits(problem, stop);
    std::vector<bool> usable = everUsable(planned, stop);
    std::fill(usable.begin() + problem.edges(), usable.end(), false);
    const Columns columns = selected(planned.columns, usable);
    const auto isTime = [&](int v) { return v >= problem.classes() || problem.isResource(v); };
    Rational consumed;
    for (const SparseVector& column : columns)
        for (const Entry& arc : column)
            if (arc.value > 0 && !isTime(arc.index)) consumed += arc.value;
    if (consumed == 0) return std::nullopt;
    // G·(least + x) − rise + fall = μ, where no rate falls below its margin: a class that stops arriving is no repair.
    const Rational least = roundToDigits(margin * sum(problem.rates) / consumed, 2);
    Vector target = combine(columns, Vector(columns.size(), -least), planned.classes());
    for (int v = 0; v < planned.classes(); ++v) // that share of all time is kept spare
        target[v] += planned.rates[v] * (isTime(v) ? Rational(1 - margin) : Rational(1));
    LinearProgram program = LinearProgram::equations(columns, target);
    for (int e = problem.edges(); e < planned.edges(); ++e) program.addVariable(planned.columns[e]);
    std::map<int, int> riseOf;
    for (int v = 0; v < problem.classes(); ++v) {
        if (!problem.fed(v)) continue;
        riseOf[v] = program.addVariable({{v, -1}}, -1);
        program.addVariable({{v, 1}}, -1, mayLower ? Rational(problem.rates[v] * (1 - margin)) : Rational(0));
    }
    const LpSolution solution = maximise(program, stop);
    if (!solution.optimal()) return std::nullopt;
    Repair repair;
    Vector amounts;
    Vector rates = problem.rates;
    for (const auto& [v, rise] : riseOf) {
        rates[v] += solution.x[rise] - solution.x[rise + 1];
        if (rates[v] == problem.rates[v]) continue;
        repair.rates.push_back({v, rates[v]});
        amounts.insert(amounts.end(), {problem.rates[v], rates[v]});
    }
    const Strings numbers = readableTogether(amounts, problem.notation);
    Strings changes;
    for (const Entry& change : repair.rates)
        changes.push_back(format("{} from {} to {}", problem.classNames[change.index], numbers[2 * changes.size()],
                                 numbers[2 * changes.size() + 1]));
    if (!decide(problem.withRates(rates), stop).stabilisable()) return std::nullopt;
    repair.text = format("{} the rate of {}.", mayLower ? "Change" : "Raise", listed(changes, 12));
    return repair;
}

Verdict verdictWithOutlets(const Problem& problem, const std::vector<int>& outlets, const Stop& stop) {
    Problem changed = problem.withRates(problem.rates);
    for (const int v : outlets) changed.addEdge("", {{v, 1}});
    return decide(changed, stop);
}

Repair addOutlets(const Problem& problem, const Stop& stop) {
    // Every certificate is positive on some class, and an outlet for that class rules the certificate out.
    const bool oneByOne = problem.classes() <= mostClassesOneByOne;
    const Columns rows = transposed(problem.columns, problem.classes());
    const auto stranded = [&](int v) {
        return std::ranges::none_of(rows[v], [](const Entry& arc) { return arc.value > 0; });
    };
    std::vector<int> outlets;
    for (Verdict verdict = verdictWithOutlets(problem, {}, stop); !verdict.stabilisable();
         verdict = verdictWithOutlets(problem, outlets, stop)) {
        std::vector<int> surplus;
        for (int v = 0; v < problem.classes(); ++v)
            if (verdict.certificate[v] > 0) surplus.push_back(v);
        if (surplus.empty()) return {}; // a stock that wanders with its outcomes, and can run out
        std::ranges::stable_partition(surplus, stranded);
        outlets.insert(outlets.end(), surplus.begin(), oneByOne ? surplus.begin() + 1 : surplus.end());
    }
    for (int k = count(outlets) - 1; k >= 0 && oneByOne; --k) {
        std::vector<int> fewer = outlets;
        fewer.erase(fewer.begin() + k);
        if (verdictWithOutlets(problem, fewer, stop).stabilisable()) outlets = std::move(fewer);
    }
    std::ranges::sort(outlets);
    Strings names;
    for (const int v : outlets) names.push_back(problem.classNames[v]);
    return {format("Give {} an outlet: a hyperedge that takes {} away on its own.", listed(names),
                   names.size() > 1 ? "each" : "it"),
            {},
            outlets};
}

std::vector<Repair> repairsWithoutLosses(const Problem& problem, const Rational& margin, const Stop& stop) {
    Repair outlets = addOutlets(problem, stop);
    if (outlets.outlets.empty()) return {};
    std::vector<Repair> repairs;
    if (auto repair = changeRates(problem, margin, true, stop)) repairs.push_back(std::move(*repair));
    // The least change often turns orders away, where one would rather supply what is short.
    const auto lowers = [&](const Entry& change) { return change.value < problem.rates[change.index]; };
    if (!repairs.empty() && std::ranges::any_of(repairs[0].rates, lowers))
        if (auto repair = changeRates(problem, margin, false, stop)) repairs.push_back(std::move(*repair));
    repairs.push_back(std::move(outlets));
    return repairs;
}

/// A repair of the dependable hyperedges is proved to be enough. Where that has none to offer, one of the model with
/// outlets at least removes the overload.
std::vector<Repair> repairsWithLosses(const Problem& problem, const Rational& margin, const Stop& stop) {
    std::vector<Repair> proved;
    if (!problem.produces()) proved = repairsWithoutLosses(withDependableHyperedges(problem), margin, stop);
    if (!proved.empty() && !proved[0].rates.empty()) return proved;
    std::vector<Repair> repairs = repairsWithoutLosses(withOutlets(problem), margin, stop);
    if (!proved.empty()) std::erase_if(repairs, [](const Repair& repair) { return repair.rates.empty(); });
    for (Repair& repair : repairs) repair.text += " Whether that is enough depends on how long items wait.";
    repairs.insert(repairs.end(), proved.begin(), proved.end());
    return repairs;
}

} // namespace

void Repair::applyTo(Model& model) const {
    for (const auto& [v, rate] : rates) setMeanRate(model, model.classes[v].id, rate);
    for (const auto& [v, amount] : units) model.classes[v].initial = Number::of(amount);
    for (const int v : outlets) joinClasses(model, {model.classes[v].id});
}

std::vector<Repair> findRepairs(const Problem& problem, const Rational& margin, const Stop& stop) {
    if (margin <= 0 || margin > 1) throw InputError("the margin must be more than 0 and at most 1");
    auto repairs =
        problem.leaky() ? repairsWithLosses(problem, margin, stop) : repairsWithoutLosses(problem, margin, stop);
    if (problem.processes.empty()) return repairs;
    if (SparseVector units = unitsThatMend(problem, decide(withOutlets(problem), stop), stop); !units.empty())
        repairs.insert(repairs.begin(), {format("Add {}.", moreUnitsText(problem, units)), {}, {}, units});
    return repairs;
}

} // namespace hm
