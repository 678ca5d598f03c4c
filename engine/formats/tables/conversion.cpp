#include "engine/formats/tables/conversion.h"

namespace hm {

bool hasDelays(const Problem& problem) {
    return problem.timed() ||
           std::ranges::any_of(problem.streams, [](const Stream& stream) { return stream.gaps.has_value(); });
}

Strings droppedBeyondMatrix(const Model& model, const Problem& problem) {
    Strings lost;
    const auto note = [&](bool present, const char* what) {
        if (present) lost.emplace_back(what);
    };
    const auto any = [](const auto& list, const auto& test) {
        return std::ranges::any_of(list, [&](const auto& part) { return static_cast<bool>(std::invoke(test, part)); });
    };
    const auto placed = [](const auto& node) { return node.position.has_value(); };
    const auto hasExtras = [](const auto& part) { return !part.extras.empty(); };
    note(!model.title.empty(), "the title");
    note(!model.notes.empty(), "the notes");
    note(!model.parameters.empty(), "the parameters (their values are filled in)");
    note(model.continuous, "continuous time");
    note(!model.unit.empty(), "the unit of time");
    note(problem.scheduled(), "the schedules (each source keeps its long-run rate)");
    note(any(model.sources, &Source::gaps), "the gaps between batches");
    note(!isZero(problem.priorities), "the priorities");
    note(any(model.hyperedges, &Hyperedge::hasFormula), "the formulas (when and score)");
    note(any(model.classes, &ItemClass::cost) || any(model.hyperedges, &Hyperedge::cost), "the costs");
    note(any(model.classes, &ItemClass::patience), "the patiences");
    note(any(model.classes, &ItemClass::capacity), "the capacities");
    note(any(model.classes, &ItemClass::penalty), "the penalties");
    note(any(model.classes, placed) || any(model.hyperedges, placed), "the positions");
    note(any(model.classes, [](const ItemClass& item) { return !item.colour.empty(); }), "the colours");
    note(any(model.sources, [](const Source& source) { return !source.name.empty(); }), "the names of sources");
    note(!model.scenarios.empty(), "the other scenarios");
    note(!model.studies.empty(), "the studies");
    note(model.run != RunChoice(), "the choice of policy and seed");
    note(hasExtras(model) || any(model.classes, hasExtras) || any(model.hyperedges, hasExtras) ||
             any(model.sources, hasExtras),
         "the unknown keys");
    Strings dropped;
    const auto single = [](const Source& source) {
        return source.kind == SourceKind::Batch && source.items.size() == 1 && source.items[0].size == NumberOrLaw();
    };
    if (!std::ranges::all_of(model.sources, single))
        dropped.emplace_back("Batches, laws and flows are lost: each class gets single arrivals at its mean rate. That "
                             "can turn a balanced model into a critical one.");
    if (any(model.hyperedges, &Hyperedge::duration))
        dropped.emplace_back("The durations are lost: every matching is instant. That can turn an overloaded model "
                             "into a stabilisable one.");
    if (any(model.hyperedges, [](const Hyperedge& edge) { return !edge.holds.empty(); }))
        dropped.emplace_back("What the hyperedges hold is lost, so no resource limits them.");
    if (any(model.hyperedges, [](const Hyperedge& edge) { return !edge.outcomes.empty(); }))
        dropped.emplace_back(
            "The outcomes are lost: each hyperedge makes its mean amounts, and earns its mean reward.");
    if (!lost.empty()) dropped.push_back(format("This format loses {}.", listed(lost, 20)));
    return dropped;
}

} // namespace hm
