#include "engine/model/expression.h"

#include <algorithm>

namespace hm {
namespace {

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

} // namespace

std::size_t tokenLength(std::string_view text) {
    const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : '\0'; };
    // Two-byte UTF-8 characters from U+0100 hold the Greek letters that parameters are often named by.
    const auto wideLetter = [&](std::size_t i) {
        return (at(i) & 0xE0) == 0xC0 && (at(i) & 0x1F) >= 4 && (at(i + 1) & 0xC0) == 0x80;
    };
    std::size_t end = 0;
    if (isLetter(at(0)) || wideLetter(0)) {
        while (isLetter(at(end)) || isDigit(at(end)) || wideLetter(end)) end += wideLetter(end) ? 2 : 1;
        return end;
    }
    while (isDigit(at(end))) ++end;
    if (at(end) == '.' && (end > 0 || isDigit(at(1)))) ++end;
    while (isDigit(at(end))) ++end;
    if (end > 0 && (at(end) == 'e' || at(end) == 'E')) {
        std::size_t exponent = end + (at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1);
        while (isDigit(at(exponent))) end = ++exponent;
    }
    return end;
}

bool isIdentifier(std::string_view name) {
    return !name.empty() && tokenLength(name) == name.size() && !isDigit(name[0]) && name[0] != '.' && name != "pi" &&
           name != "sqrt";
}

bool usesAnyName(std::string_view expression, const Scope& scope) {
    return std::ranges::any_of(
        scope, [&](const auto& named) { return substituteName(expression, named.first, "") != expression; });
}

std::string substituteName(std::string_view expression, std::string_view name, std::string_view replacement) {
    std::string result;
    while (!expression.empty()) {
        const std::string_view token = expression.substr(0, std::max<std::size_t>(1, tokenLength(expression)));
        result += token == name ? replacement : token;
        expression.remove_prefix(token.size());
    }
    return result;
}

} // namespace hm
