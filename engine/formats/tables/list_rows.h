#pragma once

#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/tables/model_builder.h"
#include "engine/formats/tables/table.h"

namespace hm {

/// Goes through the rows of a list, reads their cells by role, and gathers the model. A role is an index into the
/// shape's.
class ListRows {
public:
    using Row = Sheet::Row;
    struct Member {
        std::string name;
        Number amount;
    };

    ListRows(const Sheet& cells, const TablePlan& plan, const ReadOptions& options);

    [[nodiscard]] bool has(int role) const { return plan_.columns[role] >= 0; }
    [[nodiscard]] const std::string& heading(int role) const { return plan_.headings[plan_.columns[role]]; }
    /// Empty if the table has no such column.
    [[nodiscard]] std::string_view text(const Row& row, int role) const;
    /// Whether the cell is empty or holds a ditto mark.
    [[nodiscard]] bool blank(const Row& row, int role) const;
    /// Throws InputError if it is missing.
    [[nodiscard]] std::string name(const Row& row, int role) const;
    /// 1 if the table has no such column.
    std::pair<Number, Rational> amount(const Row& row, int role);
    /// The class that a row names, with its amount. Under a heading such as "ingredients" there may be several.
    std::vector<Member> members(const Row& row, int role, const Number& amount);

    [[noreturn]] void refuse(const Row& row, int role, const std::string& why) const;
    void addArc(int line, const std::string& edge, const std::string& item, const Number& weight);
    void warn(std::string text, Code code = Code::Other, std::string detail = {});

    const Sheet& sheet;
    /// Without the header, and any totals or repeated headers under it.
    std::vector<Row> rows;
    Loaded loaded;
    ModelBuilder builder{loaded.model};

private:
    void warnOfUnusedColumns(const ReadOptions& options);
    [[nodiscard]] bool mayChangeTheModel(int column) const;
    void warnOfMixedUnits(int column);

    const TablePlan& plan_;
    CellNumbers numbers_;
    /// By role, whether every name in it ends in ".0".
    std::vector<bool> floated_;
};

} // namespace hm
