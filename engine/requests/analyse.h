#pragma once

#include "engine/analysis/analysis_report.h"
#include "engine/model/model.h"

// Whether a model can be stabilised, and why. engine/experiments implements this.
namespace hm {

/// The verdict and whatever else is requested. Where the losses leave the model undecided, it makes trial runs too,
/// among them one of the policy of `own`.
Analysis analyseWithTrial(const Facts& facts, AnalysisRequest request = {}, const Stop& stop = {},
                          const RunChoice& own = {});

} // namespace hm
