#include "engine/analysis/long_run.h"

#include "engine/analysis/solutions.h"

namespace hm {

LongRun longRunOf(const Problem& problem, const Stop& stop) {
    Columns columns = problem.columns;
    for (int v = 0; v < problem.classes(); ++v) columns.push_back({{v, 1}}); // anything may be left over
    LongRun found{findUsable(columns, problem.rates, stop).columns};
    found.lasting.resize(problem.edges());
    std::vector<bool> taken(problem.classes());
    std::vector<bool> renewed(problem.classes());
    for (int e = 0; e < problem.edges(); ++e)
        for (const auto& [v, weight] : problem.columns[e]) (found.lasting[e] ? renewed : taken)[v] = true;
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.initial[v] > 0 && !problem.fed(v) && taken[v] && !renewed[v]) found.usedUp.push_back(v);
    return found;
}

} // namespace hm
