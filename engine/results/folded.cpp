#include "engine/results/folded.h"

namespace hm {

Folded::Sums& Folded::Sums::operator+=(const Sums& more) {
    return *this = {queued + more.queued, lost + more.lost, left + more.left, waited + more.waited};
}

Folded Folded::overADay() const {
    constexpr std::size_t hours = 24;
    if (!hourly) return *this;
    Folded day{width, true, {parts.begin(), parts.begin() + hours}};
    for (std::size_t k = hours; k < parts.size(); ++k) {
        Part& hour = day.parts[k % hours];
        hour.time += parts[k].time;
        for (std::size_t v = 0; v < hour.classes.size(); ++v) hour.classes[v] += parts[k].classes[v];
    }
    return day;
}

} // namespace hm
