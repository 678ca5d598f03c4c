#include "engine/formats/sheet.h"

#include "engine/base/error.h"
#include "engine/formats/cell_numbers.h"

#include <QString>

#include <algorithm>
#include <map>

namespace hm {
namespace {

constexpr int mostCellsInRow = 20100;

/// As `trimmed`, but no-break and zero-width spaces go too.
std::string_view bare(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        text = trimmed(text);
        if (text.empty() || ((text.front() | text.back()) & 0x80) == 0) break;
        for (const std::string_view space : {"\u00A0", "\u202F", "\u200B", "\uFEFF"}) {
            if (text.starts_with(space)) text.remove_prefix(space.size());
            if (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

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

bool needsGuard(std::string_view name) {
    const auto apostrophes = std::min(name.find_first_not_of('\''), name.size());
    name.remove_prefix(apostrophes);
    if (name.empty()) return false;
    return std::string_view("=+-@#`").find(name[0]) != std::string_view::npos || bare(name) != name ||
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
            throw InputError(format("line {}: there are more than 20,000 hyperedges, which is the limit", line));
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
            throw InputError(
                format("line {}: there are more than {}, which is the limit", line, counted(mostRows, "row", "rows")));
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
    rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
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
        unquoted += bare(rest.substr(0, endOfField()));
        field = unquoted.starts_with('\'') && needsGuard(unquoted) ? unquoted : bare(unquoted);
    } else {
        field = bare(rest.substr(0, endOfField()));
    }
    rest.remove_prefix(endOfField());
    if (field.empty()) return;
    rows.back().push_back(
        {firstLine, column, static_cast<std::uint32_t>(store_.size()), static_cast<std::uint32_t>(field.size())});
    store_ += field;
}

std::string_view Sheet::text(const Row& row, int column) const {
    const auto cell = std::ranges::lower_bound(row, column, {}, &Cell::column);
    return cell == row.end() || cell->column != column ? std::string_view() : text(*cell);
}

void refuseCell(const Sheet::Cell& cell, const std::string& why) {
    throw InputError(format("line {}, column {}: {}", cell.line, cell.column + 1, why));
}

std::string plainHeading(std::string_view heading) {
    std::string plain;
    for (const char c : heading.substr(0, std::min<std::size_t>(heading.find_first_of("([", 1), 100))) {
        const bool gap = std::string_view(" _-.#\n").find(c) != std::string_view::npos;
        const bool camel = c >= 'A' && c <= 'Z' && !plain.empty() && plain.back() >= 'a' && plain.back() <= 'z';
        if ((gap || camel) && !plain.ends_with(' ')) plain += ' ';
        if (!gap) plain += c;
    }
    return lowerCase(trimmed(plain));
}

std::optional<int> rankAmong(std::string_view heading, std::string_view phrases) {
    const Strings all = split(phrases, ',');
    const auto found = std::ranges::find(all, plainHeading(heading));
    return found == all.end() || found->empty() ? std::nullopt : std::optional(static_cast<int>(found - all.begin()));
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
    std::map<QString, const std::string*> seen;
    for (const std::string& name : names) {
        QString plain =
            QString::fromStdString(name).normalized(QString::NormalizationForm_KC).toCaseFolded().simplified();
        if (plain.endsWith('.')) plain.chop(1);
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
        line += cell.find_first_of(",;|\t\"\n\r") == std::string::npos && bare(cell) == cell
                    ? cell
                    : '"' + replaced(cell, "\"", "\"\"") + '"';
    }
    return line + '\n';
}

} // namespace hm
