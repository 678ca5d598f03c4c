#include "engine/simulation/lot_queue.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hm {

void LotQueue::putBack(const Lot& lot) {
    const auto place = std::ranges::lower_bound(lots_, lot.number, {}, &Lot::number);
    if (place == lots_.end() || place->number != lot.number) {
        lots_.insert(place, lot);
    } else if (place->amount == 0) {
        *place = lot;
        --gaps_;
    } else {
        place->amount += lot.amount;
    }
}

bool LotQueue::holds(std::int64_t number) const {
    const auto found = std::ranges::lower_bound(lots_, number, {}, &Lot::number);
    return found != lots_.end() && found->number == number && found->amount > 0;
}

Lot LotQueue::takeOut(std::int64_t number) {
    const auto found = std::ranges::lower_bound(lots_, number, {}, &Lot::number);
    if (found == lots_.end() || found->number != number || found->amount == 0) return {};
    const Lot taken = *found;
    found->amount = 0;
    ++gaps_;
    if (2 * gaps_ > lots_.size()) gaps_ -= std::erase_if(lots_, [](const Lot& lot) { return lot.amount == 0; });
    return taken;
}

void LotQueue::coarsen(int most, double now) {
    const auto dated = std::ranges::find_if(lots_, [](const Lot& lot) { return !std::isnan(lot.since); });
    const double width = dated == lots_.end() ? 0 : (now - dated->since) / most;
    double start = 0;
    for (const Lot& lot : std::exchange(lots_, {})) {
        if (!lots_.empty() && lot.since - start <= width) {
            lots_.back().amount += lot.amount;
            lots_.back().since = std::lerp(lots_.back().since, lot.since, lot.amount / lots_.back().amount);
        } else {
            lots_.push_back(lot);
            start = lot.since;
        }
    }
}

} // namespace hm
