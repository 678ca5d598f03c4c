#pragma once

#include "engine/simulation/measures.h"

namespace hm {

/// What is known of a run before it starts.
struct Outlook {
    Settling settling;
    std::optional<double> bestRewardRate;
};

/// What a run has found by `now`, in the model's amounts.
RunResult summarise(const RunBuffer& buffer, const Measures& measures, Moment now, const Outlook& outlook);

} // namespace hm
