#include "engine/analysis/objective.h"

#include "engine/analysis/planning.h"
#include "engine/exact/linear_program.h"

namespace hm {
namespace {

[[noreturn]] void refuseCycle(const Problem& problem, LinearProgram program, const Stop& stop) {
    for (LinearProgram::Row& row : program.rows) row.bound = 0;
    for (int e = 0; e < problem.edges(); ++e) program.variables[e].most = 1;
    Strings names;
    for (const Entry& used : toSparse(maximise(program, stop).x))
        if (used.index < problem.edges()) names.push_back(problem.edgeNames[used.index]);
    throw InputError(
        format("matching {} can go on for ever with no arrivals, and earns without limit. Lower a reward, or "
               "make {} take something that arrives",
               listed(names), names.size() > 1 ? "one of them" : "it"));
}

LinearProgram withRewards(const Problem& problem, bool counted) {
    LinearProgram program = LinearProgram::equations(problem.columns, problem.rates);
    for (int e = 0; e < problem.edges(); ++e)
        if (counted && !problem.columns[e].empty()) program.variables[e].gain = problem.rewards[e];
    return program;
}

} // namespace

std::string nameOf(Objective objective) {
    return objective == Objective::Cost ? "cost" : "value";
}

Objective objectiveNamed(std::string_view name) {
    if (name != "cost" && name != "value")
        throw InputError(format("the objective must be cost or value, not {}", inQuotes(name)));
    return name == "cost" ? Objective::Cost : Objective::Value;
}

Objective naturalObjective(const Problem& problem) {
    return isZero(problem.rewards) ? Objective::Cost : Objective::Value;
}

FluidOptimum fluidOptimum(const Problem& problem, Objective objective, const Stop& stop) {
    if (!problem.processes.empty()) {
        FluidOptimum optimum = fluidOptimum(withLimits(problem, stop), objective, stop);
        optimum.ofMatching.resize(problem.edges());
        for (Vector* byClass : {&optimum.prices, &optimum.ofLosing}) byClass->resize(problem.classes());
        for (const int v : problem.resources) optimum.prices[v] = 0;
        for (int e = 0; e < problem.edges(); ++e)
            optimum.ofMatching[e] = (objective == Objective::Value ? problem.rewards[e] : Rational(0)) -
                                    dot(optimum.prices, problem.columns[e]);
        optimum.ofTime = optimum.bound - dot(optimum.prices, problem.rates);
        return optimum;
    }
    LinearProgram program = withRewards(problem, objective == Objective::Value);
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.leaky(v)) program.addVariable({{v, 1}}, -problem.penalties[v]);
    LpSolution solution = maximise(program, stop);
    const bool leavesItems = solution.status == LpStatus::Infeasible;
    if (leavesItems) {
        for (int v = 0; v < problem.classes(); ++v)
            if (!problem.leaky(v)) program.addVariable({{v, 1}});
        solution = maximise(program, stop);
    }
    if (!solution.optimal()) refuseCycle(problem, std::move(program), stop);
    FluidOptimum optimum{.bound = solution.value, .prices = std::move(solution.prices), .leavesItems = leavesItems};
    for (int e = 0; e < problem.edges(); ++e)
        optimum.ofMatching.emplace_back(program.variables[e].gain - dot(optimum.prices, problem.columns[e]));
    for (int v = 0; v < problem.classes(); ++v)
        optimum.ofLosing.emplace_back(problem.leaky(v) ? Rational(-problem.penalties[v] - optimum.prices[v])
                                                       : Rational(0));
    return optimum;
}

void refuseEndlessEarnings(const Problem& problem, const Stop& stop) {
    if (!problem.produces() || isZero(problem.rewards)) return;
    if (!problem.processes.empty()) return refuseEndlessEarnings(withLimits(problem, stop), stop);
    LinearProgram program = withRewards(problem, true);
    for (LinearProgram::Row& row : program.rows) row.relation = Relation::AtMost;
    if (!maximise(program, stop).optimal()) refuseCycle(problem, std::move(program), stop);
}

} // namespace hm
