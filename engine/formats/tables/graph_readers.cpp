#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/table_columns.h"
#include "engine/formats/tables/graph_plan.h"
#include "engine/formats/tables/list_rows.h"

// Tables that say which class can be matched with which. Each such pair is a hyperedge.
namespace hm {
namespace {

/// Adds each pair once, whichever way round it is given. A class that is paired with itself gets a weight of 2.
class Pairs {
public:
    Pairs(ModelBuilder& builder, std::vector<Warning>& warnings) : builder_(builder), warnings_(warnings) {}

    /// With no name, it is named after its classes.
    void add(const std::string& first, const std::string& second, const std::optional<Number>& reward,
             const std::string& name = {}) {
        const auto [known, added] = rewards_.emplace(std::minmax(first, second), reward);
        if (!added && known->second != reward && warnings_.size() < 20)
            warnings_.push_back(
                {format("{} and {} are paired twice, with different values. The first was kept.", first, second)});
        if (!added) return;
        const std::string edge = builder_.freeName(name.empty() ? first + " + " + second : name);
        builder_.addArc(edge, first, {"1"});
        builder_.addArc(edge, second, {"1"});
        builder_.hyperedge(edge).reward = reward;
    }

private:
    ModelBuilder& builder_;
    std::vector<Warning>& warnings_;
    std::map<std::pair<std::string, std::string>, std::optional<Number>> rewards_;
};

/// The table as a matrix, whose hyperedges stand for its columns. Rates may be given as a row too.
Loaded asMatrix(Sheet& sheet, const TablePlan& plan, ReadOptions options) {
    options.transpose =
        options.transpose || std::ranges::any_of(std::span(sheet.rows).subspan(1),
                                                 [&](const Sheet::Row& row) { return meansRate(sheet.text(row[0])); });
    return readMatrixCells(sheet, plan, options);
}

/// Replaces each column by a hyperedge for each of its filled cells. `classOf` names the class of a column.
void pairUp(Loaded& loaded, const std::function<std::string(const Hyperedge&, int)>& classOf) {
    Model& model = loaded.model;
    const std::vector<Hyperedge> columns = std::exchange(model.hyperedges, {});
    std::map<Id, std::string> rows;
    for (const ItemClass& item : model.classes) rows[item.id] = item.name;
    Strings names;
    bool valued = false;
    for (const Hyperedge& column : columns) {
        if (column.reward) throw InputError("this shape has no row of rewards. Put each pair's reward in its own cell");
        names.push_back(classOf(column, count(names)));
        for (const Arc& arc : column.arcs) {
            const Rational value = evaluate(arc.weight.text).number;
            valued = valued || (value != 1 && (value != 2 || rows[arc.item] != names.back()));
        }
    }
    ModelBuilder builder(model);
    Pairs pairs(builder, loaded.warnings);
    for (int k = 0; k < count(columns); ++k) {
        builder.item(names[k]);
        for (const Arc& arc : columns[k].arcs)
            pairs.add(names[k], rows[arc.item], valued ? std::optional(arc.weight) : std::nullopt);
    }
    if (valued) loaded.warnings.push_back({"The numbers are not all 1, so each was taken for the reward of its pair."});
    loaded.reading = "Each filled cell is a hyperedge that matches the classes of its row and its column.";
}

} // namespace

Loaded readAdjacency(Sheet& sheet, const TablePlan& plan, const ReadOptions& options) {
    Loaded loaded = asMatrix(sheet, plan, options);
    auto& classes = loaded.model.classes;
    const auto& columns = loaded.model.hyperedges;
    if (classes.size() != columns.size())
        throw InputError(format("an adjacency table has a column for each row, but this has {} and {}",
                                counted(count(classes), "row", "rows"), counted(count(columns), "column", "columns")));
    std::map<std::string, std::string> names;
    for (const ItemClass& item : classes) names[lowerCase(item.name)] = item.name;
    const auto namesARow = [&](const Hyperedge& column) { return names.contains(lowerCase(column.name)); };
    // A triangle may leave out its first row and its last column, which are empty.
    const bool rowsNamed = !looksNumeric(sheet.text(sheet.rows.back()[0]));
    const bool byName = names.size() == classes.size() &&
                        (rowsNamed ? std::ranges::any_of(columns, namesARow) : std::ranges::all_of(columns, namesARow));
    for (const Hyperedge& column : columns) names.emplace(lowerCase(column.name), column.name);
    // Otherwise the columns are in the order of the rows, and only one of the two may have names.
    for (int k = 0; !byName && k < count(classes); ++k)
        if (classes[k].name == letterName(k) && columns[k].name != format("e{}", k + 1))
            classes[k].name = columns[k].name;
    pairUp(loaded,
           [&](const Hyperedge& column, int k) { return byName ? names[lowerCase(column.name)] : classes[k].name; });
    return loaded;
}

Loaded readTwoSided(Sheet& sheet, const TablePlan& plan, const ReadOptions& options) {
    Loaded loaded = readMatrixCells(sheet, plan, options);
    const Strings rows = namesOf(loaded.model.classes);
    pairUp(loaded, [&](const Hyperedge& column, int) {
        return column.name + (std::ranges::count(rows, column.name) > 0 ? " (column)" : "");
    });
    return loaded;
}

Loaded readPairs(Sheet& sheet, const TablePlan& plan, const ReadOptions& options) {
    enum Role : char { First, Second, Reward };
    ListRows list(sheet, plan, options);
    Pairs pairs(list.builder, list.loaded.warnings);
    for (const Sheet::Row& row : list.rows) {
        const std::string first = list.name(row, First);
        const std::string second = list.name(row, Second);
        const auto reward =
            list.text(row, Reward).empty() ? std::nullopt : std::optional(list.amount(row, Reward).first);
        within(format("line {}", row[0].line),
               [&] { pairs.add(first, second, reward, format("e{}", list.loaded.model.hyperedges.size() + 1)); });
    }
    list.loaded.reading = "Each pair is a hyperedge, whichever way round it is given.";
    return std::move(list.loaded);
}

Loaded readNeighbours(Sheet& sheet, const TablePlan& plan, const ReadOptions& options) {
    ListRows list(sheet, plan, options);
    Pairs pairs(list.builder, list.loaded.warnings);
    for (const Sheet::Row& row : list.rows) {
        std::string label;
        Strings names = namesOnLine(sheet, row, label);
        if (plan.firstRow > 0 && names.size() == 2) { // under a heading, the neighbours share a cell
            const Strings others = namesInList(names[1]);
            names.pop_back();
            names.insert(names.end(), others.begin(), others.end());
        }
        if (!label.empty()) names.insert(names.begin(), label);
        within(format("line {}", row[0].line), [&] {
            for (const std::string& name : names) list.builder.item(name);
            for (int k = 1; k < count(names); ++k) pairs.add(names[0], names[k], std::nullopt);
        });
    }
    list.loaded.reading = "The first class of a line can be matched with each of the others.";
    return std::move(list.loaded);
}

} // namespace hm
