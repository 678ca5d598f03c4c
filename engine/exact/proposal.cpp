#include "engine/exact/proposal.h"

#include <cmath>
#include <memory>
#include <mutex>

#include <lpsolve/lp_lib.h>

namespace hm {
namespace {

constexpr int mostBranchNodes = 2000;
constexpr int smallCounts = 16;

lprec* makeProgram(int rows) {
    static std::mutex mutex; // make_lp sets up process-wide BLAS pointers
    const std::scoped_lock lock(mutex);
    lprec* lp = make_lp(rows, 0);
    if (lp == nullptr) throw std::bad_alloc();
    return lp;
}

void require(MYBOOL succeeded) {
    ensure(succeeded != FALSE, "lp_solve takes the program");
}

/// lp_solve counts rows and columns from 1; row 0 is the objective, which it minimises.
class Solver {
public:
    /// Amounts are divided by `unit`, since lp_solve's tolerances are absolute.
    Solver(const LinearProgram& program, const Rational& unit, Stop stop)
        : lp_(makeProgram(count(program.rows)), delete_lp), stop_(std::move(stop)),
          mostIterations_(20000 + 100LL * (count(program.rows) + count(program.variables))) {
        set_verbose(lp(), NEUTRAL);
        set_anti_degen(lp(), ANTIDEGEN_NONE); // its perturbations are seeded by the clock
        put_abortfunc(lp(), shouldAbort, this);
        require(resize_lp(lp(), count(program.rows), count(program.variables)));
        for (int i = 0; i < count(program.rows); ++i) {
            const Relation relation = program.rows[i].relation;
            const int inequality = relation == Relation::AtMost ? LE : GE;
            require(set_constr_type(lp(), i + 1, relation == Relation::Equal ? EQ : inequality));
            require(set_rh(lp(), i + 1, tame(program.rows[i].bound / unit)));
        }
        Rational largestGain;
        for (const auto& variable : program.variables)
            largestGain = std::max<Rational>(largestGain, abs(variable.gain));
        for (const auto& variable : program.variables) {
            addColumn(variable.column, largestGain == 0 ? 0 : toDouble(-variable.gain / largestGain));
            if (variable.most) require(set_upbo(lp(), get_Ncolumns(lp()), tame(*variable.most / unit)));
        }
    }

    lprec* lp() { return lp_.get(); }
    void limitPivots(long long most) { mostIterations_ = std::min(mostIterations_, most); }
    /// In place of the usual limits.
    void allowSteps(long long most) { mostIterations_ = mostNodes_ = mostSteps_ = most; }
    long long steps() { return get_total_iter(lp()) + get_total_nodes(lp()); }

    void requireIntegers() {
        for (int j = 1; j <= get_Ncolumns(lp()); ++j) require(set_int(lp(), j, TRUE));
        set_bb_floorfirst(lp(), BRANCH_FLOOR);
    }

    /// Rounded to whole numbers; nothing if `run` found none.
    std::optional<Vector> solution(int status) {
        std::vector<double> values(get_Ncolumns(lp()));
        if ((status != OPTIMAL && status != SUBOPTIMAL) || get_variables(lp(), values.data()) == FALSE)
            return std::nullopt;
        Vector whole;
        for (const double value : values) {
            if (!std::isfinite(value)) return std::nullopt;
            whole.emplace_back(std::round(value));
        }
        return whole;
    }

    int run() {
        const int status = solve(lp());
        throwIfStopped(stop_);
        if (status == NOMEMORY) throw std::bad_alloc();
        return status;
    }

    void addColumn(const SparseVector& column, double cost) {
        std::vector<std::pair<int, double>> entries;
        for (const auto& [row, value] : column) entries.emplace_back(row, tame(value));
        std::ranges::sort(entries); // lp_solve wants rising row numbers
        std::vector<int> rows{0};
        std::vector<double> values{cost};
        for (const auto& [row, value] : entries) {
            rows.push_back(row + 1);
            values.push_back(value);
        }
        require(add_columnex(lp(), count(rows), values.data(), rows.data()));
    }

private:
    /// Kept clear of lp_solve's infinity, 1e30.
    static double tame(const Rational& value) { return std::clamp(toDouble(value), -1e20, 1e20); }

    static int __WINAPI shouldAbort(lprec* lp, void* handle) {
        auto* solver = static_cast<Solver*>(handle);
        const bool spent = get_total_iter(lp) > solver->mostIterations_ || get_total_nodes(lp) > solver->mostNodes_ ||
                           solver->steps() > solver->mostSteps_;
        return spent || solver->stop_.stop_requested() ? TRUE : FALSE;
    }

