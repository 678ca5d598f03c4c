#pragma once

#include "engine/formats/parsing/sheet.h"

#include <functional>

// Excel's .xlsx. libzip stays behind this header.
namespace hm {

inline bool isWorkbook(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04");
}

struct Worksheet {
    std::string name;
    /// A formula gives its saved value, a date is written as 2025-03-14 09:00:00, and merged cells each hold the value.
    Sheet cells;
    /// Of all the workbook's sheets.
    Strings names;
    std::vector<Warning> warnings;
    bool hasHiddenCells = false;
};

/// The sheet of that name or number. If none is named, the first that is not hidden and whose cells `suit`, or else
/// the first. With `skipHidden`, its hidden rows and columns are left out. Throws InputError.
Worksheet readWorksheet(std::string_view bytes, const std::string& wanted, bool skipHidden,
                        const std::function<bool(const Sheet&)>& suit);

} // namespace hm
