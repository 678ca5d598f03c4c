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
/// initial + arrived + made − taken − removed = levels + held.
class Buffer {
public:
    explicit Buffer(std::shared_ptr<const Network> network);

    [[nodiscard]] const Network& network() const { return *network_; }
    [[nodiscard]] const std::vector<double>& levels() const { return levels_; }
    [[nodiscard]] const std::vector<double>& matchings() const { return matchings_; }
    [[nodiscard]] const std::vector<double>& removed() const { return removed_; }
    [[nodiscard]] std::vector<double> arrived() const;
    /// By hyperedge, the matchings in progress.
    [[nodiscard]] const std::vector<double>& running() const { return running_; }
    /// The mean amount of the class that those will make.
    [[nodiscard]] double coming(int v) const;
    /// The matchings that have ended since the policy last acted. What they brought is among its arrivals.
    [[nodiscard]] std::span<const StepRecord::Ending> ended() const { return ended_; }
    /// It is kept only if some matching takes time.
    [[nodiscard]] double time() const { return time_; }
    /// By each process's `firstEnding` and then by ending, how many have ended so.
    [[nodiscard]] const std::vector<double>& endings() const { return endings_; }
    /// The area under the number of a hyperedge's matchings in progress, from the time 0.
    [[nodiscard]] double timeWorked(int e, double until) const { return workedBefore_[e] + running_[e] * until; }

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

    /// A matching that lasts only starts. One that does not has its outcome drawn at once.
    void match(int e, double times) {
        if (network_->packed[e].work >= 0) [[unlikely]]
            return start(e, times);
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

    /// Calls `visit(class, amount)` for what the last call of `match`, which was with these, has made.
    template <class Visit>
    void forEachMade(int e, double times, const Visit& visit) const {
        const Network::Work* work = network_->workOf(e);
        if (!work)
            for (const auto& [v, amount] : network_->edges[e].products) visit(v, amount * times);
        else if (!work->lasts)
            for (const StepRecord::Ending& ended : drawn_)
                for (const auto& [v, amount] : work->endings[ended.ending].brings) visit(v, amount * ended.times);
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
        move(v, amount);
        checkCap(v);
    }

    /// Each hyperedge has draws of its own, so that its nth matching ends in the same way under every policy.
    void seedOutcomes(std::uint64_t seed);
    void setTime(double time) { time_ = time; }
    /// Ends so many of a hyperedge's matchings in progress. Returns how they came out.
    std::span<const StepRecord::Ending> finish(int e, double times) {
        running_[e] -= times;
        workedBefore_[e] += times * time_;
        const std::size_t before = ended_.size();
        drawEndings(e, times, ended_);
        return std::span(ended_).subspan(before);
    }
    /// The matchings that last, and have started since `forgetStep`.
    [[nodiscard]] std::span<const StepRecord::Matching> started() const { return started_; }
    void forgetStep() {
        started_.clear();
        ended_.clear();
    }
    void setRunning(int e, double times) { running_[e] = times; }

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
    /// The idle units of a resource are no queue, so no one is told when they change.
    void move(int v, double amount) {
        if (network_->items[v].resource)
            levels_[v] += amount;
        else
            change(v, amount);
    }
    [[gnu::noinline]] void start(int e, double times);
    void drawEndings(int e, double times, std::vector<StepRecord::Ending>& into);
    void endAs(const StepRecord::Ending& ending, std::vector<StepRecord::Ending>& into);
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
    // By hyperedge.
    std::vector<double> running_;
    std::vector<double> workedBefore_;
    std::vector<double> endings_;
    /// By process.
    std::vector<Random> outcomeDraws_;
    double time_ = 0;
    std::vector<StepRecord::Matching> started_;
    std::vector<StepRecord::Ending> ended_;
    /// Of the last matchings that had outcomes and took no time.
    std::vector<StepRecord::Ending> drawn_;
};

/// For whoever runs a policy: it brings the arrivals, takes out the losses, and follows the changes.
class RunBuffer : public Buffer {
public:
    using Buffer::add, Buffer::receive, Buffer::remove, Buffer::takeChanges;
    using Buffer::Buffer;
    using Buffer::farFromCap, Buffer::halted, Buffer::recordTo, Buffer::switchTo;
    using Buffer::seedOutcomes, Buffer::setTime, Buffer::finish, Buffer::started, Buffer::forgetStep;
};

/// For a solver, which puts the policy in one state after another and follows each way that its draws can fall.
class SolverBuffer : public Buffer {
public:
    using Buffer::add, Buffer::setLevel, Buffer::drawFrom, Buffer::recordTo, Buffer::halted;
    using Buffer::Buffer;
    using Buffer::setRunning, Buffer::forgetStep;
};

} // namespace hm
