#pragma once

#include "engine/analysis/analysis.h"
#include "engine/formats/parsing/json.h"
#include "engine/requests/recommend.h"
#include "engine/requests/study.h"

// The JSON answers of the command line. The keys that the manual shows are public.
namespace hm {

/// With the parts that have been worked out.
Json analysisAnswer(const Problem& problem, const Analysis& analysis);
Json supportAnswer(const Problem& reduced, const SupportAnswer& answer);
Json regionAnswer(const Problem& problem, int first, int second, const Region& region);
Json recommendationAnswer(const Problem& problem, const Recommendation& best);
Json studyAnswer(const StudyResult& result);
Json runAnswer(const Performance& run, std::uint64_t seed, std::optional<double> within = {});
Json stationaryAnswer(const Problem& problem, const Stationary& stationary);
/// Whether the model can do as its verdict says with the stock that it has.
void addStock(Json& answer, const Analysis& analysis);

} // namespace hm
