#include "engine/analysis/matching_type.h"

#include "engine/analysis/explanation.h"

namespace hm {
namespace {

/// A loop with little stock alternates many times; past this many turns, more stock is asked for instead.
constexpr int mostTurns = 2000;

SparseVector netUse(const Problem& problem, const SparseVector& counts) {
    std::map<int, Rational> totals;
    for (const auto& [e, times] : counts)
        for (const auto& [v, weight] : problem.columns[e]) totals[v] += weight * times;
    SparseVector net;
    for (const auto& [v, total] : totals)
        if (total != 0) net.push_back({v, total});
    return net;
}

/// Fires whatever can fire, and borrows stock only when nothing can.
class Scheduler {
public:
    Scheduler(const Problem& problem, MatchingType& type) : problem_(problem), type_(type), left_(type.counts) {
        for (const auto& [v, amount] : type.net) onHand_[v] = std::max<Rational>(0, amount);
    }

    void run() {
        while (!left_.empty()) {
            const auto ready = std::ranges::find_if(
                left_, [&](const Entry& firing) { return timesPossible(firing) > 0 && !mustWait(firing); });
            if (ready != left_.end()) {
                fire(ready, timesPossible(*ready));
                continue;
            }
            const auto cheapest =
                std::ranges::min_element(left_, {}, [&](const Entry& firing) { return costOfBorrowing(firing.index); });
            fire(cheapest, turns_ < mostTurns ? std::max<Rational>(1, timesPossible(*cheapest)) : cheapest->value);
        }
        for (const auto& [v, amount] : borrowed_) type_.stock.push_back({v, amount});
    }

private:
    [[nodiscard]] bool mustWait(const Entry& firing) {
        return turns_ >= mostTurns && timesPossible(firing) < firing.value;
    }

    Rational timesPossible(const Entry& firing) {
        Rational times = firing.value;
        for (const auto& [v, weight] : problem_.columns[firing.index])
            if (weight > 0) times = std::min<Rational>(times, floorOf(onHand_[v] / weight));
        return times;
    }

    /// First the shortfall that neither arrivals nor the initial buffer can cover; then that of classes with no initial
    /// amount, since a loop is best started where its stock was put; then the whole shortfall.
    std::tuple<Rational, Rational, Rational> costOfBorrowing(int e) {
        Rational uncovered;
        Rational unstocked;
        Rational whole;
        for (const auto& [v, weight] : problem_.columns[e]) {
            const Rational shortfall = weight - onHand_[v];
            if (shortfall <= 0) continue;
            whole += shortfall;
            const Rational needed = shortfall + (borrowed_.contains(v) ? borrowed_[v] : Rational(0));
            if (problem_.fed(v) || needed <= problem_.initial[v]) continue;
            uncovered += needed - problem_.initial[v];
            if (problem_.initial[v] == 0 && !borrowed_.contains(v)) unstocked += shortfall;
        }
        return {uncovered, unstocked, whole};
    }

    void fire(SparseVector::iterator firing, Rational times) {
        ++turns_;
        for (const auto& [v, weight] : problem_.columns[firing->index]) {
            onHand_[v] -= weight * times;
            if (onHand_[v] >= 0) continue;
            borrowed_[v] -= onHand_[v];
            onHand_[v] = 0;
        }
        firing->value -= times;
        if (!type_.order.empty() && type_.order.back().index == firing->index)
            type_.order.back().value += times;
        else
            type_.order.push_back({firing->index, std::move(times)});
        if (firing->value == 0) left_.erase(firing);
    }

    const Problem& problem_;
    MatchingType& type_;
    SparseVector left_;
    std::map<int, Rational> onHand_;
    std::map<int, Rational> borrowed_;
    int turns_ = 0;
};

std::string amountsText(const Problem& problem, const SparseVector& amounts) {
    Strings parts;
    for (const auto& [v, amount] : amounts) parts.push_back(readable(amount) + " " + problem.classNames[v]);
    return join(parts, ", ");
}

} // namespace

MatchingType unorderedType(const Problem& problem, SparseVector counts) {
    MatchingType type{.name = linearText(counts, problem.edgeNames, count(counts)), .net = netUse(problem, counts)};
    type.counts = std::move(counts);
    return type;
}

MatchingType makeType(const Problem& problem, SparseVector counts) {
    MatchingType type = unorderedType(problem, std::move(counts));
    Scheduler(problem, type).run();
    return type;
}

bool hasItsStock(const Problem& problem, const MatchingType& type) {
    return std::ranges::all_of(type.stock, [&](const Entry& need) {
        return problem.fed(need.index) || need.value <= problem.initial[need.index];
    });
}

bool isStabilising(const Problem& problem, const SparseVector& counts) {
    const SparseVector net = netUse(problem, counts);
    return !net.empty() && std::ranges::all_of(counts, [](const Entry& entry) { return entry.value > 0; }) &&
           std::ranges::all_of(net, [&](const Entry& use) { return use.value > 0 && problem.fed(use.index); });
}

std::string recipeOf(const Problem& problem, const MatchingType& type) {
    return format("{}: uses {}", type.name, amountsText(problem, type.net));
}

std::string orderOf(const Problem& problem, const MatchingType& type) {
    constexpr int shown = 12;
    Strings firings;
    for (int k = 0; k < std::min(shown, count(type.order)); ++k)
        firings.push_back(linearText({type.order[k]}, problem.edgeNames));
    if (count(type.order) > shown) firings.push_back(format("{} more", count(type.order) - shown));
    return join(firings, ", then ") +
           (type.stock.empty() ? "" : format("; working stock {}", amountsText(problem, type.stock)));
}

Vector workingStock(const Problem& problem, const MatchingTypes& types) {
    Vector stock(problem.classes());
    for (const MatchingType& type : types)
        for (const auto& [v, amount] : type.stock) stock[v] = std::max(stock[v], amount);
    return stock;
}

Problem reduce(const Problem& problem, const MatchingTypes& types) {
    std::vector<int> row(problem.classes());
    std::vector<Id> ids;
    Strings names;
    Vector rates;
    for (int v = 0; v < problem.classes(); ++v) {
        if (!problem.fed(v)) continue;
        row[v] = count(names);
        names.push_back(problem.classNames[v]);
        ids.push_back(problem.classIds[v]);
        rates.push_back(problem.rates[v]);
    }
    Columns columns;
    for (const MatchingType& type : types) {
        columns.push_back(type.net);
        for (Entry& entry : columns.back()) entry.index = row[entry.index];
    }
    Problem reduced = problemFrom(std::move(names), namesOf(types), std::move(columns), std::move(rates));
    reduced.classIds = std::move(ids);
    for (int t = 0; t < count(types); ++t)
        if (types[t].counts.size() == 1) reduced.edgeIds[t] = problem.edgeIds[types[t].counts[0].index];
    return reduced;
}

} // namespace hm
