// Looking every h leaves a class that flows at the rate r with r·h/2 more in its queue, and halving h takes away r·h/4.
// That is under 2 % of a queue q if h is under q / 16r. The queue is at least half of what is taken from it at once,
// unless its capacity or its patience keeps it shorter.

#include "engine/simulation/flow_steps.h"

namespace hm {
namespace {

constexpr int looksAtAQueue = 16;
/// What a very large batch needs is followed in so many parts, and not one matching at a time.
constexpr int partsOfABatch = 16;

Vector peakFlows(const Problem& problem) {
    Vector flows(problem.classes());
    for (const Stream& stream : problem.streams) {
        if (stream.kind == SourceKind::Batch) continue;
        const Rational peak =
            stream.schedule ? Rational(stream.typedRate() * std::ranges::max(stream.schedule->factors)) : stream.rate;
        for (const auto& [v, size] : stream.items) flows[v] += peak * size.mean;
    }
    return flows;
}

/// By class, the least that is taken at once; 0 if nothing takes it.
Vector leastTaken(const Problem& problem, const Vector& flows) {
    Vector batches(problem.classes());
    for (const Stream& stream : problem.streams)
        for (const auto& [v, size] : stream.items)
            if (stream.rate > 0 && size.mean > 0 && flows[v] == 0 && (batches[v] == 0 || size.mean < batches[v]))
                batches[v] = size.mean;
    Vector least(problem.classes());
    for (const SparseVector& column : problem.columns) {
        std::optional<Rational> matchings;
        for (const auto& [v, weight] : column)
            if (weight > 0 && flows[v] == 0)
                matchings = std::min<Rational>(matchings.value_or(batches[v] / weight), batches[v] / weight);
        for (const auto& [v, weight] : column)
            if (const Rational taken = weight * std::max<Rational>(1, matchings.value_or(1) / partsOfABatch);
                taken > 0 && (least[v] == 0 || taken < least[v]))
                least[v] = taken;
    }
    return least;
}

} // namespace

std::optional<Rational> gapForFlows(const Problem& problem) {
    const Vector flows = peakFlows(problem);
    if (isZero(flows)) return std::nullopt;
    const Vector taken = leastTaken(problem, flows);
    std::optional<Rational> gap;
    for (int v = 0; v < problem.classes(); ++v) {
        const Rational patience = problem.patiences[v] ? problem.patiences[v]->mean : Rational(0);
        for (const Rational& queue :
             {Rational(taken[v] / 2), problem.capacities[v].value_or(0), Rational(flows[v] * patience)})
            if (flows[v] > 0 && queue > 0) gap = std::min<Rational>(gap.value_or(queue / flows[v]), queue / flows[v]);
    }
    return roundToDigits(gap.value_or(1 / std::ranges::max(flows)) / looksAtAQueue, 2);
}

int stepsInAnEvent(const Problem& problem) {
    const auto gap = gapForFlows(problem);
    if (!gap) return 1;
    const double batchesInAGap = toDouble(problem.batchRate() * *gap);
    return static_cast<int>(std::ceil(1 / (batchesInAGap + 0.5 / looksAtAQueue)));
}

} // namespace hm
