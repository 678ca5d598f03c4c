#include "engine/solver/markov/chain.h"

#include "engine/base/text.h"

#include <Eigen/IterativeLinearSolvers>

#include <numeric>
#include <span>

namespace hm {
namespace {

using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

constexpr double restartRate = 1e-12;

/// The preconditioner (D + U)·D⁻¹·(D + L), in which only the diagonal D differs from the matrix's own. It eliminates
/// the outermost states first, so it is exact for a chain that is a tree, as a birth-and-death chain is.
class OutsideIn {
public:
    template <class Matrix>
    OutsideIn& compute(const Matrix&) {
        return *this;
    }
    [[nodiscard]] static Eigen::ComputationInfo info() { return Eigen::Success; }

    /// No pivot falls under the share `leastPivot` of its diagonal entry.
    void prepare(const SparseRows& matrix, double leastPivot, Stop stop) {
        stop_ = std::move(stop);
        lower_ = matrix.triangularView<Eigen::StrictlyLower>();
        upper_ = matrix.triangularView<Eigen::StrictlyUpper>();
        inverses_ = matrix.diagonal();
        for (Eigen::Index i = matrix.rows() - 1; i >= 0; --i) {
            double pivot = inverses_[i];
            for (SparseRows::InnerIterator up(upper_, i); up; ++up)
                pivot -= up.value() * lower_.coeff(up.col(), i) * inverses_[up.col()];
            inverses_[i] = 1 / std::max(pivot, leastPivot * inverses_[i]);
        }
    }

    [[nodiscard]] Eigen::VectorXd solve(const Eigen::VectorXd& right) const {
        throwIfStopped(stop_);
        Eigen::VectorXd x = right;
        for (Eigen::Index i = x.size() - 1; i >= 0; --i) x[i] = (x[i] - rowTimes(upper_, i, x)) * inverses_[i];
        for (Eigen::Index i = 0; i < x.size(); ++i) x[i] -= rowTimes(lower_, i, x) * inverses_[i];
        return x;
    }

private:
    static double rowTimes(const SparseRows& matrix, Eigen::Index row, const Eigen::VectorXd& x) {
        double total = 0;
        for (SparseRows::InnerIterator entry(matrix, row); entry; ++entry) total += entry.value() * x[entry.col()];
        return total;
    }

    SparseRows lower_;
    SparseRows upper_;
    Eigen::VectorXd inverses_;
    Stop stop_;
};

} // namespace

/// The matrix is −Q with 1 added to its first column, which makes it invertible and leaves its other eigenvalues alone.
bool Chain::solve(bool transposed, const std::vector<double>& right, std::vector<double>& unknown, double tolerance,
                  const Stop& stop) const {
    SparseRows matrix(size(), size());
    matrix.reserve(count(moves_) + 2L * size());
    std::vector<Move> row;
    for (int i = 0; i < size(); ++i) {
        row = {{0, takesTime_[i] ? 1 : restartRate}, {i, restartRate}};
        const int end = i + 1 < size() ? firstMove_[i + 1] : count(moves_);
        for (const auto& [to, rate] : std::span(moves_).first(end).subspan(firstMove_[i])) {
            if (to == i) continue;
            row[1].rate += rate;
            row.push_back({to, -rate});
        }
        std::ranges::sort(row, {}, &Move::to);
        matrix.startVec(i);
        for (int k = 0; k < count(row); ++k) {
            if (k + 1 < count(row) && row[k + 1].to == row[k].to)
                row[k + 1].rate += row[k].rate;
            else
                matrix.insertBack(i, row[k].to) = row[k].rate;
        }
    }
    matrix.finalize();
    if (transposed) matrix = SparseRows(matrix.transpose());
    Eigen::BiCGSTAB<SparseRows, OutsideIn> solver(matrix);
    solver.setTolerance(tolerance).setMaxIterations(600);
    unknown.resize(size());
    const Eigen::Map<const Eigen::VectorXd> wanted(right.data(), size());
    Eigen::Map<Eigen::VectorXd> best(unknown.data(), size());
    // The method can break down, and the residual that it tracks drifts from the true one. A new start mends both,
    // or else a milder preconditioner does.
    Eigen::VectorXd guess = best;
    const auto residual = [&](const Eigen::VectorXd& x) { return (matrix * x - wanted).norm(); };
    for (const double leastPivot : {1e-4, 1e-4, 0.03, 0.5, 0.5}) {
        solver.preconditioner().prepare(matrix, leastPivot, stop);
        const Eigen::VectorXd found = solver.solveWithGuess(wanted, guess);
        if (residual(found) <= 100 * tolerance * wanted.norm() + (transposed ? 0 : 1e-14 * found.norm()) &&
            found.norm() < 1e16 * (1 + wanted.norm())) {
            best = found;
            return true;
        }
        guess = residual(found) < residual(guess)
                    ? found
                    : Eigen::VectorXd(guess + solver.preconditioner().solve(wanted - matrix * guess));
    }
    return false;
}

bool Chain::findShares(std::vector<double>& shares, double tolerance, const Stop& stop,
                       const std::vector<double>& inflows) const {
    std::vector<double> right = inflows;
    right.resize(size());
    right[0] += 1 - std::accumulate(inflows.begin(), inflows.end(), 0.0);
    if (!solve(true, right, shares, tolerance, stop)) return false;
    for (double& share : shares) share = std::max(share, 0.0);
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share /= total;
    return true;
}

/// What flows into each state, less what flows out, would be 0 with no restart. The correction is the solution for that
/// imbalance. It is far smaller than the shares, so it needs few digits, and the imbalance many.
bool Chain::refineShares(std::vector<double>& shares, const Stop& stop) const {
    std::vector<long double> inflows(size());
    for (int i = 0; i < size(); ++i)
        for (int k = firstMove_[i]; k < (i + 1 < size() ? firstMove_[i + 1] : count(moves_)); ++k) {
            const long double flow = static_cast<long double>(shares[i]) * moves_[k].rate;
            inflows[i] -= flow;
            inflows[moves_[k].to] += flow;
        }
    std::vector<double> imbalance(size());
    std::ranges::transform(inflows, imbalance.begin(), [](long double flow) { return static_cast<double>(flow); });
    std::vector<double> correction;
    if (!solve(true, imbalance, correction, 1e-6, stop)) return false;
    for (int i = 0; i < size(); ++i) shares[i] = std::max(0.0, shares[i] + correction[i]);
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share /= total;
    return true;
}

bool Chain::findValues(const std::vector<double>& costs, std::vector<double>& values, double tolerance,
                       const Stop& stop) const {
    return solve(false, costs, values, tolerance, stop);
}

} // namespace hm
