#pragma once

#include "engine/base/report.h"
#include "engine/requests/recommend.h"

// What to do, in sentences.
namespace hm {

/// "prices", or "planner with tau=0.02".
std::string choiceText(const std::string& policy, const Options& options);

/// Which policy is best, by how much it beats the present one, and how far it is from the best possible.
std::string adviceText(const Problem& problem, const Recommendation& best);
Report recommendationReport(const Problem& problem, const Recommendation& best);

Section rulesSection(const PriceList& prices);

} // namespace hm
