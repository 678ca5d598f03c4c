#include "engine/formats/parsing/table_columns.h"

#include "engine/formats/parsing/cell_numbers.h"
#include "engine/formats/parsing/headings.h"

namespace hm {
namespace {

std::optional<long long> wholeNumberIn(std::string_view cell) {
    if (cell.ends_with(".0")) cell.remove_suffix(2);
    long long number = 0;
    const auto [end, fault] = readNumber(cell, number);
    return fault == std::errc() && end == cell.data() + cell.size() ? std::optional(number) : std::nullopt;
}

} // namespace

bool meansNothing(std::string_view cell) {
    return isAmong(cell, "null (null) <null> \\n none (none) nil nan n/a <na> - – —") || cell == "NA";
}

std::optional<bool> meansProduced(std::string_view cell) {
    if (rankAmong(cell, "out,output,outputs,o,head,produced,produces,produce,production,product,made,result,by product,"
                        "byproduct,co product,coproduct"))
        return true;
    if (rankAmong(cell,
                  "in,input,inputs,i,tail,consumed,consumes,consume,consumption,reactant,used,ingredient,component"))
        return false;
    return std::nullopt;
}

Strings outlinePlace(std::string_view cell) {
    if (cell.ends_with('.')) cell.remove_suffix(1);
    Strings numbers = split(replaced(replaced(cell, "-", "."), ",", "."), '.');
    if (!std::ranges::all_of(numbers, [](const std::string& number) { return wholeNumberIn(number).has_value(); }))
        return {};
    while (numbers.size() > 1 && wholeNumberIn(numbers.back()) == 0) numbers.pop_back();
    return numbers;
}

std::optional<int> levelIn(std::string_view cell) {
    if (lowerCase(cell).starts_with("level")) cell.remove_prefix(5);
    cell.remove_prefix(std::min(cell.find_first_not_of(".*Ll _"), cell.size()));
    const auto level = wholeNumberIn(cell);
    return level && *level >= 0 && *level < 10000 ? std::optional(static_cast<int>(*level)) : std::nullopt;
}

std::size_t treePrefixOf(std::string_view name) {
    std::size_t length = 0;
    for (bool found = true; std::exchange(found, false);)
        for (const std::string_view mark :
             {" ", ".", "-", ">", "*", "|", "+", "`", "_", "└", "├", "│", "─", "·", "•", "…", "↳", "\u00A0"})
            if (name.size() > length + mark.size() && name.substr(length).starts_with(mark)) {
                length += mark.size();
                found = true;
            }
    return length;
}

int indentOf(const Sheet& sheet, const Sheet::Cell& cell) {
    const std::string_view prefix = sheet.text(cell).substr(0, treePrefixOf(sheet.text(cell)));
    const auto startsALetter = [](char c) { return (c & 0xC0) != 0x80; };
    return cell.indent + static_cast<int>(std::ranges::count_if(prefix, startsALetter));
}

Strings namesInList(std::string_view cell) {
    const auto inside = [](std::string_view text, std::string_view opening, std::string_view closing) {
        const std::size_t kind = text.size() < 2 ? std::string_view::npos : opening.find(text.front());
        return kind != std::string_view::npos && text.back() == closing[kind] ? text.substr(1, text.size() - 2) : text;
    };
    std::string list(inside(cell, "[({", "])}"));
    for (const std::string_view mark : {";", "|", " + "}) list = replaced(list, mark, ",");
    Strings names;
    for (const std::string& piece : split(list, ','))
        if (!trimmed(piece).empty()) names.emplace_back(inside(trimmed(piece), "'\"", "'\""));
    return names;
}

TableColumn::TableColumn(const Sheet& sheet, int firstRow, int column)
    : sheet_(sheet), rows_(count(sheet.rows) - firstRow) {
    for (const Sheet::Row& row : std::span(sheet.rows).subspan(firstRow)) {
        const Sheet::Cell* cell = Sheet::find(row, column);
        if (!cell) continue;
        const std::string_view text = sheet.text(*cell);
        cells_.push_back(*cell);
        values.insert(text);
        if (cell->kind == Sheet::Kind::UnsavedFormula || isSpreadsheetError(text) || meansNothing(text)) continue;
        ++(looksNumeric(text) || (text.starts_with('\'') && text.size() > 1) ? numbers_ : words_);
    }
}

bool TableColumn::mostlyStartsWithNumbers() const {
    return mostlyNumbers() || 2 * std::ranges::count_if(cells_, [&](const Sheet::Cell& cell) {
                                  const std::string_view text = sheet_.text(cell);
                                  return looksNumeric(text.substr(0, text.find_first_of(" x"))) ||
                                         (text[0] == 'x' && looksNumeric(text.substr(1)));
                              }) > count(cells_);
}

std::optional<long long> TableColumn::leastWholeNumber() const {
    std::optional<long long> least;
    for (const std::string_view value : values) {
        const auto number = wholeNumberIn(value);
        if (!number) return std::nullopt;
        least = std::min(least.value_or(*number), *number);
    }
    return least;
}

bool TableColumn::numbersTheRows() const {
    const auto first = cells_.size() > 1 ? wholeNumberIn(sheet_.text(cells_[0])) : std::nullopt;
    if (!first || (*first != 0 && *first != 1 && *first != 10)) return false;
    for (int k = 0; k < count(cells_); ++k)
        if (wholeNumberIn(sheet_.text(cells_[k])) != *first + k * std::max(1LL, *first)) return false;
    return true;
}

bool TableColumn::holdsLevels() const {
    std::vector<int> levels;
    for (const Sheet::Cell& cell : cells_) {
        const auto level = levelIn(sheet_.text(cell));
        if (!level || (!levels.empty() && (*level < levels[0] || *level > levels.back() + 1))) return false;
        levels.push_back(*level);
    }
    return full() && values.size() > 1;
}

bool TableColumn::holdsOutline() const {
    std::set<Strings> seen;
    bool nested = false;
    for (const Sheet::Cell& cell : cells_) {
        const Strings place = outlinePlace(sheet_.text(cell));
        if (place.empty()) return false;
        // The first part of 2 is 2.1, or 2.10 where the numbers go in tens.
        if (place.size() > 1 && !seen.contains({place.begin(), place.end() - 1})) return false;
        nested =
            nested || (place.size() > 1 && (wholeNumberIn(place.back()) == 1 || wholeNumberIn(place.back()) == 10));
        seen.insert(place);
    }
    return nested && full();
}

bool TableColumn::isIndented() const {
    int indented = 0;
    for (const Sheet::Cell& cell : cells_) {
        const int beyondFirst = indentOf(sheet_, cell) - indentOf(sheet_, cells_[0]);
        if (beyondFirst < 0) return false;
        indented += beyondFirst;
    }
    return indented > 1; // a single space is more likely a slip
}

bool TableColumn::holdsDirections() const {
    std::set<bool> ways;
    for (const std::string_view value : values) {
        const auto produced = meansProduced(value);
        if (!produced) return false;
        ways.insert(*produced);
    }
    return ways.size() == 2;
}

bool TableColumn::holdsLists() const {
    return std::ranges::any_of(values, [](std::string_view value) {
        return value.find_first_of(",;|") != std::string_view::npos || value.find(" + ") != std::string_view::npos;
    });
}

bool TableColumn::sharesAValueWith(const TableColumn& other) const {
    return std::ranges::any_of(values, [&](std::string_view value) {
        return other.values.contains(value) ||
               (value.ends_with(".0") && other.values.contains(value.substr(0, value.size() - 2)));
    });
}

} // namespace hm
