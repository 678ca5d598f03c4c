#include "app/commands/console.h"
#include "engine/presentation/answers/answers.h"
#include "engine/presentation/answers/reports.h"
#include "engine/presentation/figures/exact_figures.h"

namespace hm::commands {

void solve(Console& console) {
    console.load();
    const Arguments& arguments = console.arguments;
    RunChoice choice = console.runChoice("optimal");
    if (choice.policy == "optimal") std::tie(choice.review, choice.irregular) = std::pair("", false);
    const RunSettings settings = console.runSettings(choice);
    Budget budget{static_cast<int>(console.whole("states", arguments.states, 100, 100000000)),
                  console.whole("memory-cap", arguments.solverMemory, 16, 1 << 20) << 20};
    budget.precision = console.precision().value_or(budget.precision);
    budget.progress = [&](int states, double error) { console.progress(growthText(states, error)); };
    console.checkPlot();
    const auto plane = console.twoClasses("map", arguments.map);
    const Facts facts = console.problem;
    const Stationary stationary = hm::solve(facts, settings, budget, console.stop());
    console.warn(stationary.warnings);
    budget.precision = std::max(budget.precision, 1e-4);
    if (plane)
        console.offerPlot([=, &console](const PlotRequest&, const Stop& stop) {
            return policyMapFigure(console.model,
                                   mapPolicies(facts, settings, plane->first, plane->second, budget, stop));
        });
    else if (stationary.answer)
        console.offerPlot([=, &console](const PlotRequest&, const Stop&) {
            return exactDistributionFigure(console.model, settings, *stationary.answer);
        });
    else if (!arguments.plot.empty())
        console.warn("There is nothing to plot.");
    console.answer(stationaryAnswer(console.problem, stationary), stationaryReport(console.problem, stationary));
}

} // namespace hm::commands
