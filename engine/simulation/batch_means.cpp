#include "engine/simulation/batch_means.h"

#include <algorithm>

namespace hm {

void BatchMeans::restart(std::int64_t step, double clock, std::int64_t firstLength) {
    cuts_.assign(stride_, 0);
    cuts_[0] = clock;
    length_ = firstLength;
    nextCut_ = step + length_;
}

void BatchMeans::cut(double clock, std::span<const double> areas) {
    cuts_.push_back(clock);
    cuts_.insert(cuts_.end(), areas.begin(), areas.end());
    if (cuts_.size() > mostBatches_ * stride_) {
        for (std::size_t k = 1; 2 * k <= mostBatches_; ++k)
            std::copy_n(&cuts_[2 * k * stride_], stride_, &cuts_[k * stride_]);
        cuts_.resize((mostBatches_ / 2 + 1) * stride_);
        length_ *= 2;
    }
    nextCut_ += length_;
}

std::vector<double> BatchMeans::means(int queue) const {
    std::vector<double> means;
    for (std::size_t at = stride_; at < cuts_.size(); at += stride_)
        if (const double length = cuts_[at] - cuts_[at - stride_]; length > 0)
            means.push_back((cuts_[at + 1 + queue] - cuts_[at - stride_ + 1 + queue]) / length);
    return means;
}

} // namespace hm
