#include "engine/formats/tables/graph_plan.h"

#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/table_columns.h"
#include "engine/formats/tables/list_plan.h"

#include <map>

namespace hm {
namespace {

/// What the cells of a square table are like.
struct Square {
    Square(const Sheet& sheet, std::span<const Sheet::Row> rows, const std::map<int, int>& rowOfColumn) {
        std::map<std::pair<int, int>, std::string_view> filled;
        for (int i = 0; i < count(rows); ++i)
            for (const Sheet::Cell& cell : rows[i]) {
                const std::string_view text = sheet.text(cell);
                const auto j = rowOfColumn.find(cell.column);
                if (j == rowOfColumn.end() || tickIn(text) == false ||
                    text.find_first_not_of("0.,") == std::string_view::npos)
                    continue;
                const bool one = tickIn(text) || text == "1" || text == "1.0" || text.starts_with("1.000000");
                filled[{i, j->second}] = one ? "1" : text;
                onlyOnes = onlyOnes && (one || (i == j->second && text == "2"));
                weights = weights && (one || looksNumeric(text));
                negative = negative || text.starts_with('-') || text.starts_with("−");
            }
        std::set<bool> sides;
        for (const auto& [place, text] : filled) {
            const auto mirror = filled.find({place.second, place.first});
            symmetric = symmetric && mirror != filled.end() && mirror->second == text;
            if (place.first == place.second)
                ++loops;
            else
                sides.insert(place.first < place.second);
        }
        triangular = sides.size() == 1;
        hasPairs = !sides.empty();
    }

