#pragma once

#include "engine/model/problem.h"

#include <array>

namespace hm::benchmarks {

/// The yardstick for weighted models: `longest` with nothing general about it. It takes small whole weights, up to four
/// classes a hyperedge and single arrivals at whole rates, and keeps a histogram of each queue and of the total.
class BareLongest {
public:
    explicit BareLongest(const Problem& problem);
    void advance(std::int64_t steps);
    [[nodiscard]] double meanQueue() const { return static_cast<double>(area_) / static_cast<double>(step_); }

private:
    struct Arcs {
        std::array<std::uint16_t, 4> items{};
        std::array<std::int16_t, 4> weights{};
    };

    std::vector<std::uint16_t> lottery_;
    std::vector<Arcs> uses_;
    std::vector<int> firstUse_{0};
    std::vector<int> heaviest_;
    std::vector<int> queues_;
    std::vector<std::int64_t> changedAt_;
    std::vector<std::int64_t> timeAt_;
    std::vector<std::int64_t> timeAtTotal_;
    std::int64_t total_ = 0;
    std::int64_t area_ = 0;
    std::int64_t step_ = 0;
    std::uint64_t state_ = 1;
};

} // namespace hm::benchmarks
