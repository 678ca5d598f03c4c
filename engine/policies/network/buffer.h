#pragma once

#include "engine/base/random.h"
#include "engine/policies/network/branches.h"
#include "engine/policies/network/network.h"

#include <bit>
#include <cmath>
#include <limits>
#include <memory>
#include <span>

namespace hm {

std::vector<StepRecord::Matching> asMatchings(const std::vector<Entry>& counts);

/// The whole number below a positive one. Without SSE4, std::floor is a call.
inline double wholePart(double value) {
    return value < countCap ? static_cast<double>(static_cast<std::int64_t>(value)) : std::floor(value);
}

/// By value, which unlike std::min never compiles to a branch.
inline double lesser(double a, double b) {
    return a < b ? a : b;
}

inline double greater(double a, double b) {
    return a > b ? a : b;
}

/// The items that are physically there, as a policy sees them: it can only look and match. Always
/// initial + arrived − G·matchings − removed = levels.
class Buffer {
public:
    explicit Buffer(std::shared_ptr<const Network> network)
        : network_(std::move(network)), levels_(network_->items.size()), matchings_(network_->edges.size()),
          arrived_(levels_.size()), arrivedEarlier_(levels_.size()), removed_(levels_.size()),
          mostChanges_(2 * levels_.size() + 64), changed_(mostChanges_ + levels_.size() + Network::Packed::width) {}

    [[nodiscard]] const Network& network() const { return *network_; }
    [[nodiscard]] const std::vector<double>& levels() const { return levels_; }
    [[nodiscard]] const std::vector<double>& matchings() const { return matchings_; }
    [[nodiscard]] const std::vector<double>& removed() const { return removed_; }
    [[nodiscard]] std::vector<double> arrived() const;

    [[nodiscard]] bool possible(int e) const {
        bool all = true;
        network_->forEachArc(e, [&](int v, double, double need) { all &= levels_[v] >= need; });
        return all;
    }

    /// Calls `visit(use, spare)` for each use of the class that it has enough for. `spare` is negative if a partner at
    /// hand is short. Returns the end of those uses.
    template <class Visit>
    int scanUses(int v, const Visit& visit) const { // NOLINT(modernize-use-nodiscard)
        const double level = levels_[v];
        const Network::Use* uses = network_->uses.data();
        const auto spare = [&, levels = levels_.data()](int use, int k) {
            return levels[uses[use].partners[k]] - uses[use].partnerNeeds[k];
        };
        int use = network_->scans[v].firstUse;
        if (network_->onlyPairs)
            for (; uses[use].need <= level; ++use) visit(use, spare(use, 0));
        else
            for (; uses[use].need <= level; ++use)
                visit(use, lesser(lesser(spare(use, 0), spare(use, 1)), spare(use, 2)));
        return use;
    }

    /// How often a possible hyperedge could fire; infinite if it consumes nothing.
    [[nodiscard]] double timesPossible(int e) const {
        bool once = false;
        network_->forEachArc(e, [&](int v, double weight, double need) { once |= levels_[v] < weight + need; });
        return once ? 1 : manyTimesPossible(e);
    }

