#include "engine/policies/network/leak.h"

namespace hm {

Leak::Leak(const Network& network, int item) : tolerance(network.items[item].tolerance) {
    const Problem& problem = network.problem;
    if (const auto& most = problem.capacities[item]) capacity = network.inUnits(*most);
    const auto& patience = problem.patiences[item];
    if (!patience) return;
    meanPatience = toDouble(patience->mean);
    if (patience->random() && network.items[item].grain > 0) itemSize = network.inUnits(1);
    for (const Stream& stream : problem.streams)
        if (stream.kind != SourceKind::Batch && std::ranges::count(stream.items, item, &Stream::Item::index) > 0)
            itemSize = 0;
}

} // namespace hm
