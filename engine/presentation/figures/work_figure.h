#pragma once

#include "engine/presentation/figures/run_figures.h"

namespace hm {

enum class WorkLanes : char { ByResource, ByHyperedge };

/// A time line of the latest matchings. Each is a bar in the lane of every resource that it held, or in the lane of its
/// own hyperedge. A lane has a row for each unit. Throws InputError if no lane could have a bar.
Figure workFigure(const Model& model, const Problem& problem, const RunView& run, WorkLanes by);

} // namespace hm
