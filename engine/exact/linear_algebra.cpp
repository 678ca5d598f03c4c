#include "engine/exact/linear_algebra.h"

#include <map>
#include <ranges>

#include <flint/fmpq_mat.h>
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

/// A simplex basis is mostly triangular. Rows and columns with one entry left are solved by substitution, and
/// only the core that remains goes to the dense solver.
class SquareSystem {
public:
    SquareSystem(const Columns& columns, Vector target)
        : columns_(columns), rows_(transposed(columns, count(columns))), target_(std::move(target)),
          x_(columns.size()) {
        for (int i = 0; i < count(columns); ++i) {
            leftInRow_.push_back(count(rows_[i]));
            leftInColumn_.push_back(count(columns[i]));
        }
    }

    std::optional<Vector> solve() {
        while (peel()) {
        }
        if (!solveCore()) return std::nullopt;
        for (auto pivot = deferred_.rbegin(); pivot != deferred_.rend(); ++pivot) substitute(*pivot);
        return std::move(x_);
    }

private:
    struct Pivot {
        int row;
        int column;
        const Rational* value;
    };
    static constexpr int gone = -1;

    bool peel() {
        bool progressed = false;
        for (int i = 0; i < count(columns_); ++i) {
            if (leftInRow_[i] == 1) {
                const Entry& entry = remaining(rows_[i], leftInColumn_);
                const Pivot pivot{i, entry.index, &entry.value};
                substitute(pivot);
                remove(pivot);
                progressed = true;
            }
            if (leftInColumn_[i] == 1) {
                const Entry& entry = remaining(columns_[i], leftInRow_);
                deferred_.push_back({entry.index, i, &entry.value});
                remove(deferred_.back());
                progressed = true;
            }
        }
        return progressed;
    }

    static const Entry& remaining(const SparseVector& line, const std::vector<int>& left) {
        return *std::ranges::find_if(line, [&](const Entry& entry) { return left[entry.index] != gone; });
    }

    void remove(const Pivot& pivot) {
        leftInRow_[pivot.row] = leftInColumn_[pivot.column] = gone;
        for (const Entry& entry : rows_[pivot.row])
            if (leftInColumn_[entry.index] != gone) --leftInColumn_[entry.index];
        for (const Entry& entry : columns_[pivot.column])
            if (leftInRow_[entry.index] != gone) --leftInRow_[entry.index];
    }

    // Unknowns not yet found are still 0 in x_, so they drop out of the product.
    [[nodiscard]] Rational residual(int row) const { return target_[row] - dot(x_, rows_[row]); }
    void substitute(const Pivot& pivot) { x_[pivot.column] = residual(pivot.row) / *pivot.value; }

    bool solveCore() {
        std::vector<int> rows;
        std::vector<int> place(columns_.size(), gone);
        int size = 0;
        for (int i = 0; i < count(columns_); ++i) {
            if (leftInRow_[i] != gone) rows.push_back(i);
            if (leftInColumn_[i] != gone) place[i] = size++;
        }
        if (size == 0) return true;
        RationalMatrix matrix(size, size);
        RationalMatrix target(size, 1);
        RationalMatrix solution(size, 1);
        for (int i = 0; i < size; ++i) {
            fmpq_set_mpq(fmpq_mat_entry(target.get(), i, 0), residual(rows[i]).get_mpq_t());
            for (const auto& [column, value] : rows_[rows[i]])
                if (place[column] != gone)
                    fmpq_set_mpq(fmpq_mat_entry(matrix.get(), i, place[column]), value.get_mpq_t());
        }
        if (fmpq_mat_solve(solution.get(), matrix.get(), target.get()) == 0) return false;
        for (int j = 0; j < count(columns_); ++j)
            if (place[j] != gone) fmpq_get_mpq(x_[j].get_mpq_t(), fmpq_mat_entry(solution.get(), place[j], 0));
        return true;
    }

    const Columns& columns_;
    Columns rows_;
    Vector target_;
    Vector x_;
    std::vector<int> leftInRow_;
    std::vector<int> leftInColumn_;
    std::vector<Pivot> deferred_;
};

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
    if (nmod_mat_rank(reduced.get()) == width) return {};

    IntegerMatrix basis(width, width);
    const auto nullity = fmpz_mat_nullspace(basis.get(), matrix.get());
    Columns kernel;
    for (int k = 0; k < nullity; ++k) {
        Vector vector(width);
        for (int j = 0; j < width; ++j) fmpz_get_mpz(vector[j].get_num_mpz_t(), fmpz_mat_entry(basis.get(), j, k));
        const SparseVector whole = primitive(toSparse(vector));
        kernel.push_back(scaled(whole, sgn(whole.front().value)));
    }
    return kernel;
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
