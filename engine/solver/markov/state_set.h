#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace hm {

/// The queues, each as a count of its class's grain, and then the numbers of matchings in progress.
using State = std::vector<int>;

/// Numbers states from 0, in the order in which they are first met.
class StateSet {
public:
    explicit StateSet(std::size_t classes) : width_(classes), slots_(64, -1) {}

    /// Its number, which is `size() − 1` if it is new.
    int add(std::span<const int> state);
    /// −1 if it is not here.
    [[nodiscard]] int find(std::span<const int> state) const { return slots_[slotOf(state)]; }
    /// Valid until the next state is added.
    [[nodiscard]] std::span<const int> operator[](int number) const {
        return std::span(counts_).subspan(number * width_, width_);
    }
    [[nodiscard]] State copyOf(int number) const { return {(*this)[number].begin(), (*this)[number].end()}; }
    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] std::size_t memory() const { return (counts_.capacity() + slots_.size()) * sizeof(int); }

private:
    [[nodiscard]] std::size_t slotOf(std::span<const int> state) const;

    std::size_t width_;
    int size_ = 0;
    std::vector<int> counts_;
    /// A hash table of numbers, at most half full.
    std::vector<int> slots_;
};

} // namespace hm
