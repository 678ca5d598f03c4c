#pragma once

#include "engine/formats/parsing/sheet.h"
#include "engine/model/model.h"

namespace hm {

/// Whether a cell is a number in some spelling, and so is not a heading.
bool looksNumeric(std::string_view cell);
bool looksLikeDate(std::string_view cell);
/// Whether a cell such as "x", "yes" or "FALSE" is ticked; nothing if it is no such cell.
std::optional<bool> tickIn(std::string_view cell);

/// Reads numbers as spreadsheets spell them. What 1,234 means is settled by the other cells, or not at all.
class CellNumbers {
public:
    explicit CellNumbers(const Sheet& sheet);

    /// Throws InputError for a cell that is ambiguous. Anything that is not a plain number is passed on as an
    /// expression.
    [[nodiscard]] Number read(std::string_view cell) const;
    /// With its value. Throws InputError, naming the place, if it is no number.
    [[nodiscard]] std::pair<Number, Rational> read(const Sheet& sheet, const Sheet::Cell& cell) const;

    /// Whether 1.234 is sure to be one and a bit.
    [[nodiscard]] bool pointIsDecimal() const { return !decimalCommas_ && (delimiter_ != ';' || decimalPoints_); }

private:
    [[nodiscard]] std::string withPoint(const std::string& digits) const;

    char delimiter_;
    bool decimalCommas_ = false;
    bool decimalPoints_ = false;
};

} // namespace hm
