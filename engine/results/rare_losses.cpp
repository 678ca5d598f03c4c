#include "engine/results/rare_losses.h"

#include <algorithm>
#include <cmath>

namespace hm {
namespace {

// docs/benchmarks.md has the coverage that these give.
constexpr double burstsToSettle = 50;
constexpr double burstsBeyondLuck = 150;
/// A loss matters if the doubt over its cost is more than this share of the total.
constexpr double shareThatMatters = 0.02;

} // namespace

void RareLosses::add(const RareLosses& other) {
    totalPaid += other.totalPaid;
    for (const Class& item : other.classes) {
        const auto same = std::ranges::find(classes, item.name, &Class::name);
        if (same == classes.end()) {
            classes.push_back(item);
            continue;
        }
        same->bursts += item.bursts;
        same->paid += item.paid;
    }
}

/// As a multiple of what matters. The number of bursts is about Poisson, and after n of them its mean is known to
/// within about 2·√(n + 2).
double RareLosses::doubtOver(const Class& item) const {
    const double burst = item.bursts > 0 ? item.paid / item.bursts : item.penaltyOfOne;
    return totalPaid > 0 ? 2 * std::sqrt(item.bursts + 2) * burst / (shareThatMatters * totalPaid) : 0;
}

double RareLosses::shortfallOf(const Class& item) const {
    const double doubt = doubtOver(item);
    return item.bursts == 0 ? std::min(doubt, burstsToSettle) : std::min(doubt * doubt, burstsToSettle / item.bursts);
}

double RareLosses::shortfall() const {
    double most = 0;
    for (const Class& item : classes) most = std::max(most, shortfallOf(item));
    return most;
}

std::string RareLosses::rarest() const {
    return std::ranges::max(classes, {}, [&](const Class& item) { return shortfallOf(item); }).name;
}

double RareLosses::widening() const {
    double most = 1;
    for (const Class& item : classes)
        if (item.bursts > 0 && doubtOver(item) > 1) most = std::max(most, std::sqrt(burstsBeyondLuck / item.bursts));
    return most;
}

} // namespace hm
