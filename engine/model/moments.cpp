#include "engine/model/moments.h"

#include <cmath>

namespace hm {
namespace {

/// Per unit of time.
std::optional<Rational> covariance(const Problem& problem, int first, int second) {
    Rational total;
    Rational stepRate;
    for (const Stream& stream : problem.streams) {
        stepRate += stream.rate;
        const auto a = std::ranges::find(stream.items, first, &Stream::Item::index);
        const auto b = std::ranges::find(stream.items, second, &Stream::Item::index);
        if (a == stream.items.end() || b == stream.items.end() || stream.rate == 0) continue;
        if (!a->size.variance) return std::nullopt;
        const Rational product = a->size.mean * b->size.mean + (a == b ? a->size.variance.value_or(0) : Rational(0));
        total += (stream.kind == SourceKind::Batch ? stream.rate : stream.variance) * product;
    }
    // In discrete time the number of steps is fixed, so one source's firing excludes the others'.
    if (!problem.continuous && stepRate > 0) total -= problem.rates[first] * problem.rates[second] / stepRate;
    return total;
}

std::string correlationText(const Problem& problem, int first, int second) {
    const auto correlation = arrivalCorrelation(problem, first, second);
    const bool excluding = !problem.continuous && correlation.value_or(0) < -0.005;
    return format("Correlation of {} and {}: {}.{}", problem.classNames[first], problem.classNames[second],
                  correlation ? replaced(format("{:.2f}", *correlation), "-0.00", "0.00") : "not defined",
                  excluding
                      ? " In discrete time only one source fires at each step, so separate sources exclude each other."
                      : "");
}

} // namespace

Section sourceMoments(const Problem& problem, int source) {
    const Stream& stream = problem.streams[source];
    Table table{{"class", "mean", "variance", "rate", "μ"}};
    for (const auto& [v, size] : stream.items)
        table.push_back({problem.classNames[v], readable(size.mean), size.variance ? readable(*size.variance) : "∞",
                         readable(stream.rate * size.mean), readable(problem.rates[v])});
    Section section{"", {std::move(table)}};
    for (int a = 0; a < std::min(count(stream.items), 4); ++a)
        for (int b = 0; b < a; ++b) section.say(correlationText(problem, stream.items[b].index, stream.items[a].index));
    return section;
}

Section pairMoments(const Problem& problem, int first, int second) {
    Table table{{perUnit(problem.unit), "mean μ", "variance"}};
    for (const int v : {first, second}) {
        const auto variance = covariance(problem, v, v);
        table.push_back({problem.classNames[v], readable(problem.rates[v]), variance ? readable(*variance) : "∞"});
    }
    return {"", {std::move(table), correlationText(problem, first, second)}};
}

std::optional<double> arrivalCorrelation(const Problem& problem, int first, int second) {
    const Rational spread =
        covariance(problem, first, first).value_or(0) * covariance(problem, second, second).value_or(0);
    if (spread == 0) return std::nullopt;
    const Rational shared = covariance(problem, first, second).value_or(0);
    return sgn(shared) * std::sqrt(toDouble(shared * shared / spread));
}

} // namespace hm
