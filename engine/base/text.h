#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <concepts>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hm {

using Strings = std::vector<std::string>;

/// fmt's `format`. As an object it is the only candidate for a call; a function would compete with std::format.
inline constexpr struct {
    template <class... Arguments>
    std::string operator()(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) const {
        return fmt::format(pattern, std::forward<Arguments>(arguments)...);
    }
} format;

/// The size of a container as the `int` that indexes it.
template <class Container>
int count(const Container& container) {
    return static_cast<int>(container.size());
}

std::string join(const Strings& parts, std::string_view separator);
Strings split(std::string_view text, char separator);
/// "a, b and c"; past `most` names, "a, b and 7 more".
std::string listed(const Strings& names, int most = 6, std::string_view conjunction = "and");
/// "1 class" or "3 classes".
std::string counted(long long number, std::string_view one, std::string_view many);
/// The text in quotation marks, cut short if it would swamp a message.
std::string inQuotes(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string lowerCase(std::string_view text);
/// For words of our own that start a sentence.
std::string capitalised(std::string text);
/// Adds one, unless the text already ends a sentence.
std::string withFullStop(std::string text);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);
/// " Did you mean "x"?" if one of `known` is a slip away from `word`, else nothing.
std::string suggestion(std::string_view word, const Strings& known);
/// A measured number for people: four significant digits, and whole numbers in full.
std::string rounded(double value);
/// The shortest text that reads back as the same double.
std::string shortest(double value);

/// Reads the number that `text` starts with, as std::from_chars does. libc++ lacks that for doubles.
std::from_chars_result readNumber(std::string_view text, double& value);
std::from_chars_result readNumber(std::string_view text, std::integral auto& value) {
    return std::from_chars(text.data(), text.data() + text.size(), value);
}

} // namespace hm
