#include "engine/formats/parsing/cell_numbers.h"

#include "engine/model/expression.h"

#include <regex>

namespace hm {
namespace {

/// Longer cells are left to the expression reader.
constexpr std::size_t longestSpelling = 500;

bool isDigits(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::string inAscii(std::string_view cell) {
    static const std::vector<std::pair<std::string_view, std::string_view>> spellings{
        {"−", "-"}, {"–", "-"}, {"—", "-"},    {"‑", "-"},    {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "},
        {"’", "'"}, {"⁄", "/"}, {"½", " 1/2"}, {"⅓", " 1/3"}, {"⅔", " 2/3"},   {"¼", " 1/4"},   {"¾", " 3/4"}};
    std::string text(cell);
    if (std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; }))
        for (const auto& [from, to] : spellings) text = replaced(text, from, to);
    return std::string(trimmed(text));
}

/// A sign, digits with any marks between them, and an exponent or a percent sign.
const std::regex& plainNumber() {
    static const std::regex pattern(R"(([-+]?) ?([.,]?\d[\d.,' ]*?)([eE][-+]?\d+)?( ?%)?)");
    return pattern;
}

/// 1,234 or 1.234: a thousand and more, or one and a bit.
bool couldBeThousands(const std::string& digits) {
    static const std::regex pattern(R"([1-9]\d{0,2}[.,]\d{3})");
    return std::regex_match(digits, pattern);
}

} // namespace

bool looksNumeric(std::string_view cell) {
    if (isDigits(cell)) return true;
    if (cell.size() > longestSpelling) return false;
    const std::string text = inAscii(cell);
    static const std::regex spelling(R"([-+]? ?[.,]?\d[\d.,' ]*([eE][-+]?\d+| ?%|/ ?\d+)?)");
    if (text.find_first_of("-+.,0123456789") == 0 && std::regex_match(text, spelling)) return true;
    if (text.find("sqrt") == std::string::npos && text.find("pi") == std::string::npos &&
        text.find_first_of("*^(") == std::string::npos)
        return false;
    try {
        evaluate(text);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

bool looksLikeDate(std::string_view cell) {
    static const std::regex date(R"(\d+([-/])\d+\1\d+.*|\d+-[A-Za-z]{3}|[A-Za-z]{3}-\d+)");
    return std::regex_match(std::string(cell.substr(0, longestSpelling)), date);
}

std::optional<bool> tickIn(std::string_view cell) {
    if (isAmong(cell, "x × ✓ ✔ • ● yes true") || cell == "Y") return true;
    return isAmong(cell, "no false ✗ ✘ - – —") || cell == "N" ? std::optional(false) : std::nullopt;
}

CellNumbers::CellNumbers(const Sheet& sheet) : delimiter_(sheet.delimiter()) {
    static const std::regex decimal(R"([-+]?(?:\d*|[1-9]\d{0,2}(?:[.,' ]\d{3})+)([.,])\d+(?:[eE][-+]?\d+)?)");
    for (const Sheet::Row& row : sheet.rows)
        for (const Sheet::Cell& cell : row) {
            const std::string_view raw = sheet.text(cell);
            const bool news = (!decimalCommas_ && raw.find(',') != std::string_view::npos) ||
                              (!decimalPoints_ && raw.find('.') != std::string_view::npos);
            if (!news || cell.kind == Sheet::Kind::Number || raw.size() > longestSpelling) continue;
            const std::string text = inAscii(raw);
            std::smatch match;
            if (!std::regex_match(text, match, decimal)) continue;
            const char mark = match.str(1) == "," ? ',' : '.';
            if (std::ranges::count(text, mark) == 1 && !couldBeThousands(text.substr(text.find_first_not_of("-+"))))
                (mark == ',' ? decimalCommas_ : decimalPoints_) = true;
        }
}

std::string CellNumbers::withPoint(const std::string& digits) const {
    if (couldBeThousands(digits)) {
        const bool comma = digits.find(',') != std::string::npos;
        const bool commaIsDecimal = decimalCommas_ || (delimiter_ == ';' && !decimalPoints_);
        if (comma && commaIsDecimal && !decimalPoints_) return replaced(digits, ",", ".");
        if (!comma && !commaIsDecimal) return digits;
        const std::string thousands = replaced(replaced(digits, ",", ""), ".", "");
        throw InputError(format("{} is ambiguous: its mark may separate thousands or decimals. Write {} or {}0",
                                inQuotes(digits), thousands, digits));
    }
    static const std::regex ungrouped(R"((\d*)(?:[.,](\d*))?)");
    static const std::regex grouped(R"(([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?)");
    std::smatch match;
    const bool hasGroups = !std::regex_match(digits, match, ungrouped);
    if (hasGroups && !std::regex_match(digits, match, grouped))
        throw InputError(format("{} is not a number. Has a spreadsheet turned it into a date?", inQuotes(digits)));
    std::string integer = match.str(1);
    std::erase_if(integer, [](char c) { return c < '0' || c > '9'; });
    integer.erase(0, std::min(integer.find_first_not_of('0'), integer.size()));
    const std::string decimals = match.str(hasGroups ? 3 : 2);
    return (integer.empty() ? "0" : integer) + (decimals.empty() ? "" : "." + decimals);
}

std::pair<Number, Rational> CellNumbers::read(const Sheet& sheet, const Sheet::Cell& cell) const {
    const std::string_view text = sheet.value(cell);
    Number number;
    try {
        const bool decimal = cell.kind == Sheet::Kind::Number && text.find('.') != std::string_view::npos;
        number = decimal ? Number::typed(text) : read(text);
    } catch (const InputError& error) {
        refuseCell(cell, error.what());
    }
    try {
        return {number, evaluate(number.text).number};
    } catch (const InputError& error) {
        refuseCell(cell, format("{} is not a number: {}", inQuotes(text), error.what()));
    }
}

Number CellNumbers::read(std::string_view cell) const {
    if (cell.starts_with('\'')) return Number::typed(cell.substr(1)); // marked as text, so exactly as typed
    if ((cell.size() == 1 && isDigits(cell)) || cell.size() > longestSpelling) return Number::typed(cell);
    const std::string text = inAscii(cell);
    if (text == "-") return {};
    if (std::smatch match; std::regex_match(text, match, plainNumber())) {
        const std::string number = (match.str(1) == "-" ? "-" : "") + withPoint(match.str(2)) + match.str(3);
        return match.str(4).empty() ? Number::typed(number) : Number::of(evaluate(number).number / 100);
    }
    static const std::regex mixed(R"((-?) ?(?:(\d+) +)?(\d+) ?/ ?(\d+))");
    if (std::smatch match; std::regex_match(text, match, mixed)) {
        const auto part = [&](int k) { return match.str(k); };
        return Number::typed(part(2).empty() ? format("{}{}/{}", part(1), part(3), part(4))
                                             : format("{}({} + {}/{})", part(1), part(2), part(3), part(4)));
    }
    if (looksLikeDate(text))
        throw InputError(
            format("{} looks like a date. A spreadsheet may have made it from a fraction: format the cell as text",
                   inQuotes(cell)));
    static const std::regex bracketed(R"(\([\d.,]+\))");
    if (std::regex_match(text, bracketed))
        throw InputError(
            format("{} is ambiguous: brackets can mean a negative number. Write it with or without a minus sign",
                   inQuotes(cell)));
    return Number::typed(text);
}

} // namespace hm
