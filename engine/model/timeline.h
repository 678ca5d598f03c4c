#pragma once

#include "engine/model/problem.h"

// The schedules of all of a problem's sources, taken together.
namespace hm {

/// After which every schedule that repeats has come round. Periods that hardly ever line up give the longest of them.
/// Nothing if none repeats.
std::optional<Rational> commonPeriod(const Problem& problem);

/// The last time at which a schedule with no period changes a rate; 0 if there is none.
Rational lastOneOffChange(const Problem& problem);

/// The times from `from` on, and before `to`, at which any rate may change, with `from` first. Nothing if there are
/// more than `most`.
std::optional<Vector> changesBetween(const Problem& problem, const Rational& from, const Rational& to, int most);

/// By class.
Vector ratesAt(const Problem& problem, const Rational& time);

/// With each source steady, at its long-run rate.
Problem withoutSchedules(Problem problem);

/// A source that stops for good has the long-run rate 0, and a policy would make no plan for its items. Here it has
/// its mean rate up to then instead. Nothing if no source stops.
std::optional<Problem> withRatesWhileOpen(const Problem& problem);

/// "07:30" if the period is a day, "Mon 07:30" if it is a week, and else a number.
std::string timeOfPeriod(std::string_view unit, const std::optional<Rational>& period, const Rational& time);
std::string timeOfPeriod(const Problem& problem, const Rational& time);

} // namespace hm
