#pragma once

#include "engine/base/random.h"
#include "engine/simulation/network.h"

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
};

/// The whole number below a positive one. Without SSE4, std::floor is a call.
inline double wholePart(double value) {
    return value < countCap ? static_cast<double>(static_cast<std::int64_t>(value)) : std::floor(value);
}

/// A class's level after one step of a block.
struct Change {
    int item;
    int step;
    double level;
};

/// The buffer as a policy's shortcut sees it, for the classical case: one unit arrives, in a class whose hyperedges
/// are all plain pairs. It then either waits or leaves with one neighbour, so exactly one queue changes.
class PairLane {
public:
    /// One whole unit, less the tolerance.
    static constexpr double oneUnit = 1 - 1e-9;

    [[nodiscard]] double level(int item) const { return levels_[item]; }
    void wait(int item) { *log_++ = {item, step_, levels_[item] += 1}; }
    void pair(Network::Neighbour with) {
        matchings_[with.edge] += 1;
        *log_++ = {with.item, step_, levels_[with.item] -= 1};
    }

private:
    friend class Buffer;
    double* levels_ = nullptr;
    double* matchings_ = nullptr;
    Change* log_ = nullptr;
    int step_ = 0;
};

/// The items that are physically there, and the only way for a policy to change them.
class Buffer {
public:
    explicit Buffer(std::shared_ptr<const Network> network)
        : network_(std::move(network)), levels_(network_->items.size()), matchings_(network_->edges.size()),
          isChanged_(levels_.size()), changed_(levels_.size() + 1) {}

    [[nodiscard]] const Network& network() const { return *network_; }
    [[nodiscard]] const std::vector<double>& levels() const { return levels_; }
    [[nodiscard]] const std::vector<double>& matchings() const { return matchings_; }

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
        if (record_) [[unlikely]]
            record_->matchings.push_back({e, times});
    }

    /// Takes a block of steps that bring one class each. `shortcut(lane, item, neighbours)` is offered those that suit
    /// a PairLane, and returns false to leave one to `act`. The measures read the changes afterwards, in a loop of
    /// their own.
    template <class Shortcut, class Act>
    void takeSteps(std::span<const Amount> arrivals, const Shortcut& shortcut, const Act& act) {
        log_.resize(std::max(log_.size(), arrivals.size()));
        PairLane lane;
        lane.levels_ = levels_.data();
        lane.matchings_ = matchings_.data();
        lane.log_ = log_.data();
        const Network::Item* items = network_->items.data();
        for (const Amount& arrival : arrivals) {
            const auto& neighbours = items[arrival.item].neighbours;
            if (arrival.amount != 1 || neighbours.empty() || !shortcut(lane, arrival.item, std::span(neighbours)))
                [[unlikely]] {
                add(arrival.item, arrival.amount);
                act(std::span(&arrival, 1));
                lane.log_ = logChanges(lane.log_, lane.step_, arrivals.size());
            }
            ++lane.step_;
        }
        logged_ = static_cast<std::size_t>(lane.log_ - log_.data());
    }

    /// The policy's own random numbers, apart from the arrivals'.
    Random& random() { return random_; }

    /// `reason` makes a sentence, and is called only when someone is watching.
    template <class Reason>
    void explain(const Reason& reason) {
        if (record_ && record_->reasons.size() < 8) [[unlikely]]
            record_->reasons.push_back(reason());
    }

    /// Ends the run after this step.
    void halt(std::string why) {
        if (halted_.empty()) halted_ = std::move(why);
    }

private:
    friend class Simulation;

    void add(int v, double amount) {
        levels_[v] += amount;
        changed_[changes_] = v;
        changes_ += 1 - isChanged_[v];
        isChanged_[v] = 1;
    }

    /// Leaves room for `more` entries.
    Change* logChanges(Change* end, int step, std::size_t more) {
        if (const auto used = static_cast<std::size_t>(end - log_.data()); used + changes_ + more > log_.size()) {
            log_.resize(2 * (used + changes_ + more));
            end = log_.data() + used;
        }
        for (const int v : std::span(changed_).first(std::exchange(changes_, 0))) {
            isChanged_[v] = 0;
            *end++ = {v, step, levels_[v]};
        }
        return end;
    }

    std::shared_ptr<const Network> network_;
    std::vector<double> levels_;
    std::vector<double> matchings_;
    // The classes whose level has changed since the measures last looked.
    std::vector<int> isChanged_;
    std::vector<int> changed_;
    std::size_t changes_ = 0;
    std::vector<Change> log_;
    std::size_t logged_ = 0;
    Random random_;
    StepRecord* record_ = nullptr;
    std::string halted_;
};

} // namespace hm
