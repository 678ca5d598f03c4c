#include "engine/analysis/type_search.h"

#include "engine/analysis/parts_explosion.h"
#include "engine/exact/linear_algebra.h"
#include "engine/exact/proposal.h"

namespace hm {
namespace {

constexpr int mostIrrationalCount = 1000000;
/// Past this many hyperedges the integer programs, and Normaliz's start-up, cost more than they give.
constexpr int mostEdgesToSearch = 200;
// The budgets count work and not time, so that a seed's run does not depend on the machine.
constexpr long long pivotsForSmallCounts = 20000;
constexpr int spareTypesWithSmallCounts = 30;

bool isArtefactOfRounding(const Problem& problem, const SparseVector& counts) {
    return !problem.exact && largestMagnitude(counts) >= mostIrrationalCount;
}

/// The number of matchings, and then the first hyperedge.
std::pair<Rational, int> sizeOf(const MatchingType& type) {
    return {sum(type.counts), type.counts.front().index};
}

class TypeSearch {
public:
    /// It gives up at a type with a count over `mostCount`.
    TypeSearch(const Problem& problem, Reduction start, std::optional<Rational> mostCount, bool seekSmall, Stop stop)
        : problem_(problem), mostCount_(std::move(mostCount)), stop_(std::move(stop)),
          verdictsLeft_(500 + 20 * problem.edges()), found_(std::move(start)),
          smallSearchesLeft_(seekSmall && problem.edges() <= mostEdgesToSearch
                                 ? found_.reduced.classes() + spareTypesWithSmallCounts
                                 : 0) {}

    /// Adds types until there is no certificate, or one that no type breaks.
    void breakCertificates() {
        if (!found_.verdict.stabilisable() && smallSearchesLeft_ <= 0) foreseeTheResult(true);
        while (!found_.verdict.stabilisable() && problem_.produces() && found_.complete()) {
            auto counts = typeAgainst(found_.verdict.certificate);
            if (!counts) return;
            add({std::move(*counts)});
        }
    }

    /// A plain bill of materials may have just as many extreme types as fed classes. A search among extreme types can
    /// then end only with all of them, so it is skipped. A seed must keep its run, so that is not done where the
    /// search might have left them in another order, or stopped before it had them all.
    void foreseeTheResult(bool onlyIfStabilisable) {
        auto all = problem_.produces() && found_.complete() ? explodedTypes(problem_) : std::nullopt;
        if (!all || count(*all) != found_.reduced.classes()) return;
        sortBySize(*all);
        const auto isExtreme = [&](const MatchingType& type) {
            return std::ranges::find(*all, type.counts, &MatchingType::counts) != all->end();
        };
        const auto tooLarge = [&](const MatchingType& type) {
            return mostCount_ && largestMagnitude(type.counts) > *mostCount_;
        };
        if (std::ranges::adjacent_find(*all, {}, sizeOf) != all->end() || !std::ranges::all_of(found_.types, isExtreme))
            return;
        Reduction whole = reductionTo(problem_, std::move(*all), stop_);
        if (onlyIfStabilisable && !whole.verdict.stabilisable()) return;
        if (std::ranges::none_of(whole.types, tooLarge))
            found_ = std::move(whole);
        else if (problem_.exact)
            found_.obstacle = "a generalised matching that is needed is too large";
    }

    /// Adds types until they span every net use that a type can have.
    void span() {
        smallSearchesLeft_ = 0;
        while (found_.complete()) {
            Columns more;
            for (const SparseVector& normal : leftKernel(found_.reduced.columns, found_.reduced.classes()))
                for (const int sign : {1, -1}) {
                    auto counts = typeAgainst(toDense(scaled(normal, sign), found_.reduced.classes()));
                    if (!counts) continue;
                    if (std::ranges::find(more, *counts) == more.end()) more.push_back(std::move(*counts));
                    break;
                }
            if (more.empty()) return;
            add(std::move(more));
        }
    }

