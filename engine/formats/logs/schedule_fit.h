#pragma once

#include "engine/model/arrival_log.h"

// Finds how a log's rates depend on the hour of the day and the day of the week.
namespace hm {

enum class Pattern : char { None, Hours, Weekdays, Both };

/// "none", "hours", "weekdays" and "both", in that order.
const Strings& patternNames();

/// Cuts a log's time into slots of an hour or, if it has only dates, a day. Slot 0 starts at 00:00 on a Monday, by the
/// log's own clock. If its times are plain numbers, that is their time 0.
class WeekSlots {
public:
    /// Nothing if the log does not say how long its unit of time is.
    static std::optional<WeekSlots> of(const ArrivalLog& log);

    [[nodiscard]] std::int64_t slotOf(double time, int minutesAhead) const;
    [[nodiscard]] int slotsInADay() const { return slotsInADay_; }
    [[nodiscard]] int slotsInAWeek() const { return 7 * slotsInADay_; }
    /// In the model's unit: the length of a slot, and the time of the first row.
    [[nodiscard]] const Rational& slotLength() const { return slotLength_; }
    [[nodiscard]] double firstRow() const { return firstSlot_ * toDouble(slotLength_); }
    /// By slot of the week, how many times the log covers it.
    [[nodiscard]] const std::vector<double>& exposure() const { return exposure_; }
    /// Whether the log is long and fine enough to show the pattern twice.
    [[nodiscard]] bool canShow(Pattern pattern) const;

private:
    int slotsInADay_ = 24;
    Rational slotLength_;
    /// In slots: the first row's time, and the log's length.
    double firstSlot_ = 0;
    double slots_ = 0;
    int firstMinutesAhead_ = 0;
    std::vector<double> exposure_;
};

/// The batches of one source, by slot of the week.
class SlotCounts {
public:
    /// In order of time.
    void add(std::int64_t slot, const WeekSlots& calendar);

    [[nodiscard]] const std::vector<double>& counts() const { return counts_; }
    /// The sum, over every slot of the log, of the square of its count.
    [[nodiscard]] double squares() const { return squares_; }

private:
    std::vector<double> counts_;
    double squares_ = 0;
    std::int64_t slot_ = 0;
    double inSlot_ = 0;
};

struct FittedSchedule {
    Pattern pattern = Pattern::None;
    /// For each slot of the week, as a multiple of the mean rate; empty if it is steady.
    std::vector<double> factors;
    /// Over a whole period, in batches for a unit of time.
    double meanRate = 0;

    [[nodiscard]] RateSchedule typed(const WeekSlots& calendar) const;
};

/// The simplest of the `allowed` patterns that the counts show beyond chance. A source with too few batches to show
/// its own takes that of the `whole` log, if that suits it better than a steady rate does.
FittedSchedule fitSchedule(const SlotCounts& counts, const WeekSlots& calendar, Pattern allowed,
                           const FittedSchedule& whole = {});

} // namespace hm
