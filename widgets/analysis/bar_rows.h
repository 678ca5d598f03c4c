#pragma once

#include "widgets/common/theme.h"

#include <string>
#include <vector>

namespace hm {

struct BarRow {
    std::string name;
    /// If it is not positive, the row is marked as a fault.
    double length = 0;
    std::string value;
    /// Where the name leads, if anywhere.
    std::string link;
};

/// A small bar chart in Qt's rich text, so that its names wrap and can be clicked.
std::string barRowsHtml(const std::vector<BarRow>& rows, const Theme& theme);

} // namespace hm
