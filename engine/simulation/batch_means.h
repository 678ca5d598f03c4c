#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace hm {

/// Cuts a run into batches of equal numbers of steps or periods, and keeps the area under some queues at each cut. When
/// there are too many batches, neighbours merge.
class BatchMeans {
public:
    BatchMeans(int mostBatches, int queues) : mostBatches_(mostBatches), stride_(queues + 1) {}

    /// From a moment at which every area is 0.
    void restart(std::int64_t step, double clock, std::int64_t firstLength);
    [[nodiscard]] std::int64_t nextCut() const { return nextCut_; }
    void cut(double clock, std::span<const double> areas);
    [[nodiscard]] std::vector<double> means(int queue) const;

private:
    std::size_t mostBatches_;
    std::size_t stride_;
    std::int64_t length_ = 1;
    std::int64_t nextCut_ = 1;
    /// For each cut, its clock and then its areas.
    std::vector<double> cuts_;
};

} // namespace hm
