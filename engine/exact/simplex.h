#pragma once

#include "engine/exact/linear_program.h"

namespace hm {

enum class Standing : char { AtLower, AtUpper, Basic };

/// Where each variable stands, and after them the value of each row.
using Basis = std::vector<Standing>;

/// The simplex method in rationals, from any start: a basis that is empty, singular or infeasible will do.
LpSolution simplex(const LinearProgram& program, Basis start, const Stop& stop);

} // namespace hm
