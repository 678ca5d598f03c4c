#pragma once

#include "engine/base/error.h"
#include "engine/base/text.h"

#include <cstdint>
#include <optional>

namespace hm {

/// The filled cells of a CSV or TSV text or of a worksheet, trimmed and unquoted. Empty rows are left out.
class Sheet {
public:
    /// Only a workbook says which of these a cell is. In a text, every cell is text.
    enum class Kind : char { Text, Number, UnsavedFormula };
    struct Cell {
        int line;
        /// Counted from 0, as the text has it.
        int column;
        std::uint32_t start;
        std::uint32_t length;
        /// The spaces that stood before its text.
        std::uint16_t indent;
        Kind kind;
        /// Whether it only shows the text of a cell above, with which it is merged.
        bool merged;
    };
    using Row = std::vector<Cell>;

    /// With no delimiter given, it comes from a `sep=` line or from the look of the rows. Throws InputError.
    explicit Sheet(std::string_view text, char delimiter = 0, int mostRows = 500000, int line = 1);

    /// With no cells yet.
    Sheet() = default;

    /// Keeps the text, and returns a cell that holds it, for the caller to put in a row.
    Cell hold(std::string_view text, int line, int column);

    [[nodiscard]] std::string_view text(const Cell& cell) const {
        return std::string_view(store_).substr(cell.start, cell.length);
    }
    [[nodiscard]] char delimiter() const { return delimiter_; }

    /// Empty if the row has no such cell.
    [[nodiscard]] std::string_view text(const Row& row, int column) const;
    /// Null if the row has no such cell.
    static const Cell* find(const Row& row, int column);
    /// As `text`, for a cell on which the model depends. Throws InputError if it holds a spreadsheet's error, such as
    /// #N/A, or a formula with no value.
    [[nodiscard]] std::string_view value(const Cell& cell) const;
    [[nodiscard]] std::string_view value(const Row& row, int column) const;
    /// Whether, in these columns, merged cells make it only the lower half of the row above.
    static bool continuesRowAbove(const Row& row, std::span<const int> columns);
    /// Whether every line has as many fields as the first, counting empty ones.
    [[nodiscard]] bool rectangular() const { return rectangular_; }

    std::vector<Row> rows;

private:
    void readField(std::string_view& rest, int& line, int column);

    std::string store_;
    char delimiter_ = ',';
    bool rectangular_ = true;
};

[[noreturn]] void refuseCell(const Sheet::Cell& cell, const std::string& why);

/// Whether it is one of a spreadsheet's errors, such as #N/A.
bool isSpreadsheetError(std::string_view cell);

/// As `trimmed`, but no-break, zero-width and ideographic spaces go too.
std::string_view withoutAnySpace(std::string_view text);

/// The column, or other `kind` of thing, that has this name in any letter case, or else this number from 1. Throws
/// InputError.
int placeCalled(const Strings& headings, const std::string& name, std::string_view kind = "column");

/// Warns of names that differ only in letter case, a full stop, leading zeros or how their letters are encoded.
void warnOfNamesAlike(const Strings& names, std::vector<Warning>& warnings);

/// With the mark that tells a spreadsheet that it is UTF-8, if it needs one.
std::string forSpreadsheets(std::string text);

// Headings that are not taken for names, in any letter case.
inline constexpr std::string_view keywords = "rate initial reward";
inline constexpr std::string_view doubtfulWords = "total totals sum rates rewards";
inline constexpr std::string_view remarkWords = "note notes comment comments remark remarks description";
bool isAmong(std::string_view cell, std::string_view words);

/// A name as a cell. An apostrophe goes before anything that a spreadsheet, or our reader, would take for a
/// formula, a number or a keyword.
std::string guardedName(std::string_view name);
std::string unguardedName(std::string_view cell);

/// One line, with cells quoted where they need it.
std::string sheetLine(const Strings& cells, char delimiter = ',');

} // namespace hm
