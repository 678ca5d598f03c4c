#include "engine/solver/markov/state_set.h"

#include <algorithm>

namespace hm {

std::size_t StateSet::slotOf(std::span<const int> state) const {
    std::uint64_t key = 0;
    for (const int queue : state) key = (key + static_cast<std::uint64_t>(queue) + 1) * 0x9E3779B97F4A7C15ULL;
    key = (key ^ (key >> 32)) * 0x9E3779B97F4A7C15ULL;
    for (std::size_t slot = key >> 32;; ++slot) {
        slot &= slots_.size() - 1;
        if (slots_[slot] < 0 || std::ranges::equal((*this)[slots_[slot]], state)) return slot;
    }
}

int StateSet::add(std::span<const int> state) {
    int& slot = slots_[slotOf(state)];
    if (slot >= 0) return slot;
    slot = size_++;
    counts_.insert(counts_.end(), state.begin(), state.end());
    if (2 * static_cast<std::size_t>(size_) > slots_.size()) {
        slots_.assign(2 * slots_.size(), -1);
        for (int number = 0; number < size_; ++number) slots_[slotOf((*this)[number])] = number;
    }
    return size_ - 1;
}

} // namespace hm
