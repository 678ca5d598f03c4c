#pragma once

#include "engine/experiments/shared_options.h"

namespace hm {

/// Fills in the kind of each axis. Throws InputError if the sweep cannot be run on this model.
void resolveSweep(Sweep& sweep, const Model& model, const Experiment& experiment);

/// The experiment, with the options and the review period that the sweep has at these values.
Experiment experimentAt(const Sweep& sweep, Experiment experiment, const Vector& values);

/// For an axis of the model. With no losses, there is a boundary between any two neighbouring points whose verdicts
/// differ.
SweepBoundaries boundariesOf(const Model& model, const Axis& axis, const Stop& stop = {});

/// The boundaries that the model would have if no class had a patience or a capacity.
SolvableStretches boundariesWithoutLosses(Model model, const Axis& axis, const Stop& stop = {});

/// The lines across a grid beyond which the model, with any losses, is overloaded.
std::vector<std::vector<Point>> gridBoundaryOf(const Model& model, const Sweep& grid, const Stop& stop = {});

} // namespace hm
