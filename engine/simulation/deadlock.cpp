#include "engine/simulation/deadlock.h"

namespace hm {
namespace {

/// Spreads "can fire some day" through the network until nothing changes. From all true, loops sustain
/// themselves; from all false, they must be started by what is in the buffer.
std::vector<bool> liveEdges(const Buffer& buffer, bool assumed) {
    const Network& network = buffer.network();
    std::vector<bool> live(network.edges.size(), assumed);
    const auto obtainable = [&](const Network::Input& input) {
        return network.problem.fed(input.item) || buffer.levels()[input.item] >= input.need ||
               std::ranges::any_of(network.items[input.item].makers, [&](int e) { return live[e]; });
    };
    for (bool changed = true; changed;) {
        changed = false;
        for (int e = 0; e < count(live); ++e) {
            if (live[e] != assumed || std::ranges::all_of(network.edges[e].inputs, obtainable) == assumed) continue;
            live[e] = !assumed;
            changed = true;
        }
    }
    return live;
}

} // namespace

std::string findDeadlock(const Buffer& buffer) {
    const Network& network = buffer.network();
    const Problem& problem = network.problem;
    const std::vector<bool> live = liveEdges(buffer, false);
    const std::vector<bool> liveWithStock = liveEdges(buffer, true);
    for (int v = 0; v < problem.classes(); ++v) {
        const auto& uses = network.items[v].uses;
        if (!problem.fed(v) || std::ranges::any_of(uses, [&](const auto& use) { return live[use.edge]; })) continue;
        for (const auto& use : uses) {
            if (!liveWithStock[use.edge]) continue;
            Strings missing;
            for (const auto& input : network.edges[use.edge].inputs)
                if (!problem.fed(input.item) && buffer.levels()[input.item] < input.need)
                    missing.push_back(problem.classNames[input.item]);
            return format("The run is deadlocked for lack of working stock: {} can never be matched, because {} needs "
                          "{}. Raise an initial amount.",
                          problem.classNames[v], problem.edgeNames[use.edge], listed(missing));
        }
    }
    return {};
}

} // namespace hm
