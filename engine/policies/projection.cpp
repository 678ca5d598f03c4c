#include "engine/exact/linear_algebra.h"
#include "engine/policies/cone_projector.h"
#include "engine/policies/memo.h"
#include "engine/policies/registry.h"
#include "engine/policies/step_limits.h"

#include <bit>

namespace hm {
namespace {

/// Matches greedily, except where that would strand items: V(Z), the squared distance from the buffer to the cone
/// of G's columns, may rise only a little with each matching. See docs/policies.md for why that is stable.
class ProjectionPolicy final : public Copyable<ProjectionPolicy> {
public:
    explicit ProjectionPolicy(PolicySetup& setup)
        : tau_(setup.options().number("tau").value_or(0)), offset_(setup.catalysts()), turns_(setup.network()),
          known_(1 << 17) {
        const Network& network = setup.network();
        countable_ = std::ranges::all_of(network.items, [](const Network::Item& item) { return item.grain > 0; });
        determined_ =
            network.endlessEdges.empty() || rank(setup.problem().columns, count(offset_)) == setup.problem().edges();
        // The look-ahead is in mean batches.
        const Rational batchRate = setup.problem().batchRate();
        const double ahead = setup.options().number("lookahead").value_or(0);
        for (int v = 0; v < count(offset_); ++v)
            offset_[v] =
                (batchRate > 0 ? ahead * network.inUnits(setup.problem().rates[v] / batchRate) : 0) - offset_[v];
    }

    void act(Buffer& buffer, std::span<const Amount>) override {
        turns_.start();
        const Network& network = buffer.network();
        for (int choice = 0; choice < mostChoices; ++choice) {
            std::uint64_t key = 0;
            open_.clear();
            for (int e = 0; e < count(network.edges); ++e) {
                const Network::Edge& edge = network.edges[e];
                if (!edge.allowed || !buffer.possible(e) || !turns_.allow(buffer, e)) continue;
                open_.push_back(e);
                if (edge.endless) key = scrambled(key + static_cast<std::uint64_t>(e) + 1);
            }
            if (open_.empty()) return;
            for (const double level : buffer.levels()) key = scrambled(key + std::bit_cast<std::uint64_t>(level) + 1);
            const auto [e, times] = countable_ ? known_.get(key, [&] { return choose(buffer); }) : choose(buffer);
            buffer.explain([chosen = e] {
                return std::string(chosen < 0 ? "the possible matchings would strand other items"
                                              : "of the possible matchings, it strands least");
            });
            if (e < 0) return;
            buffer.match(e, times);
            turns_.noteMatching(network, e);
        }
    }

    void itemsLeft(const Buffer&, const Departure&) override {}
    [[nodiscard]] bool looksOnlyAtQueues() const override { return determined_; }

    /// A choice depends on where the solver started, so a copy goes on as the original only if it has the same answers.
    [[nodiscard]] std::size_t cacheSize() const override { return 48 * known_.size(); }

private:
    /// The hyperedge is −1 if none is allowed.
    StepRecord::Matching choose(const Buffer& buffer) {
        const Network& network = buffer.network();
        target_ = buffer.levels();
        double squaredLength = 0;
        for (int v = 0; v < count(target_); ++v) squaredLength += std::pow(target_[v] += offset_[v], 2);
        project(network, target_, here_);
        // In the order of `longest`, the first that strands nothing ends the search.
        std::ranges::stable_sort(open_, std::greater(), [&](int e) { return network.along(buffer.levels(), e); });
        StepRecord::Matching best{-1, 0};
        double leastRise = 0;
        for (const int e : open_) {
            const Network::Edge& edge = network.edges[e];
            const double noise = 1e-9 * std::sqrt(edge.squaredNorm * (squaredLength + edge.squaredNorm));
            if (network.along(here_.residual, e) < -noise) continue;
            const auto used = std::ranges::find(here_.columns, e);
            const double coefficient =
                used == here_.columns.end() ? 0 : here_.coefficients[used - here_.columns.begin()];
            const double rise = coefficient >= 1 ? 0 : riseAfter(network, edge);
            if (rise > tau_ * edge.squaredNorm + noise || (best.edge >= 0 && rise >= leastRise - noise)) continue;
            // As much of a hyperedge as the projection holds can be matched without changing V.
            const double times =
                std::max(1.0, std::min(wholePart(coefficient),
                                       edge.inputs.empty() ? timesWanted(buffer, e) : buffer.timesPossible(e)));
            best = {e, edge.endless ? times : strideOf(times)};
            leastRise = rise;
            if (rise <= noise) break;
        }
        if (best.times == 1) preferBulk(buffer, best);
        return best;
    }

    /// A large batch would otherwise go one matching at a time down a hyperedge that this projection does not hold.
    void preferBulk(const Buffer& buffer, StepRecord::Matching& best) const {
        for (int k = 0; k < count(here_.columns); ++k) {
            const int e = here_.columns[k];
            if (here_.coefficients[k] <= 32 || std::ranges::find(open_, e) == open_.end() ||
                buffer.network().edges[e].endless)
                continue;
            const double times = strideOf(std::min(here_.coefficients[k], buffer.timesPossible(e)));
            if (times > best.times) best = {e, times};
        }
    }

    /// V(Z − G[:,e]) − V(Z), as a sum of products of differences, which survives a large V.
    double riseAfter(const Network& network, const Network::Edge& edge) {
        shifted_ = target_;
        for (const auto& [v, weight] : edge.arcs) shifted_[v] -= weight;
        there_ = here_;
        project(network, shifted_, there_);
        double rise = 0;
        for (int v = 0; v < count(shifted_); ++v)
            rise += (there_.residual[v] - here_.residual[v]) * (there_.residual[v] + here_.residual[v]);
        return rise;
    }

    double tau_;
    /// Added to the buffer before it is projected: the look-ahead, less the stock that loops borrow.
    std::vector<double> offset_;
    Turns turns_;
    Memo<StepRecord::Matching> known_;
    bool countable_ = false;
    /// An endless hyperedge fires as often as the projection holds it, which can depend on where the solver started.
    bool determined_ = true;
    std::vector<int> open_;
    std::vector<double> target_;
    std::vector<double> shifted_;
    Projection here_;
    Projection there_;
};

} // namespace

PolicyInfo projectionPolicy() {
    return {"projection",
            "Strand nothing",
            "Matches greedily, except where that would strand other items.",
            Guarantee::Argued,
            {{"tau",
              "0.1",
              "How much one matching may add to the squared distance from the cone, as a share of its squared weights.",
              {},
              {1e6, true}},
             {"lookahead", "0", "Judge the buffer as if this many mean batches had already arrived.", {}, {1e6, true}}},
            makePolicy<ProjectionPolicy>};
}

} // namespace hm
