#pragma once

#include "engine/simulation/measures.h"

namespace hm {

/// What a run has found by `now`, in the model's amounts. `expected` is what was known before it started.
RunResult summarise(const RunBuffer& buffer, const Measures& measures, Moment now, const Settling& expected);

/// The means of a run with no warm-up at the moment of these totals, with no intervals. The initial amounts count among
/// the items that have waited.
RunResult meansAt(const Measures::Totals& totals, const Network& network);

} // namespace hm
