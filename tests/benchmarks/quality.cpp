#include "engine/formats/formats.h"
#include "engine/requests/prices.h"
#include "engine/requests/recommend.h"
#include "engine/requests/solve.h"
#include "engine/simulation/simulation.h"
#include "tests/benchmarks/benchmarks.h"

#include <QCoreApplication>

namespace hm::benchmarks {

void quality() {
    fmt::print("model, optimum, and over it: maxweight, longest, planner, prices, recommended\n");
    for (const char* name : {"markets/reserve", "markets/market-1", "markets/market-2", "markets/market-3",
                             "markets/market-4", "markets/small-line", "markets/light-line", "bicycles"}) {
        const Problem problem = testing::caseProblem(name);
        const bool isMarket = problem.leaky();
        const PolicyBrief brief{isMarket ? Objective::Value : Objective::Cost};
        const auto best = solve(problem, {.policy = "optimal", .brief = brief}, {.states = 300000, .precision = 1e-3});
        const Stationary::Answer answer = best.answer.value_or(Stationary::Answer());
        const double optimum = isMarket ? answer.value() : answer.totalCost();
        fmt::print("{}: {:.4g} ± {:.1g}", name, optimum, answer.error);
        const Recommendation found = recommend(problem, {.brief = brief});
        for (const auto& [policy, options] : std::vector<std::pair<std::string, Options>>{
                 {"maxweight", {}}, {"longest", {}}, {"planner", {}}, {"prices", {}}, {found.policy, found.options}}) {
            const RunResult run = testing::runToEnd(
                problem, {.policy = policy, .options = options, .seed = 1000, .steps = 4000000, .brief = brief});
            const double cost = run.meanCost.mean + run.lossCost;
            fmt::print(", {} {:.3f}", policy, (isMarket ? run.reward / run.time - cost : cost) / optimum);
        }
        fmt::print("\n");
    }
}

void prices() {
    for (const QString& path : QCoreApplication::arguments().mid(2)) {
        const Problem problem = compile(loadModel(path.toStdString()).model);
        const PolicyBrief brief{problem.leaky() ? naturalObjective(problem) : Objective::Cost};
        const double learning = seconds([&] { learnPrices(problem, brief, 1, {}); });
        const auto stepTime = [&](const char* policy) {
            Simulation simulation(problem, {.policy = policy, .brief = brief});
            simulation.advance(200000);
            return bestSeconds(7, [&] { simulation.advance(300000); });
        };
        fmt::print("{}: learnt in {:.1f} s. A step costs {:.2f} times one of longest\n", path.toStdString(), learning,
                   stepTime("prices") / stepTime("longest"));
    }
}

} // namespace hm::benchmarks
