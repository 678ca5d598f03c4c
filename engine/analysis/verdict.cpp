#include "engine/analysis/verdict.h"

#include "engine/analysis/fleets.h"
#include "engine/analysis/solutions.h"
#include "engine/exact/linear_algebra.h"

namespace hm {
namespace {

/// Past this many arcs a sparser certificate is not worth another program.
constexpr int mostArcsToSparsify = 1500;

/// Minimises Σ(μ − G·λ). The dual is the y ≤ 1 with y·G ≤ 0 that makes y·μ greatest.
Verdict leastGrowth(const Problem& problem, const Stop& stop) {
    LinearProgram program = LinearProgram::equations(problem.columns, problem.rates);
    for (int v = 0; v < problem.classes(); ++v) program.addVariable({{v, 1}}, -1);
    LpSolution solution = maximise(program, stop);
    ensure(solution.optimal(), "the growth rate exists");
    solution.x.resize(problem.edges());
    for (Rational& price : solution.prices) price = -price;
    return {Stability::Overloaded, std::move(solution.x), std::move(solution.prices), -solution.value};
}

/// The certificate of least Σ|y| that agrees with `y` on μ and on `direction`.
Vector sparsified(const Problem& problem, const Vector& y, const SparseVector& direction, bool atMostOne,
                  const Stop& stop) {
    int arcs = 0;
    for (const SparseVector& column : problem.columns) arcs += count(column);
    if (arcs + problem.classes() > mostArcsToSparsify) return y;
    Columns rows = problem.columns;
    LinearProgram program;
    program.rows.resize(rows.size(), {Relation::AtMost, 0});
    for (const SparseVector& kept : {toSparse(problem.rates), direction}) {
        if (kept.empty()) continue;
        rows.push_back(scaled(kept, 1 / largestMagnitude(kept)));
        program.addRow(Relation::Equal, dot(y, rows.back()));
    }
    for (const SparseVector& column : transposed(rows, problem.classes())) {
        program.addVariable(column, -1, atMostOne ? std::optional<Rational>(1) : std::nullopt);
        program.addVariable(scaled(column, -1), -1);
    }
    const LpSolution solution = maximise(program, stop);
    ensure(solution.optimal(), "the certificate in hand is one of the candidates");
    Vector sparse;
    for (int j = 0; j < count(solution.x); j += 2) sparse.emplace_back(solution.x[j] - solution.x[j + 1]);
    return sparse;
}

/// Adds to `normal`, which is orthogonal to the usable columns, just enough of the separator that no unusable
/// hyperedge lowers it either. The result is not orthogonal to `direction`.
Vector certificateFrom(const Problem& problem, Vector normal, const Vector& separator, const SparseVector& direction) {
    if (dot(separator, direction) != 0) return separator;
    Rational multiple;
    for (const SparseVector& column : problem.columns)
        if (const Rational rise = dot(normal, column); rise > 0)
            multiple = std::max<Rational>(multiple, -rise / dot(separator, column));
    for (int v = 0; v < problem.classes(); ++v) normal[v] += multiple * separator[v];
    return normal;
}

/// Looks for a direction that leaves the span of the usable columns, and a certificate that it moves.
std::optional<Vector> escape(const Problem& problem, const Columns& normals, const Vector& separator,
                             const Columns& directions, const Stop& stop) {
    for (const SparseVector& sparseNormal : normals) {
        const Vector normal = toDense(sparseNormal, problem.classes());
        for (const SparseVector& direction : directions) {
            if (dot(normal, direction) == 0) continue;
            const Vector y =
                sparsified(problem, certificateFrom(problem, normal, separator, direction), direction, false, stop);
            ensure(dot(y, direction) != 0, "the direction moves the certificate");
            return toDense(primitive(toSparse(y)), problem.classes());
        }
    }
    return std::nullopt;
}

Verdict classifySolvable(const Problem& problem, const Stop& stop) {
    Usable usable{{}, Vector(problem.classes())};
    for (const SparseVector& column : problem.columns) usable.columns.push_back(!column.empty());
    auto solution = maximin(problem.columns, usable.columns, problem.rates, stop);
    if (solution && solution->least == 0) {
        usable = findUsable(problem.columns, problem.rates, stop);
        solution = maximin(problem.columns, usable.columns, problem.rates, stop);
    }
    if (!solution || solution->least <= 0)
        throw std::logic_error("internal check failed: usable hyperedges have positive rates");

    Columns normals = leftKernel(selected(problem.columns, usable.columns), problem.classes());
    std::ranges::stable_sort(normals, {}, &SparseVector::size);
    Columns fedClasses;
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v)) fedClasses.push_back({{v, 1}});
    if (auto y = escape(problem, normals, usable.separator, noiseOf(problem), stop))
        return {Stability::Critical, solution->rates, *y, 0};
    if (auto y = escape(problem, normals, usable.separator, fedClasses, stop))
        return {Stability::Balanced, solution->rates, *y, 0, solution->wall};
    return {Stability::Stabilisable, solution->rates, {}, 0, solution->wall};
}

