#pragma once

#include <optional>
#include <string_view>

namespace hm {

/// A date, a time of day or both, as it was written.
struct Timestamp {
    int year = 0;
    int month = 0;
    int day = 0;
    /// If so, `day` holds the first of two numbers and `month` the second, and they may be the other way round.
    bool orderUnknown = false;
    bool hasTime = false;
    double secondOfDay = 0;
    std::optional<int> minutesAhead;

    [[nodiscard]] bool hasDate() const { return year != 0; }
    /// Since 1970, in UTC if it has an offset. Nothing if there is no such day.
    [[nodiscard]] std::optional<double> seconds() const;
};

/// Reads "2025-03-14T09:00:00+01:00", "3/14/25 9:00 PM", "Fri, 14 Mar 2025", "09:00", an elapsed "37:30:00" and the
/// like. A year of two digits is from 1970 to 2069.
std::optional<Timestamp> parseTimestamp(std::string_view text);

/// From 0 for "Mon" or "Monday" to 6 for Sunday.
std::optional<int> weekdayIn(std::string_view text);

/// "75:30", as an elapsed time.
std::optional<Timestamp> parseMinutesAndSeconds(std::string_view text);

} // namespace hm
