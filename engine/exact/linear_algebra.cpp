#include "engine/exact/linear_algebra.h"

#include <map>
#include <queue>
#include <set>

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod_mat.h>

namespace hm {
namespace {

/// FLINT keeps caches for each thread, which that thread must free.
void freeCachesWhenThreadEnds() {
    struct Cleaner {
        Cleaner() = default;
        Cleaner(const Cleaner&) = delete;
        Cleaner& operator=(const Cleaner&) = delete;
        ~Cleaner() { flint_cleanup(); }
    };
    static thread_local const Cleaner cleaner;
}

template <class Struct, auto init, auto clear>
class Matrix {
public:
    template <class... Arguments>
    explicit Matrix(Arguments... arguments) {
        freeCachesWhenThreadEnds();
        init(&matrix_, arguments...);
    }
    Matrix(const Matrix&) = delete;
    Matrix& operator=(const Matrix&) = delete;
    ~Matrix() { clear(&matrix_); }
    Struct* get() { return &matrix_; }

private:
    Struct matrix_{};
};

using RationalMatrix = Matrix<fmpq_mat_struct, fmpq_mat_init, fmpq_mat_clear>;
using IntegerMatrix = Matrix<fmpz_mat_struct, fmpz_mat_init, fmpz_mat_clear>;
using ModularMatrix = Matrix<nmod_mat_struct, nmod_mat_init, nmod_mat_clear>;

/// A simplex basis is very sparse. Unknowns are eliminated while that fills in little (Markowitz's rule), and only the
/// core that remains goes to FLINT's dense solver, which is several times quicker than giving it the whole.
class SquareSystem {
public:
    SquareSystem(const Columns& columns, Vector target)
        : rows_(columns.size()), rowsOf_(columns.size()), target_(std::move(target)), x_(columns.size()),
          rowDone_(columns.size()), columnDone_(columns.size()) {
        for (int j = 0; j < count(columns); ++j)
            for (const auto& [i, value] : columns[j]) {
                if (sgn(value) == 0) continue;
                rows_[i].emplace(j, value);
                rowsOf_[j].insert(i);
            }
    }

    std::optional<Vector> solve() {
        for (std::size_t fill = 0; fill <= mostFill() && pivots_.size() < rows_.size(); fill = 2 * fill + 1)
            while (eliminateAll(fill)) {
            }
        if (!solveCore()) return std::nullopt;
        for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
            const auto [i, j] = *pivot;
            for (const auto& [other, value] : rows_[i])
                if (other != j && sgn(x_[other]) != 0) target_[i] -= value * x_[other];
            if (sgn(target_[i]) != 0) x_[j] = target_[i] / rows_[i].at(j);
        }
        return std::move(x_);
    }

private:
    /// What costs as much, in fractions, as one more row of the dense core does in machine words.
    [[nodiscard]] std::size_t mostFill() const {
        const std::size_t core = rows_.size() - pivots_.size();
        return core < 12 ? core * core : std::clamp<std::size_t>(core * core / 200, 15, 1023);
    }

    bool eliminateAll(std::size_t fill) {
        const std::size_t before = pivots_.size();
        for (int j = 0; j < count(rows_); ++j) {
            if (rowsOf_[j].empty()) continue;
            const int i = *std::ranges::min_element(rowsOf_[j], {}, [&](int row) { return rows_[row].size(); });
            if ((rows_[i].size() - 1) * (rowsOf_[j].size() - 1) <= fill) eliminate(i, j);
        }
        return pivots_.size() > before;
    }

    void eliminate(int i, int j) {
        pivots_.emplace_back(i, j);
        rowDone_[i] = columnDone_[j] = true;
        for (const auto& [column, value] : rows_[i]) rowsOf_[column].erase(i);
        for (const int other : std::exchange(rowsOf_[j], {})) {
            const Rational factor = rows_[other].extract(j).mapped() / rows_[i].at(j);
            if (sgn(target_[i]) != 0) target_[other] -= factor * target_[i];
            for (const auto& [column, value] : rows_[i]) {
                if (column == j) continue;
                const auto [entry, added] = rows_[other].try_emplace(column);
                if (added) rowsOf_[column].insert(other);
                entry->second -= factor * value;
                if (sgn(entry->second) != 0) continue;
                rows_[other].erase(entry);
                rowsOf_[column].erase(other);
            }
        }
    }

