#include "tests/benchmarks/bare_longest.h"

namespace hm::benchmarks {
namespace {

constexpr int barsOfAQueue = 128;
constexpr int barsOfTheTotal = 1 << 16;
constexpr int placeBits = 24;

} // namespace

BareLongest::BareLongest(const Problem& problem)
    : heaviest_(problem.classes()), queues_(heaviest_.size() + 1), changedAt_(queues_.size()),
      timeAt_(queues_.size() * barsOfAQueue), timeAtTotal_(barsOfTheTotal) {
    const Columns rows = transposed(problem.columns, problem.classes());
    for (int v = 0; v < problem.classes(); ++v) {
        lottery_.resize(lottery_.size() + problem.rates[v].get_num().get_ui(), static_cast<std::uint16_t>(v));
        for (const auto& [e, weight] : rows[v]) {
            heaviest_[v] = std::max(heaviest_[v], static_cast<int>(toDouble(weight)));
            Arcs& arcs = uses_.emplace_back();
            arcs.items.fill(static_cast<std::uint16_t>(problem.classes()));
            for (int k = 0; k < count(problem.columns[e]); ++k) {
                arcs.items.at(k) = static_cast<std::uint16_t>(problem.columns[e][k].index);
                arcs.weights.at(k) = static_cast<std::int16_t>(toDouble(problem.columns[e][k].value));
            }
        }
        firstUse_.push_back(count(uses_));
    }
}

[[gnu::flatten]] void BareLongest::advance(std::int64_t steps) {
    int* queues = queues_.data();
    std::int64_t total = total_;
    std::int64_t area = area_;
    std::uint64_t state = state_;
    for (std::int64_t step = step_, end = step_ += steps; step < end; ++step) {
        const auto change = [&](int v, int by) {
            timeAt_[v * barsOfAQueue + std::min(queues[v], barsOfAQueue - 1)] +=
                step - std::exchange(changedAt_[v], step);
            queues[v] += by;
            total += by;
        };
        state = state * 6364136223846793005U + 1;
        const int v = lottery_[(state >> 32) * lottery_.size() >> 32];
        change(v, 1);
        // The score, and below it the place counted backwards, so that the greatest is the first of the best.
        std::int64_t best = 0;
        const int last = firstUse_[v + 1];
        for (int use = firstUse_[v]; use < last && queues[v] <= heaviest_[v]; ++use) {
            const Arcs& arcs = uses_[use];
            int lacking = 0;
            int score = 0;
#pragma GCC unroll 4
            for (int k = 0; k < 4; ++k) {
                lacking |= queues[arcs.items[k]] - arcs.weights[k];
                score += queues[arcs.items[k]] * arcs.weights[k];
            }
            best = std::max(best, (std::int64_t{score} << placeBits | (last - use)) & ~std::int64_t{lacking >> 31});
        }
        if (best != 0) {
            const Arcs& arcs = uses_[last - (best & ((1 << placeBits) - 1))];
            for (int k = 0; k < 4; ++k) change(arcs.items[k], -arcs.weights[k]);
        }
        area += total;
        ++timeAtTotal_[total & (barsOfTheTotal - 1)];
    }
    total_ = total;
    area_ = area;
    state_ = state;
}

} // namespace hm::benchmarks
