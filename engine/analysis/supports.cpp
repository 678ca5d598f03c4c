#include "engine/analysis/supports.h"

#include "engine/exact/linear_algebra.h"
#include "engine/exact/linear_program.h"

#include <numeric>

namespace hm {
namespace {

template <class T>
PairTable<T> pairTable(const Problem& problem) {
    PairTable<T> table;
    for (const SparseVector& column : problem.columns) table.emplace_back(column.size());
    return table;
}

template <class Visit>
void forEachPair(const Problem& problem, Visit visit) {
    for (int e = 0; e < problem.edges(); ++e)
        for (int k = 0; k < count(problem.columns[e]); ++k) visit(e, k, problem.columns[e][k]);
}

Vector sizesOf(const Problem& problem) {
    Vector sizes;
    for (const SparseVector& column : problem.columns) sizes.push_back(sum(column));
    return sizes;
}

std::optional<int> lonelyClass(const Problem& problem) {
    std::vector<bool> linked(problem.classes());
    forEachPair(problem, [&](int, int, const Entry& arc) { linked[arc.index] = true; });
    const auto lonely = std::ranges::find(linked, false);
    return lonely == linked.end() ? std::nullopt : std::optional(static_cast<int>(lonely - linked.begin()));
}

SupportAnswer solveFor(const Problem& problem, const Support& support, Condition condition, const Stop& stop) {
    // Maximise t subject to Σ ρ[v,·] = μ[v], and d + t ≤ 0 on the support.
    LinearProgram program = LinearProgram::equations({}, problem.rates);
    const Vector sizes = sizesOf(problem);
    auto driftRow = pairTable<int>(problem);
    SparseVector margin;
    forEachPair(problem, [&](int e, int k, const Entry&) {
        if (!support[e][k]) return;
        driftRow[e][k] = program.addRow(Relation::AtMost, 0);
        margin.push_back({driftRow[e][k], 1});
    });
    const auto mayBeNegative = [&](int e, int k) { return condition == Condition::General && support[e][k]; };
    auto variable = pairTable<int>(problem);
    forEachPair(problem, [&](int e, int k, const Entry& arc) {
        SparseVector column{{arc.index, 1}};
        for (int j = 0; j < count(support[e]); ++j)
            if (support[e][j])
                column.push_back({driftRow[e][j], (j == k ? Rational(1 / arc.value) : Rational(0)) - 1 / sizes[e]});
        variable[e][k] = program.addVariable(column);
        if (mayBeNegative(e, k)) program.addVariable(scaled(column, -1));
    });
    // t is the difference of two variables. Reassignment can often make it as large as one likes, so there it stops at
    // about the mean matching rate, which keeps the rates readable.
    const Rational cap =
        sum(problem.rates) / (condition == Condition::General && !sizes.empty() ? sum(sizes) : Rational(1));
    program.addVariable(margin, 1, cap > 0 ? cap : Rational(1));
    program.addVariable(scaled(margin, -1), -1);
    const LpSolution solution = maximise(program, stop);
    ensure(solution.optimal(), "every class has somewhere to go");

    auto rates = pairTable<Rational>(problem);
    forEachPair(problem, [&](int e, int k, const Entry&) {
        rates[e][k] = solution.x[variable[e][k]] - (mayBeNegative(e, k) ? solution.x[variable[e][k] + 1] : Rational(0));
    });
    if (solution.value > 0) return {std::move(rates), std::nullopt};
    auto table = pairTable<Rational>(problem);
    forEachPair(problem, [&](int e, int k, const Entry&) {
        if (support[e][k]) table[e][k] = solution.prices[driftRow[e][k]];
    });
    Vector prices;
    for (int v = 0; v < problem.classes(); ++v) prices.emplace_back(-solution.prices[v]);
    return {std::nullopt, Refutation{std::move(table), std::move(prices)}, std::move(rates)};
}

} // namespace

Support emptySupport(const Problem& problem) {
    return pairTable<bool>(problem);
}

std::vector<std::pair<int, int>> pairsOf(const Problem& problem, const Support& support) {
    std::vector<std::pair<int, int>> pairs;
    forEachPair(problem, [&](int e, int k, const Entry& arc) {
        if (support[e][k]) pairs.emplace_back(arc.index, e);
    });
    return pairs;
}

SupportAnswer examine(const Problem& problem, const Support& support, Condition condition, const Stop& stop) {
    for (int e = 0; e < problem.edges(); ++e)
        if (std::ranges::find(support[e], false) == support[e].end())
            throw InputError(format("a support must leave out a class of every hyperedge, but this holds all of {}",
                                    inQuotes(problem.edgeNames[e])));
    SupportAnswer answer;
    if (const auto lonely = lonelyClass(problem))
        answer.refutation = {pairTable<Rational>(problem), toDense({{*lonely, 1}}, problem.classes())};
    else
        answer = solveFor(problem, support, condition, stop);
    if (answer.rates) ensure(satisfies(problem, support, condition, *answer.rates), "the assignment rates work");
    if (answer.refutation) ensure(refutes(problem, support, condition, *answer.refutation), "the refutation works");
    return answer;
}

PairRates driftsOf(const Problem& problem, const PairRates& rates) {
    PairRates drifts = rates;
    for (int e = 0; e < problem.edges(); ++e) {
        const Rational matchings = sum(rates[e]) / sum(problem.columns[e]);
        for (int k = 0; k < count(rates[e]); ++k) drifts[e][k] = rates[e][k] / problem.columns[e][k].value - matchings;
    }
    return drifts;
}

bool satisfies(const Problem& problem, const Support& support, Condition condition, const PairRates& rates) {
    const PairRates drifts = driftsOf(problem, rates);
    Vector assigned(problem.classes());
    bool holds = true;
    forEachPair(problem, [&](int e, int k, const Entry& arc) {
        assigned[arc.index] += rates[e][k];
        if (support[e][k] && drifts[e][k] >= 0) holds = false;
        if (rates[e][k] < 0 && (condition == Condition::Online || !support[e][k])) holds = false;
    });
    return holds && assigned == problem.rates;
}

bool refutes(const Problem& problem, const Support& support, Condition condition, const Refutation& refutation) {
    const auto& [weights, prices] = refutation;
    const Vector sizes = sizesOf(problem);
    Rational totalWeight;
    bool holds = true;
    forEachPair(problem, [&](int e, int k, const Entry& arc) {
        totalWeight += weights[e][k];
        // What one unit of ρ[v,e] adds to Σ weight × drift.
        const Rational effect = weights[e][k] / arc.value - sum(weights[e]) / sizes[e];
        if (weights[e][k] < 0 || (weights[e][k] > 0 && !support[e][k]) || effect < prices[arc.index]) holds = false;
        if (condition == Condition::General && support[e][k] && effect != prices[arc.index]) holds = false;
    });
    const Rational bound = dot(prices, problem.rates);
    return holds && (bound > 0 || (bound == 0 && totalWeight > 0));
}

PairRates constructRates(const Problem& problem, const Support& support, const Vector& lambda) {
    // With ζ = 1 on the support and G·ξ = η, the rates G[v,e]·(λ[e] + ε·(ξ[e] − ζ[v,e])) sum to μ for any ε.
    Vector eta(problem.classes());
    forEachPair(problem, [&](int e, int k, const Entry& arc) {
        if (support[e][k]) eta[arc.index] += arc.value;
    });
    const auto multipliers = solveSquare(gramMatrix(problem.columns, problem.classes()), eta);
    if (!multipliers) throw std::logic_error("internal check failed: G has full row rank");
    Vector xi;
    Rational epsilon = 1;
    for (int e = 0; e < problem.edges(); ++e) {
        xi.push_back(dot(*multipliers, problem.columns[e]));
        while (lambda[e] + epsilon * (xi[e] - 1) < 0) epsilon /= 2;
    }
    auto rates = pairTable<Rational>(problem);
    forEachPair(problem, [&](int e, int k, const Entry& arc) {
        rates[e][k] = arc.value * (lambda[e] + epsilon * (xi[e] - (support[e][k] ? 1 : 0)));
    });
    return rates;
}

Support supportAtWall(const Problem& problem, const Vector& y) {
    Support support = emptySupport(problem);
    for (int e = 0; e < problem.edges(); ++e) {
        const SparseVector& column = problem.columns[e];
        if (std::ranges::none_of(column, [&](const Entry& arc) { return y[arc.index] > 0; })) continue;
        // The support holds the classes above the level θ at which Σ G[u,e]·max(y[u], θ) = 0.
        for (int k = 0; k < count(column); ++k) {
            Rational total;
            for (const auto& [u, weight] : column) total += weight * std::max(y[u], y[column[k].index]);
            support[e][k] = total > 0;
        }
        // Rounding in y can tip the last class in too.
        support[e][std::ranges::min_element(column, {}, [&](const Entry& arc) { return y[arc.index]; }) -
                   column.begin()] = false;
    }
    return support;
}

std::pair<Support, Refutation> constructViolation(const Problem& problem, const Vector& certificate) {
    const Vector& y = certificate;
    Support support = supportAtWall(problem, y);
    auto weights = pairTable<Rational>(problem);
    for (int e = 0; e < problem.edges(); ++e) {
        const SparseVector& column = problem.columns[e];
        Rational inside;
        Rational outside;
        for (int k = 0; k < count(column); ++k) {
            if (support[e][k])
                inside += column[k].value * y[column[k].index];
            else
                outside += column[k].value;
        }
        for (int k = 0; k < count(column); ++k)
            if (support[e][k]) weights[e][k] = column[k].value * (y[column[k].index] + inside / outside);
    }
    if (const auto lonely = lonelyClass(problem); lonely && pairsOf(problem, support).empty())
        return {std::move(support), Refutation{std::move(weights), toDense({{*lonely, 1}}, problem.classes())}};
    return {std::move(support), Refutation{std::move(weights), y}};
}

} // namespace hm
