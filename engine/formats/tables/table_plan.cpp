#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/table_columns.h"
#include "engine/formats/tables/graph_plan.h"
#include "engine/formats/tables/list_plan.h"

// Telling a table's shape from its cells.
namespace hm {
namespace {

using Row = Sheet::Row;

class Planner {
public:
    Planner(const Sheet& sheet, const ReadOptions& options) : sheet_(sheet), options_(options) {}

    [[nodiscard]] TablePlan plan() const {
        TablePlan found = options_.shape.empty() ? guess() : as(options_.shape);
        if (!found.recognised && !options_.columns.empty()) return found;
        for (const auto& [role, heading] : options_.columns) {
            const int column = heading == "none" || found.columns.empty() ? -1 : placeCalled(found.headings, heading);
            found.setColumn(role, column);
        }
        return found;
    }

private:
    [[nodiscard]] TablePlan as(const std::string& name, const std::string& doubt = {}) const {
        const TableShape& shape = shapeCalled(name);
        TablePlan plan = shape.roles.empty() ? TablePlan{&shape} : planListAs(shape, sheet_, options_);
        if (!doubt.empty()) plan.doubtShape(doubt);
        return plan;
    }

    [[nodiscard]] bool numeric(const Sheet::Cell& cell) const { return looksNumeric(sheet_.text(cell)); }
    [[nodiscard]] int numbersIn(const Row& row) const {
        return static_cast<int>(std::ranges::count_if(row, [&](const Sheet::Cell& cell) { return numeric(cell); }));
    }
    [[nodiscard]] std::span<const Row> rowsFrom(int first) const { return std::span(sheet_.rows).subspan(first); }

    /// As we write one. Its hyperedges may be called anything, even "parent" and "child".
    [[nodiscard]] bool isPlainlyMatrix() const {
        if (lowerCase(sheet_.text(sheet_.rows[0][0])) != "class") return false;
        std::set<std::string_view> names;
        return std::ranges::all_of(rowsFrom(1), [&](const Row& row) {
            return names.insert(sheet_.text(row[0])).second &&
                   std::all_of(row.begin() + 1, row.end(), [&](const Sheet::Cell& cell) {
                       return numeric(cell) || sheet_.text(cell).starts_with('\'');
                   });
        });
    }

    /// Whole numbers from the left with no gap, none twice in a row.
    [[nodiscard]] bool couldBeNumberedMembers() const {
        return std::ranges::all_of(sheet_.rows, [&](const Row& row) {
            std::set<std::string_view> members;
            return std::ranges::all_of(row, [&](const Sheet::Cell& cell) {
                const std::string_view text = sheet_.text(cell);
                return cell.column == count(members) &&
                       text.find_first_not_of("0123456789") == std::string_view::npos && members.insert(text).second;
            });
        });
    }

    /// Two names in every row, and mostly a number after them.
    [[nodiscard]] bool isListOfArcs() const {
        const int first = numbersIn(sheet_.rows[0]) == 0 ? 1 : 0;
        const auto body = rowsFrom(first);
        const auto complete = [&](const Row& row) { return row.size() == 3 && numeric(row[2]); };
        return 2 * std::ranges::count_if(body, complete) > count(body) &&
               std::ranges::all_of(
                   body, [&](const Row& row) { return (complete(row) || row.size() == 2) && !numeric(row[1]); }) &&
               !onlyTicksIn(first, 1);
    }

    [[nodiscard]] bool onlyTicksIn(int firstRow, int column) const {
        return std::ranges::all_of(TableColumn(sheet_, firstRow, column).values,
                                   [](std::string_view cell) { return tickIn(cell).has_value(); });
    }

    [[nodiscard]] bool isLog() const {
        return sheet_.rows.size() > 2 && std::ranges::all_of(rowsFrom(1), [&](const Row& row) {
                   return row.size() > 1 && !numeric(row[1]) && looksLikeDate(sheet_.text(row[0]));
               });
    }

    /// The first of the widest rows near the top.
    [[nodiscard]] int likeliestHeader() const {
        const auto top = rowsFrom(0).first(std::min(count(sheet_.rows), mostRowsAboveHeader));
        const auto wide = std::ranges::max(top, {}, &Row::size).size();
        return static_cast<int>(
            std::ranges::find_if(
                top, [&](const Row& row) { return row.size() + 1 >= wide && (row.size() > 1 || wide == 1); }) -
            top.begin());
    }

    /// Whether the first row has words that head columns, and none of them comes again as a name.
    [[nodiscard]] bool startsWithHeadings() const {
        int known = 0;
        for (const Sheet::Cell& cell : sheet_.rows[0]) {
            const std::string_view word = sheet_.text(cell);
            const auto holds = [&](const Row& row) {
                return std::ranges::any_of(row, [&](const Sheet::Cell& other) { return sheet_.text(other) == word; });
            };
            if (std::ranges::any_of(rowsFrom(1), holds)) return false;
            if (mentions(
                    word,
                    "name,code,id,description,notes,parent,child,component,ingredient,member,class,hyperedge,level") ||
                mentions(word, pluralHeadings))
                ++known;
        }
        return sheet_.rows.size() > 1 && known > 1;
    }

