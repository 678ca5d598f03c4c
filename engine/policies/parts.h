#pragma once

#include "engine/policies/policy.h"

#include <unordered_map>

// Small pieces that several policies share.
namespace hm {

/// Past this many choices in one step, the rest wait for the next, so that every step ends.
constexpr int mostChoices = 1000000;

/// How many of `times` contested matchings to make before choosing again. Up to 32 the rule is followed one
/// matching at a time; a larger batch goes in sixteenths, so that 10⁹ items take a few hundred choices.
inline double strideOf(double times) {
    return times <= 32 ? 1 : wholePart(times / 16);
}

/// How often to fire a hyperedge that consumes nothing: just enough for the hyperedges that lack only such supplies.
double timesWanted(const Buffer& buffer, int e);

/// So much, of one age.
struct WaitingBatch {
    std::int64_t age;
    double amount;
};

/// First in, first out, in a ring. It allocates nothing until it is used: there may be one for each hyperedge.
class BatchQueue {
public:
    [[nodiscard]] bool empty() const { return head_ == tail_; }
    [[nodiscard]] std::size_t size() const { return tail_ - head_; }
    [[nodiscard]] std::size_t memory() const { return ring_.size() * sizeof(WaitingBatch); }
    [[nodiscard]] const WaitingBatch& operator[](std::size_t k) const { return ring_[(head_ + k) & mask_]; }

    void push(WaitingBatch run) {
        if (size() == ring_.size()) [[unlikely]]
            grow();
        ring_[tail_++ & mask_] = run;
    }

    /// For runs of whole amounts.
    void takeOne() {
        WaitingBatch& oldest = ring_[head_ & mask_];
        if (oldest.amount > 1) [[unlikely]]
            oldest.amount -= 1;
        else
            ++head_;
    }

    /// Takes the oldest `amount`. A remainder within `tolerance` goes too.
    void take(double amount, double tolerance) {
        while (!empty()) {
            WaitingBatch& oldest = ring_[head_ & mask_];
            if (oldest.amount > amount + tolerance) {
                oldest.amount -= amount;
                return;
            }
            amount -= oldest.amount;
            ++head_;
            if (amount <= tolerance) return;
        }
    }

private:
    void grow();

    std::vector<WaitingBatch> ring_;
    std::size_t head_ = 0;
    std::size_t tail_ = 0;
    std::size_t mask_ = 0;
};

/// Tells whether any queue is at a level, looking only at the queues that have risen.
class LevelWatch {
public:
    LevelWatch(const Network& network, double level)
        : level_(level * network.inUnits(1)), listed_(network.items.size()) {}
    void noteRise(int item) {
        if (!listed_[item]) suspects_.push_back(item);
        listed_[item] = true;
    }
    bool reached(const Buffer& buffer, bool strictly = false);

private:
    double level_;
    std::vector<bool> listed_;
    std::vector<int> suspects_;
};

/// The option `filter=k`: the hyperedges outside the optimum are forbidden while every queue is under k.
class Filter {
public:
    static OptionInfo option() {
        return {"filter",
                "",
                "Forbid the hyperedges outside the best-reward solution while every queue is under this.",
                {}};
    }
    /// Nothing if the option is off.
    static std::optional<Filter> from(PolicySetup& setup);

    void noteRise(int item) { watch_.noteRise(item); }
    bool forbids(const Buffer& buffer, int e) { return outside_[e] && !watch_.reached(buffer); }
    /// The hyperedges that it would forbid, if it is now lifted.
    std::span<const int> released(const Buffer& buffer) {
        return watch_.reached(buffer) ? std::span(edges_) : std::span<int>();
    }

private:
    Filter(PolicySetup& setup, double level);
    LevelWatch watch_;
    std::vector<bool> outside_;
    std::vector<int> edges_;
};

inline OptionInfo betaOption() {
    return {"beta", "", "Add reward/beta to each score: the smaller, the more reward is sought.", {}};
}
/// By hyperedge, reward/beta in the square of the run's unit; zeros if the option is off.
std::vector<double> rewardBias(const PolicySetup& setup);

/// Answers by a 64-bit key. It is emptied when it is full.
template <class Answer>
class Memo {
public:
    explicit Memo(std::size_t capacity) : capacity_(capacity) {}

    template <class Work>
    const Answer& get(std::uint64_t key, const Work& work) {
        if (const auto found = answers_.find(key); found != answers_.end()) return found->second;
        if (answers_.size() >= capacity_) clear();
        return answers_.emplace(key, work()).first->second;
    }
    void clear() { answers_.clear(); }
    [[nodiscard]] std::size_t size() const { return answers_.size(); }

private:
    std::size_t capacity_;
    std::unordered_map<std::uint64_t, Answer> answers_;
};

/// Scatters the bits of a key (the finaliser of SplitMix64).
inline std::uint64_t scrambled(std::uint64_t key) {
    key = (key ^ (key >> 30)) * 0xBF58476D1CE4E5B9ULL;
    key = (key ^ (key >> 27)) * 0x94D049BB133111EBULL;
    return key ^ (key >> 31);
}

/// The hyperedges that are in the running within a step, in the order of the file once `tidy` has been called.
class Candidates {
public:
    /// Room for `more` unchecked calls of `offer`.
    void reserve(std::size_t more) {
        if (size_ + more >= edges_.size()) [[unlikely]]
            edges_.resize(2 * (size_ + more) + 1);
    }
    /// Branch-free: whether a hyperedge qualifies is as good as random.
    void offer(int e, bool qualifies) {
        edges_[size_] = e;
        size_ += qualifies ? 1 : 0;
    }
    void add(std::span<const int> edges) {
        reserve(edges.size());
        for (const int e : edges) offer(e, true);
    }
    template <class Test>
    void keep(const Test& test) {
        const std::size_t before = std::exchange(size_, 0);
        for (std::size_t k = 0; k < before; ++k) offer(edges_[k], test(edges_[k]));
    }
    void tidy();
    void clear() { size_ = 0; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::span<const int> all() const { return {edges_.data(), size_}; }

private:
    std::vector<int> edges_;
    std::size_t size_ = 0;
};

/// The first of the hyperedges whose score is highest.
template <class Score>
int highestScoring(std::span<const int> edges, const Score& score) {
    int best = edges[0];
    if (edges.size() == 1) return best;
    auto highest = score(best);
    for (const int e : edges.subspan(1)) {
        const auto value = score(e);
        best = value > highest ? e : best;
        highest = std::max(highest, value);
    }
    return best;
}

/// amounts · G[:,e].
inline double along(const std::vector<double>& amounts, const Network::Edge& edge) {
    double total = 0;
    for (const auto& [v, weight] : edge.arcs) total += amounts[v] * weight;
    return total;
}

} // namespace hm
