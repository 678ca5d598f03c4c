#pragma once

#include "engine/base/error.h"
#include "engine/exact/rational.h"

#include <chrono>
#include <optional>

// Enumeration on polyhedra. Normaliz stays behind this header. Calls from several threads take turns.
namespace hm {

struct ConeBudget {
    std::chrono::milliseconds time{5000};
    int mostResults = 2000;
    /// On the binary digits of the largest minor. Normaliz reduces lattices in doubles, and traps if one overflows.
    double mostBits = 120;
};

/// The Hilbert basis of {x ≥ 0, inequalities · x ≥ 0, equations · x = 0}; nothing if it is over budget.
std::optional<Columns> hilbertBasis(const Columns& inequalities, const Columns& equations, int width, ConeBudget budget,
                                    const Stop& stop);

/// The vertices of {x ≥ 0, rows · x = target}; nothing if they are over budget.
std::optional<Columns> polyhedronVertices(const Columns& rows, const Vector& target, int width, ConeBudget budget,
                                          const Stop& stop);

} // namespace hm
