#pragma once

#include "engine/exact/rational.h"

namespace hm {

/// Proves that `columns · x = target` has a solution x ≥ 0, for columns and a target that are not negative. On a large
/// matrix with many solutions it is far quicker than the simplex method, whose exact solves are then nearly dense.
///
/// It finds an x in doubles that is well clear of 0, rounds it, and removes the error exactly by changing a few
/// columns that form a nearly triangular basis.
class InteriorSolver {
public:
    /// The targets should mostly agree with `usual`.
    InteriorSolver(const Columns& columns, const Vector& usual);

    /// True is a proof. False only means that none was found.
    [[nodiscard]] bool findsSolution(const Vector& target) const;

private:
    struct Term {
        int index;
        double weight;
    };
    using Terms = std::vector<Term>;
    /// By row, the column that removes its error, or −1 for a row that has none of its own.
    using Pivots = std::vector<int>;

    [[nodiscard]] std::vector<double> inUnits(const Vector& target) const;
    bool scaleToFit(std::vector<double>& x, const std::vector<double>& target) const;
    [[nodiscard]] Pivots triangularPivots(const std::vector<double>& x, const std::vector<double>& target) const;
    [[nodiscard]] bool removesError(const std::vector<double>& x, const Vector& target, Pivots pivots,
                                    int attempt) const;

    /// Each is scaled to small whole numbers, or else left empty and never used.
    std::vector<Terms> columns_;
    std::vector<Terms> rows_;
    Rational unit_;
    std::vector<double> start_;
};

} // namespace hm
