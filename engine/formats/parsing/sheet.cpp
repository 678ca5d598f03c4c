#include "engine/formats/parsing/sheet.h"

#include "engine/base/error.h"
#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/parsing/encodings.h"

#include <algorithm>
#include <map>

namespace hm {
namespace {

constexpr int mostCellsInRow = 20100;

/// The one that splits most of the first lines. A comma comes last, since it may be a decimal mark.
char guessDelimiter(std::string_view text) {
    char best = ' ';
    int mostLines = 0;
    for (const char candidate : {'\t', ';', '|', ','}) {
        int lines = 0;
        bool inQuotes = false;
        bool split = false;
        for (const char c : text.substr(0, 1 << 20)) {
            if (c == '"') inQuotes = !inQuotes;
            if (c == '\n') split = false;
            if (c == candidate && !inQuotes && !std::exchange(split, true)) ++lines;
        }
        if (lines <= mostLines) continue;
        mostLines = lines;
        best = candidate;
    }
    return best;
}

/// "D4".
std::string referenceTo(const Sheet::Cell& cell) {
    std::string letters;
    for (int k = cell.column + 1; k > 0; k = (k - 1) / 26) letters.insert(0, 1, static_cast<char>('A' + (k - 1) % 26));
    return letters + std::to_string(cell.line);
}

bool needsGuard(std::string_view name) {
    const auto apostrophes = std::min(name.find_first_not_of('\''), name.size());
    name.remove_prefix(apostrophes);
    if (name.empty()) return false;
    if (name == "%" || name.starts_with("% ")) return true; // its row would be read as a comment
    return std::string_view("=+-@#`").find(name[0]) != std::string_view::npos || withoutAnySpace(name) != name ||
           looksNumeric(name) || isAmong(name, keywords) || isAmong(name, doubtfulWords) || isAmong(name, remarkWords);
}

} // namespace

Sheet::Sheet(std::string_view text, char delimiter, int mostRows, int line) : delimiter_(delimiter) {
    const std::string firstLine = replaced(text.substr(0, std::min<std::size_t>(text.find('\n'), 100)), "\"", "");
    if (line == 1 && lowerCase(firstLine).starts_with("sep=") && firstLine.size() > 4) {
        delimiter_ = firstLine[4];
        if (static_cast<unsigned char>(delimiter_) > 127) // one byte of it would cut other letters in two
            throw InputError("line 1: the separator after sep= must be an ASCII character, such as ; or |");
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
        ++line;
    }
    if (delimiter_ == 0) delimiter_ = guessDelimiter(text);
    rows.emplace_back();
    int fields = 0;
    for (int column = 0; !text.empty();) {
        readField(text, line, column++);
        if (count(rows.back()) > mostCellsInRow)
            refuseLine(line, "there are more than 20,000 hyperedges, which is the limit");
        const bool endsRow = text.empty() || text[0] == '\n';
        if (endsRow && !rows.back().empty()) rectangular_ = rectangular_ && (rows.size() == 1 || column == fields);
        if (endsRow && rows.size() == 1) fields = column;
        if (text.empty()) break;
        text.remove_prefix(1);
        if (!endsRow) continue;
        ++line;
        column = 0;
        if (!rows.back().empty()) rows.emplace_back();
        if (count(rows) > mostRows)
            refuseLine(line, format("there are more than {}, which is the limit", counted(mostRows, "row", "rows")));
    }
    if (rows.back().empty()) rows.pop_back();
}

/// Leaves `rest` at the delimiter or line end after the field.
void Sheet::readField(std::string_view& rest, int& line, int column) {
    const int firstLine = line;
    const auto endOfField = [&] {
        return static_cast<std::size_t>(
            std::ranges::find_if(rest, [&](char c) { return c == delimiter_ || c == '\n'; }) - rest.begin());
    };
    const std::size_t spaces = std::min(rest.find_first_not_of(' '), rest.size());
    rest.remove_prefix(spaces);
    std::string unquoted;
    std::string_view field;
    if (rest.starts_with('"')) {
        for (rest.remove_prefix(1);; rest.remove_prefix(1)) {
            const auto quote = rest.find('"');
            if (quote == std::string_view::npos)
                throw InputError(format("line {}, column {}: a quotation mark is never closed", firstLine, column + 1));
            unquoted += rest.substr(0, quote);
            rest.remove_prefix(quote + 1);
            if (!rest.starts_with('"')) break;
            unquoted += '"';
        }
        line += static_cast<int>(std::ranges::count(unquoted, '\n'));
        unquoted += withoutAnySpace(rest.substr(0, endOfField()));
        field = unquoted;
    } else {
        field = rest.substr(0, endOfField());
        if (field.starts_with('\'')) field = withoutAnySpace(field); // only quotes keep a guarded name's spaces
    }
    rest.remove_prefix(endOfField());
    Cell cell = hold(field, firstLine, column);
    cell.indent =
        static_cast<std::uint16_t>(cell.indent + (unquoted.empty() ? std::min<std::size_t>(spaces, 30000) : 0));
    if (cell.length > 0) rows.back().push_back(cell);
}

Sheet::Cell Sheet::hold(std::string_view text, int line, int column) {
    const std::string_view field = text.starts_with('\'') && needsGuard(text) ? text : withoutAnySpace(text);
    const Cell cell{
        line, column, static_cast<std::uint32_t>(store_.size()), static_cast<std::uint32_t>(field.size()),
        static_cast<std::uint16_t>(field.empty() ? 0 : std::min<std::ptrdiff_t>(field.data() - text.data(), 30000))};
    store_ += field;
    return cell;
}

const Sheet::Cell* Sheet::find(const Row& row, int column) {
    const auto cell = std::ranges::lower_bound(row, column, {}, &Cell::column);
    return cell == row.end() || cell->column != column ? nullptr : &*cell;
}

std::string_view Sheet::text(const Row& row, int column) const {
    const Cell* cell = find(row, column);
    return cell ? text(*cell) : std::string_view();
}

std::string_view Sheet::value(const Cell& cell) const {
    if (cell.kind == Kind::UnsavedFormula)
        throw InputError(format("the formula in cell {} has no saved value. Open the workbook in a spreadsheet "
                                "program, and save it",
                                referenceTo(cell)));
    if (isSpreadsheetError(text(cell)))
        throw InputError(format("cell {} holds the error {}", referenceTo(cell), inQuotes(text(cell))));
    return text(cell);
}

std::string_view Sheet::value(const Row& row, int column) const {
    const Cell* cell = find(row, column);
    return cell ? value(*cell) : std::string_view();
}

bool Sheet::continuesRowAbove(const Row& row, std::span<const int> columns) {
    const auto used = [&](const Cell& cell) { return std::ranges::count(columns, cell.column) > 0; };
    return std::ranges::any_of(row, &Cell::merged) &&
           std::ranges::all_of(row, [&](const Cell& cell) { return cell.merged || !used(cell); });
}

void refuseCell(const Sheet::Cell& cell, const std::string& why) {
    throw InputError(why).within(format("line {}, column {}", cell.line, cell.column + 1));
}

bool isSpreadsheetError(std::string_view cell) {
    return cell.starts_with('#') && isAmong(cell, "#n/a #ref! #value! #div/0! #name? #num! #null! #spill! #calc! #nv "
                                                  "#bezug! #wert! #zahl! #error! #getting_data #field! #blocked!");
}

std::string_view withoutAnySpace(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        text = trimmed(text);
        if (text.empty() || ((text.front() | text.back()) & 0x80) == 0) break;
        for (const std::string_view space : {"\u00A0", "\u202F", "\u2009", "\u200B", "\u3000", "\uFEFF"}) {
            if (text.starts_with(space)) text.remove_prefix(space.size());
            if (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

int placeCalled(const Strings& headings, const std::string& name, std::string_view kind) {
    auto found = std::ranges::find(headings, name);
    if (found == headings.end())
        found = std::ranges::find(headings, lowerCase(name), [](const std::string& each) { return lowerCase(each); });
    if (found != headings.end()) return static_cast<int>(found - headings.begin());
    for (int k = 0; k < count(headings); ++k)
        if (name == std::to_string(k + 1)) return k;
    throw InputError(format("no {0} is called {1}.{2} The {0}s are {3}", kind, inQuotes(name),
                            suggestion(name, headings), listed(headings, 30)));
}

void warnOfNamesAlike(const Strings& names, std::vector<Warning>& warnings) {
    std::map<std::string, const std::string*> seen;
    for (const std::string& name : names) {
        std::string plain = folded(name);
        if (plain.ends_with('.')) plain.pop_back();
        if (plain.find_first_not_of("0123456789") == std::string::npos)
            plain = "#" + plain.erase(0, plain.find_first_not_of('0'));
        if (const auto [other, added] = seen.emplace(plain, &name); !added && plain.size() > 1 && warnings.size() < 20)
            warnings.push_back({format("{} and {} were kept apart, but may be one name spelt in two ways.",
                                       inQuotes(*other->second), inQuotes(name))});
    }
}

std::string forSpreadsheets(std::string text) {
    if (std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; })) text.insert(0, "\uFEFF");
    return text;
}

bool isAmong(std::string_view cell, std::string_view words) {
    return cell.size() < words.size() && std::ranges::count(split(words, ' '), lowerCase(cell)) > 0;
}

std::string guardedName(std::string_view name) {
    return (needsGuard(name) ? "'" : "") + std::string(name);
}

std::string unguardedName(std::string_view cell) {
    return std::string(cell.starts_with('\'') && needsGuard(cell) ? cell.substr(1) : cell);
}

std::string sheetLine(const Strings& cells, char delimiter) {
    std::string line;
    for (const std::string& cell : cells) {
        if (&cell != cells.data()) line += delimiter;
        line += cell.find_first_of(",;|\t\"\n\r") == std::string::npos && withoutAnySpace(cell) == cell
                    ? cell
                    : '"' + replaced(cell, "\"", "\"\"") + '"';
    }
    return line + '\n';
}

} // namespace hm
