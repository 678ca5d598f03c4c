#pragma once

#include "engine/analysis/analysis_report.h"

// Whether a model can be stabilised, and why. engine/experiments implements this.
namespace hm {

/// The verdict and whatever else is requested. Where the losses leave the model undecided, it makes trial runs too.
Analysis analyseWithTrial(const Facts& facts, AnalysisRequest request = {}, const Stop& stop = {});

} // namespace hm
