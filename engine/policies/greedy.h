#pragma once

#include "engine/policies/candidates.h"
#include "engine/policies/reward_seeking.h"
#include "engine/policies/step_limits.h"

namespace hm {

/// Matches while it can. After a step nothing is possible, so only the hyperedges of the classes that have
/// risen need a look. `Rule` gives `choose` and `reason`, and may replace the hooks below.
template <class Rule>
class Greedy : public Copyable<Rule> {
public:
    explicit Greedy(PolicySetup& setup)
        : filter_(Filter::from(setup)), plain_(!filter_ && !setup.network().produces),
          lastChosen_(setup.network().edges.size(), -1) {}

    void act(Buffer& buffer, std::span<const Amount> arrived) final {
        ++step_;
        const bool carriedOver = !candidates_.empty();
        rule().beginStep(arrived);
        for (const Amount& arrival : arrived) noteRise(buffer, arrival);
        if (!plain_) {
            candidates_.add(buffer.network().endlessEdges);
            if (filter_) candidates_.add(filter_->released(buffer));
        }
        if (candidates_.empty()) return;
        if (arrived.size() > 1 || carriedOver || !plain_) candidates_.tidy();
        for (int choice = 0; choice < mostChoices; ++choice) {
            candidates_.keep([&](int e) {
                return buffer.possible(e) && rule().admits(buffer, e) && (plain_ || stillOpen(buffer, e));
            });
            if (candidates_.empty()) return;
            const std::span<const int> rivals = candidates_.all();
            make(buffer, rivals.size() == 1 ? rivals[0] : rule().choose(buffer, rivals), rivals.size() > 1);
        }
    }

    void itemsLeft(const Buffer& buffer, const Amount& gone) final { rule().onLeave(buffer, gone); }
    [[nodiscard]] bool looksOnlyAtQueues() const final { return !Rule::remembers; }

    // Hooks.
    static constexpr bool remembers = false;
    void onLeave(const Buffer&, const Amount&) {}
    /// Whether more of a class that was already plentiful can make a matching possible.
    static constexpr bool looksAgain = false;
    void beginStep(std::span<const Amount>) {}
    /// These items have arrived, or been produced.
    void onRise(Buffer&, const Amount&) {}
    void onMatch(const Buffer&, int, double) {}
    bool admits(const Buffer&, int) { return true; }
    /// How many of the `times` possible to make before choosing again.
    double stride(const Buffer&, int, double times, bool contested) { return contested ? strideOf(times) : times; }

protected:
    [[nodiscard]] std::int64_t step() const { return step_; }
    std::int64_t nextStep() { return ++step_; }
    /// Whether nothing is filtered, and nothing is left over from the last step.
    [[nodiscard]] bool atRest() const { return plain_ && candidates_.empty(); }

private:
    Rule& rule() { return static_cast<Rule&>(*this); }

    void noteRise(Buffer& buffer, const Amount& rise) {
        rule().onRise(buffer, rise);
        if (!plain_ && filter_) filter_->noteRise(rise.item);
        const Network::Item& item = buffer.network().items[rise.item];
        const double* levels = buffer.levels().data();
        const double level = levels[rise.item];
        if (!Rule::looksAgain && level - rise.amount >= item.greatestNeed + item.tolerance / 2 && item.grain > 0)
            return;
        candidates_.reserve(item.uses.size());
        for (const Network::Use& use : item.uses) candidates_.offer(use.edge, levels[use.partner] >= use.partnerNeed);
    }

    bool stillOpen(const Buffer& buffer, int e) {
        const Network::Edge& edge = buffer.network().edges[e];
        if (edge.endless && lastChosen_[e] == step_) return false;
        return !(filter_ && filter_->forbids(buffer, e)) && (!edge.inputs.empty() || timesWanted(buffer, e) > 0);
    }

    void make(Buffer& buffer, int e, bool contested) {
        const Network::Edge& edge = buffer.network().edges[e];
        double times = edge.inputs.empty() ? timesWanted(buffer, e) : buffer.timesPossible(e);
        if (times > 1 && !edge.endless)
            times = rule().stride(buffer, e, times, contested || filter_ || !edge.products.empty());
        buffer.explain([&] { return contested ? rule().reason() : std::string("the only matching possible"); });
        buffer.match(e, times);
        rule().onMatch(buffer, e, times);
        if (plain_) return;
        lastChosen_[e] = step_;
        for (const auto& [v, amount] : edge.products) noteRise(buffer, {v, amount * times});
        if (!edge.products.empty()) {
            candidates_.add(buffer.network().endlessEdges);
            candidates_.tidy();
        }
    }

    std::optional<Filter> filter_;
    bool plain_;
    Candidates candidates_;
    std::int64_t step_ = 0;
    std::vector<std::int64_t> lastChosen_;
};

/// Chooses the hyperedge with the largest Z·G[:,e], plus a bias.
template <class Rule>
class LongestFirst : public Greedy<Rule> {
public:
    explicit LongestFirst(PolicySetup& setup) : Greedy<Rule>(setup), bias_(rewardBias(setup)) {}
    int choose(const Buffer& buffer, std::span<const int> rivals) {
        return highestScoring(rivals,
                              [&](int e) { return along(buffer.levels(), buffer.network().edges[e]) + bias_[e]; });
    }
    static std::string reason() { return "of the possible matchings, it draws on the longest queues"; }

protected:
    [[nodiscard]] double bias(int e) const { return bias_[e]; }

private:
    std::vector<double> bias_;
};

} // namespace hm
