#pragma once

#include "engine/formats/formats.h"
#include "engine/formats/sheet.h"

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

/// How a table is to be read: as the options say, and otherwise as it looks.
struct TablePlan {
    const TableShape* shape = nullptr;
    /// By column; numbers if the table has no header.
    Strings headings;
    /// By the shape's role, its column or −1.
    std::vector<int> columns;
    /// The first row under any header.
    int firstRow = 0;
    /// For a workbook.
    Strings sheets;
    std::string sheet;
    std::vector<Warning> doubts;
};

/// Throws InputError only if the file is not a table at all, or if the options name what it lacks.
TablePlan planTable(std::string_view bytes, const ReadOptions& options);

/// The part of that which looks at the cells.
TablePlan planCells(const Sheet& sheet, const ReadOptions& options);

Loaded readMatrixCells(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readEdgeList(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readMembers(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readParentsAndChildren(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);
Loaded readLevels(Sheet& sheet, const TablePlan& plan, const ReadOptions& options);

/// The headings of a matrix's first column.
constexpr std::string_view cornerWords = "class classes name item node vertex place id hyperedge edge species";

} // namespace hm
