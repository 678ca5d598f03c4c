#include "engine/analysis/solutions.h"

namespace hm {

Usable findUsable(const Columns& columns, const Vector& target, const Stop& stop) {
    // Maximise Σ min(λ, 1) over G·λ = s·μ with s ≥ 1 free to grow: every usable column reaches 1 at once.
    const SparseVector direction = toSparse(target);
    const SparseVector unit = direction.empty() ? direction : scaled(direction, 1 / largestMagnitude(direction));
    LinearProgram program = LinearProgram::equations(columns, toDense(scaled(unit, 100), count(target)));
    for (const SparseVector& column : columns) program.addVariable(column, 1, Rational(column.empty() ? 0 : 1));
    program.addVariable(scaled(unit, -1));
    const LpSolution solution = maximise(program, stop);
    ensure(solution.optimal(), "the usable hyperedges are sought only when there is a solution");
    Usable usable;
    for (int e = 0; e < count(columns); ++e) usable.columns.push_back(solution.x[count(columns) + e] > 0);
    for (const Rational& price : solution.prices) usable.separator.emplace_back(-price);
    return usable;
}

LinearProgram maximinProgram(const Columns& columns, const Vector& target) {
    LinearProgram program = LinearProgram::equations(columns, target);
    program.addVariable(toSparse(combine(columns, Vector(columns.size(), 1), count(target))), 1);
    return program;
}

std::optional<Maximin> maximin(const Columns& columns, const std::vector<bool>& allowed, const Vector& target,
                               const Stop& stop) {
    LinearProgram program = maximinProgram(selected(columns, allowed), target);
    LpSolution solution = maximise(program, stop);
    if (solution.status == LpStatus::Unbounded) { // the columns form a cycle, which can run at any rate
        program.variables.back().most = isZero(target) ? Rational(1) : largestMagnitude(toSparse(target));
        solution = maximise(program, stop);
    }
    if (!solution.optimal()) return std::nullopt;
    Maximin result{Vector(columns.size()), solution.x.back()};
    for (const Rational& price : solution.prices) result.wall.emplace_back(-price);
    for (int e = 0, k = 0; e < count(columns); ++e)
        if (allowed[e]) result.rates[e] = solution.x[k++] + result.least;
    return result;
}

std::vector<bool> runWithNoArrivals(Columns columns, int rows, const Stop& stop) {
    const std::size_t given = columns.size();
    for (int v = 0; v < rows; ++v) columns.push_back({{v, 1}});
    std::vector<bool> found = findUsable(columns, Vector(rows), stop).columns;
    found.resize(given);
    return found;
}

} // namespace hm
