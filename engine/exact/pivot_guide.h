#pragma once

#include "engine/exact/simplex.h"

#include <Eigen/Core>

namespace hm {

/// Guesses optimal bases by the primal simplex method in doubles, always from one feasible basis, whose inverse it
/// keeps. lp_solve would factorise afresh at every start, and takes five times as long over each pivot.
class PivotGuide {
public:
    /// The program's rows are equations.
    PivotGuide(const LinearProgram& program, Basis feasible);

    /// Where the variable, now bounded by `most`, is as great as it can be or, with a `sign` of −1, as small. Empty if
    /// the pivots stall.
    Basis push(int variable, int sign, const std::optional<Rational>& most, const Stop& stop);

private:
    struct Term {
        int row;
        double value;
    };
    /// Scaled so that its largest term is 1. After the variables comes a slack for each row, which must be 0.
    struct Column {
        std::vector<Term> terms;
        double scale = 1;
        double most = 0;

        [[nodiscard]] double dot(const Eigen::VectorXd& vector) const;
        [[nodiscard]] Eigen::VectorXd times(const Eigen::MatrixXd& inverse) const;
    };
    struct Point {
        Basis basis;
        std::vector<int> basic;
        Eigen::VectorXd values;
        Eigen::MatrixXd inverse;
        /// By column, the squared length of the edge along which it would enter.
        std::vector<double> lengths;
    };

    [[nodiscard]] double scaledMost(const Column& column, const std::optional<Rational>& most) const;
    /// By the steepest edge, which takes a fraction of the pivots that the steepest price does.
    [[nodiscard]] int chooseEntering(int variable, int sign) const;
    void updateLengths(int entering, int leaving, const Eigen::VectorXd& fall);
    /// False if no bound stops it.
    bool pivot(int entering);

    std::vector<Column> columns_;
    Rational unit_;
    Point start_;
    Point now_;
};

} // namespace hm
