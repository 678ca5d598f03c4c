#pragma once

#include "engine/formats/tables/table.h"

// Finding the header and the columns of a list: a table with a row for each arc, part or pair.
namespace hm {

/// A header is looked for this far down.
inline constexpr int mostRowsAboveHeader = 30;

/// The headings of a column whose cells may each hold several classes.
inline constexpr std::string_view pluralHeadings =
    "ingredients,components,members,classes,nodes,parts,items,materials,inputs,contents";

/// Numbers stand in for the headings that are missing or, with `byNumber`, for all.
Strings headingsIn(const Sheet& sheet, const Sheet::Row& row, bool byNumber = false);

/// Whether a row such as "Total,,14" only adds up those above it.
bool addsUpTheRows(const Sheet& sheet, const Sheet::Row& row);

/// The list that the headings suggest, if the cells under them agree.
std::optional<TablePlan> planList(const Sheet& sheet, const ReadOptions& options);

/// For a shape that the user chose. With no headings that are known, the roles go in the order of the columns.
TablePlan planListAs(const TableShape& shape, const Sheet& sheet, const ReadOptions& options);

} // namespace hm
