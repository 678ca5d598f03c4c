#pragma once

#include "engine/analysis/analysis.h"
#include "engine/experiments/experiments.h"
#include "engine/formats/json.h"

// The JSON answers of the command line. Their keys are public: add freely, rename and remove nothing.
namespace hm {

/// With the parts that have been worked out.
Json analysisAnswer(const Problem& problem, const Analysis& analysis);
Json supportAnswer(const Problem& reduced, const SupportAnswer& answer);
Json regionAnswer(const Problem& problem, int first, int second, const Region& region);
Json runAnswer(const Problem& problem, const RunResult& result);
Json outcomeAnswer(const Outcome& outcome, bool ranked);
Json sweepRowAnswer(const SweepRow& row);

} // namespace hm
