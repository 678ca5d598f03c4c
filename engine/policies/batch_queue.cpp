#include "engine/policies/batch_queue.h"

#include <algorithm>
#include <utility>

namespace hm {

void BatchQueue::grow() {
    std::vector<WaitingBatch> larger(std::max<std::size_t>(4, 2 * ring_.size()));
    for (std::size_t k = 0; k < size(); ++k) larger[k] = (*this)[k];
    tail_ = size();
    head_ = 0;
    ring_ = std::move(larger);
    mask_ = ring_.size() - 1;
}

void BatchQueue::takeAround(std::int64_t since, double amount, double tolerance) {
    std::size_t newer = 0;
    for (std::size_t end = size(); newer < end;)
        if (const std::size_t middle = (newer + end) / 2; at(middle).since <= since)
            newer = middle + 1;
        else
            end = middle;
    const auto takeFrom = [&](WaitingBatch& batch) {
        const double part = batch.amount > amount + tolerance ? amount : batch.amount;
        amount -= part;
        batch.amount -= part;
        gaps_ += batch.amount == 0 ? 1 : 0;
    };
    for (std::size_t k = newer; k > 0 && amount > tolerance; --k) takeFrom(at(k - 1));
    for (std::size_t k = newer; k < size() && amount > tolerance; ++k) takeFrom(at(k));
    while (!empty() && at(0).amount == 0) ++head_;
    if (2 * gaps_ <= size()) return;
    std::size_t kept = 0;
    for (std::size_t k = 0; k < size(); ++k)
        if (at(k).amount > 0) at(kept++) = at(k);
    tail_ = head_ + kept;
    gaps_ = 0;
}

} // namespace hm
