#include "app/python/native/labelled_table.h"

#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/tables/table.h"

namespace hm::python {
namespace {

/// A label is known to be one, so the reader need not guess whether it is a weight or an error.
Sheet::Cell holdLabel(Sheet& sheet, const std::string& label, int line, int column) {
    const std::string_view text = withoutAnySpace(label);
    return sheet.hold(looksNumeric(text) || isSpreadsheetError(text) ? guardedName(text) : label, line, column);
}

} // namespace

Loaded readLabelledTable(const Strings& rows, const Strings& columns, const std::vector<TableCell>& cells) {
    Sheet sheet;
    sheet.rows.push_back({sheet.hold("class", 1, 0)});
    for (int c = 0; c < count(columns); ++c) sheet.rows[0].push_back(holdLabel(sheet, columns[c], 1, c + 1));
    for (int r = 0; r < count(rows); ++r) sheet.rows.push_back({holdLabel(sheet, rows[r], r + 2, 0)});
    for (const auto& [r, c, text] : cells)
        if (!withoutAnySpace(text).empty()) sheet.rows.at(r + 1).push_back(sheet.hold(text, r + 2, c + 1));
    return readMatrixCells(sheet, {.shape = &shapeCalled("matrix")}, {});
}

std::string nameForLabel(const std::string& label) {
    Sheet sheet;
    return unguardedName(sheet.text(holdLabel(sheet, label, 1, 0)));
}

} // namespace hm::python
