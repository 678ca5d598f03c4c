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
        : filter_(Filter::from(setup)),
          plain_(!filter_ && !setup.network().producesAtOnce && setup.network().endlessEdges.empty()),
          quick_(plain_ && !Rule::looksAgain && setup.network().scansAtOnce),
          lastChosen_(setup.network().edges.size(), -1) {}

    [[gnu::flatten]] void act(Buffer& buffer, std::span<const Amount> arrived) final {
        ++step_;
        rule().beginStep(arrived);
        if (arrived.size() == 1 && quick_ && candidates_.empty()) [[likely]]
            matchOne(buffer, arrived[0]);
        else
            matchAll(buffer, arrived);
    }

    void itemsLeft(const Buffer& buffer, const Departure& gone) final { rule().onLeave(buffer, gone); }
    [[nodiscard]] bool looksOnlyAtQueues() const final { return !Rule::remembers; }
    bool resume(Buffer& buffer) final {
        for (int v = 0; v < count(buffer.levels()); ++v) {
            rule().onRise(buffer, {v, 0});
            if (filter_) filter_->noteRise(v);
        }
        return true;
    }

    // Hooks.
    static constexpr bool remembers = false;
    void onLeave(const Buffer&, const Departure&) {}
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

    /// The usual step: one class rises, and mostly that makes nothing possible.
    void matchOne(Buffer& buffer, const Amount& rise) {
        rule().onRise(buffer, rise);
        const double before = buffer.levels()[rise.item] - rise.amount;
        if (before >= buffer.network().scans[rise.item].plenty) return;
        // Which are possible is as good as random, so they are noted with no branch: a bit each, the last lowest.
        std::uint64_t possible = 0;
        const int end = buffer.scanUses(rise.item, [&](int, double spare) {
            possible = 2 * possible + (~std::bit_cast<std::uint64_t>(spare) >> 63);
        });
        if (possible != 0) matchAmong(buffer, &buffer.network().edgeOfUse[end - 1], possible, rise.item, before);
    }

    /// Once the class is back where it was, nothing is possible again.
    [[gnu::flatten, gnu::noinline]] void matchAmong(Buffer& buffer, const int* last, std::uint64_t possible, int item,
                                                    double before) {
        const bool contested = (possible & (possible - 1)) != 0;
        int e = *(last - std::countr_zero(possible));
        if (contested) {
            for (; possible != 0; possible &= possible - 1) candidates_.insert(*(last - std::countr_zero(possible)));
            e = rule().choose(buffer, candidates_.all());
            candidates_.clear();
        }
        make(buffer, e, buffer.timesPossible(e), contested);
        if (buffer.levels()[item] <= before) return;
        candidates_.addUsesOf(buffer, item);
        matchAll(buffer, {});
    }

    [[gnu::noinline]] void matchAll(Buffer& buffer, std::span<const Amount> arrived) {
        for (const Amount& arrival : arrived) noteRise(buffer, arrival);
        if (!plain_) {
            candidates_.add(buffer.network().endlessEdges);
            if (filter_) candidates_.add(filter_->released(buffer));
        }
        if (candidates_.all().size() > 1) candidates_.tidy();
        for (int choice = 0; choice < mostChoices; ++choice) {
            candidates_.keep([&](int e) {
                return buffer.possible(e) && rule().admits(buffer, e) && (plain_ || stillOpen(buffer, e));
            });
            if (candidates_.empty()) return;
            const std::span<const int> rivals = candidates_.all();
            const int e = rivals.size() == 1 ? rivals[0] : rule().choose(buffer, rivals);
            const double times = buffer.network().edges[e].supply ? timesWanted(buffer, e) : buffer.timesPossible(e);
            const double made = make(buffer, e, times, rivals.size() > 1);
            if (!plain_) followProducts(buffer, e, made);
        }
    }

    void noteRise(Buffer& buffer, const Amount& rise) {
        rule().onRise(buffer, rise);
        if (filter_) filter_->noteRise(rise.item);
        if (Rule::looksAgain || buffer.levels()[rise.item] - rise.amount < buffer.network().scans[rise.item].plenty)
            candidates_.addUsesOf(buffer, rise.item);
    }

    bool stillOpen(const Buffer& buffer, int e) {
        const Network::Edge& edge = buffer.network().edges[e];
        if (edge.endless && lastChosen_[e] == step_) return false;
        return !(filter_ && filter_->forbids(buffer, e)) && (!edge.supply || timesWanted(buffer, e) > 0);
    }

    /// Returns how many of the `times` possible it made.
    double make(Buffer& buffer, int e, double times, bool contested) {
        const Network::Edge& edge = buffer.network().edges[e];
        if (times > 1 && !edge.endless)
            times = rule().stride(buffer, e, times, contested || filter_ || !edge.products.empty());
        buffer.explain([&] { return contested ? rule().reason() : std::string("the only matching possible"); });
        buffer.match(e, times);
        rule().onMatch(buffer, e, times);
        return times;
    }

    void followProducts(Buffer& buffer, int e, double times) {
        const Network::Edge& edge = buffer.network().edges[e];
        lastChosen_[e] = step_;
        buffer.forEachMade(e, times, [&](int v, double amount) { noteRise(buffer, {v, amount}); });
        if (!edge.products.empty()) {
            candidates_.add(buffer.network().endlessEdges);
            candidates_.tidy();
        }
    }

    std::optional<Filter> filter_;
    bool plain_;
    bool quick_;
    Candidates candidates_;
    std::int64_t step_ = 0;
    std::vector<std::int64_t> lastChosen_;
};

/// Chooses the hyperedge with the largest Z·G[:,e], plus a bias.
template <class Rule>
class LongestFirst : public Greedy<Rule> {
public:
    explicit LongestFirst(PolicySetup& setup) : Greedy<Rule>(setup), bias_(rewardBias(setup)) {
        if (setup.options().number("filter")) leaveOut(setup.leftovers());
    }
    int choose(const Buffer& buffer, std::span<const int> rivals) {
        if (!leftovers_.empty()) [[unlikely]]
            return chooseWithoutLeftovers(buffer, rivals);
        return highestScoring(rivals, [&](int e) { return buffer.network().along(buffer.levels(), e) + bias_[e]; });
    }
    static std::string reason() { return "of the possible matchings, it draws on the longest queues"; }

protected:
    [[nodiscard]] double bias(int e) const { return bias_[e]; }
    /// The queue of a class that is left over grows for ever, and would draw every matching to itself.
    void leaveOut(std::vector<bool> leftovers) { leftovers_ = std::move(leftovers); }

private:
    [[nodiscard, gnu::noinline]] int chooseWithoutLeftovers(const Buffer& buffer, std::span<const int> rivals) const {
        return highestScoring(rivals, [&](int e) {
            double score = bias_[e];
            for (const auto& [v, weight] : buffer.network().edges[e].arcs)
                score += leftovers_[v] ? 0 : weight * buffer.levels()[v];
            return score;
        });
    }

    std::vector<bool> leftovers_;
    std::vector<double> bias_;
};

} // namespace hm
