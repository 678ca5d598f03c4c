#pragma once

#include "engine/base/random.h"
#include "engine/network/network.h"

#include <cmath>
#include <limits>
#include <memory>
#include <span>

namespace hm {

/// What happened in one step, in the model's amounts.
struct StepRecord {
    struct Matching {
        int edge;
        double times;
    };
    std::vector<Amount> arrived;
    std::vector<Matching> matchings;
    /// Why the policy did what it did.
    Strings reasons;
    bool wantsReasons = true;
};

std::vector<StepRecord::Matching> asMatchings(const std::vector<Entry>& counts);

/// The whole number below a positive one. Without SSE4, std::floor is a call.
inline double wholePart(double value) {
    return value < countCap ? static_cast<double>(static_cast<std::int64_t>(value)) : std::floor(value);
}

/// The items that are physically there, and the only way to change them. Always
/// initial + arrived − G·matchings − removed = levels.
class Buffer {
public:
    explicit Buffer(std::shared_ptr<const Network> network)
        : network_(std::move(network)), levels_(network_->items.size()), matchings_(network_->edges.size()),
          arrived_(levels_.size()), arrivedEarlier_(levels_.size()), removed_(levels_.size()),
          isChanged_(levels_.size()), changed_(levels_.size() + 1) {}

    [[nodiscard]] const Network& network() const { return *network_; }
    [[nodiscard]] const std::vector<double>& levels() const { return levels_; }
    [[nodiscard]] const std::vector<double>& matchings() const { return matchings_; }
    [[nodiscard]] const std::vector<double>& removed() const { return removed_; }
    [[nodiscard]] std::vector<double> arrived() const;

    // For a policy.

    [[nodiscard]] bool possible(int e) const {
        bool all = true;
        for (const auto& input : network_->edges[e].inputs) all &= levels_[input.item] >= input.need;
        return all;
    }

    /// How often a possible hyperedge could fire; infinite if it consumes nothing.
    [[nodiscard]] double timesPossible(int e) const {
        double times = std::numeric_limits<double>::infinity();
        for (const auto& input : network_->edges[e].inputs) {
            if (levels_[input.item] < input.weight + input.need) return 1;
            times = std::min(times, wholePart((levels_[input.item] + (input.weight - input.need)) / input.weight));
        }
        return times;
    }

    void match(int e, double times) {
        for (const auto& [v, weight] : network_->edges[e].arcs) add(v, -weight * times);
        matchings_[e] += times;
        if (matchings_[e] >= countCap) [[unlikely]]
            haltAtCountCap();
        if (record_) [[unlikely]]
            record_->matchings.push_back({e, times});
    }

    /// Makes the matchings of `order`, so many times over. With `borrows`, each repeat gives its stock back for the
    /// next, so the first are made one by one; the rest are counted in one go.
    void matchInOrder(std::span<const StepRecord::Matching> order, double times, bool borrows) {
        const int singly = borrows ? static_cast<int>(std::min(times, 64.0)) : 0;
        for (int repeat = 0; repeat < singly; ++repeat)
            for (const auto& [e, repeats] : order) match(e, repeats);
        if (times > singly)
            for (const auto& [e, repeats] : order) match(e, repeats * (times - singly));
    }

    /// The policy's own random numbers, apart from the arrivals'.
    Random& random() { return random_; }

    /// `reason` makes a sentence, and is called only when someone is watching.
    template <class Reason>
    void explain(const Reason& reason) {
        if (record_ && record_->wantsReasons && record_->reasons.size() < 8) [[unlikely]]
            record_->reasons.push_back(reason());
    }

    /// Ends the run after this step.
    void halt(std::string why) {
        if (halted_.empty()) halted_ = std::move(why);
    }

    // For whoever runs the policy.

    /// Adds items that are no arrivals, such as the initial ones.
    void add(int v, double amount) {
        levels_[v] += amount;
        changed_[changes_] = v;
        changes_ += 1 - isChanged_[v];
        isChanged_[v] = 1;
    }

    /// Adds arrivals: all of them or, if one would pass the cap on counts, none.
    bool receive(std::span<const Amount> amounts) {
        for (const Amount& arrival : amounts)
            if (!(arrived_[arrival.item] + levels_[arrival.item] + arrival.amount < countCap) && !makeRoom(arrival))
                [[unlikely]]
                return false;
        for (const auto& [v, amount] : amounts) {
            arrived_[v] += amount;
            add(v, amount);
        }
        return true;
    }

    /// Takes items away unmatched. The policy must then be told.
    void remove(int v, double amount) {
        removed_[v] += amount;
        add(v, -amount);
    }

    /// Calls `visit(class, level)` for each class whose level has changed since this was last called.
    template <class Visit>
    void takeChanges(const Visit& visit) {
        for (std::size_t k = 0; k < changes_; ++k) {
            const int v = changed_[k];
            isChanged_[v] = 0;
            if (levels_[v] >= countCap && passesCap(v, levels_[v])) [[unlikely]]
                haltAtCountCap();
            visit(v, levels_[v]);
        }
        changes_ = 0;
    }

    /// Whether every count is under half the cap.
    [[nodiscard]] bool farFromCap() const;
    /// The classes that have any, as a policy meets a buffer that it has not seen arrive.
    [[nodiscard]] std::vector<Amount> contents() const;
    /// Why the run must end; empty if it need not.
    [[nodiscard]] const std::string& halted() const { return halted_; }
    /// Matchings and reasons are written to `record`, until it is set to null.
    void recordTo(StepRecord* record) { record_ = record; }
    [[nodiscard]] bool recording() const { return record_ != nullptr; }
    /// For one that counts the same classes and hyperedges in the same way.
    void switchTo(std::shared_ptr<const Network> network) { network_ = std::move(network); }

private:
    [[gnu::cold]] void haltAtCountCap();
    [[nodiscard]] bool passesCap(int v, double level) const;
    bool makeRoom(const Amount& arrival);

    std::shared_ptr<const Network> network_;
    std::vector<double> levels_;
    std::vector<double> matchings_;
    /// The total of the arrivals is kept in two parts, so that adding to it stays exact.
    std::vector<double> arrived_;
    std::vector<double> arrivedEarlier_;
    std::vector<double> removed_;
    std::vector<int> isChanged_;
    std::vector<int> changed_;
    std::size_t changes_ = 0;
    Random random_;
    StepRecord* record_ = nullptr;
    std::string halted_;
};

} // namespace hm
