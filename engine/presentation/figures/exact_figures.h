#pragma once

#include "engine/presentation/figures/figure.h"
#include "engine/requests/solve.h"

// Figures of what is found with no simulation.
namespace hm {

Figure exactDistributionFigure(const Model& model, const RunSettings& settings, const Stationary::Answer& answer);
Figure policyMapFigure(const Model& model, const PolicyMap& map);

} // namespace hm
