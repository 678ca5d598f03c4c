#include "engine/policies/batch_queue.h"

#include <algorithm>

namespace hm {

void BatchQueue::grow() {
    std::vector<WaitingBatch> larger(std::max<std::size_t>(4, 2 * ring_.size()));
    for (std::size_t k = 0; k < size(); ++k) larger[k] = (*this)[k];
    tail_ = size();
    head_ = 0;
    ring_ = std::move(larger);
    mask_ = ring_.size() - 1;
}

} // namespace hm
