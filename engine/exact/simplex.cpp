#include "engine/exact/simplex.h"

#include "engine/exact/linear_algebra.h"

#include <queue>

namespace hm {
namespace {

/// Works on A·x − r = 0, where r, the value of each row, is a variable with that row's bounds.
class Simplex {
public:
    Simplex(const LinearProgram& program, Basis start) : program_(program), basis_(std::move(start)) {
        unknowns_.reserve(program.variables.size() + program.rows.size());
        rowColumns_.reserve(program.rows.size());
        for (const auto& variable : program.variables)
            unknowns_.push_back({&variable.column, &zero_, variable.most ? &*variable.most : nullptr});
        for (int i = 0; i < rows(); ++i) rowColumns_.push_back({{i, -1}});
        for (int i = 0; i < rows(); ++i) {
            const auto& [relation, bound] = program.rows[i];
            unknowns_.push_back({&rowColumns_[i], relation == Relation::AtMost ? nullptr : &bound,
                                 relation == Relation::AtLeast ? nullptr : &bound});
        }
    }

    /// If it was given no basis, it takes the rows' own.
    void start() {
        if (basis_.size() == unknowns_.size() && std::ranges::count(basis_, Standing::Basic) == rows() && findValues())
            return;
        basis_.assign(program_.variables.size(), Standing::AtLower);
        basis_.resize(unknowns_.size(), Standing::Basic);
        ensure(findValues(), "the slack basis is regular");
    }

    /// Nothing if it has not ended after so many pivots. It can then be run on.
    std::optional<LpSolution> run(int mostPivots, const Stop& stop) {
        for (; mostPivots > 0; --mostPivots) {
            throwIfStopped(stop);
            const bool feasible = std::ranges::all_of(basic_, [&](int j) { return violation(j) == 0; });
            Vector gains;
            for (const int j : basic_) gains.push_back(feasible ? gain(j) : Rational(-violation(j)));
            Vector prices = isZero(gains) ? gains : solveRegular(transposed(matrix_, rows()), gains);
            const int entering = chooseEntering(prices, feasible);
            if (entering < 0) return feasible ? answer(LpStatus::Optimal, std::move(prices)) : LpSolution();
            if (!pivot(entering)) return answer(LpStatus::Unbounded, {});
        }
        return std::nullopt;
    }

private:
    /// A bound is null if there is none.
    struct Unknown {
        const SparseVector* column;
        const Rational* least;
        const Rational* most;
    };

    [[nodiscard]] int rows() const { return count(program_.rows); }
    [[nodiscard]] const Rational& gain(int j) const {
        return j < count(program_.variables) ? program_.variables[j].gain : zero_;
    }

    /// −1 below its bounds, 1 above them.
    [[nodiscard]] int violation(int j) const {
        const auto& [column, least, most] = unknowns_[j];
        if (least && values_[j] < *least) return -1;
        return most && values_[j] > *most ? 1 : 0;
    }

    static Vector solveRegular(const Columns& matrix, const Vector& target) {
        auto solution = solveSquare(matrix, target);
        if (!solution) throw std::logic_error("internal check failed: a pivot keeps the basis regular");
        return std::move(*solution);
    }

    bool findValues() {
        basic_.clear();
        matrix_.clear();
        matrix_.reserve(program_.rows.size());
        values_.resize(unknowns_.size());
        Vector target(rows());
        for (int j = 0; j < count(unknowns_); ++j) {
            const auto& [column, least, most] = unknowns_[j];
            if (basis_[j] == Standing::Basic) {
                basic_.push_back(j);
                matrix_.push_back(*column);
                continue;
            }
            if (!least || !most) basis_[j] = least ? Standing::AtLower : Standing::AtUpper;
            const Rational* bound = basis_[j] == Standing::AtLower ? least : most;
            values_[j] = bound ? *bound : zero_;
            if (sgn(values_[j]) != 0)
                for (const auto& [row, value] : *column) target[row] -= value * values_[j];
        }
        auto solution = solveSquare(matrix_, target);
        if (!solution) return false;
        for (int k = 0; k < rows(); ++k) values_[basic_[k]] = std::move((*solution)[k]);
        return true;
    }

    /// The steepest improving variable; once pivots stall, the first (Bland's rule), which cannot cycle.
    [[nodiscard]] int chooseEntering(const Vector& prices, bool feasible) const {
        int best = -1;
        Rational steepest;
        for (int j = 0; j < count(unknowns_); ++j) {
            const auto& [column, least, most] = unknowns_[j];
            if (basis_[j] == Standing::Basic || (least && most && *least == *most)) continue;
            if ((!feasible || sgn(gain(j)) == 0) &&
                std::ranges::all_of(*column, [&](const Entry& entry) { return sgn(prices[entry.index]) == 0; }))
                continue;
            Rational slope = (feasible ? gain(j) : Rational(0)) - dot(prices, *column);
            if (basis_[j] == Standing::AtUpper) slope = -slope;
            if (slope <= steepest) continue;
            if (stalled_ > 20) return j;
            best = j;
            steepest = slope;
        }
        return best;
    }

