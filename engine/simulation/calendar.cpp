#include "engine/simulation/calendar.h"

namespace hm {

void Calendar::setArrivals(std::vector<double> times) {
    arrivals_ = std::move(times);
    arrivals_.resize(std::bit_ceil(arrivals_.size()), never);
    sourceBits_ = arrivals_.size() - 1;
    winners_.assign(2 * arrivals_.size(), std::numeric_limits<std::uint64_t>::max());
    for (std::size_t source = 0; source < arrivals_.size(); ++source)
        setArrival(static_cast<int>(source), arrivals_[source]);
}

void Calendar::add(const Deadline& deadline) {
    deadlines_.push_back(deadline);
    std::push_heap(deadlines_.begin(), deadlines_.end());
    showFirstDeadline();
}

Calendar::Deadline Calendar::takeDeadline() {
    std::pop_heap(deadlines_.begin(), deadlines_.end());
    const Deadline first = deadlines_.back();
    deadlines_.pop_back();
    showFirstDeadline();
    return first;
}

void Calendar::showFirstDeadline() {
    set(Event::GivingUp, never);
    set(Event::Leaving, never);
    if (!deadlines_.empty()) set(deadlines_.front().event, deadlines_.front().time);
}

} // namespace hm
