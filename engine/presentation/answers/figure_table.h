#pragma once

#include "engine/presentation/figures/figure.h"

namespace hm {

/// A figure's data as CSV, one point a row. The first row of data also holds the model, policy and seed.
std::string figureTable(const Figure& figure);

} // namespace hm
