#include "engine/results/regret.h"

#include "engine/exact/linear_program.h"

namespace hm {

Regrets regretsOf(const Problem& problem, const RunResult& run, const Stop& stop) {
    if (isZero(problem.rewards) || run.matchings.empty()) return {0, 0};
    const Vector made(run.matchings.begin(), run.matchings.end());
    LinearProgram program =
        LinearProgram::equations(problem.columns, combine(problem.columns, made, problem.classes()));
    for (int e = 0; e < problem.edges(); ++e)
        if (problem.acts(e)) program.variables[e].gain = problem.rewards[e];
    for (const int v : problem.resources) { // no other matchings could have had more of its time
        Rational used;
        const int row = count(program.rows);
        for (const auto& [e, process] : problem.processes)
            if (const Rational time = process.duration.mean * entryAt(process.holds, v); time > 0) {
                program.variables[e].column.push_back({row, time});
                used += time * made[e];
            }
        program.addRow(Relation::AtMost, std::max<Rational>(used, problem.initial[v] * run.time));
    }
    const auto regret = [&] {
        const LpSolution best = maximise(program, stop);
        return best.optimal() ? std::optional(toDouble(best.value - dot(problem.rewards, made))) : std::nullopt;
    };
    const std::optional<double> rematching = regret();
    for (int v = 0; v < problem.classes(); ++v) { // rounding must not leave less than was used
        const Rational had = problem.initial[v] + roundToDigits(Rational(run.arrived[v]), 15);
        program.rows[v] = {Relation::AtMost, std::max(program.rows[v].bound, had)};
    }
    return {regret(), rematching};
}

} // namespace hm