    bool weights = true;
    bool onlyOnes = true;
    bool negative = false;
    bool symmetric = true;
    bool triangular = false;
    bool hasPairs = false;
    int loops = 0;
};

/// The rows under this one that are classes, if it has the same names as they do. It also gives the row of each column.
std::span<const Sheet::Row> rowsNamedAsColumns(const Sheet& sheet, int header, std::map<int, int>& rowOfColumn) {
    auto rows = std::span(sheet.rows).subspan(header + 1);
    while (!rows.empty() && (isAmong(sheet.text(rows.back()[0]), keywords) || meansRate(sheet.text(rows.back()[0]))))
        rows = rows.first(rows.size() - 1);
    const Sheet::Row& headings = sheet.rows[header];
    if (rows.size() < 2 || headings.size() < rows.size()) return {};
    std::map<std::string, int> places;
    for (const Sheet::Row& row : rows)
        if (row[0].column != rows[0][0].column || !places.emplace(lowerCase(sheet.text(row[0])), count(places)).second)
            return {};
    const bool overNames = headings[0].column == rows[0][0].column;
    // R leaves the corner out, so that the header is one cell short.
    const int shift = overNames && places.contains(lowerCase(sheet.text(headings[0]))) &&
                              rows[0].back().column > headings.back().column
                          ? 1
                          : 0;
    for (const Sheet::Cell& cell : std::span(headings).subspan(overNames ? 1 - shift : 0))
        if (const auto place = places.find(lowerCase(sheet.text(cell))); place != places.end())
            rowOfColumn[cell.column + shift] = place->second;
        else if (!headsNoHyperedge(sheet.text(cell)))
            return {};
    return rowOfColumn.size() == rows.size() ? rows : rows.first(0);
}

} // namespace

std::optional<TablePlan> planAdjacency(const Sheet& sheet) {
    for (int header = 0; header < std::min(count(sheet.rows), mostRowsAboveHeader); ++header) {
        std::map<int, int> rowOfColumn;
        const auto rows = rowsNamedAsColumns(sheet, header, rowOfColumn);
        const Sheet::Cell& corner = sheet.rows[header][0];
        if (rows.empty() || (corner.column == rows[0][0].column && looksNumeric(sheet.text(corner)))) continue;
        const Square square(sheet, rows, rowOfColumn);
        if (!square.weights || square.negative || !square.hasPairs) return std::nullopt;
        // Rows and columns that are merely numbered have the same names in any square matrix. In one of ours, a
        // hyperedge that is named after a class is likely to hold it.
        const bool numbered = looksNumeric(sheet.text(rows[0][0]));
        const bool ours = sheet.text(corner) == "class";
        const bool undirected = square.symmetric || square.triangular;
        const bool graph = numbered ? square.symmetric && square.onlyOnes && square.loops == 0
                                    : (square.symmetric || square.onlyOnes) &&
                                          (square.loops < count(rows) || (square.symmetric && !ours));
        if (numbered && !graph && !undirected) return std::nullopt;
        TablePlan plan{&shapeCalled(graph ? "adjacency" : "matrix")};
        if (!graph)
            plan.doubtShape("the columns were taken for hyperedges, but they have the names of the rows, as in an "
                            "adjacency table.");
        else if (numbered || ours || !square.symmetric || !square.onlyOnes || square.loops == count(rows))
            plan.doubtShape(
                "the rows and columns have the same names, so it was taken for an adjacency table. It could "
                "be a matrix, or two-sided, as with donors and recipients.");
        return plan;
    }
    return std::nullopt;
}

Strings namesOnLine(const Sheet& sheet, const Sheet::Row& row, std::string& label) {
    Strings names;
    for (const Sheet::Cell& cell : row) names.push_back(unguardedName(sheet.value(cell)));
    label.clear();
    if (const std::string first = names[0] + " "; first.find(": ") != std::string::npos) {
        label = first.substr(0, first.find(": "));
        names[0] = trimmed(first.substr(label.size() + 1));
        std::erase(names, "");
    }
    return names;
}

TablePlan planLinesOfNames(const Sheet& sheet) {
    std::map<std::string, std::set<std::string>> lines; // by the label or else the first name, the other names
    std::map<std::string, int> timesAfterFirst;
    bool labelled = false;
    bool anyAlone = false;
    for (const Sheet::Row& row : sheet.rows) {
        std::string first;
        Strings names = namesOnLine(sheet, row, first);
        labelled = labelled || !first.empty();
        if (first.empty() && !names.empty()) {
            first = names[0];
            names.erase(names.begin());
        }
        anyAlone = anyAlone || names.empty();
        for (const std::string& name : names) ++timesAfterFirst[name];
        lines[first].insert(names.begin(), names.end());
    }
    const bool distinct = lines.size() == sheet.rows.size() && lines.size() > 1;
    bool mutual = true;
    int firstsThatRecur = 0;
    for (const auto& [first, others] : lines) {
        firstsThatRecur += timesAfterFirst.contains(first) ? 1 : 0;
        for (const std::string& other : others)
            mutual = mutual && other != first && lines.contains(other) && lines.at(other).contains(first);
    }
    if (distinct && mutual && firstsThatRecur > 0) return {&shapeCalled("neighbours")};
    TablePlan plan{&shapeCalled("members")};
    const auto shared = [](const auto& entry) { return entry.second > 1; };
    if (!labelled && std::ranges::all_of(sheet.rows, [](const Sheet::Row& row) { return row.size() == 2; }))
        plan.doubtShape(
            "each line was taken for two classes, but could be a hyperedge and a class, or the first a header.");
    else if (distinct && firstsThatRecur > 0 && (labelled || anyAlone || firstsThatRecur + 1 >= count(lines)))
        plan.doubtShape(
            "each line was taken for one hyperedge, but could be a class and its neighbours, as in an adjacency list.");
    else if (distinct && !labelled && firstsThatRecur == 0 && std::ranges::any_of(timesAfterFirst, shared))
        plan.doubtShape(
            "the first name on each line was taken for a class. If it names the hyperedge, put a colon after it.");
    return plan;
}

std::optional<TablePlan> planUnderHeadingsOfMembers(const Sheet& sheet) {
    const Strings headings = headingsIn(sheet, sheet.rows[0]);
    const bool neighbours = headings.size() == 2 && rankAmong(headings[1], "neighbours,neighbors,adjacent,adjacent to");
    bool numbered = headings.size() > 2 && sheet.rows.size() > 1 && TableColumn(sheet, 1, 1).mostlyWords();
    for (int k = 0; k < count(headings); ++k)
        numbered =
            numbered && plainHeading(headings[k]) == replaced(plainHeading(headings[0]), "1", std::to_string(k + 1));
    if (!neighbours && !numbered) return std::nullopt;
    return TablePlan{.shape = &shapeCalled(neighbours ? "neighbours" : "members"), .firstRow = 1};
}

std::optional<TablePlan> planPairsOfNetworkX(const Sheet& sheet) {
    if (!std::ranges::all_of(
            sheet.rows, [&](const Sheet::Row& row) { return row.size() > 2 && sheet.text(row[2]).starts_with('{'); }))
        return std::nullopt;
    TablePlan plan{.shape = &shapeCalled("pairs"),
                   .headings = headingsIn(sheet, std::ranges::max(sheet.rows, {}, &Sheet::Row::size), true),
                   .columns = {sheet.rows[0][0].column, sheet.rows[0][1].column, -1}};
    if (std::ranges::any_of(sheet.rows, [&](const Sheet::Row& row) { return sheet.text(row[2]) != "{}"; }))
        plan.doubts.push_back({"What stands in braces after each pair was left out."});
    return plan;
}

void doubtIfGraph(const Sheet& sheet, TablePlan& plan) {
    const Sheet::Row& first = sheet.rows[0];
    const std::string_view corner = sheet.text(first[0]);
    const bool headed = !looksNumeric(corner);
    if (headed && corner.find_first_of("\\/") != std::string_view::npos &&
        !mentions(replaced(corner, "\\", " "), "hyperedge,hyperedges,edge,edges"))
        plan.doubtShape(format(
            "the columns were taken for hyperedges, but {} suggests that they are classes, in a two-sided table.",
            inQuotes(corner)));
    const bool namesAbove = headed || first[0].column > sheet.rows.back()[0].column;
    const auto rows = std::span(sheet.rows).subspan(namesAbove ? 1 : 0);
    if (rows.size() < 2) return;
    const bool namesBeside =
        namesAbove && (first[0].column > rows[0][0].column || !looksNumeric(sheet.text(rows[0][0])));
    const auto plain = [](std::string_view name) {
        return plainHeading(name.substr(0, name.ends_with(".0") ? name.size() - 2 : name.size()));
    };
    std::set<std::string> rowNames;
    for (const Sheet::Row& row : namesBeside ? rows : rows.first(0)) rowNames.insert(plain(sheet.text(row[0])));
    std::map<int, int> rowOfColumn;
    int shared = 0;
    for (const Sheet::Cell& cell : first) {
        if ((namesBeside && cell.column == rows[0][0].column) || headsNoHyperedge(sheet.text(cell))) continue;
        rowOfColumn.emplace(cell.column, count(rowOfColumn));
        // Whole numbers label the rows and columns of any matrix.
        shared += rowNames.contains(plain(sheet.text(cell))) &&
                          sheet.text(cell).find_first_not_of("0123456789") != std::string_view::npos
                      ? 1
                      : 0;
    }
    if (shared > 1 && 2 * shared >= count(rowOfColumn))
        plan.doubtShape(
            "the columns were taken for hyperedges, but most have the names of rows. For an adjacency table, "
            "give every class both a row and a column, spelt alike.");
    else if (const Square square(sheet, rows, rowOfColumn);
             rowOfColumn.size() == rows.size() && square.symmetric && square.hasPairs && square.loops == 0)
        plan.doubtShape("the columns were taken for hyperedges, but the table is symmetric, as an adjacency table is.");
}

} // namespace hm
