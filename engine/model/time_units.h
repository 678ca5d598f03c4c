#pragma once

#include "engine/model/expression.h"

#include <optional>

// A model's unit of time is one of `timeUnits()`, or empty if the model does not say.
namespace hm {

/// From "second" to "year".
const Strings& timeUnits();

/// The unit that a word in lower case, such as "min" or "hours", stands for. A lone "m" could be a month, and is none.
std::optional<std::string> unitCalled(const std::string& word);

/// A month and a year have their mean lengths in the Gregorian calendar.
Rational secondsIn(std::string_view unit);

/// "per day", or "per unit of time".
std::string perUnit(std::string_view unit);

/// "time (days)", or "time".
std::string withUnit(std::string_view quantity, std::string_view unit);

/// "2 days", or "2".
std::string durationText(const std::string& number, std::string_view unit);

/// The time since the period last began. One that rounding has left a hair from a round part of it is taken as that.
double timeInPeriod(double time, double period);

/// Whether a length of time is a plain number with a unit of its own, as "8 min" is.
bool hasOwnUnit(std::string_view text);

/// As `evaluate`, for a length of time that may end in a unit of its own, as "8 min" does. The value is in `unit`.
Value evaluateDuration(std::string_view text, std::string_view unit, const Scope& scope);

} // namespace hm