    void match(int e, double times) {
        int* next = changed_.data() + changes_;
        network_->forEachArc(e, [&](int v, double weight, double) {
            levels_[v] -= weight * times;
            *next++ = v;
        });
        noteChanges(network_->packed[e].arcs);
        matchings_[e] += times;
        if (matchings_[e] >= countCap) [[unlikely]]
            haltAtCountCap();
        if (network_->produces)
            for (const Amount& product : network_->edges[e].products) checkCap(product.item);
        if (record_) [[unlikely]]
            noteMatching(e, times);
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

    /// A class that may arrive next. It is only for fetching memory early, and no choice may depend on it.
    int expected = 0;

    /// The policy's own random numbers, apart from the arrivals'.
    Random& random() { return random_; }
    /// A policy that looks only at the queues draws by these two, so that a solver can follow every outcome.
    int pick(int size) { return branches_ ? branches_->pick(size) : below(random_, size); }
    bool happens(double part, double whole) {
        return branches_ ? branches_->happens(part > 0 ? part / whole : 0) : uniform(random_) * whole < part;
    }

    /// `reason` makes a sentence, and is called only when someone is watching.
    template <class Reason>
    void explain(const Reason& reason) {
        if (record_ && record_->wantsReasons && record_->reasons.size() < 8) [[unlikely]]
            noteReason(reason);
    }

    /// Ends the run after this step.
    void halt(std::string why) {
        if (halted_.empty()) halted_ = std::move(why);
    }

    /// The classes that have any, as a policy meets a buffer that it has not seen arrive.
    [[nodiscard]] std::vector<Amount> contents() const;
    /// Null unless someone is watching.
    [[nodiscard]] StepRecord* record() const { return record_; }

protected:
    /// Adds items that are no arrivals, such as the initial ones.
    void add(int v, double amount) {
        change(v, amount);
        checkCap(v);
    }

    void setLevel(int v, double level) { levels_[v] = level; }
    void drawFrom(Branches* branches) { branches_ = branches; }

    /// Adds arrivals: all of them or, if one would pass the cap on counts, none.
    bool receive(std::span<const Amount> amounts) {
        if (amounts.size() != 1 || !hasRoomFor(amounts[0])) [[unlikely]]
            return receiveSeveral(amounts);
        arrived_[amounts[0].item] += amounts[0].amount;
        change(amounts[0].item, amounts[0].amount);
        return true;
    }

    /// Takes items away unmatched. The policy must then be told.
    void remove(int v, double amount) {
        removed_[v] += amount;
        change(v, -amount);
        if (record_) record_->lost.push_back({v, network_->inModel(amount)});
    }

    /// Calls `visit(class, level)` once or more for each class whose level has changed since this was last called.
    template <class Visit>
    void takeChanges(const Visit& visit) {
        for (const int v : std::span(changed_).first(std::exchange(changes_, 0))) visit(v, levels_[v]);
    }

    /// Whether every count is under half the cap.
    [[nodiscard]] bool farFromCap() const;
    /// Why the run must end; empty if it need not.
    [[nodiscard]] const std::string& halted() const { return halted_; }
    /// Matchings and reasons are written to `record`, until it is set to null.
    void recordTo(StepRecord* record) { record_ = record; }
    /// For one that counts the same classes and hyperedges in the same way.
    void switchTo(std::shared_ptr<const Network> network) { network_ = std::move(network); }

private:
    void change(int v, double amount) {
        levels_[v] += amount;
        changed_[changes_] = v;
        noteChanges(1);
    }
    void checkCap(int v) {
        if (levels_[v] >= countCap && passesCap(v, levels_[v])) [[unlikely]]
            haltAtCountCap();
    }
    void noteChanges(std::size_t more) {
        changes_ += more;
        if (changes_ > mostChanges_) [[unlikely]]
            dropRepeatedChanges();
    }
    template <class Reason>
    [[gnu::cold, gnu::noinline]] void noteReason(const Reason& reason) {
        record_->reasons.push_back(reason());
    }
    [[gnu::noinline]] void dropRepeatedChanges();
    [[gnu::noinline]] void noteMatching(int e, double times);
    [[nodiscard, gnu::noinline]] double manyTimesPossible(int e) const;
    [[gnu::cold, gnu::noinline]] void haltAtCountCap();
    [[nodiscard]] bool passesCap(int v, double level) const;
    [[nodiscard]] bool hasRoomFor(const Amount& arrival) const {
        return arrived_[arrival.item] + levels_[arrival.item] + arrival.amount < countCap;
    }
    [[gnu::noinline]] bool receiveSeveral(std::span<const Amount> amounts);
    bool makeRoom(const Amount& arrival);

    std::shared_ptr<const Network> network_;
    std::vector<double> levels_;
    std::vector<double> matchings_;
    /// The total of the arrivals is kept in two parts, so that adding to it stays exact.
    std::vector<double> arrived_;
    std::vector<double> arrivedEarlier_;
    std::vector<double> removed_;
    std::size_t mostChanges_;
    /// A class may be here several times: that costs less than finding out.
    std::vector<int> changed_;
    std::size_t changes_ = 0;
    Random random_;
    StepRecord* record_ = nullptr;
    Branches* branches_ = nullptr;
    std::string halted_;
};

/// For whoever runs a policy: it brings the arrivals, takes out the losses, and follows the changes.
class RunBuffer : public Buffer {
public:
    using Buffer::add, Buffer::receive, Buffer::remove, Buffer::takeChanges;
    using Buffer::Buffer;
    using Buffer::farFromCap, Buffer::halted, Buffer::recordTo, Buffer::switchTo;
};

/// For a solver, which puts the policy in one state after another and follows each way that its draws can fall.
class SolverBuffer : public Buffer {
public:
    using Buffer::add, Buffer::setLevel, Buffer::drawFrom, Buffer::recordTo, Buffer::halted;
    using Buffer::Buffer;
};

} // namespace hm
