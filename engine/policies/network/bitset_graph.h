#pragma once

#include "engine/policies/network/buffer.h"
#include "engine/policies/network/source_picker.h"

#include <bit>
#include <functional>

namespace hm {

/// A fast path for the classical model: a graph of at most 64 classes, with weights of 1 and single arrivals in
/// discrete time. There an item either waits or leaves with one neighbour, and a set of classes is one machine word.
/// Steps are taken in blocks. A policy may offer a rule for them, which must do exactly what its `act` would.
class BitsetGraph {
public:
    /// A set of classes.
    using Mask = std::uint64_t;
    static constexpr int mostClasses = 64;
    static constexpr int longestBlock = 1 << 20;

    /// Nothing unless the network is such a graph.
    static std::optional<BitsetGraph> of(const Network& network);

    static Mask only(int item) { return Mask{1} << item; }
    [[nodiscard]] Mask neighbours(int item) const { return neighbours_[item]; }
    [[nodiscard]] int edgeBetween(int item, int other) const { return edges_[item * mostClasses + other]; }
    /// With those that are not allowed, or have no arc.
    [[nodiscard]] std::size_t edgeCount() const { return edgeCount_; }
    [[nodiscard]] std::int64_t level(int item) const { return levels_[item]; }

    /// Of some neighbours, the one of highest score; of equals, the one whose hyperedge is first in the file.
    template <class Score>
    [[nodiscard]] int best(int item, Mask some, const Score& score) const {
        int chosen = std::countr_zero(some);
        while ((some &= some - 1) != 0) {
            const int other = std::countr_zero(some);
            if (std::pair(score(other), edgeBetween(item, chosen)) > std::pair(score(chosen), edgeBetween(item, other)))
                chosen = other;
        }
        return chosen;
    }
    [[nodiscard]] int firstInFile(int item, Mask some) const {
        return inFileOrder_ ? std::countr_zero(some) : best(item, some, [](int) { return 0; });
    }

    /// For a policy to call. `rule(item, waiting, goOn)` is given the class that arrives and those that have a queue.
    /// It returns the neighbour to leave with, or the class itself to wait, and may end the block by clearing `goOn`.
    template <class Rule>
    void run(const Rule& rule) {
        Random random = *random_; // copies stay in registers
        const SourcePicker& pick = *picker_;
        Mask waiting = waiting_;
        int* total = &totals_[totals_.size() / 2];
        std::int64_t step = 0;
        for (bool goOn = true; goOn && step < steps_; ++step) {
            const int item = pick(random);
            const int changed = rule(item, waiting, goOn);
            const std::int64_t rise = changed == item ? 1 : 0;
            const std::int64_t change = 2 * rise - 1;
            const std::int64_t level = levels_[changed] += change;
            waiting = (waiting & ~only(changed)) | (Mask{level != 0} << changed);
            ++outcomes_[item * mostClasses + changed];
            const auto gap = static_cast<std::uint64_t>(level - rise - floors_[changed]);
            crossings_[changed * windowStride + gap] += crossingMark - change * step;
            ++*(total += change);
            if (gap - 1 >= window - 2) [[unlikely]]
                goOn = false;
        }
        *random_ = random;
        taken_ = static_cast<int>(step);
    }

    /// Prepares a block of at most `steps`, whose arriving classes `picker` draws.
    void startBlock(int steps, const RunBuffer& buffer, const SourcePicker& picker, Random& random);
    /// Called for each level that a queue held within a block, the total being the last queue, in rising order and with
    /// the steps that it had spent at lower ones. That keeps the time at each level, though not their true order.
    using LevelHeld = std::function<void(int queue, double level, int fromStep)>;
    /// Brings the buffer up to date, and returns how many steps were taken: none if no rule was run.
    int endBlock(RunBuffer& buffer, const LevelHeld& held);

private:
    /// A block ends early if a queue moves half this far.
    static constexpr std::uint64_t window = 256;
    static constexpr std::uint64_t windowStride = window + 8;
    static constexpr std::int64_t crossingMark = std::int64_t{1} << 32;

    void reportQueue(int item, const LevelHeld& held);
    void reportTotal(const LevelHeld& held);

    int classes_ = 0;
    std::size_t edgeCount_ = 0;
    bool inFileOrder_ = true;
    std::array<Mask, mostClasses> neighbours_{};
    std::vector<int> edges_;

    Random* random_ = nullptr;
    const SourcePicker* picker_ = nullptr;
    std::int64_t steps_ = 0;
    int taken_ = 0;
    Mask waiting_ = 0;
    double totalAtStart_ = 0;
    std::array<std::int64_t, mostClasses> levels_{};
    std::array<std::int64_t, mostClasses> floors_{};
    // What a block counts, with one addition each for a step.
    /// By the class that arrived, and the class whose queue changed.
    std::vector<int> outcomes_;
    /// For each gap between two levels of a queue, from its floor: a mark for each crossing, plus the steps at which
    /// it was crossed downwards, less those upwards. That is the time spent above it.
    std::vector<std::int64_t> crossings_;
    /// The steps for which the total had each value, with its first in the middle.
    std::vector<int> totals_;
};

} // namespace hm
