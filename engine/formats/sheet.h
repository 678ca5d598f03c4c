#pragma once

#include "engine/base/error.h"
#include "engine/base/text.h"

#include <cstdint>
#include <optional>

namespace hm {

/// The filled cells of a CSV or TSV text, trimmed and unquoted. Empty rows are left out.
class Sheet {
public:
    struct Cell {
        int line;
        /// Counted from 0, as the text has it.
        int column;
        std::uint32_t start;
        std::uint32_t length;
    };
    using Row = std::vector<Cell>;

    /// With no delimiter given, it comes from a `sep=` line or from the look of the rows. Throws InputError.
    explicit Sheet(std::string_view text, char delimiter = 0, int mostRows = 500000, int line = 1);

    [[nodiscard]] std::string_view text(const Cell& cell) const {
        return std::string_view(store_).substr(cell.start, cell.length);
    }
    [[nodiscard]] char delimiter() const { return delimiter_; }

    /// Empty if the row has no such cell.
    [[nodiscard]] std::string_view text(const Row& row, int column) const;
    /// Whether every line has as many fields as the first, counting empty ones.
    [[nodiscard]] bool rectangular() const { return rectangular_; }

    std::vector<Row> rows;

private:
    void readField(std::string_view& rest, int& line, int column);

    std::string store_;
    char delimiter_;
    bool rectangular_ = true;
};

[[noreturn]] void refuseCell(const Sheet::Cell& cell, const std::string& why);

/// A heading in lower case, with spaces for its dots and dashes, and without what it has in brackets.
std::string plainHeading(std::string_view heading);
/// Where that heading stands among phrases that are separated by commas; nothing if it is none of them.
std::optional<int> rankAmong(std::string_view heading, std::string_view phrases);
/// The column, or other `kind` of thing, that has this name in any letter case, or else this number from 1. Throws
/// InputError.
int placeCalled(const Strings& headings, const std::string& name, std::string_view kind = "column");

/// Warns of names that differ only in letter case, a full stop or how their letters are encoded.
void warnOfNamesAlike(const Strings& names, std::vector<Warning>& warnings);

/// With the mark that tells a spreadsheet that it is UTF-8, if it needs one.
std::string forSpreadsheets(std::string text);

// Headings that are not taken for names, in any letter case.
constexpr std::string_view keywords = "rate initial reward";
constexpr std::string_view doubtfulWords = "total totals sum rates rewards";
constexpr std::string_view remarkWords = "note notes comment comments remark remarks description";
bool isAmong(std::string_view cell, std::string_view words);

/// A name as a cell. An apostrophe goes before anything that a spreadsheet, or our reader, would take for a
/// formula, a number or a keyword.
std::string guardedName(std::string_view name);
std::string unguardedName(std::string_view cell);

/// One line, with cells quoted where they need it.
std::string sheetLine(const Strings& cells, char delimiter = ',');

} // namespace hm