    /// Whatever nothing else fits is tried as a matrix.
    [[nodiscard]] TablePlan asMatrix() const {
        TablePlan plan = as("matrix");
        const int header = likeliestHeader();
        plan.headings = headingsIn(sheet_, sheet_.rows[header]);
        const int corner = sheet_.rows[header][0].column;
        const bool namedCorner = corner == 0 && !numeric(sheet_.rows[header][0]);
        const bool ours = rankAmong(plan.headings[corner], "class,classes").has_value();
        if (ours || !namedCorner || header + 1 == count(sheet_.rows)) return plan;
        const TableColumn names(sheet_, header + 1, corner);
        plan.recognised = names.mostlyNumbers() || (names.distinct() && names.full());
        Strings attributes;
        for (int k = corner + 1; k < std::min(count(plan.headings), 200); ++k) {
            if (headsNoHyperedge(plan.headings[k])) continue;
            if (TableColumn(sheet_, header + 1, k).mostlyWords() && !onlyTicksIn(header + 1, k))
                plan.recognised = false;
            if (mentions(plan.headings[k], attributeHeadings)) attributes.push_back(inQuotes(plan.headings[k]));
        }
        if (!attributes.empty())
            plan.doubtShape(format("each column was taken for a hyperedge, even {}.", listed(attributes)));
        return plan;
    }

    /// Every row of a list has both of its names. Part numbers are large, and the two ends of an edge differ.
    [[nodiscard]] bool startsWithTwoColumnsOfCodes() const {
        const int first = numbersIn(sheet_.rows[0]) == 0 ? 1 : 0;
        const TableColumn left(sheet_, first, 0);
        const TableColumn right(sheet_, first, 1);
        if (!left.full() || !right.full() || left.leastWholeNumber() < 0 || right.leastWholeNumber() < 0 ||
            std::ranges::any_of(headingsIn(sheet_, sheet_.rows[0]), meansRate) ||
            isAmong(sheet_.text(sheet_.rows[0][0]), cornerWords))
            return false;
        const auto differ = [&](const Row& row) { return sheet_.text(row, 0) != sheet_.text(row, 1); };
        return left.leastWholeNumber() >= 100 ||
               (std::ranges::all_of(rowsFrom(first), differ) && right.values.size() > 1 &&
                (rowsFrom(first).size() > 2 || right.leastWholeNumber() > 0) &&
                (sheet_.rows[0].size() <= 3 || !left.distinct()) &&
                right.values != std::set<std::string_view>{"0", "1"});
    }

    [[nodiscard]] TablePlan guess() const {
        if (options_.transpose) return as("matrix");
        if (auto plan = planAdjacency(sheet_)) return *plan;
        if (isPlainlyMatrix()) return as("matrix");
        if (auto plan = planList(sheet_, options_)) return *plan;
        if (couldBeNumberedMembers())
            return sheet_.rectangular() ? as("matrix", "the numbers were taken for weights, but each line could be the "
                                                       "members of a hyperedge, or a pair.")
                                        : planLinesOfNames(sheet_);
        if (isLog())
            throw InputError("this looks like a log of arrivals, not a model. Make sources from it", Code::LogAsModel);
        if (isListOfArcs()) {
            const bool nested = TableColumn(sheet_, 0, sheet_.rows[0][0].column)
                                    .sharesAValueWith({sheet_, 0, sheet_.rows[0][0].column + 1});
            return as(nested ? "bom" : "edge-list",
                      "two names and a number can be an edge list, a bill of materials or a "
                      "list of pairs, and no known heading says which.");
        }
        const auto labelled = [&](const Row& row) { return sheet_.text(row[0]).find(':') != std::string_view::npos; };
        const std::string start = std::string(sheet_.text(sheet_.rows[0][0])) + " ";
        if (start.find(": ") != std::string::npos && std::ranges::all_of(sheet_.rows, labelled))
            return planLinesOfNames(sheet_);
        if (auto plan = planUnderHeadingsOfMembers(sheet_)) return *plan;
        if (auto plan = planPairsOfNetworkX(sheet_)) return *plan;
        const bool onlyNames =
            std::ranges::all_of(sheet_.rows, [&](const Row& row) { return numbersIn(row) == 0 && row[0].column == 0; });
        const auto ticked = [&](const Row& row) {
            return std::all_of(row.begin() + 1, row.end(),
                               [&](const Sheet::Cell& cell) { return tickIn(sheet_.text(cell)).has_value(); });
        };
        if (onlyNames && !isAmong(sheet_.text(sheet_.rows[0][0]), cornerWords) && !startsWithHeadings() &&
            (sheet_.rows.size() < 3 || sheet_.rows[0].size() < 3 || !std::ranges::all_of(rowsFrom(1), ticked)))
            return planLinesOfNames(sheet_);
        TablePlan plan = asMatrix();
        if (startsWithTwoColumnsOfCodes())
            plan.doubtShape("the numbers were taken for weights, but the first two columns could hold the numbers of "
                            "parts or classes, as in a list.");
        doubtIfGraph(sheet_, plan);
        return plan;
    }

    const Sheet& sheet_;
    const ReadOptions& options_;
};

} // namespace

TablePlan planCells(const Sheet& sheet, const ReadOptions& options) {
    return Planner(sheet, options).plan();
}

} // namespace hm
