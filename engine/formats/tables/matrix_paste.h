#pragma once

#include "engine/model/model.h"

namespace hm {

// The matrix as it is edited: a row for each class and then the rewards; a column for each hyperedge, and then
// the rates and the initial amounts.

/// An empty number clears the cell. The two cells where the rewards meet the last columns are ignored.
void setMatrixCell(Model& model, int row, int column, const Number& number);

/// Takes a block copied from a spreadsheet. Numbers go in from the given cell, and a block that runs past the end
/// of the table adds classes and hyperedges. A block with headings is merged by name. Throws InputError.
void pasteBlock(Model& model, int row, int column, std::string_view text);

} // namespace hm
