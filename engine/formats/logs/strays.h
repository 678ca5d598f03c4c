#pragma once

#include "engine/model/arrival_log.h"

// A rate is a total over the time from the first row to the last, so one slip in a date can spoil every rate.
namespace hm {

/// For rows in order of time: the first that belongs to the log, and the one after the last. Those outside are few, and
/// lie far from the rest. `day` is the length of a day, or 0 if the times are not dates.
std::pair<int, int> withoutStrays(const std::vector<ArrivalLog::Row>& rows, double day);

/// "1970-01-01", for so many seconds since then.
std::string dayText(double seconds);

} // namespace hm