void checkWitnesses(const Problem& problem, const Verdict& verdict) {
    const Vector used = combine(problem.columns, verdict.matchingRates, problem.classes());
    for (const Rational& rate : verdict.matchingRates) ensure(rate >= 0, "no matching rate is negative");
    for (int v = 0; v < problem.classes(); ++v) ensure(used[v] <= problem.rates[v], "no more is used than arrives");
    ensure(sum(problem.rates) - sum(used) == verdict.growthRate, "the growth rate is what the matchings leave");
    if (verdict.stabilisable()) return;
    for (const SparseVector& column : problem.columns)
        ensure(dot(verdict.certificate, column) <= 0, "no matching lowers the certificate");
    ensure(dot(verdict.certificate, problem.rates) == verdict.growthRate, "the certificate grows at the growth rate");
    if (!verdict.solvable())
        for (const Rational& weight : verdict.certificate) ensure(weight <= 1, "the certificate is at most 1");
}

/// Drops each hyperedge whose noise leaves the span of the usable ones, until none does.
PlannedVerdict judgePlanning(Planning given, const Stop& stop) {
    PlannedVerdict planned{std::move(given)};
    const Planning& planning = planned.planning;
    Problem rest = planning.problem;
    std::optional<Verdict> critical;
    for (planned.verdict = decide(rest, stop); planned.verdict.solvable() && !planning.noise.empty();) {
        std::vector<bool> usable;
        for (const Rational& rate : planned.verdict.matchingRates) usable.push_back(rate > 0);
        const Columns normals = leftKernel(selected(rest.columns, usable), rest.classes());
        const auto leavesSpan = [&](const SparseVector& direction) {
            const Vector dense = toDense(direction, rest.classes());
            return std::ranges::any_of(normals, [&](const SparseVector& normal) { return dot(dense, normal) != 0; });
        };
        const int dropped = count(planned.tooNoisy);
        for (const auto& [e, noise] : planning.noise)
            if (usable[e] && std::ranges::any_of(noise, leavesSpan)) planned.tooNoisy.push_back(e);
        if (count(planned.tooNoisy) == dropped) break;
        if (!critical) {
            const Vector separator = findUsable(rest.columns, rest.rates, stop).separator;
            const auto y = escape(rest, normals, separator, planning.noise.at(planned.tooNoisy[0]), stop);
            checkWitnesses(rest, critical.emplace(Verdict{Stability::Critical, planned.verdict.matchingRates,
                                                          y.value_or(Vector()), 0}));
        }
        for (const int e : planned.tooNoisy) rest.columns[e].clear();
        planned.verdict = decide(rest, stop);
    }
    if (critical && !planned.verdict.solvable()) planned.verdict = std::move(*critical);
    return planned;
}

std::string doubtAbout(const Problem& problem, const PlannedVerdict& planned) {
    if (problem.actsAtOnce() || isZero(problem.rates)) return {};
    const auto& fleets = planned.planning.fleets;
    return fleets ? doubtAboutStock(problem, *fleets, planned.verdict.matchingRates)
                  : "the items that go round could not all be counted";
}

Verdict decideWithProcesses(const Problem& problem, const Stop& stop) {
    PlannedVerdict planned = judgePlanning(planningOf(problem, stop), stop);
    // Some of the packings can only show that the model keeps up, and counting hours can only show that it does not.
    const bool byHours = !planned.planning.hasEnoughPackings && planned.verdict.stability >= Stability::Critical;
    if (byHours) planned = judgePlanning(planningOf(problem, stop, true), stop);
    Verdict verdict = planned.verdict;
    if (verdict.solvable())
        verdict.doubt = byHours ? "its matchings can share the resources in too many ways to try them all"
                                : doubtAbout(problem, planned);
    verdict.matchingRates.resize(problem.edges());
    for (Vector* weights : {&verdict.certificate, &verdict.nearWall})
        if (!weights->empty()) weights->resize(problem.classes());
    verdict.planned = std::make_shared<const PlannedVerdict>(std::move(planned));
    return verdict;
}

} // namespace

std::pair<const Problem&, const Verdict&> witnessed(const Problem& problem, const Verdict& verdict) {
    if (!verdict.planned) return {problem, verdict};
    return {verdict.planned->planning.problem, verdict.planned->verdict};
}

std::string nameOf(Stability stability) {
    static const Strings names{"stabilisable", "balanced", "critical", "overloaded"};
    return names[static_cast<int>(stability)];
}

Columns noiseOf(const Problem& problem) {
    Columns noise;
    for (const Stream& stream : problem.streams) {
        if (stream.rate == 0 || stream.kind == SourceKind::Flow) continue;
        SparseVector mean;
        for (const auto& [v, size] : stream.items) {
            if (size.mean != 0) mean.push_back({v, size.mean});
            if (size.random()) noise.push_back({{v, 1}});
        }
        if (!stream.regular()) noise.push_back(std::move(mean));
    }
    return noise;
}

Verdict decide(const Problem& problem, const Stop& stop) {
    if (!problem.processes.empty()) return decideWithProcesses(problem, stop);
    Verdict verdict = leastGrowth(problem, stop);
    if (verdict.growthRate > 0)
        verdict.certificate = sparsified(problem, verdict.certificate, {}, true, stop);
    else
        verdict = classifySolvable(problem, stop);
    checkWitnesses(problem, verdict);
    return verdict;
}

} // namespace hm
