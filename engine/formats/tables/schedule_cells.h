#pragma once

#include "engine/model/model.h"

// Schedules as people type and paste them. Each of these throws InputError.
namespace hm {

/// A day of 24 equal stretches, all with the factor 1. If the model has no unit of time, each lasts 1.
RateSchedule evenSchedule(std::string_view unit);

/// "0, 7, 10".
std::string listText(const std::vector<Number>& numbers);
std::vector<Number> numbersInList(std::string_view text);

/// From a spreadsheet's cells: times with a factor beside or under each, or factors alone, which are spread evenly over
/// the period. There may be headings. A time may be written as 07:30 if the model has a unit.
RateSchedule pastedSchedule(std::string_view cells, const std::optional<Number>& period, std::string_view unit);

} // namespace hm
