#include "engine/formats/tables/matrix_paste.h"

#include "engine/base/limits.h"
#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/tables/table.h"
#include "engine/model/edits.h"
#include "engine/model/source_edits.h"

namespace hm {
namespace {

void mergeByName(Model& model, const Model& block) {
    std::map<Id, Id> classOf;
    for (const ItemClass& item : block.classes) {
        const ItemClass* known = findByName(model.classes, item.name);
        const Id id = classOf[item.id] = known ? known->id : addClass(model, std::nullopt, item.name);
        ItemClass& target = byId(model.classes, id);
        for (const auto number : {&ItemClass::initial, &ItemClass::cost, &ItemClass::capacity, &ItemClass::penalty})
            if (item.*number) target.*number = item.*number;
        if (item.patience) target.patience = item.patience;
        model.continuous = model.continuous || item.patience;
    }
    for (const Hyperedge& edge : block.hyperedges) {
        if (!findByName(model.hyperedges, edge.name))
            model.hyperedges.push_back({.id = model.newId(), .name = edge.name});
        Hyperedge& target = *findByName(model.hyperedges, edge.name);
        if (edge.reward) target.reward = edge.reward;
        for (const auto& [item, id] : classOf) {
            const Arc* arc = findByItem(edge.arcs, item);
            setArc(model, target.id, id, arc ? arc->weight : Number());
        }
    }
    for (const Source& source : block.sources) setRate(model, classOf.at(source.items[0].item), source.rate);
}

void pasteCell(Model& model, int row, int column, const Number& number) {
    const int edges = count(model.hyperedges);
    const auto unlessEmpty = number.text.empty() ? std::nullopt : std::optional(number);
    if (row == count(model.classes)) {
        if (column < edges) model.hyperedges[column].reward = unlessEmpty;
    } else if (column < edges) {
        setArc(model, model.hyperedges[column].id, model.classes[row].id, number);
    } else if (column == edges) {
        setRate(model, model.classes[row].id, number);
    } else {
        model.classes[row].initial = unlessEmpty;
    }
}

} // namespace

void setMatrixCell(Model& model, int row, int column, const Number& number) {
    if (row < count(model.classes) && column < count(model.hyperedges)) // unlike a paste, this may rename a hyperedge
        drawArc(model, model.hyperedges[column].id, model.classes[row].id, number);
    else
        pasteCell(model, row, column, number);
}

void pasteBlock(Model& model, int row, int column, std::string_view text) {
    const std::string lines = replaced(text, "\r\n", "\n");
    const Sheet sheet(lines, '\t');
    if (sheet.rows.empty()) throw InputError("there is nothing to paste");
    const Scope parameters = compile(model).parameters;
    const auto isHeading = [&](const Sheet::Cell& cell) {
        const std::string_view word = sheet.text(cell);
        return !looksNumeric(word) && !usesAnyName(word, parameters);
    };
    if (sheet.rows.size() > 1 && std::ranges::any_of(sheet.rows[0], isHeading) &&
        std::ranges::all_of(std::span(sheet.rows).subspan(1),
                            [&](const Sheet::Row& cells) { return isHeading(cells[0]); })) {
        mergeByName(model, readMatrix(lines).model);
        return;
    }
    const int height = static_cast<int>(std::ranges::count(lines, '\n')) + (lines.ends_with('\n') ? 0 : 1);
    int width = 0;
    for (const std::string& line : split(lines, '\n'))
        width = std::max(width, 1 + static_cast<int>(std::ranges::count(line, '\t')));
    if (row + height > limits::classes + 1 || column + width > limits::hyperedges + 2)
        throw InputError("the block would pass the limit of 2,000 classes or 20,000 hyperedges");
    // A block that fits the table as it is may reach the rewards and rates; a larger one is all weights.
    const bool fits = row + height <= count(model.classes) + 1 && column + width <= count(model.hyperedges) + 2 &&
                      !model.classes.empty();
    FreshNames names(namesOf(model.hyperedges));
    while (!fits && count(model.classes) < row + height) addClass(model, std::nullopt);
    while (!fits && count(model.hyperedges) < column + width)
        model.hyperedges.push_back(
            {.id = model.newId(), .name = names.take(format("e{}", model.hyperedges.size() + 1))});
    const CellNumbers numbers(sheet);
    std::map<std::pair<int, int>, Number> given;
    for (const Sheet::Row& cells : sheet.rows)
        for (const Sheet::Cell& cell : cells) given[{cell.line - 1, cell.column}] = numbers.read(sheet.text(cell));
    for (int r = 0; r < height; ++r)
        for (int c = 0; c < width; ++c)
            pasteCell(model, row + r, column + c, given.contains({r, c}) ? given[{r, c}] : Number{""});
}

} // namespace hm
