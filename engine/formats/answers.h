#pragma once

#include "engine/analysis/analysis.h"
#include "engine/experiments/yardsticks.h"
#include "engine/formats/json.h"

// The JSON answers of the command line. Their keys are public: add freely, rename and remove nothing.
namespace hm {

/// With the parts that have been worked out.
Json analysisAnswer(const Problem& problem, const Analysis& analysis);
Json supportAnswer(const Problem& reduced, const SupportAnswer& answer);
Json regionAnswer(const Problem& problem, int first, int second, const Region& region);
Json runAnswer(const Problem& problem, const RunResult& result, std::optional<double> within = {});
Json stationaryAnswer(const Problem& problem, const Stationary& stationary);
Json comparisonAnswer(const Problem& problem, const Experiment& experiment, const std::vector<Outcome>& outcomes,
                      const std::optional<Stationary::Answer>& optimum);
Json sweepRowAnswer(const SweepRow& row);

} // namespace hm
