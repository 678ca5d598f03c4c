#include "engine/policies/credits.h"

#include "engine/policies/step_limits.h"

namespace hm {

void Credits::listUsesOf(const Network& network, std::span<const Amount> risen) {
    for (const Amount& rise : risen)
        for (const int e : network.items[rise.item].uses) listIfDue(e);
}

void Credits::spend(Buffer& buffer, std::span<const Amount> arrived) {
    const Network& network = buffer.network();
    listUsesOf(network, arrived);
    for (int choice = 0; choice < mostChoices && !due_.empty(); ++choice) {
        const int e = due_.front();
        due_.pop_front();
        listed_[e] = false;
        if (!buffer.possible(e)) continue;
        const double times = std::min(wholePart(credits_[e] + rounding), buffer.timesPossible(e));
        buffer.explain([] { return std::string("a hyperedge fires once its instalments add up to a whole matching"); });
        buffer.match(e, times);
        credits_[e] -= times;
        listUsesOf(network, network.edges[e].products);
    }
}

} // namespace hm
