#pragma once

#include "engine/exact/linear_program.h"

// The solutions λ ≥ 0 of G·λ = μ.
namespace hm {

struct Usable {
    /// Whether some solution gives each column a positive rate.
    std::vector<bool> columns;
    /// A y with y·μ = 0, and y·column zero if that column is usable and negative if it is not.
    Vector separator;
};

/// There must be a solution. Empty columns count as unusable.
Usable findUsable(const Columns& columns, const Vector& target, const Stop& stop);

/// By column, whether it is in some x ≥ 0 with G·x ≤ 0.
std::vector<bool> runWithNoArrivals(Columns columns, int rows, const Stop& stop);

struct Maximin {
    Vector rates;
    /// The least rate of an allowed column.
    Rational least;
    /// The wall that keeps it from being greater: a y that no allowed column lowers, with y·μ = −least.
    Vector wall;
};

/// The solution on the allowed columns whose least rate is greatest; nothing if they carry none.
std::optional<Maximin> maximin(const Columns& columns, const std::vector<bool>& allowed, const Vector& target,
                               const Stop& stop);

/// The program that `maximin` solves. Its last variable is the least rate, and the others are the excess over it.
LinearProgram maximinProgram(const Columns& columns, const Vector& target);

template <class T>
std::vector<T> selected(const std::vector<T>& all, const std::vector<bool>& chosen) {
    std::vector<T> result;
    for (int i = 0; i < count(all); ++i)
        if (chosen[i]) result.push_back(all[i]);
    return result;
}

} // namespace hm
