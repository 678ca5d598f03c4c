#pragma once

#include "engine/experiments/sweeps.h"

namespace hm {

/// Fills in the rows and the ranking of `result`, from its study. `report` is called from any thread, one call at a
/// time, with the share that is done. When stopped, it keeps what is finished. A policy that cannot run leaves a note,
/// or if it is one of a few that were asked for, it throws InputError.
void runCells(StudyResult& result, const Stop& stop, const std::function<void(double)>& report);

/// One run of the first policy. `history` is filled in if it is given. Throws InputError, or Cancelled.
Performance runOnce(const Facts& facts, const Experiment& experiment, std::optional<RunView>* history, const Stop& stop,
                    const std::function<void(double)>& progress);

} // namespace hm
