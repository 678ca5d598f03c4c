#include "engine/base/text.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>

namespace hm {
namespace {

/// Insertions, deletions, substitutions and swaps of neighbours.
int editDistance(std::string_view a, std::string_view b) {
    std::vector<std::vector<int>> cost(a.size() + 1, std::vector<int>(b.size() + 1));
    for (int i = 0; i <= count(a); ++i)
        for (int j = 0; j <= count(b); ++j) {
            cost[i][j] = i == 0 || j == 0 ? i + j
                                          : std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                                                      cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost.back().back();
}

} // namespace

std::string join(const Strings& parts, std::string_view separator) {
    std::string text;
    for (const std::string& part : parts) {
        if (&part != parts.data()) text += separator;
        text += part;
    }
    return text;
}

Strings split(std::string_view text, char separator) {
    Strings parts(1);
    for (const char letter : text) {
        if (letter == separator)
            parts.emplace_back();
        else
            parts.back() += letter;
    }
    return parts;
}

std::string listed(const Strings& names, int most, std::string_view conjunction) {
    if (names.size() < 2) return join(names, "");
    const int shown = std::min(count(names), most) - 1;
    const std::string last = count(names) > most ? format("{} more", count(names) - shown) : names.back();
    return format("{} {} {}", join({names.begin(), names.begin() + shown}, ", "), conjunction, last);
}

std::string counted(long long number, std::string_view one, std::string_view many) {
    std::string digits = std::to_string(number);
    for (int at = count(digits) - 3; at > 0; at -= 3) digits.insert(at, ",");
    return format("{} {}", digits, number == 1 ? one : many);
}

std::string inQuotes(std::string_view text) {
    std::size_t end = 60;
    if (text.size() <= end) return format("\"{}\"", text);
    while (end > 0 && (text[end] & 0xC0) == 0x80) --end; // never cut inside a UTF-8 character
    return format("\"{}…\"", text.substr(0, end));
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const auto first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string capitalised(std::string text) {
    if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') text[0] = static_cast<char>(text[0] - 'a' + 'A');
    return text;
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower)
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    return lower;
}

std::string withFullStop(std::string text) {
    if (!text.empty() && text.find_last_of(".?!") != text.size() - 1) text += '.';
    return text;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
        result.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
    }
    return result.append(text);
}

std::string suggestion(std::string_view word, const Strings& known) {
    if (word.size() > 60) return {};
    const std::string* best = nullptr;
    int bestDistance = std::min(3, (count(word) + 1) / 2);
    for (const std::string& candidate : known) {
        if (std::abs(count(candidate) - count(word)) > 2) continue;
        const int distance = editDistance(lowerCase(word), lowerCase(candidate));
        if (distance < bestDistance) {
            bestDistance = distance;
            best = &candidate;
        }
    }
    return best ? format(" Did you mean {}?", inQuotes(*best)) : "";
}

std::string rounded(double value) {
    if (value == 0) return "0";
    return std::abs(value) >= 1000 && std::abs(value) < 1e15 ? format("{:.0f}", value) : format("{:.4g}", value);
}

std::string shortest(double value) {
    return value == 0 ? "0" : format("{}", value);
}

std::from_chars_result readNumber(std::string_view text, double& value) {
    double read = 0;
    const auto [end, fault] = fast_float::from_chars(text.data(), text.data() + text.size(), read);
    if (fault != std::errc()) return {end, fault};
    // Only its later versions refuse a number that is too large or too small for a double.
    const std::string_view number = text.substr(0, end - text.data());
    const bool hasMagnitude = number.find_first_of("123456789") < number.find_first_of("eE");
    if (hasMagnitude && (read == 0 || std::isinf(read))) return {end, std::errc::result_out_of_range};
    value = read;
    return {end, fault};
}

} // namespace hm
