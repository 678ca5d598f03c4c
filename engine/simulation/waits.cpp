#include "engine/simulation/waits.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace hm {

void WaitTally::add(double wait, double amount, bool lost) {
    // The exponent and the first five bits of a double count 32 bars to a doubling.
    const std::int64_t above =
        (std::bit_cast<std::int64_t>(std::clamp(wait * barsPerTime_, 1.0, 1e30)) - std::bit_cast<std::int64_t>(1.0)) >>
        47;
    const std::size_t place = wait > 0 ? 1 + above : 0;
    if (place >= bars_.size()) bars_.resize(place + 1);
    Waits::Bar& bar = bars_[place];
    bar.low = bar.matched + bar.lost > 0 ? std::min(bar.low, wait) : wait;
    bar.high = std::max(bar.high, wait);
    (lost ? bar.lost : bar.matched) += amount;
    totalWait_ += wait * amount;
}

void WaitTally::clear() {
    bars_.clear();
    totalWait_ = 0;
}

Waits WaitTally::waits() const {
    double total = 0;
    for (const Waits::Bar& bar : bars_) total += bar.matched + bar.lost;
    Waits waits{.mean = total > 0 ? totalWait_ / total : 0};
    for (const auto& [low, high, matched, lost] : bars_)
        if (matched + lost > 0) waits.bars.push_back({low, high, matched / total, lost / total});
    return waits;
}

} // namespace hm
