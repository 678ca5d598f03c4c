#include "engine/formats/cell_numbers.h"
#include "engine/formats/table.h"

#include <set>

// Telling a table's shape from its cells.
namespace hm {
namespace {

using Row = Sheet::Row;

/// A header is looked for this far down.
constexpr int mostRowsAbove = 10;

class Planner {
public:
    Planner(const Sheet& sheet, const ReadOptions& options) : sheet_(sheet), options_(options) {}

    [[nodiscard]] TablePlan plan() const {
        TablePlan found = options_.shape.empty() ? guess() : forced(shapeCalled(options_.shape));
        const auto& roles = found.shape->roles;
        for (const auto& [role, column] : options_.columns) {
            const auto* known = findByName(roles, role);
            if (!known)
                throw InputError(format("{} has no column for {}{}{}", found.shape->title, inQuotes(role),
                                        roles.empty() ? "" : ", only for ", listed(namesOf(roles))));
            found.columns[known - roles.data()] = column == "none" ? -1 : placeCalled(found.headings, column);
        }
        return found;
    }

private:
    static const TableShape& shapeCalled(const std::string& name) {
        return tableShapes()[placeCalled(namesOf(tableShapes()), name, "shape")];
    }
    [[nodiscard]] bool numeric(const Sheet::Cell& cell) const { return looksNumeric(sheet_.text(cell)); }
    [[nodiscard]] int numbersIn(const Row& row) const {
        return static_cast<int>(std::ranges::count_if(row, [&](const Sheet::Cell& cell) { return numeric(cell); }));
    }
    [[nodiscard]] std::span<const Row> rowsFrom(int first) const { return std::span(sheet_.rows).subspan(first); }

    [[nodiscard]] Strings headingsIn(const Row& row, bool byNumber = false) const {
        Strings headings(row.back().column + 1);
        for (int k = 0; k < count(headings); ++k)
            headings[k] =
                byNumber || sheet_.text(row, k).empty() ? std::to_string(k + 1) : std::string(sheet_.text(row, k));
        return headings;
    }

    /// By the headings of one row.
    [[nodiscard]] TablePlan headedBy(const TableShape& shape, int row) const {
        TablePlan plan{.shape = &shape, .headings = headingsIn(sheet_.rows[row]), .firstRow = row + 1};
        for (const TableShape::Role& role : shape.roles) {
            std::pair best(1000, -1);
            for (int k = 0; k < std::min(count(plan.headings), 200); ++k)
                if (const auto rank = rankAmong(plan.headings[k], role.headings);
                    rank && std::ranges::count(plan.columns, k) == 0)
                    best = std::min(best, {*rank, k});
            plan.columns.push_back(best.second);
        }
        return plan;
    }

    [[nodiscard]] std::optional<TablePlan> withHeader(const TableShape& shape) const {
        for (int row = 0; row < std::min(count(sheet_.rows), mostRowsAbove); ++row)
            if (TablePlan plan = headedBy(shape, row); plan.columns[0] >= 0 && plan.columns[1] >= 0) return plan;
        return std::nullopt;
    }

    /// With no headings that are known, the roles are taken in the order of the columns.
    [[nodiscard]] TablePlan forced(const TableShape& shape) const {
        if (shape.roles.empty()) return {&shape};
        if (auto plan = withHeader(shape)) return *plan;
        int top = 0;
        while (top + 1 < count(sheet_.rows) && sheet_.rows[top].size() == 1) ++top;
        const Row& first = sheet_.rows[top];
        const auto heads = [&](const auto& given) {
            return std::ranges::count(headingsIn(first), given.second) > 0 && !looksNumeric(given.second);
        };
        const bool headed = numbersIn(first) == 0 &&
                            (numbersIn(sheet_.rows.back()) > 0 || std::ranges::any_of(options_.columns, heads));
        TablePlan plan{.shape = &shape, .headings = headingsIn(first, !headed), .firstRow = top + (headed ? 1 : 0)};
        for (int r = 0; r < count(shape.roles); ++r)
            plan.columns.push_back(r < std::min(3, count(first)) ? first[r].column : -1);
        return plan;
    }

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

