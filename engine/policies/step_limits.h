#pragma once

#include "engine/policies/network/buffer.h"

namespace hm {

// What keeps a step short, whatever arrives.

/// Past this many choices in one step, the rest wait for the next, so that every step ends.
inline constexpr int mostChoices = 1000000;

/// How many of `times` contested matchings to make before choosing again. Up to 32 the rule is followed one
/// matching at a time; a larger batch goes in sixteenths, so that 10⁹ items take a few hundred choices.
inline double strideOf(double times) {
    return times <= 32 ? 1 : wholePart(times / 16);
}

/// How often to fire a hyperedge that consumes nothing: just enough for the hyperedges that lack only such supplies,
/// counting what is on its way.
double timesWanted(const Buffer& buffer, int e);

/// Lets a hyperedge that could fire for ever be chosen once in a turn. A turn is a step. But in a model with a loop,
/// each other matching starts a new one, since a line that few carriers go round needs its supplies many times in a
/// step.
class Turns {
public:
    explicit Turns(const Network& network) : lastChosen_(network.edges.size(), -1) {}

    void start() { ++turn_; }
    [[nodiscard]] bool allow(const Buffer& buffer, int e) const {
        const Network::Edge& edge = buffer.network().edges[e];
        return !edge.endless || (lastChosen_[e] != turn_ && (!edge.supply || timesWanted(buffer, e) > 0));
    }
    /// Notes a matching, and returns whether it starts a turn.
    bool noteMatching(const Network& network, int e) {
        lastChosen_[e] = turn_;
        const bool ends = network.hasLoop && !network.edges[e].endless;
        if (ends) start();
        return ends;
    }

private:
    std::int64_t turn_ = 0;
    std::vector<std::int64_t> lastChosen_;
};

} // namespace hm
