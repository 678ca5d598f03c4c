#include "engine/exact/interior_solver.h"

#include "engine/base/text.h"
#include "engine/exact/linear_algebra.h"

#include <algorithm>
#include <cmath>

namespace hm {
namespace {

// The largest usual target is 2^40 units, and x is rounded to whole units. While a row's sum is under 2^52, doubles
// hold it and each of its terms exactly.
constexpr double unitsInLargest = 0x1p40;
constexpr double mostExactSum = 0x1p52;
constexpr int mostWholeWeight = 1000;
/// A triangular basis can magnify an error some thousand times, and must not use up a column.
constexpr double fittingError = 1e-7;
constexpr int mostSweeps = 200;
/// The rows with no pivot of their own borrow a column, and the first choice can be singular.
constexpr int mostBorrowings = 6;

} // namespace

InteriorSolver::InteriorSolver(const Columns& columns, const Vector& usual)
    : rows_(usual.size()), unit_(largestMagnitude(toSparse(usual)) / unitsInLargest) {
    if (unit_ == 0) unit_ = 1;
    for (const SparseVector& column : columns) {
        Terms& terms = columns_.emplace_back();
        const SparseVector whole = primitive(column);
        if (largestMagnitude(whole) <= mostWholeWeight)
            for (const auto& [row, weight] : whole) terms.push_back({row, toDouble(weight)});
        for (const auto& [row, weight] : terms) rows_[row].push_back({count(columns_) - 1, weight});
        start_.push_back(terms.empty() ? 0 : unitsInLargest / 100);
    }
    scaleToFit(start_, inUnits(usual));
}

std::vector<double> InteriorSolver::inUnits(const Vector& target) const {
    const double unit = toDouble(unit_);
    std::vector<double> units;
    units.reserve(target.size());
    for (const Rational& amount : target) units.push_back(amount.get_d() / unit);
    return units;
}

/// Fits one row after another. Each column changes in proportion to itself, so it stays positive.
bool InteriorSolver::scaleToFit(std::vector<double>& x, const std::vector<double>& target) const {
    for (int row = 0; row < count(rows_); ++row)
        if (target[row] == 0)
            for (const Term& term : rows_[row]) x[term.index] = 0;
    for (int sweep = 0; sweep < mostSweeps; ++sweep) {
        bool fits = true;
        for (int row = 0; row < count(rows_); ++row) {
            double error = target[row];
            double stiffness = 0;
            for (const auto& [j, weight] : rows_[row]) {
                error -= weight * x[j];
                stiffness += weight * weight * x[j];
            }
            if (std::abs(error) <= fittingError * target[row]) continue;
            if (stiffness == 0) return false;
            fits = false;
            const double step = error / stiffness;
            for (const auto& [j, weight] : rows_[row]) x[j] *= std::clamp(1 + step * weight, 0.25, 4.0);
        }
        if (fits) return true;
    }
    return false;
}

/// A row gets a column once that column's other rows have been dealt with. Going breadth first keeps the chains short.
InteriorSolver::Pivots InteriorSolver::triangularPivots(const std::vector<double>& x,
                                                        const std::vector<double>& target) const {
    Pivots pivots(rows_.size(), -1);
    std::vector<bool> reached(rows_.size());
    std::vector<int> rowsLeft;
    rowsLeft.reserve(columns_.size());
    for (const Terms& column : columns_) rowsLeft.push_back(count(column));
    std::vector<int> queue;
    const auto offer = [&](int j) {
        const auto last = std::ranges::find_if(columns_[j], [&](const Term& term) { return !reached[term.index]; });
        if (last == columns_[j].end() || x[j] * last->weight <= target[last->index] / 100) return;
        reached[last->index] = true;
        pivots[last->index] = j;
        queue.push_back(last->index);
    };
    for (int j = 0; j < count(columns_); ++j)
        if (rowsLeft[j] == 1) offer(j);
    for (int done = 0, unreached = 0;; ++done) {
        if (done == count(queue)) {
            while (unreached < count(rows_) && (reached[unreached] || target[unreached] == 0)) ++unreached;
            if (unreached == count(rows_)) return pivots;
            reached[unreached] = true;
            queue.push_back(unreached);
        }
        for (const Term& term : rows_[queue[done]])
            if (--rowsLeft[term.index] == 1) offer(term.index);
    }
}

bool InteriorSolver::removesError(const std::vector<double>& x, const Vector& target, Pivots pivots,
                                  int attempt) const {
    std::vector<bool> taken(columns_.size());
    for (const int j : pivots)
        if (j >= 0) taken[j] = true;
    Columns basis(rows_.size());
    Vector errors(rows_.size());
    for (int row = 0; row < count(rows_); ++row) {
        double reached = 0;
        for (const auto& [j, weight] : rows_[row]) reached += weight * x[j];
        if (reached >= mostExactSum) return false;
        errors[row] = target[row] / unit_ - reached;
        if (target[row] == 0) { // it has no column in use, and so no error
            basis[row] = {{row, 1}};
            if (reached != 0) return false;
            continue;
        }
        if (pivots[row] < 0) {
            std::vector<int> spare;
            for (const Term& term : rows_[row])
                if (!taken[term.index] && x[term.index] > 0) spare.push_back(term.index);
            for (int j = 0; j < count(x) && count(spare) <= attempt; ++j)
                if (!taken[j] && x[j] > 0) spare.push_back(j);
            if (spare.empty()) return false;
            taken[pivots[row] = spare[attempt % count(spare)]] = true;
        }
        basis[row].reserve(columns_[pivots[row]].size()); // growing would copy every fraction
        for (const auto& [i, weight] : columns_[pivots[row]]) basis[row].push_back({i, weight});
    }
    const auto changes = solveSquare(basis, errors);
    for (int row = 0; changes && row < count(rows_); ++row)
        if (pivots[row] >= 0 ? (*changes)[row] < -x[pivots[row]] : (*changes)[row] != 0) return false;
    return changes.has_value();
}

bool InteriorSolver::findsSolution(const Vector& target) const {
    const std::vector<double> units = inUnits(target);
    std::vector<double> x = start_;
    if (!scaleToFit(x, units)) return false;
    for (double& amount : x) amount = std::round(amount);
    if (!std::ranges::all_of(x, [](double amount) { return amount >= 0 && amount < mostExactSum; })) return false;
    const Pivots pivots = triangularPivots(x, units);
    for (int attempt = 0; attempt < mostBorrowings; ++attempt)
        if (removesError(x, target, pivots, attempt)) return true;
    return false;
}

} // namespace hm