    /// Brings stabilisable types down to one a hyperedge.
    void thinOut() {
        // The largest go first. One that cannot go now could not go later either.
        for (int t = count(found_.types) - 1; t >= 0 && tooMany(); --t) {
            MatchingTypes fewer = found_.types;
            fewer.erase(fewer.begin() + t);
            takeIfStabilisable(std::move(fewer));
        }
        while (tooMany()) ensure(mergeTwo() || !found_.complete(), "dependent types can be merged");
    }

    Reduction& found() { return found_; }

private:
    [[nodiscard]] bool tooMany() const {
        return found_.complete() && found_.verdict.stabilisable() && count(found_.types) > problem_.edges();
    }

    bool withinBudget() {
        if (verdictsLeft_-- > 0) return true;
        found_.obstacle = "the search for generalised matchings is over budget";
        return false;
    }

    void add(Columns more) {
        if (!withinBudget()) return;
        for (SparseVector& counts : more) {
            if (mostCount_ && largestMagnitude(counts) > *mostCount_)
                found_.obstacle = "an irrational ratio leaves part of the model with no generalised matching whose "
                                  "counts are under 10⁶";
            else
                found_.types.push_back(unorderedType(problem_, std::move(counts)));
        }
        sortBySize(found_.types);
        std::string obstacle = std::move(found_.obstacle);
        found_ = reductionTo(problem_, std::move(found_.types), stop_);
        found_.obstacle = std::move(obstacle);
    }

    bool takeIfStabilisable(MatchingTypes types) {
        if (!withinBudget()) return false;
        Reduction candidate = reductionTo(problem_, std::move(types), stop_);
        if (!candidate.verdict.stabilisable()) return false;
        found_ = std::move(candidate);
        return true;
    }

    /// Merging in the ratio of their rates keeps μ covered, and some pair keeps the rank; equal parts are smaller.
    bool mergeTwo() {
        const Vector rates = found_.verdict.matchingRates;
        for (const bool equalParts : {true, false})
            for (int i = 0; i < count(rates) && found_.complete(); ++i)
                for (int j = i + 1; j < count(rates) && found_.complete(); ++j) {
                    MatchingTypes fewer = found_.types;
                    const Vector counts = combine({fewer[i].counts, fewer[j].counts},
                                                  {rates[equalParts ? j : i], rates[j]}, problem_.edges());
                    fewer[i] = unorderedType(problem_, primitive(toSparse(counts)));
                    fewer.erase(fewer.begin() + j);
                    if (takeIfStabilisable(std::move(fewer))) return true;
                }
        return false;
    }

    /// The counts of a type that lowers y·Z, where y prices the fed classes; nothing if no type does.
    /// The smallest such type may lower it very little, so only the first searches look for that. The rest take an
    /// extreme ray of the cone, of which there are finitely many.
    std::optional<SparseVector> typeAgainst(const Vector& fedPrices) {
        Vector y(problem_.classes());
        for (int v = 0, row = 0; v < problem_.classes(); ++v)
            if (problem_.fed(v)) y[v] = fedPrices[row++];
        Vector gains;
        for (const SparseVector& column : problem_.columns) gains.push_back(dot(y, column));
        if (isZero(gains)) return std::nullopt;
        LinearProgram program = coneOfTypes(problem_);
        for (auto& variable : program.variables) variable.gain = -1;
        // Whole gains make "at least 1" the same as "positive"; where they would be huge, nearly the same.
        const SparseVector whole = primitive(toSparse(gains));
        const int gainRow = program.addRow(Relation::AtLeast, 1);
        for (const auto& [e, gain] : scaled(whole, std::min<Rational>(1, 10000 / largestMagnitude(whole))))
            program.variables[e].column.push_back({gainRow, gain});

        const LpSolution relaxed = maximise(program, stop_);
        if (!relaxed.optimal()) return std::nullopt;
        SparseVector best = primitive(toSparse(relaxed.x));
        if (smallSearchesLeft_-- <= 0) return best;
        if (const auto proposed = proposeIntegers(program, pivotsLeft_, stop_)) {
            SparseVector counts = toSparse(*proposed);
            if (isStabilising(problem_, counts) && dot(gains, counts) > 0 && sum(counts) < sum(best)) return counts;
        }
        return best;
    }

