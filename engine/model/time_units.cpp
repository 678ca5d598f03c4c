#include "engine/model/time_units.h"

#include "engine/base/error.h"

#include <array>

namespace hm {
namespace {

/// "8 min" gives "8 " and "minute".
std::pair<std::string_view, std::optional<std::string>> splitOffUnit(std::string_view text) {
    text = trimmed(text);
    const std::string lower = lowerCase(text);
    const std::size_t wordStart = lower.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1;
    return {text.substr(0, wordStart), wordStart > 0 ? unitCalled(lower.substr(wordStart)) : std::nullopt};
}

} // namespace

std::optional<std::string> unitCalled(const std::string& word) {
    static constexpr std::array abbreviations{"s sec secs", "min mins", "h hr hrs", "d", "w wk wks", "mo", "y yr yrs"};
    for (int k = 0; k < count(timeUnits()); ++k) {
        const std::string& unit = timeUnits()[k];
        if (word == unit || word == unit + "s" || std::ranges::count(split(abbreviations[k], ' '), word) > 0)
            return unit;
    }
    return std::nullopt;
}

const Strings& timeUnits() {
    static const Strings units{"second", "minute", "hour", "day", "week", "month", "year"};
    return units;
}

Rational secondsIn(std::string_view unit) {
    static constexpr std::array seconds{1, 60, 3600, 86400, 604800, 2629746, 31556952};
    const auto found = std::ranges::find(timeUnits(), unit);
    if (found == timeUnits().end())
        throw InputError(format("{} is not a unit of time. Use {}", inQuotes(unit), listed(timeUnits(), 7, "or")));
    return seconds[found - timeUnits().begin()];
}

std::string perUnit(std::string_view unit) {
    return format("per {}", unit.empty() ? "unit of time" : unit);
}

std::string withUnit(std::string_view quantity, std::string_view unit) {
    return unit.empty() ? std::string(quantity) : format("{} ({}s)", quantity, unit);
}

std::string durationText(const std::string& number, std::string_view unit) {
    return unit.empty() ? number : format("{} {}{}", number, unit, number == "1" ? "" : "s");
}

double timeInPeriod(double time, double period) {
    constexpr double parts = 604800 * 1000.0; // the milliseconds in a week, of which every usual part is a multiple
    const double part = std::round(std::fmod(time, period) / period * parts);
    return part == parts ? 0 : part * period / parts;
}

bool hasOwnUnit(std::string_view text) {
    const auto [amount, ownUnit] = splitOffUnit(text);
    // Anything but a number before it, such as "2 * h", may make it a parameter's name.
    return ownUnit && amount.find_first_not_of("0123456789./ ") == std::string_view::npos;
}

Value evaluateDuration(std::string_view text, std::string_view unit, const Scope& scope) {
    text = trimmed(text);
    const auto [amount, ownUnit] = splitOffUnit(text);
    try {
        return evaluate(text, scope); // first, since a parameter may be called d or h
    } catch (const InputError&) {
        if (!ownUnit) throw;
    }
    Value value = evaluate(amount, scope);
    if (unit.empty())
        throw InputError(
            format("{} has a unit of time, but the model has none. Give the model its unit first", inQuotes(text)));
    value.number *= secondsIn(ownUnit.value_or("")) / secondsIn(unit);
    return value;
}

} // namespace hm
