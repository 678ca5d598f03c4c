#pragma once

#include "engine/experiments/yardsticks.h"

namespace hm {

Section comparisonSection(const std::vector<Outcome>& outcomes, bool withRewards,
                          const std::optional<Stationary::Answer>& optimum = {});
Section sweepSection(const std::string& factorLabel, const std::vector<SweepRow>& rows,
                     const SolvableStretches& solvable);

} // namespace hm
