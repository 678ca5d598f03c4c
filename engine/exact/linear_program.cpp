#include "engine/exact/linear_program.h"

#include "engine/exact/proposal.h"
#include "engine/exact/simplex.h"

namespace hm {
namespace {

/// Minimises the total by which the rows are missed. That program is always feasible, so lp_solve's basis
/// for it proves infeasibility at once, where pivoting on from a failed solve could take thousands of steps.
bool provedInfeasible(LinearProgram program, const Stop& stop) {
    for (auto& variable : program.variables) variable.gain = 0;
    for (int i = 0; i < count(program.rows); ++i) {
        const auto& [relation, bound] = program.rows[i];
        if (bound > 0 && relation != Relation::AtMost) program.addVariable({{i, 1}}, -1);
        if (bound < 0 && relation != Relation::AtLeast) program.addVariable({{i, -1}}, -1);
    }
    return simplex(program, proposeBasis(program, stop).basis, stop).value < 0;
}

} // namespace

LinearProgram LinearProgram::equations(const Columns& columns, const Vector& target) {
    LinearProgram program;
    program.rows.reserve(target.size() + 2); // rationals are copied as a vector grows, and most callers add more
    program.variables.reserve(columns.size() + target.size() + 2);
    for (const Rational& bound : target) program.addRow(Relation::Equal, bound);
    for (const SparseVector& column : columns) program.addVariable(column);
    return program;
}

LpSolution maximise(const LinearProgram& program, const Stop& stop) {
    const Proposal proposal = proposeBasis(program, stop);
    if (proposal.looksInfeasible && provedInfeasible(program, stop)) return {};
    return simplex(program, proposal.basis, stop);
}

} // namespace hm
