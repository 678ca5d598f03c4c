#pragma once

#include "engine/model/arrival_log.h"

#include <functional>

namespace hm {

/// What is left empty is worked out from the file, where that is clear.
struct LogOptions {
    /// The model's unit of time, one of `timeUnits()`. By default it is the hour.
    std::string unit;
    // Each is a heading, a number from 1, or "none". The time may be two, as in "date,time".
    std::string timeColumn;
    std::string classColumn;
    std::string amountColumn;
    std::string batchColumn;
    /// Whether rows with one timestamp are one batch.
    bool tiesAreBatches = false;
    /// "dmy" or "mdy".
    std::string dates;
    std::string sheet;
    /// UTF-8 if it is empty.
    std::string encoding;
    /// Rows that cannot be read, or whose time is far from all others, are then named in a warning. Otherwise they
    /// refuse the log.
    bool skipBadRows = false;
    /// "moments", "gaps" since the row before, or "overnight": times of day in order, where a step back is a new day.
    std::string times;
    /// Whether a workbook's hidden rows and columns are left out.
    bool skipHidden = false;
};

struct LoadedLog {
    ArrivalLog log;
    std::vector<Warning> warnings;
    /// How the file was taken, in a sentence.
    std::string reading;
};

/// Throws InputError, naming the file, the line and the cause. `progress` gets the share that is done.
LoadedLog readLog(const std::string& path, const LogOptions& options, const Stop& stop = {},
                  const std::function<void(double)>& progress = {});
LoadedLog readLogText(std::string_view text, const LogOptions& options);

/// Of its columns. Throws InputError.
Strings logHeadings(const std::string& path, const LogOptions& options);

} // namespace hm
