#pragma once

#include "engine/base/text.h"

namespace hm::testing {

/// An .xlsx whose sheets hold these rows of XML, each followed by `after`. Its shared strings are "class" and "rear
/// wheel". Its styles from 1 are a date, a padded number, 00000, "P-"000, an indent and an elapsed time.
std::string workbookOf(const Strings& sheets, const std::string& after = {});

/// The XML of rows whose cells have bars between them. A cell is a number, a text, or XML itself.
std::string worksheetRows(const Strings& rows);

} // namespace hm::testing
