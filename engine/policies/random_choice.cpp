#include "engine/policies/batch_queue.h"
#include "engine/policies/greedy.h"
#include "engine/policies/registry.h"

namespace hm {
namespace {

class RandomEdge final : public Greedy<RandomEdge> {
public:
    using Greedy::Greedy;
    static int choose(Buffer& buffer, std::span<const int> rivals) { return rivals[buffer.pick(count(rivals))]; }
    static std::string reason() { return "drawn at random from the possible matchings"; }
};

class RandomItem final : public Greedy<RandomItem> {
public:
    explicit RandomItem(PolicySetup& setup) : Greedy(setup), fresh_(setup.problem().classes()) {}

    void beginStep(std::span<const Amount> arrived) {
        for (const Amount& arrival : arrived) fresh_[arrival.item] = {step(), arrival.amount};
    }

    int choose(Buffer& buffer, std::span<const int> rivals) {
        double total = 0;
        int chosen = -1;
        for (const int e : rivals) {
            double waiting = 0; // what has only just arrived is not waiting
            for (const auto& input : buffer.network().edges[e].inputs)
                if (!buffer.network().items[input.item].resource)
                    waiting += std::max(0.0, buffer.levels()[input.item] -
                                                 (fresh_[input.item].since == step() ? fresh_[input.item].amount : 0));
            total += waiting;
            if (buffer.happens(waiting, total)) chosen = e;
        }
        return chosen >= 0 ? chosen : RandomEdge::choose(buffer, rivals);
    }
    static std::string reason() { return "drawn in proportion to the items waiting"; }

private:
    std::vector<WaitingBatch> fresh_;
};

} // namespace

PolicyInfo randomEdgePolicy() {
    return {"random-edge",   "Any matching",     "Greedy: makes a possible matching drawn uniformly.",
            Guarantee::None, {Filter::option()}, makePolicy<RandomEdge>};
}

PolicyInfo randomItemPolicy() {
    return {"random-item",
            "Any item",
            "Greedy: makes a possible matching drawn in proportion to the items waiting for it.",
            Guarantee::None,
            {Filter::option()},
            makePolicy<RandomItem>};
}

} // namespace hm