    const Problem& problem_;
    std::optional<Rational> mostCount_;
    Stop stop_;
    int verdictsLeft_;
    Reduction found_;
    int smallSearchesLeft_;
    long long pivotsLeft_ = pivotsForSmallCounts;
};

} // namespace

MatchingTypes plainTypes(const Problem& problem) {
    MatchingTypes types;
    for (int e = 0; e < problem.edges(); ++e)
        if (isStabilising(problem, {{e, 1}})) types.push_back(makeType(problem, {{e, 1}}));
    return types;
}

LinearProgram coneOfTypes(const Problem& problem) {
    LinearProgram program = LinearProgram::equations(problem.columns, Vector(problem.classes()));
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v)) program.rows[v].relation = Relation::AtLeast;
    return program;
}

void sortBySize(MatchingTypes& types) {
    std::vector<std::pair<std::pair<Rational, int>, MatchingType>> keyed;
    for (MatchingType& type : types) {
        auto key = sizeOf(type);
        keyed.emplace_back(std::move(key), std::move(type));
    }
    std::ranges::stable_sort(keyed, {}, [](const auto& entry) -> const auto& { return entry.first; });
    for (int t = 0; t < count(types); ++t) types[t] = std::move(keyed[t].second);
}

Reduction reductionTo(const Problem& problem, MatchingTypes types, const Stop& stop) {
    Problem reduced = reduce(problem, types);
    Verdict verdict = decide(reduced, stop);
    return {std::move(types), std::move(reduced), std::move(verdict)};
}

Reduction findReduction(const Problem& problem, const Stop& stop, const Verdict* known) {
    Reduction start{plainTypes(problem)};
    start.reduced = reduce(problem, start.types);
    // Only a verdict on the boundary depends on more than the weights and the mean rates.
    const bool same = known && (known->stabilisable() || !known->solvable()) &&
                      start.reduced.columns == problem.columns && start.reduced.rates == problem.rates;
    start.verdict = same ? *known : decide(start.reduced, stop);
    TypeSearch search(problem, std::move(start),
                      problem.exact ? std::nullopt : std::optional<Rational>(mostIrrationalCount - 1), true, stop);
    Reduction& found = search.found();
    if (problem.edges() > mostEdgesToSearch) search.foreseeTheResult(false);
    search.breakCertificates();
    if (!found.verdict.stabilisable() && problem.produces()) {
        search.span();
        search.breakCertificates();
        found.partial = true;
    }
    search.thinOut();
    for (MatchingType& type : found.types) {
        throwIfStopped(stop);
        if (type.order.empty()) type = makeType(problem, type.counts);
    }
    return std::move(found);
}

std::optional<Reduction> findSmallTypes(const Problem& problem, int mostCount, const Stop& stop) {
    TypeSearch search(problem, reductionTo(problem, plainTypes(problem), stop), mostCount, true, stop);
    search.breakCertificates();
    search.thinOut();
    return search.found().complete() ? std::optional(std::move(search.found())) : std::nullopt;
}

Reduction withExtremeTypes(const Problem& problem, MatchingTypes types, const Stop& stop) {
    TypeSearch search(problem, reductionTo(problem, std::move(types), stop), std::nullopt, false, stop);
    search.breakCertificates();
    return std::move(search.found());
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
        if (!isArtefactOfRounding(problem, counts) && isStabilising(problem, counts))
            types.push_back(makeType(problem, counts));
    }
    sortBySize(types);
    return types;
}

std::string whyNoHilbertBasis() {
    return hasNormaliz ? "The Hilbert basis is over budget."
                       : "This build lacks Normaliz, the library that finds the Hilbert basis.";
}

} // namespace hm
