#pragma once

#include "engine/base/text.h"

#include <functional>

// Excel's .xlsx. libzip stays behind this header.
namespace hm {

inline bool isWorkbook(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04");
}

struct Worksheet {
    std::string name;
    /// With commas, a line for each row. A formula gives its saved value, and a date is written as 2025-03-14 09:00:00.
    std::string text;
    /// Of all the workbook's sheets.
    Strings names;
};

/// The sheet of that name or number. If none is named, the first that is not hidden and whose text `suits`, or else
/// the first. Throws InputError.
Worksheet readWorksheet(std::string_view bytes, const std::string& wanted,
                        const std::function<bool(const std::string&)>& suits);

} // namespace hm
