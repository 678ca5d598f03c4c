#pragma once

#include "engine/formats/parsing/cell_numbers.h"
#include "engine/model/problem.h"

// A patience in one cell of a table, or a duration in a rule: "4", "exponential(4)", "gamma(4; 2)" or "table(1 2 3; 5 3
// 2)".
namespace hm {

/// Nothing if the cell does not start with a law. Throws InputError.
std::optional<NumberOrLaw> lawInCell(std::string_view cell, const CellNumbers& numbers);
std::string patienceCell(const Distribution& patience);

} // namespace hm
