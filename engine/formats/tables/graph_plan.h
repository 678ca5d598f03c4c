#pragma once

#include "engine/formats/tables/table.h"

// Telling when a table is a graph: when it says which class can be matched with which.
namespace hm {

/// For a square table with the same names both ways. It is a matrix after all if its numbers cannot be a graph's.
std::optional<TablePlan> planAdjacency(const Sheet& sheet);

/// For lines that hold only names: the members of a hyperedge, a pair, or a class and its neighbours.
TablePlan planLinesOfNames(const Sheet& sheet);

/// For lines of names under "node 1, node 2, node 3", or under "node, neighbours".
std::optional<TablePlan> planUnderHeadingsOfMembers(const Sheet& sheet);

/// For lines such as "a b {}".
std::optional<TablePlan> planPairsOfNetworkX(const Sheet& sheet);

/// Adds a doubt to the plan of a matrix that could be a graph.
void doubtIfGraph(const Sheet& sheet, TablePlan& plan);

/// The names on a line. `label` gets what stands before a colon, as in "a: b c".
Strings namesOnLine(const Sheet& sheet, const Sheet::Row& row, std::string& label);

} // namespace hm
