#include "engine/exact/program_family.h"

#include "engine/exact/pivot_guide.h"

namespace hm {

ProgramFamily::ProgramFamily(LinearProgram program, Stop stop)
    : program_(std::move(program)), stop_(std::move(stop)), any_(maximise(program_, stop_)) {
    if (any_.optimal() && !program_.rows.empty()) guide_ = std::make_unique<PivotGuide>(program_, any_.basis);
}

ProgramFamily::~ProgramFamily() = default;

LpSolution ProgramFamily::push(int variable, int sign, const std::optional<Rational>& most) {
    Basis basis = guide_ ? guide_->push(variable, sign, most, stop_) : Basis();
    LinearProgram::Variable& pushed = program_.variables[variable];
    const LinearProgram::Variable before = std::exchange(pushed, {pushed.column, sign, most});
    LpSolution solution = basis.empty() ? maximise(program_, stop_) : simplex(program_, std::move(basis), stop_);
    pushed = before;
    return solution;
}

} // namespace hm