    bool solveCore() {
        std::vector<int> rows;
        std::map<int, int> placeOf;
        for (int k = 0; k < count(rows_); ++k) {
            if (!rowDone_[k]) rows.push_back(k);
            if (!columnDone_[k]) placeOf.emplace(k, count(placeOf));
        }
        if (rows.empty()) return true;
        RationalMatrix matrix(count(rows), count(rows));
        RationalMatrix target(count(rows), 1);
        RationalMatrix solution(count(rows), 1);
        for (int k = 0; k < count(rows); ++k) {
            fmpq_set_mpq(fmpq_mat_entry(target.get(), k, 0), target_[rows[k]].get_mpq_t());
            for (const auto& [column, value] : rows_[rows[k]])
                fmpq_set_mpq(fmpq_mat_entry(matrix.get(), k, placeOf.at(column)), value.get_mpq_t());
        }
        if (fmpq_mat_solve(solution.get(), matrix.get(), target.get()) == 0) return false;
        for (const auto& [column, place] : placeOf)
            fmpq_get_mpq(x_[column].get_mpq_t(), fmpq_mat_entry(solution.get(), place, 0));
        return true;
    }

    std::vector<std::map<int, Rational>> rows_;
    /// By column: the rows not yet done that have an entry there.
    std::vector<std::set<int>> rowsOf_;
    Vector target_;
    Vector x_;
    std::vector<bool> rowDone_;
    std::vector<bool> columnDone_;
    std::vector<std::pair<int, int>> pivots_;
};

/// As fmpz_mat_nullspace, given the echelon form modulo a prime. It inverts the pivots' columns once, and so can make
/// use of the zeros in the others.
slong nullSpaceOfFullRank(IntegerMatrix& basis, IntegerMatrix& matrix, ModularMatrix& echelon) {
    const slong rows = matrix.get()->r;
    const auto at = [](IntegerMatrix& of, slong i, slong j) { return fmpz_mat_entry(of.get(), i, j); };
    std::vector<slong> pivots;
    std::vector<slong> others;
    for (slong j = 0; j < matrix.get()->c; ++j)
        (count(pivots) < rows && nmod_mat_entry(echelon.get(), count(pivots), j) != 0 ? pivots : others).push_back(j);
    IntegerMatrix square(rows, rows);
    IntegerMatrix inverse(rows, rows);
    IntegerMatrix denominator(1, 1);
    for (slong i = 0; i < rows; ++i)
        for (slong k = 0; k < rows; ++k) fmpz_set(at(square, i, k), at(matrix, i, pivots[k]));
    fmpz_mat_inv(inverse.get(), at(denominator, 0, 0), square.get());
    for (int n = 0; n < count(others); ++n) {
        fmpz_set(at(basis, others[n], n), at(denominator, 0, 0));
        for (slong i = 0; i < rows; ++i)
            if (const fmpz* entry = at(matrix, i, others[n]); fmpz_is_zero(entry) == 0)
                for (slong k = 0; k < rows; ++k) fmpz_submul(at(basis, pivots[k], n), at(inverse, k, i), entry);
    }
    return count(others);
}

/// The vectors orthogonal to every one of `rows`.
Columns nullSpace(const Columns& rows, int width) {
    if (width == 0) return {};
    IntegerMatrix matrix(std::max(1, count(rows)), width);
    for (int i = 0; i < count(rows); ++i)
        for (const auto& [j, value] : primitive(rows[i]))
            fmpz_set_mpz(fmpz_mat_entry(matrix.get(), i, j), value.get_num_mpz_t());

    // Reducing modulo a prime can only lower the rank, so full rank there is a proof, and a quick one.
    ModularMatrix reduced(std::max(1, count(rows)), width, mp_limb_t{268435399});
    fmpz_mat_get_nmod_mat(reduced.get(), matrix.get());
    const auto rank = nmod_mat_rref(reduced.get());
    if (rank == width) return {};

    IntegerMatrix basis(width, width);
    const auto nullity = rank == count(rows) && rank > 0 ? nullSpaceOfFullRank(basis, matrix, reduced)
                                                         : fmpz_mat_nullspace(basis.get(), matrix.get());
    Columns kernel;
    for (int k = 0; k < nullity; ++k) {
        // Its entries can have hundreds of digits, so their common factor is taken out before they become fractions.
        Integer factor;
        SparseVector& vector = kernel.emplace_back();
        vector.reserve(rank + 1);
        for (int j = 0; j < width; ++j) {
            if (fmpz_is_zero(fmpz_mat_entry(basis.get(), j, k)) != 0) continue;
            Integer& whole = vector.emplace_back(Entry{j}).value.get_num();
            fmpz_get_mpz(whole.get_mpz_t(), fmpz_mat_entry(basis.get(), j, k));
            factor = gcd(factor, whole);
        }
        factor *= sgn(vector.front().value);
        for (Entry& entry : vector) entry.value.get_num() /= factor;
    }
    return kernel;
}

/// A column with one unknown entry of y fixes that entry, so in a sparse matrix a few free entries fix all the others.
/// Nothing if that takes many, or if the kernel has several vectors, which would not come in echelon form.
std::optional<Columns> leftKernelBySubstitution(const Columns& columns, int rows) {
    constexpr int mostFreeEntries = 32;
    const Columns columnsOf = transposed(columns, rows);
    Columns inFreeEntries(rows);
    std::vector<bool> known(rows);
    std::vector<int> unknowns;
    std::queue<int> ready;
    for (const SparseVector& column : columns)
        if (unknowns.emplace_back(count(column)) == 1) ready.push(count(unknowns) - 1);
    const auto fix = [&](int row, SparseVector terms) {
        inFreeEntries[row] = std::move(terms);
        known[row] = true;
        for (const Entry& use : columnsOf[row])
            if (--unknowns[use.index] == 1) ready.push(use.index);
    };
    int freeEntries = 0;
    const auto knownPart = [&](const SparseVector& column) {
        Vector total(freeEntries);
        for (const auto& [row, weight] : column)
            for (const auto& [k, share] : inFreeEntries[row]) total[k] += weight * share;
        return toSparse(total);
    };
    for (int next = 0; next < rows; ++next) {
        for (; !ready.empty(); ready.pop())
            for (const auto& [row, weight] : columns[ready.front()])
                if (!known[row] && weight != 0) fix(row, scaled(knownPart(columns[ready.front()]), -1 / weight));
        if (known[next]) continue;
        if (freeEntries == mostFreeEntries) return std::nullopt;
        fix(next, {{freeEntries++, 1}});
    }
    Columns equations;
    for (const SparseVector& column : columns) equations.push_back(knownPart(column));
    Columns kernel = nullSpace(equations, freeEntries);
    if (kernel.size() != 1) return kernel.empty() ? std::optional(kernel) : std::nullopt;
    const Vector chosen = toDense(kernel[0], freeEntries);
    Vector y;
    for (const SparseVector& terms : inFreeEntries) y.push_back(dot(chosen, terms));
    const SparseVector whole = primitive(toSparse(y));
    return Columns{scaled(whole, sgn(whole.front().value))};
}

} // namespace

