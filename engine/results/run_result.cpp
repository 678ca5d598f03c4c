#include "engine/results/run_result.h"

namespace hm {

std::optional<double> Waits::quantile(double share) const {
    for (const auto& [low, high, matched, lost] : bars) {
        if (share <= matched + lost) return std::lerp(low, high, share / (matched + lost));
        share -= matched + lost;
    }
    return bars.empty() ? std::nullopt : std::optional(bars.back().high);
}

std::optional<double> Waits::servedWithin(double time) const {
    if (bars.empty()) return std::nullopt;
    const double limit = time * (1 + 1e-6); // a wait is the difference of two rounded times
    double served = 0;
    for (const auto& [low, high, matched, lost] : bars)
        if (low <= limit) served += high <= limit ? matched : matched * (limit - low) / (high - low);
    return std::min(served, 1.0);
}

} // namespace hm
