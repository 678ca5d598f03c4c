#pragma once

#include "engine/exact/linear_program.h"

#include <memory>

namespace hm {

class PivotGuide;

/// Programs that differ only in the one variable that they raise or lower. Each is solved exactly, but all start from
/// one feasible basis.
class ProgramFamily {
public:
    /// The program's rows are equations. It has no gains, and its only upper bounds are 0.
    ProgramFamily(LinearProgram program, Stop stop);
    ProgramFamily(const ProgramFamily&) = delete;
    ProgramFamily& operator=(const ProgramFamily&) = delete;
    ~ProgramFamily();

    /// A solution; infeasible if there is none.
    [[nodiscard]] const LpSolution& any() const { return any_; }
    /// Makes the variable, now bounded by `most`, as great as it can be or, with a `sign` of −1, as small.
    LpSolution push(int variable, int sign, const std::optional<Rational>& most = std::nullopt);

private:
    LinearProgram program_;
    Stop stop_;
    LpSolution any_;
    std::unique_ptr<PivotGuide> guide_;
};

} // namespace hm
