#include "engine/simulation/learning/rules.h"

#include "engine/policies/price_gains.h"

#include <map>

namespace hm {
namespace {

constexpr int mostLengthsTried = 2000;

/// The length of one queue at which a hyperedge begins or ceases to gain.
struct Threshold {
    int item = 0;
    /// In the run's unit: the last length before the change, and the first after it.
    double before = 0;
    double after = 0;
    bool gainsAfter = false;
    /// Whether it changes back at some greater length.
    bool changesAgain = false;
};

class RuleWriter {
public:
    RuleWriter(const Network& network, const Curves& curves, Objective objective)
        : network_(network), curves_(curves), gains_(network, curves, objective), levels_(curves.size()) {}

    /// Straight after `usualGain(e)`, whose result is `gain`.
    std::string ruleFor(int e, double gain) {
        const Network::Edge& edge = network_.edges[e];
        // A product's stock is the natural thing to watch, and else the queue that is longest for its weight.
        std::vector<Amount> arcs = edge.arcs;
        std::ranges::stable_sort(arcs, std::greater(), [&](const Amount& arc) {
            return std::pair(arc.amount < 0, curves_[arc.item].meanQueue / std::abs(arc.amount));
        });
        for (const Amount& arc : arcs)
            if (const auto threshold = thresholdIn(e, arc)) return textOf(*threshold) + proviso(arcs, arc.item);
        return gain > 0 ? std::string(alwaysMatched) + proviso(arcs, -1) : "never" + proviso(arcs, -1);
    }

    /// With its queues at their usual lengths, or at the least that it needs. It leaves them so.
    double usualGain(int e) {
        for (const auto& [v, weight] : network_.edges[e].arcs) levels_[v] = std::max(weight, usual(v));
        return gains_.gain(network_, e, levels_);
    }

    [[nodiscard]] bool seldomWaits(const Amount& arc) const { return usual(arc.item) < arc.amount; }

private:
    [[nodiscard]] double grainOf(int v) const {
        const double grain = network_.items[v].grain;
        const double longest = curves_[v].longestQueue / network_.inModel(1);
        return grain > 0 ? grain * std::ceil(std::max(grain, longest) / grain / mostLengthsTried)
                         : std::max(1e-9, longest) / mostLengthsTried;
    }
    [[nodiscard]] double usual(int v) const {
        return grainOf(v) * std::round(curves_[v].meanQueue / network_.inModel(1) / grainOf(v));
    }

    std::optional<Threshold> thresholdIn(int e, const Amount& arc) {
        const int v = arc.item;
        const double kept = levels_[v];
        const double least = std::max(0.0, arc.amount);
        const auto gainsAt = [&](int k) {
            levels_[v] = least + k * grainOf(v);
            return gains_.gain(network_, e, levels_) > 0;
        };
        const double longest = curves_[v].longestQueue / network_.inModel(1) + std::abs(arc.amount);
        std::optional<Threshold> found;
        for (int k = 1; k * grainOf(v) + least <= longest && k <= 2 * mostLengthsTried; ++k) {
            if (gainsAt(k - 1) == gainsAt(k)) continue;
            if (found)
                found->changesAgain = true;
            else
                found = {v, least + (k - 1) * grainOf(v), least + k * grainOf(v), gainsAt(k)};
        }
        levels_[v] = kept;
        return found;
    }

    [[nodiscard]] std::string textOf(const Threshold& threshold) const {
        const double level = network_.inModel(threshold.gainsAfter ? threshold.before : threshold.after);
        return format("{} when the queue of {} is {} {}", threshold.changesAgain ? "mostly" : "only",
                      network_.problem.classNames[threshold.item], threshold.gainsAfter ? "over" : "under",
                      rounded(level));
    }

    /// Empty if at most one queue of the hyperedge ever holds anything, since the rule is then the whole truth.
    [[nodiscard]] std::string proviso(const std::vector<Amount>& arcs, int named) const {
        const auto holds = [&](const Amount& arc) { return arc.item == named || curves_[arc.item].longestQueue > 0; };
        return std::ranges::count_if(arcs, holds) > 1 ? " *" : "";
    }

    const Network& network_;
    const Curves& curves_;
    PriceGains gains_;
    std::vector<double> levels_;
};

} // namespace

void putIntoWords(PriceList& list, const Network& network, Objective objective) {
    const Problem& problem = network.problem;
    RuleWriter writer(network, list.curves, objective);
    std::map<int, std::multimap<double, int, std::greater<>>> ways; // by class, and then by gain
    for (int e = 0; e < count(network.edges); ++e) {
        if (!network.edges[e].allowed) continue;
        const double gain = writer.usualGain(e);
        list.rules.emplace_back(problem.edgeNames[e], writer.ruleFor(e, gain));
        for (const Amount& arc : network.edges[e].arcs)
            if (gain > 0 && problem.fed(arc.item) && writer.seldomWaits(arc)) ways[arc.item].emplace(gain, e);
    }
    for (const auto& [v, edges] : ways) {
        if (edges.size() < 2) continue;
        Strings& names = list.preferences.emplace_back(problem.classNames[v], Strings()).second;
        for (const auto& [gain, e] : edges) names.push_back(problem.edgeNames[e]);
    }
}

} // namespace hm