    /// Two names and a number in every row, but perhaps the first.
    [[nodiscard]] bool isListOfArcs() const {
        const auto body = rowsFrom(numbersIn(sheet_.rows[0]) == 0 ? 1 : 0);
        return !body.empty() && std::ranges::all_of(body, [&](const Row& row) {
            return row.size() == 3 && !numeric(row[1]) && numeric(row[2]);
        });
    }

    [[nodiscard]] static TablePlan doubted(TablePlan plan, const std::string& doubt) {
        plan.doubts.push_back(
            {format("The shape is in doubt: {} If that is wrong, choose another shape (--shape).", doubt)});
        return plan;
    }

    [[nodiscard]] TablePlan guess() const {
        TablePlan matrix{&shapeCalled("matrix")};
        TablePlan members{&shapeCalled("members")};
        if (options_.transpose || isPlainlyMatrix()) return matrix;
        for (const char* name : {"levels", "bom", "edge-list"})
            if (auto plan = withHeader(shapeCalled(name))) return *plan;
        const Row& first = sheet_.rows[0];
        if (first.size() > 1 && rankAmong(sheet_.text(first[0]), "source,from,u,node1,node 1") &&
            rankAmong(sheet_.text(first[1]), "target,to,v,node2,node 2") && sheet_.rows.size() > 1) {
            if (first.size() > 2)
                throw InputError("this is a graph whose edges have values, which may be weights or rewards. Keep only "
                                 "its two columns of ends, or list it as hyperedge, class and weight");
            members.firstRow = 1;
            return members;
        }
        if (couldBeNumberedMembers()) {
            if (!sheet_.rectangular()) return members;
            return doubted(matrix,
                           "the numbers were taken for weights, but each line could be the members of a hyperedge.");
        }
        if (sheet_.rows.size() > 2 && std::ranges::all_of(rowsFrom(1), [&](const Row& row) {
                return row.size() > 1 && !numeric(row[1]) && looksLikeDate(sheet_.text(row[0]));
            }))
            throw InputError(
                "this looks like a log of arrivals, not a model. Use File ▸ Arrivals from a log, or the command fit");
        if (isListOfArcs()) {
            std::set<std::string_view> firsts;
            for (const Row& row : sheet_.rows) firsts.insert(sheet_.text(row[0]));
            const bool nested = std::ranges::any_of(
                sheet_.rows, [&](const Row& row) { return row.size() > 1 && firsts.contains(sheet_.text(row[1])); });
            return doubted(
                forced(shapeCalled(nested ? "bom" : "edge-list")),
                "two names and a number can be an edge list or a bill of materials, and no known heading says which.");
        }
        const bool labelled =
            sheet_.text(first[0]).ends_with(':') || sheet_.text(first[0]).find(": ") != std::string_view::npos;
        const bool onlyNames =
            std::ranges::all_of(sheet_.rows, [&](const Row& row) { return numbersIn(row) == 0 && row[0].column == 0; });
        if (labelled && std::ranges::all_of(sheet_.rows, [&](const Row& row) {
                return sheet_.text(row[0]).find(':') != std::string_view::npos;
            }))
            return members;
        if (!onlyNames || isAmong(sheet_.text(first[0]), cornerWords)) return matrix;
        return sheet_.rectangular() && first.size() == 2
                   ? doubted(members, "each line was taken for two classes, but could be a hyperedge and a class, or "
                                      "the first a header.")
                   : members;
    }

    const Sheet& sheet_;
    const ReadOptions& options_;
};

} // namespace

TablePlan planCells(const Sheet& sheet, const ReadOptions& options) {
    return Planner(sheet, options).plan();
}

} // namespace hm