    std::unique_ptr<lprec, decltype(&delete_lp)> lp_;
    Stop stop_;
    long long mostIterations_;
    long long mostNodes_ = mostBranchNodes;
    long long mostSteps_ = std::numeric_limits<long long>::max();
};

/// lp_solve takes tiny entries for zero. A variable's unit does not change which bases are optimal, so far-out
/// columns are brought near 1. Nothing if there are none.
std::optional<LinearProgram> withTameColumns(const LinearProgram& program) {
    std::optional<LinearProgram> tame;
    for (int j = 0; j < count(program.variables); ++j) {
        const Rational size = largestMagnitude(program.variables[j].column);
        if (size == 0 || (size > 1e-4 && size < 1e5)) continue;
        if (!tame) tame = program;
        auto& [column, gain, most] = tame->variables[j];
        column = scaled(column, 1 / size);
        gain /= size;
        if (most) *most *= size;
    }
    return tame;
}

Basis readBasis(lprec* lp) {
    const int rows = get_Nrows(lp);
    const int columns = get_Ncolumns(lp);
    // From index 1: the basic variables, then the rest, negated where they stand at their lower bound.
    std::vector<int> order(1 + rows + columns);
    if (get_basis(lp, order.data(), TRUE) == FALSE) return {};
    Basis basis(rows + columns, Standing::AtLower);
    for (int k = 1; k < count(order); ++k) {
        const int number = std::abs(order[k]);
        if (number < 1 || number > rows + columns) return {};
        Standing& standing = basis[number <= rows ? columns + number - 1 : number - rows - 1];
        if (k <= rows)
            standing = Standing::Basic;
        else if (order[k] > 0)
            standing = Standing::AtUpper;
    }
    return basis;
}

} // namespace

Proposal proposeBasis(const LinearProgram& program, const Stop& stop) {
    if (program.rows.empty() || program.variables.empty()) return {};
    const auto rescaled = withTameColumns(program);
    Rational unit;
    for (const auto& row : program.rows) unit = std::max<Rational>(unit, abs(row.bound));
    // Never a primal first phase: lp_solve 5.5 can read out of bounds as it removes its artificial variables.
    for (const int method : {SIMPLEX_DUAL_PRIMAL, SIMPLEX_DUAL_DUAL}) {
        Solver solver(rescaled ? *rescaled : program, unit == 0 ? Rational(1) : Rational(unit / 100), stop);
        set_simplextype(solver.lp(), method);
        const int status = solver.run();
        if (status == OPTIMAL || status == INFEASIBLE || status == UNBOUNDED)
            return {readBasis(solver.lp()), status == INFEASIBLE};
        // Any other status is numerical trouble or a spent budget: the other method may do better.
    }
    return {};
}

std::optional<Vector> proposeIntegers(const LinearProgram& program, long long& pivotsLeft, const Stop& stop) {
    if (program.rows.empty() || program.variables.empty() || pivotsLeft <= 0) return std::nullopt;
    Solver solver(program, 1, stop);
    solver.limitPivots(pivotsLeft);
    solver.requireIntegers();
    set_bb_depthlimit(solver.lp(), 200);
    const int status = solver.run();
    pivotsLeft -= solver.steps();
    return solver.solution(status);
}

/// lp_solve searches depth first, and with large counts it can wander far from the best fractions before it turns back.
/// So it looks near them first, and then in ever wider rings for something better.
IntegerSearch bestIntegers(LinearProgram program, long long steps, const Stop& stop) {
    if (program.rows.empty() || program.variables.empty()) return {};
    Vector centre(program.variables.size());
    if (std::ranges::any_of(program.rows, [](const LinearProgram::Row& row) { return row.bound > smallCounts; })) {
        Solver relaxed(program, 1, stop);
        centre = relaxed.solution(relaxed.run()).value_or(centre);
    }
    Vector gains;
    Rational leastGain;
    for (const auto& variable : program.variables)
        leastGain = commonUnit(leastGain, abs(gains.emplace_back(variable.gain)));
    IntegerSearch search;
    for (Rational reach = 2; steps > 0 && !search.finished; reach *= 4) {
        Solver solver(program, 1, stop);
        solver.allowSteps(steps);
        solver.requireIntegers();
        set_bb_depthlimit(solver.lp(), 0);
        for (int j = 0; j < count(centre); ++j)
            if (centre[j] > reach) require(set_lowbo(solver.lp(), j + 1, toDouble(centre[j] - reach)));
        const int status = solver.run();
        steps -= solver.steps() + 1;
        if (auto found = solver.solution(status)) {
            if (!search.best) { // a last row asks for more than the best so far
                const int row = program.addRow(Relation::AtLeast, 0);
                for (auto& variable : program.variables) variable.column.push_back({row, variable.gain});
            }
            if (!search.best || dot(gains, *found) > dot(gains, *search.best)) search.best = std::move(found);
            program.rows.back().bound = dot(gains, *search.best) + leastGain;
        }
        if (status != OPTIMAL && status != INFEASIBLE) break;
        search.finished = std::ranges::max(centre) <= reach;
    }
    return search;
}

struct RoughProgram::Warm : Solver {
    using Solver::Solver;
};

RoughProgram::RoughProgram(const LinearProgram& program, const Stop& stop)
    : solver_(std::make_unique<Warm>(program, 1, stop)) {
    set_scaling(solver_->lp(), SCALE_NONE); // it would be done again, on top of the last, at every solve
}

RoughProgram::~RoughProgram() = default;

void RoughProgram::addVariable(const SparseVector& column) {
    solver_->addColumn(column, 0);
}

std::optional<double> RoughProgram::greatest(int variable, double most) {
    lprec* lp = solver_->lp();
    if (raised_ >= 0) {
        require(set_upbo(lp, raised_ + 1, 0));
        require(set_obj(lp, raised_ + 1, 0));
    }
    raised_ = variable;
    require(set_upbo(lp, variable + 1, most));
    require(set_obj(lp, variable + 1, -1));
    if (solver_->run() == OPTIMAL) return -get_objective(lp);
    default_basis(lp);
    return solver_->run() == OPTIMAL ? std::optional(-get_objective(lp)) : std::nullopt;
}

std::vector<double> RoughProgram::prices() const {
    lprec* lp = solver_->lp();
    std::vector<double> duals(get_Nrows(lp) + get_Ncolumns(lp));
    if (get_sensitivity_rhs(lp, duals.data(), nullptr, nullptr) == FALSE) std::ranges::fill(duals, 0);
    duals.resize(get_Nrows(lp));
    return duals;
}

} // namespace hm
