#pragma once

#include "engine/requests/solve.h"

namespace hm {

/// Whether it is a plain graph with single arrivals and no losses, in which nothing waits that does not arrive.
bool hasProductForm(const Problem& problem);

/// The answer for `fcfm`, by Moyal, Bušić and Mairesse's product form, and the number of independent sets that it was
/// summed over. The model must be stabilisable. Throws NoAnswer if it is too large.
std::pair<Stationary::Answer, int> solveProductForm(const Problem& problem, const Budget& budget, const Stop& stop);

} // namespace hm