    /// Moves `entering` until some variable meets a bound. False if none ever does.
    bool pivot(int entering) {
        const Unknown& moved = unknowns_[entering];
        const bool rising = basis_[entering] == Standing::AtLower;
        const Vector direction = solveRegular(matrix_, toDense(scaled(*moved.column, rising ? -1 : 1), rows()));
        std::optional<Rational> step;
        if (moved.least && moved.most) step = *moved.most - *moved.least;
        int leaving = entering;
        Standing landing = rising ? Standing::AtUpper : Standing::AtLower;
        for (int k = 0; k < rows(); ++k) {
            const int j = basic_[k];
            const int sign = sgn(direction[k]);
            if (sign == 0 || sign == violation(j)) continue;
            const bool meetsUpper = violation(j) == 0 ? sign > 0 : sign < 0;
            const Rational* bound = meetsUpper ? unknowns_[j].most : unknowns_[j].least;
            if (!bound) continue;
            const Rational room = (*bound - values_[j]) / direction[k];
            if (step && room >= *step) continue;
            step = room;
            leaving = j;
            landing = meetsUpper ? Standing::AtUpper : Standing::AtLower;
        }
        if (!step) return false;
        stalled_ = *step == 0 ? stalled_ + 1 : 0;
        basis_[entering] = Standing::Basic;
        basis_[leaving] = landing;
        ensure(findValues(), "a pivot keeps the basis regular");
        return true;
    }

    LpSolution answer(LpStatus status, Vector prices) {
        values_.resize(program_.variables.size());
        Rational value;
        for (int j = 0; j < count(values_); ++j)
            if (sgn(gain(j)) != 0) value += gain(j) * values_[j];
        return {status, value, std::move(values_), std::move(prices), std::move(basis_)};
    }

    const LinearProgram& program_;
    Rational zero_;
    Basis basis_;
    Columns rowColumns_;
    std::vector<Unknown> unknowns_;
    std::vector<int> basic_;
    Columns matrix_;
    Vector values_;
    int stalled_ = 0;
};

/// A basis in which each variable has one row that those before it lack, as each stage of a production line has. It
/// takes the shortest first, and those that only lose last.
Basis triangularBasis(const LinearProgram& program) {
    Basis basis(program.variables.size(), Standing::AtLower);
    basis.resize(program.variables.size() + program.rows.size(), Standing::Basic);
    std::vector<std::vector<int>> variablesIn(program.rows.size());
    std::vector<int> rowsLeft;
    std::priority_queue<std::tuple<bool, int, Rational, int>> ready;
    const auto offer = [&](int j) {
        const auto& [column, gain, most] = program.variables[j];
        if (rowsLeft[j] == 1) ready.emplace(gain >= 0, -count(column), gain, -j);
    };
    for (int j = 0; j < count(program.variables); ++j) {
        for (const Entry& entry : program.variables[j].column) variablesIn[entry.index].push_back(j);
        rowsLeft.push_back(count(program.variables[j].column));
        offer(j);
    }
    while (!ready.empty()) {
        const int j = -std::get<3>(ready.top());
        ready.pop();
        for (const Entry& entry : program.variables[j].column) {
            Standing& row = basis[program.variables.size() + entry.index];
            if (row != Standing::Basic) continue;
            row = Standing::AtLower;
            basis[j] = Standing::Basic;
            for (const int other : variablesIn[entry.index]) {
                --rowsLeft[other];
                offer(other);
            }
        }
    }
    return basis;
}

} // namespace

LpSolution simplex(const LinearProgram& program, Basis start, const Stop& stop) {
    constexpr int fewPivots = 20;
    constexpr int manyRows = 100;
    Simplex given(program, std::move(start));
    given.start();
    if (count(program.rows) > manyRows) {
        if (auto solution = given.run(fewPivots, stop)) return std::move(*solution);
        // Doubles cannot follow a long line whose amounts double at each stage, and mending their guess would take a
        // pivot for each stage.
        Simplex fresh(program, triangularBasis(program));
        fresh.start();
        if (auto solution = fresh.run(fewPivots, stop)) return std::move(*solution);
    }
    for (;;)
        if (auto solution = given.run(fewPivots, stop)) return std::move(*solution);
}

} // namespace hm
