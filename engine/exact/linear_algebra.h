#pragma once

#include "engine/exact/rational.h"

#include <optional>

// Exact linear algebra. FLINT stays behind this header.
namespace hm {

/// The x with `columns · x = target` for a square matrix; nothing if it is singular.
std::optional<Vector> solveSquare(const Columns& columns, const Vector& target);

/// The matrix times its transpose.
Columns gramMatrix(const Columns& columns, int rows);

/// A basis, in whole numbers, of the y with `y · column = 0` for every column.
Columns leftKernel(const Columns& columns, int rows);

/// A basis, in whole numbers, of the x with `columns · x = 0`.
Columns rightKernel(const Columns& columns, int rows);

int rank(const Columns& columns, int rows);

} // namespace hm
