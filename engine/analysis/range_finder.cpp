#include "engine/analysis/range_finder.h"

#include "engine/analysis/losses.h"
#include "engine/base/parallel.h"
#include "engine/exact/linear_algebra.h"

#include <map>

namespace hm {
namespace {

constexpr int classesForAThread = 40;
constexpr int mostThreads = 4;
/// Below this the simplex method is as quick.
constexpr int leastClassesForInterior = 50;

/// After the hyperedges, each class has a variable for more of it and one for less, both held at 0.
LinearProgram withSpareRates(const Problem& problem) {
    LinearProgram program = LinearProgram::equations(problem.columns, problem.rates);
    for (int v = 0; v < problem.classes(); ++v)
        for (const int sign : {-1, 1}) program.addVariable({{v, sign}}, 0, Rational(0));
    return program;
}

/// Where G is invertible, λ is the only solution, and it moves by `change` for each unit that the rate rises.
Interval rangeOfOnlySolution(const Rational& rate, const Vector& lambda, const Vector& change) {
    Interval range;
    for (const auto& [e, slope] : toSparse(change)) {
        const Rational idleAt = rate - lambda[e] / slope;
        if (slope > 0)
            range.low = std::max(range.low, idleAt);
        else
            range.high = std::min(range.high.value_or(idleAt), idleAt);
    }
    return range;
}

} // namespace

RangeFinder::RangeFinder(const Problem& problem, const Verdict& verdict, int spareCores, Stop stop)
    : problem_(problem), verdict_(verdict), produces_(problem.produces()), hasOutlet_(classesWithOutlets(problem)),
      stop_(std::move(stop)), rows_(transposed(problem.columns, problem.classes())),
      families_(
          std::clamp(std::min(problem.classes() / classesForAThread, threadsFor(0) - spareCores), 1, mostThreads)) {
    if (problem.classes() >= leastClassesForInterior && problem.edges() > problem.classes() && verdict.stabilisable() &&
        !produces_)
        interior_.emplace(problem.columns, problem.rates);
}

std::vector<std::optional<Interval>> RangeFinder::rangesOf(const std::vector<int>& items) {
    std::vector<std::optional<Interval>> ranges(items.size());
    inParallel(
        count(items), [&](int k, int thread) { ranges[k] = rangeOf(items[k], families_[thread]); }, count(families_));
    return ranges;
}

std::optional<Interval> RangeFinder::rangeOf(int item, std::unique_ptr<ProgramFamily>& family) const {
    if (!verdict_.solvable()) return mayEndOverload(item) ? rateRange(problem_, item, stop_) : std::nullopt;
    throwIfStopped(stop_);
    if (problem_.edges() == problem_.classes())
        if (const auto change = solveSquare(problem_.columns, toDense({{item, 1}}, problem_.classes())))
            return rangeOfOnlySolution(problem_.rates[item], verdict_.matchingRates, *change);
    const auto push = [&](int variable, const std::optional<Rational>& most) {
        if (!family) family = std::make_unique<ProgramFamily>(withSpareRates(problem_), stop_);
        return family->push(variable, 1, most);
    };
    const Rational& rate = problem_.rates[item];
    const int more = problem_.edges() + 2 * item;
    Interval range;
    if (rate != 0 && !canStopArriving(item)) range.low = rate - push(more + 1, rate).value;
    if (hasOutlet_[item]) return range;
    range.high = rateThatUsesUpPartners(item);
    if (range.high) return range;
    if (const LpSolution rise = push(more, std::nullopt); rise.optimal()) range.high = rate + rise.value;
    return range;
}

bool RangeFinder::mayEndOverload(int item) const {
    const Rational& weight = verdict_.certificate[item];
    if (weight == 0) return false;
    const Rational needed = problem_.rates[item] - verdict_.growthRate / weight;
    if (weight > 0 || produces_) return needed >= 0;
    Rational mostMatched;
    for (const auto& [e, ownWeight] : rows_[item]) {
        Rational matchings = needed / ownWeight;
        for (const auto& [v, taken] : problem_.columns[e])
            if (v != item) matchings = std::min<Rational>(matchings, problem_.rates[v] / taken);
        mostMatched += ownWeight * matchings;
    }
    return mostMatched >= needed;
}

bool RangeFinder::canStopArriving(int item) const {
    // Its hyperedges can simply stop, if all else that they would take has an outlet.
    const auto canStop = [&](const Entry& use) {
        return std::ranges::all_of(problem_.columns[use.index], [&](const Entry& arc) {
            return arc.value > 0 && (arc.index == item || hasOutlet_[arc.index]);
        });
    };
    if (std::ranges::all_of(rows_[item], canStop)) return true;
    if (!interior_) return false;
    Vector rates = problem_.rates;
    rates[item] = 0;
    return interior_->findsSolution(rates);
}

std::optional<Rational> RangeFinder::rateThatUsesUpPartners(int item) const {
    if (!interior_) return std::nullopt;
    LinearProgram program;
    std::map<int, int> rowOf;
    for (const auto& [e, ownWeight] : rows_[item]) {
        SparseVector column;
        for (const auto& [v, weight] : problem_.columns[e]) {
            if (v == item) continue;
            if (!rowOf.contains(v)) rowOf.emplace(v, program.addRow(Relation::AtMost, problem_.rates[v]));
            column.push_back({rowOf.at(v), weight});
        }
        program.addVariable(std::move(column), ownWeight);
    }
    const LpSolution most = maximise(program, stop_);
    if (!most.optimal()) return std::nullopt;
    Vector left = problem_.rates;
    for (int k = 0; k < count(most.x); ++k)
        for (const auto& [v, weight] : problem_.columns[rows_[item][k].index]) left[v] -= weight * most.x[k];
    left[item] = 0;
    return interior_->findsSolution(left) ? std::optional(most.value) : std::nullopt;
}

} // namespace hm
