#include "widgets/document/neighbourhood.h"

#include "engine/model/colours.h"
#include "engine/presentation/appearance/layout.h"

namespace hm {

std::optional<Snapshot> neighbourhoodOf(const Snapshot& whole, Id centre) {
    const Model& model = *whole.model;
    if (!findById(model.classes, centre) && !findById(model.hyperedges, centre)) return std::nullopt;
    Model part{.parameters = model.parameters, .lastId = model.lastId};
    Ids classes{centre};
    for (const Hyperedge& edge : model.hyperedges) {
        if ((edge.id != centre && !findByItem(edge.arcs, centre)) ||
            count(part.hyperedges) == mostNeighbouringHyperedges)
            continue;
        part.hyperedges.push_back(edge);
        for (const Arc& arc : edge.arcs) classes.insert(arc.item);
    }
    Vector rates;
    for (int v = 0; v < count(model.classes); ++v) {
        if (!classes.contains(model.classes[v].id)) continue;
        part.classes.emplace_back(model.classes[v]).colour = classColour(model, v);
        rates.push_back(whole.problem->rates[v]);
    }
    layOut(part);
    Problem problem = compile(part);
    problem.rates = std::move(rates);
    return Snapshot{std::make_shared<const Model>(std::move(part)),
                    std::make_shared<const Problem>(std::move(problem))};
}

} // namespace hm
