#pragma once

#include "engine/analysis/analysis.h"

namespace hm {

/// Fills in the ranges and the bottlenecks of an analysis that has its verdict.
void findRanges(Analysis& analysis, const Problem& problem, const AnalysisRequest& request, const Stop& stop);

} // namespace hm