std::optional<Vector> solveSquare(const Columns& columns, const Vector& target) {
    return SquareSystem(columns, target).solve();
}

Columns gramMatrix(const Columns& columns, int rows) {
    std::vector<std::map<int, Rational>> sums(rows);
    for (const SparseVector& column : columns)
        for (const Entry& a : column)
            for (const Entry& b : column) sums[a.index][b.index] += a.value * b.value;
    Columns gram(rows);
    for (int i = 0; i < rows; ++i)
        for (const auto& [j, value] : sums[i])
            if (sgn(value) != 0) gram[i].push_back({j, value});
    return gram;
}

Columns leftKernel(const Columns& columns, int rows) {
    if (auto kernel = leftKernelBySubstitution(columns, rows)) return std::move(*kernel);
    if (count(columns) <= 2 * rows) return nullSpace(columns, rows);
    // Over the rationals G·Gᵀ has the left kernel of G, and is much the smaller.
    Columns whole;
    for (const SparseVector& column : columns) whole.push_back(primitive(column));
    return nullSpace(gramMatrix(whole, rows), rows);
}

Columns rightKernel(const Columns& columns, int rows) {
    return nullSpace(transposed(columns, rows), count(columns));
}

int rank(const Columns& columns, int rows) {
    return rows - count(leftKernel(columns, rows));
}

} // namespace hm
