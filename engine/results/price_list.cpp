#include "engine/results/price_list.h"

namespace hm {

double PriceCurve::priceAt(double queue) const {
    const double place = std::clamp(queue / step, 0.0, std::max(0.0, count(table) - 1.0));
    return start - fall * queue + (table.empty() ? 0 : table[static_cast<std::size_t>(place)]);
}

} // namespace hm
