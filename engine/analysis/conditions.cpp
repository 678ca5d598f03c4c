#include "engine/analysis/conditions.h"

#include "engine/analysis/solutions.h"
#include "engine/base/random.h"
#include "engine/exact/linear_algebra.h"

#include <cmath>

namespace hm {
namespace {

/// How many ways a support can meet a hyperedge. Condition 1 needs only the maximal supports.
double waysToMeet(const SparseVector& column, Condition condition) {
    return condition == Condition::Online ? count(column) : std::ldexp(1.0, std::min(count(column), 60)) - 1;
}

Support nthSupport(const Problem& problem, Condition condition, int number) {
    Support support = emptySupport(problem);
    for (int e = 0; e < problem.edges(); ++e) {
        const int ways = static_cast<int>(waysToMeet(problem.columns[e], condition));
        const int way = number % ways;
        number /= ways;
        for (int k = 0; k < count(support[e]); ++k)
            support[e][k] = condition == Condition::Online ? k != way : (way >> k) % 2 == 1;
    }
    return support;
}

std::optional<SupportCondition> enumerate(const Problem& problem, Condition condition, int budget, const Stop& stop) {
    auto supports = allSupports(problem, condition, budget);
    if (!supports) return std::nullopt;
    for (int number = 0; number < count(*supports); ++number)
        if (Support& support = (*supports)[number]; !examine(problem, support, condition, stop).rates)
            return SupportCondition{false, true, number + 1, std::move(support)};
    return SupportCondition{true, true, count(*supports), std::nullopt};
}

/// Rates without reassignment serve both conditions, and a refutation of Condition 2 refutes both.
SupportCondition construct(const Problem& problem, const IncidenceCondition& incidence, const Stop& stop) {
    if (!incidence.holds || !incidence.positiveSolution) {
        auto [support, refutation] = constructViolation(problem, decide(problem, stop).certificate);
        ensure(refutes(problem, support, Condition::General, refutation),
               "the constructed support violates the conditions");
        return {false, false, 1, std::move(support)};
    }
    const int samples = std::clamp(400 / (1 + problem.classes()), 1, 32);
    Random random = randomStream(1, 0);
    for (int sample = 0; sample < samples; ++sample) {
        throwIfStopped(stop);
        Support support = emptySupport(problem);
        for (auto& slice : support) {
            for (auto&& held : slice) held = below(random, 3) > 0;
            slice[below(random, count(slice))] = false;
        }
        ensure(satisfies(problem, support, Condition::Online,
                         constructRates(problem, support, *incidence.positiveSolution)),
               "the constructed rates work");
    }
    return {true, false, samples, std::nullopt};
}

IncidenceCondition evaluateIncidence(const Problem& problem, const Stop& stop) {
    IncidenceCondition incidence{.rank = rank(problem.columns, problem.classes())};
    const auto solution = maximin(problem.columns, std::vector<bool>(problem.edges(), true), problem.rates, stop);
    if (solution && solution->least > 0) incidence.positiveSolution = solution->rates;
    incidence.holds = incidence.positiveSolution && incidence.rank == problem.classes();
    return incidence;
}

} // namespace

std::optional<std::vector<Support>> allSupports(const Problem& problem, Condition condition, int budget) {
    double number = 1;
    for (const SparseVector& column : problem.columns) number *= waysToMeet(column, condition);
    if (number > budget) return std::nullopt;
    std::vector<Support> supports;
    while (count(supports) < number) supports.push_back(nthSupport(problem, condition, count(supports)));
    return supports;
}

Conditions evaluateConditions(const Problem& problem, const Stop& stop, int budget) {
    const auto online = enumerate(problem, Condition::Online, budget, stop);
    const auto general = enumerate(problem, Condition::General, budget, stop);
    const IncidenceCondition incidence = evaluateIncidence(problem, stop);
    const SupportCondition constructed = online && general ? SupportCondition() : construct(problem, incidence, stop);
    return {online.value_or(constructed), general.value_or(constructed), incidence};
}

} // namespace hm
