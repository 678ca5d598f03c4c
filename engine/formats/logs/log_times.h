#pragma once

#include "engine/formats/logs/log_reader.h"

// What a log's times mean, taken all together. The rows are in the order of the file, with their times as written.
namespace hm {

/// `Days` are times of day, each with its weekday or its day's number.
enum class TimesAre : char { Numbers, Dates, Clocks, Days };

/// Whether a heading such as "interarrival time" says that each time counts from the row before.
bool headsGaps(std::string_view heading);

/// The unit that a heading such as "time (min)" names.
std::optional<std::string> unitInHeading(std::string_view heading);

/// Adds up gaps, and moves times of day that are past midnight to the next day. `how` is `LogOptions::times`.
/// Returns whether they were gaps.
bool makeMoments(std::vector<ArrivalLog::Row>& rows, TimesAre kind, const std::string& heading, const std::string& how,
                 std::vector<Warning>& warnings);

/// Brings the rows of each batch to the time of its first. They are sorted by batch and then by time. A row that comes
/// more than `longestPause` after the one before starts a new batch, unless `always` is set. Returns the lines of
/// those.
std::vector<int> gatherBatches(std::vector<ArrivalLog::Row>& rows, double longestPause, bool always);

} // namespace hm
