#pragma once

#include <cstdint>
#include <vector>

namespace hm {

/// So much, waiting since one step or one commitment.
struct WaitingBatch {
    std::int64_t since;
    double amount;
};

/// First in, first out, in a ring. It allocates nothing until it is used: there may be one for each hyperedge.
class BatchQueue {
public:
    [[nodiscard]] bool empty() const { return head_ == tail_; }
    [[nodiscard]] std::size_t size() const { return tail_ - head_; }
    [[nodiscard]] std::size_t memory() const { return ring_.size() * sizeof(WaitingBatch); }
    [[nodiscard]] const WaitingBatch& operator[](std::size_t k) const { return ring_[(head_ + k) & mask_]; }

    void push(WaitingBatch batch) {
        if (size() == ring_.size()) [[unlikely]]
            grow();
        ring_[tail_++ & mask_] = batch;
    }

    /// For batches of whole amounts.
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
            if (amount <= tolerance && (gaps_ == 0 || empty() || (*this)[0].amount > 0)) return;
        }
    }

    /// Takes `amount` from the batches of this step and then from older ones or, if it must, from newer ones. Batches
    /// in the middle are left with an amount of 0, until there are many such gaps.
    void takeAround(std::int64_t since, double amount, double tolerance);

private:
    WaitingBatch& at(std::size_t k) { return ring_[(head_ + k) & mask_]; }
    [[gnu::noinline]] void grow();

    std::vector<WaitingBatch> ring_;
    std::size_t head_ = 0;
    std::size_t tail_ = 0;
    std::size_t mask_ = 0;
    /// At least as many as there are.
    std::size_t gaps_ = 0;
};

} // namespace hm
