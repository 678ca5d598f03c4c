#pragma once

#include "engine/formats/parsing/sheet.h"
#include "engine/formats/tables/conversion.h"

// Tables as people keep them, and how to tell which shape one has.
namespace hm {

struct TablePlan;

struct TableShape {
    /// What a column is for.
    struct Role {
        std::string name;
        /// The headings that it goes by, the likeliest first, separated by commas.
        std::string headings;
        bool needed = true;
    };
    std::string name;
    std::string title;
    std::vector<Role> roles;
    /// Null for rules, which are not cells.
    Loaded (*read)(Sheet&, const TablePlan&, const ReadOptions&);
};

const std::vector<TableShape>& tableShapes();
/// Throws InputError.
const TableShape& shapeCalled(const std::string& name);

/// How a table is to be read: as the options say, and otherwise as it looks.
struct TablePlan {
    const TableShape* shape = nullptr;
    /// By column; numbers if the table has no header.
    Strings headings;
    /// By the shape's role, its column or −1.
    std::vector<int> columns;
    /// The first row under any header.
    int firstRow = 0;
    /// False if the cells look like no shape. A matrix is then tried.
    bool recognised = true;
    /// For a workbook.
    Strings sheets;
    std::string sheet;
    bool hasHiddenCells = false;
    std::vector<Warning> doubts;

    /// −1 if the shape or the table has none for that role.
    [[nodiscard]] int columnOf(std::string_view role) const;
    void setColumn(std::string_view role, int column);
    /// Those that have a heading but no role.
    [[nodiscard]] std::vector<int> unusedColumns() const;
    void doubtShape(const std::string& doubt);
};

/// A table of any shape, or rules, as text or as a workbook.
Loaded readTable(std::string_view bytes, const ReadOptions& options = {});
/// The same, taken for a matrix whatever it looks like.
Loaded readMatrix(std::string_view bytes, const ReadOptions& options = {});
Written writeMatrix(const Model& model, char delimiter);
Written writeRules(const Model& model);

/// Throws InputError only if the file is not a table at all, or if the options name what it lacks.
TablePlan planTable(std::string_view bytes, const ReadOptions& options);

/// The part of that which looks at the cells.
TablePlan planCells(const Sheet& sheet, const ReadOptions& options);

Loaded readMatrixCells(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readEdgeList(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readMembers(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readPairs(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readNeighbours(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readAdjacency(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readTwoSided(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readParentsAndChildren(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readLevels(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);

/// The headings of a matrix's first column.
inline constexpr std::string_view cornerWords = "class classes name item node vertex place id hyperedge edge species";

} // namespace hm
