#include "engine/formats/parsing/number_format.h"

#include "engine/base/text.h"

#include <chrono>

namespace hm {
namespace {

constexpr long long millisecondsInDay = 86400000;

/// The hours may pass 23.
std::string clockText(long long milliseconds) {
    return format("{:02}:{:02}:{:02}.{:03}", milliseconds / 3600000, milliseconds / 60000 % 60,
                  milliseconds / 1000 % 60, milliseconds % 1000);
}

} // namespace

NumberFormat::NumberFormat(std::string_view code) {
    std::string symbols; // what is left of its first section without the text that is only shown
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        const char c = code[at];
        if (c == '"' || c == '[') {
            const std::size_t end = std::min(code.find(c == '[' ? ']' : c, at + 1), code.size());
            const std::string_view inside = code.substr(at + 1, end - at - 1);
            if (c == '"') pattern_ += inside;
            if (c == '[' && !inside.empty() && inside.find_first_not_of("hmsHMS") == std::string_view::npos)
                means_ = Means::ElapsedTime;
            at = end;
        } else if (c == '\\' || c == '_' || c == '*') { // the next letter is shown, or only pads the cell
            if (++at < code.size() && c == '\\') pattern_ += code[at];
        } else {
            symbols += c;
            pattern_ += c == '0' ? '\0' : c;
        }
    }
    if (means_ == Means::ElapsedTime) return;
    symbols = replaced(replaced(replaced(lowerCase(symbols), "general", "#"), "standard", "#"), "am/pm", "");
    const auto has = [&](const char* letters) { return symbols.find_first_of(letters) != std::string::npos; };
    if (has("#?") || (has("0") && !has("s")))
        means_ = std::ranges::count(symbols, '0') > 1 && !has("#?.,%e/") ? Means::Code : Means::Number;
    else if (has("dy") || (has("m") && !has("hs")))
        means_ = Means::Date;
    else if (has("hs"))
        means_ = Means::TimeOfDay;
}

/// The numbers are those of the Office Open XML standard. From 27 on they are East Asian, and from 71 Thai.
NumberFormat NumberFormat::builtIn(int id) {
    const auto within = [id](int first, int last) { return id >= first && id <= last; };
    if (id == 46 || id == 79) return NumberFormat("[h]:mm:ss");
    if (within(18, 21) || within(32, 33) || within(45, 47)) return NumberFormat("h:mm");
    if (within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81)) return NumberFormat("d/m/y");
    return {};
}

NumberFormat::Shown NumberFormat::showCode(std::string digits) const {
    std::string text = pattern_;
    for (std::size_t at = text.rfind('\0'), first = text.find('\0'); at != std::string::npos; at = text.rfind('\0')) {
        const std::size_t taken = at == first ? digits.size() : std::min<std::size_t>(1, digits.size());
        text.replace(at, 1, taken == 0 ? "0" : digits.substr(digits.size() - taken));
        digits.erase(digits.size() - taken);
    }
    return {text, text.find_first_not_of("0123456789") == std::string::npos};
}

NumberFormat::Shown NumberFormat::show(double value, bool from1904) const {
    using namespace std::chrono;
    if (means_ == Means::Code && value >= 0 && value < 1e15 && value == std::floor(value))
        return showCode(format("{:.0f}", value));
    // A spreadsheet shows 15 digits. The rest are binary rounding, which would move a model off its boundary.
    if (means_ <= Means::Code || !(value >= 0 && value < 2.9e6)) return {format("{:.15g}", value), true};
    const long long milliseconds = std::llround(value * millisecondsInDay);
    // A time of day that counts on past midnight is no date in 1900.
    if (means_ == Means::ElapsedTime || value < (means_ == Means::TimeOfDay ? 366 : 1))
        return {clockText(milliseconds)};
    const year_month_day date{sys_days(from1904 ? 1904y / 1 / 1 : 1899y / 12 / 30) +
                              days(milliseconds / millisecondsInDay)};
    return {format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                   static_cast<unsigned>(date.day()),
                   value == std::floor(value) ? "" : " " + clockText(milliseconds % millisecondsInDay))};
}

} // namespace hm
