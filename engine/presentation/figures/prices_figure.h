#pragma once

#include "engine/presentation/figures/figure.h"
#include "engine/results/price_list.h"

namespace hm {

/// Each class's price against its queue, over the lengths that the queue reaches.
Figure pricesFigure(const Model& model, const PriceList& prices, std::string provenance);

} // namespace hm
