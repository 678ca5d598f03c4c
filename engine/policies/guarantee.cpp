#include "engine/policies/guarantee.h"

#include "engine/analysis/losses.h"
#include "engine/policies/policy_setup.h"

namespace hm {

Guarantee guaranteeOn(const Problem& problem, const Verdict& verdict, const PolicyInfo& policy,
                      const OptionValues& options) {
    for (const Stream& stream : problem.streams)
        for (const Stream::Item& item : stream.items)
            if (!item.size.variance) return Guarantee::None;
    for (const auto& [e, process] : problem.processes)
        if (!process.duration.variance) return Guarantee::None;
    // If nothing is produced and all that arrives can be lost, no policy can make a queue grow.
    if (problem.leaky()) return allArrivalsLeak(problem) && !problem.produces() ? Guarantee::Proved : Guarantee::None;
    if (!verdict.provedStabilisable() || !options.text("filter").empty()) return Guarantee::None;
    const bool byGraph = policy.stableOnPlainGraphs && problem.isPlainGraph() && options.text("beta").empty();
    // The theorems are for Poisson arrivals at steady rates, and for matchings that act at once.
    const bool covered =
        !problem.scheduled() && problem.actsAtOnce() &&
        std::ranges::none_of(problem.streams, [](const Stream& stream) { return stream.gaps.has_value(); });
    return std::max(byGraph ? Guarantee::Proved : policy.guarantee, covered ? Guarantee::Proved : Guarantee::Argued);
}

} // namespace hm
