#pragma once

#include "engine/base/error.h"
#include "engine/exact/rational.h"

#include <chrono>
#include <optional>

// Enumeration on polyhedra. Normaliz and cddlib do the work, in the helper program. Each function
// gives nothing if it is over budget, or if its library fails.
namespace hm {

/// Whether this build can find a Hilbert basis.
inline constexpr bool hasNormaliz = HYPERMATCH_NORMALIZ == 1;

struct ConeBudget {
    std::chrono::milliseconds time{5000};
    int mostResults = 2000;
    /// On the binary digits of the largest minor, for a Hilbert basis. Past it there is no hope of a small one.
    double mostBits = 120;
};

/// The Hilbert basis of {x ≥ 0, inequalities · x ≥ 0, equations · x = 0}.
std::optional<Columns> hilbertBasis(const Columns& inequalities, const Columns& equations, int width, ConeBudget budget,
                                    const Stop& stop);

/// The extreme rays of {x ≥ 0, equations · x = 0}, in whole numbers and in lexicographic order.
std::optional<Columns> extremeRays(const Columns& equations, int width, ConeBudget budget, const Stop& stop);

/// The vertices of {x ≥ 0, rows · x = target}.
std::optional<Columns> polyhedronVertices(const Columns& rows, const Vector& target, int width, ConeBudget budget,
                                          const Stop& stop);

} // namespace hm
