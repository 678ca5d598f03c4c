#pragma once

#include "engine/formats/tables/conversion.h"

#include <tuple>

namespace hm::python {

/// Its row and column, counted from 0 without the labels, and its text.
using TableCell = std::tuple<int, int, std::string>;

/// Reads it as a file's matrix is read. The cells are in the order of reading. A refusal has the place that the cell
/// would have in that file.
Loaded readLabelledTable(const Strings& rows, const Strings& columns, const std::vector<TableCell>& cells);

/// Of the class or hyperedge that has this label.
std::string nameForLabel(const std::string& label);

} // namespace hm::python
