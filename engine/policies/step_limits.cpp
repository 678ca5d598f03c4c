#include "engine/policies/step_limits.h"

namespace hm {

double timesWanted(const Buffer& buffer, int e) {
    const Network& network = buffer.network();
    const auto supplied = [&](int v) {
        return std::ranges::any_of(network.items[v].makers, [&](int maker) { return network.edges[maker].supply; });
    };
    double wanted = 0;
    for (const auto& [product, amount] : network.edges[e].products)
        for (const int user : network.items[product].uses) {
            const auto& inputs = network.edges[user].inputs;
            std::optional<double> demand;
            for (const auto& [v, weight, need] : inputs)
                if (!supplied(v) && weight > 0 && !network.items[v].resource)
                    demand =
                        std::min(demand.value_or(countCap), std::floor((buffer.levels()[v] + weight - need) / weight));
            const Network::Input& use = *std::ranges::find(inputs, product, &Network::Input::item);
            const double shortfall = demand.value_or(1) * use.weight - buffer.levels()[product] -
                                     buffer.coming(product) - (use.weight - use.need);
            wanted = std::max(wanted, std::ceil(shortfall / amount));
        }
    return wanted;
}

} // namespace hm
