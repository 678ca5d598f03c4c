#include "engine/analysis/type_search.h"

#include "engine/exact/proposal.h"

namespace hm {
namespace {

constexpr int mostIrrationalCount = 1000000;
/// Past this many hyperedges the integer programs, and Normaliz's start-up, cost more than they give.
constexpr int mostEdgesToSearch = 200;

MatchingTypes plainTypes(const Problem& problem) {
    MatchingTypes types;
    for (int e = 0; e < problem.edges(); ++e)
        if (isStabilising(problem, {{e, 1}})) types.push_back(makeType(problem, {{e, 1}}));
    return types;
}

Reduction judge(const Problem& problem, MatchingTypes types, const Stop& stop) {
    Problem reduced = reduce(problem, types);
    Verdict verdict = decide(reduced, stop);
    return {std::move(types), std::move(reduced), std::move(verdict)};
}

/// The counts of a small type that lowers y·Z, where y prices the fed classes; nothing if no type does.
std::optional<SparseVector> typeAgainst(const Problem& problem, const Vector& fedPrices, const Stop& stop) {
    Vector y(problem.classes());
    LinearProgram program;
    for (int v = 0, row = 0; v < problem.classes(); ++v) {
        program.addRow(problem.fed(v) ? Relation::AtLeast : Relation::Equal, 0);
        if (problem.fed(v)) y[v] = fedPrices[row++];
    }
    Vector gains;
    for (const SparseVector& column : problem.columns) gains.push_back(dot(y, column));
    if (isZero(gains)) return std::nullopt;
    // Whole gains make "at least 1" the same as "positive"; where they would be huge, nearly the same.
    const SparseVector whole = primitive(toSparse(gains));
    const int gainRow = program.addRow(Relation::AtLeast, 1);
    for (const SparseVector& column : problem.columns) program.addVariable(column, -1);
    for (const auto& [e, gain] : scaled(whole, std::min<Rational>(1, 10000 / largestMagnitude(whole))))
        program.variables[e].column.push_back({gainRow, gain});

    const LpSolution relaxed = maximise(program, stop);
    if (!relaxed.optimal()) return std::nullopt;
    SparseVector best = primitive(toSparse(relaxed.x));
    if (problem.edges() > mostEdgesToSearch) return best;
    if (const auto proposed = proposeIntegers(program, stop)) {
        SparseVector counts = toSparse(*proposed);
        if (isStabilising(problem, counts) && dot(gains, counts) > 0 && sum(counts) < sum(best)) return counts;
    }
    return best;
}

/// The same types with two of them merged into one, `a` parts of the first to `b` of the second.
MatchingTypes merged(const Problem& problem, MatchingTypes types, std::pair<int, int> pair, const Rational& a,
                     const Rational& b) {
    const Vector counts = combine({types[pair.first].counts, types[pair.second].counts}, {a, b}, problem.edges());
    types[pair.first] = makeType(problem, primitive(toSparse(counts)));
    types.erase(types.begin() + pair.second);
    return types;
}

/// One type fewer, still stabilisable: by dropping one, else by merging two.
Reduction withOneFewer(const Problem& problem, const Reduction& reduction, const Stop& stop) {
    const int size = count(reduction.types);
    for (int t = size - 1; t >= 0; --t) {
        MatchingTypes fewer = reduction.types;
        fewer.erase(fewer.begin() + t);
        if (Reduction candidate = judge(problem, std::move(fewer), stop); candidate.verdict.stabilisable())
            return candidate;
    }
    // Merging in the ratio of their rates keeps μ covered, and some pair keeps the rank; equal parts are smaller.
    const Vector& rates = reduction.verdict.matchingRates;
    for (const bool equalParts : {true, false})
        for (int i = 0; i < size; ++i)
            for (int j = i + 1; j < size; ++j) {
                MatchingTypes fewer =
                    merged(problem, reduction.types, {i, j}, equalParts ? rates[j] : rates[i], rates[j]);
                if (Reduction candidate = judge(problem, std::move(fewer), stop); candidate.verdict.stabilisable())
                    return candidate;
            }
    throw std::logic_error("internal check failed: dependent types can be merged");
}

void sortBySize(MatchingTypes& types) {
    std::ranges::stable_sort(
        types, {}, [](const MatchingType& type) { return std::pair(sum(type.counts), type.counts.front().index); });
}

} // namespace

Reduction findReduction(const Problem& problem, const Stop& stop) {
    Reduction reduction = judge(problem, plainTypes(problem), stop);
    while (!reduction.verdict.stabilisable() && problem.produces()) {
        auto counts = typeAgainst(problem, reduction.verdict.certificate, stop);
        if (!counts) break;
        if (!problem.exact && largestMagnitude(*counts) >= mostIrrationalCount) {
            reduction.complete = false;
            break;
        }
        reduction.types.push_back(makeType(problem, std::move(*counts)));
        sortBySize(reduction.types);
        reduction = judge(problem, std::move(reduction.types), stop);
    }
    while (reduction.verdict.stabilisable() && count(reduction.types) > problem.edges())
        reduction = withOneFewer(problem, reduction, stop);
    return reduction;
}

std::optional<MatchingTypes> findHilbertTypes(const Problem& problem, ConeBudget budget, const Stop& stop) {
    if (!problem.produces()) return plainTypes(problem);
    if (problem.edges() > mostEdgesToSearch) return std::nullopt;
    Columns fedRows;
    Columns intermediateRows;
    const Columns rows = transposed(problem.columns, problem.classes());
    for (int v = 0; v < problem.classes(); ++v) (problem.fed(v) ? fedRows : intermediateRows).push_back(rows[v]);
    const auto basis = hilbertBasis(fedRows, intermediateRows, problem.edges(), budget, stop);
    if (!basis) return std::nullopt;
    MatchingTypes types;
    for (const SparseVector& counts : *basis) {
        throwIfStopped(stop);
        if (!problem.exact && largestMagnitude(counts) >= mostIrrationalCount) continue; // an artefact of rounding
        if (isStabilising(problem, counts)) types.push_back(makeType(problem, counts));
    }
    sortBySize(types);
    return types;
}

std::vector<Warning> remarksOn(const Problem& problem, const Reduction& reduction) {
    std::vector<Warning> remarks;
    if (!reduction.complete)
        remarks.push_back({"An irrational ratio leaves no generalised matching with counts under 10⁶ for part of the "
                           "model. The verdict stands, and the policies that work on hyperedges directly still run."});
    const Vector stock = workingStock(problem, reduction.types);
    for (int v = 0; v < problem.classes(); ++v)
        if (!problem.fed(v) && stock[v] > problem.initial[v])
            remarks.push_back({format("{} needs a working stock of {}, but its initial amount is {}.",
                                      problem.classNames[v], readable(stock[v]), readable(problem.initial[v])),
                               problem.classIds[v]});
    return remarks;
}

} // namespace hm
