#include "engine/formats/tables/patience_cells.h"
#include "engine/formats/tables/table.h"
#include "engine/model/edits.h"
#include "engine/model/source_edits.h"

namespace hm {
namespace {

/// As typed, unless it names a parameter. An expression is marked as text if a spreadsheet would run it.
std::string cellFor(const Number& number, const Problem& problem) {
    const Number shown = usesAnyName(number.text, problem.parameters)
                             ? Number::of(evaluate(number.text, problem.parameters).number)
                             : Number::typed(number.text);
    const bool fraction =
        shown.text.find_first_not_of("0123456789/") == std::string::npos && std::ranges::count(shown.text, '/') == 1;
    return shown.quoted && !fraction ? "'" + shown.text : shown.text;
}

/// By class, its cells under `classProperties`.
std::vector<Strings> propertyCells(const Model& model, const Problem& problem) {
    std::vector<Strings> rows;
    const auto cell = [&](const std::optional<Number>& number) { return number ? cellFor(*number, problem) : ""; };
    for (const ItemClass& item : model.classes) {
        const auto& patience = problem.patiences[rows.size()];
        rows.push_back(
            {cell(item.cost), patience ? patienceCell(*patience) : "", cell(item.capacity), cell(item.penalty)});
    }
    return rows;
}

Hyperedge withMeanOutcome(Hyperedge edge, const Problem& problem, int e) {
    if (edge.outcomes.empty()) return edge;
    edge.reward = Number::of(problem.rewards[e]);
    edge.arcs.clear();
    for (const auto& [v, weight] : problem.columns[e]) edge.arcs.push_back({problem.classIds[v], Number::of(weight)});
    return edge;
}

/// The model without what those cells hold.
Model withoutProperties(Model model) {
    for (ItemClass& item : model.classes) {
        model.continuous = model.continuous && !item.patience;
        item.cost = item.capacity = item.penalty = std::nullopt;
        item.patience.reset();
    }
    return model;
}

} // namespace

Written writeMatrix(const Model& model, char delimiter) {
    const Problem problem = compile(model);
    const auto indexOf = indexById(model.classes);
    std::vector<std::vector<std::pair<int, std::string>>> weights(model.classes.size());
    Strings header{"class"};
    Strings rewards{"reward"};
    for (int e = 0; e < problem.edges(); ++e) {
        const Hyperedge edge = withMeanOutcome(model.hyperedges[e], problem, e);
        header.push_back(guardedName(edge.name));
        rewards.push_back(cellFor(edge.reward.value_or(Number()), problem));
        for (const Arc& arc : edge.arcs) weights[indexOf.at(arc.item)].emplace_back(e, cellFor(arc.weight, problem));
    }
    const bool withInitial = !isZero(problem.initial);
    header.emplace_back("rate");
    if (withInitial) header.emplace_back("initial");
    const std::vector<Strings> properties = propertyCells(model, problem);
    std::vector<int> used;
    for (int k = 0; k < count(classProperties); ++k)
        if (std::ranges::any_of(properties, [&](const Strings& row) { return !row[k].empty(); })) {
            used.push_back(k);
            header.emplace_back(classProperties[k]);
        }
    std::string text = sheetLine(header, delimiter);
    for (int v = 0; v < problem.classes(); ++v) {
        Strings row(1 + model.hyperedges.size());
        row[0] = guardedName(problem.classNames[v]);
        for (auto& [e, cell] : weights[v]) row[1 + e] = std::move(cell);
        const Source* single = singleSource(model, problem.classIds[v]);
        const bool asTyped = single && evaluate(single->rate.text, problem.parameters).number == problem.rates[v];
        row.push_back(cellFor(asTyped ? single->rate : Number::of(problem.rates[v]), problem));
        if (withInitial) row.push_back(cellFor(model.classes[v].initial.value_or(Number()), problem));
        for (const int k : used) row.push_back(properties[v][k]);
        text += sheetLine(row, delimiter);
    }
    rewards.resize(header.size());
    if (!isZero(problem.rewards)) text += sheetLine(rewards, delimiter);
    return {forSpreadsheets(std::move(text)), droppedBeyondMatrix(withoutProperties(model), problem)};
}

} // namespace hm
