#include "engine/policies/candidates.h"

namespace hm {

void Candidates::grow(std::size_t more) {
    edges_.resize(2 * (size_ + more) + 1);
}

void Candidates::tidy() {
    const auto end = edges_.begin() + static_cast<std::ptrdiff_t>(size_);
    std::sort(edges_.begin(), end);
    size_ = static_cast<std::size_t>(std::unique(edges_.begin(), end) - edges_.begin());
}

} // namespace hm
