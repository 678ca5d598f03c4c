#include "widgets/document/neighbourhood.h"

#include "engine/model/colours.h"
#include "engine/presentation/appearance/layout.h"

namespace hm {

std::optional<Snapshot> neighbourhoodOf(const Snapshot& whole, Id centre) {
    const Model& model = *whole.model;
    if (!findById(model.classes, centre) && !findById(model.hyperedges, centre)) return std::nullopt;
    Model part{
        .continuous = model.continuous, .unit = model.unit, .parameters = model.parameters, .lastId = model.lastId};
    Ids classes{centre};
    for (const Hyperedge& edge : model.hyperedges) {
        const std::vector<Id> items = edge.classes();
        if ((edge.id != centre && std::ranges::count(items, centre) == 0) ||
            count(part.hyperedges) == mostNeighbouringHyperedges)
            continue;
        part.hyperedges.push_back(edge);
        classes.insert(items.begin(), items.end());
    }
    Vector rates;
    Vector costs;
    std::vector<int> resources;
    for (int v = 0; v < count(model.classes); ++v) {
        if (!classes.contains(model.classes[v].id)) continue;
        part.classes.emplace_back(model.classes[v]).colour = classColour(model, v);
        if (whole.problem->isResource(v)) resources.push_back(count(rates));
        rates.push_back(whole.problem->rates[v]);
        costs.push_back(whole.problem->costs[v]);
    }
    layOut(part);
    Model numbers = part;
    for (Hyperedge& edge : numbers.hyperedges) edge.when = edge.score = std::nullopt; // they may name what is left out
    Problem problem = compile(numbers);
    problem.costs = std::move(costs);
    problem.resources = std::move(resources);
    problem.rates = std::move(rates);
    return Snapshot{std::make_shared<const Model>(std::move(part)),
                    std::make_shared<const Problem>(std::move(problem))};
}

} // namespace hm
