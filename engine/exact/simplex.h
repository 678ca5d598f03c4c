#pragma once

#include "engine/exact/linear_program.h"

namespace hm {

/// The simplex method in rationals, from any start: a basis that is empty, singular or infeasible will do.
LpSolution simplex(const LinearProgram& program, Basis start, const Stop& stop);

} // namespace hm
