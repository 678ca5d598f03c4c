#pragma once

#include "engine/formats/logs/log_reader.h"
#include "engine/formats/parsing/sheet.h"

namespace hm {

/// Which column of a log is which; −1 where it has none.
struct LogColumns {
    /// Numbers, if there is no header.
    Strings headings;
    /// The first row under any header.
    int firstRow = 0;
    int time = -1;
    /// The time of day, where it stands apart from the date.
    int clock = -1;
    /// A weekday or a day's number, where the times are times of day with no date.
    int day = -1;
    /// Whether the heading says that a time such as 01:30 is minutes and seconds.
    bool minutesAndSeconds = false;
    int item = -1;
    int amount = -1;
    int batch = -1;
    std::vector<Warning> doubts;
};

/// Only the header.
LogColumns findLogHeader(const Sheet& start);

/// From the first rows of a log. Throws InputError if a column is not clear.
LogColumns findLogColumns(const Sheet& start, const LogOptions& options);

} // namespace hm
