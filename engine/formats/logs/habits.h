#pragma once

#include "engine/analysis/losses.h"
#include "engine/base/report.h"
#include "engine/model/arrival_log.h"

// Where a log is not what the theory assumes: batches that come independently, at steady rates.
namespace hm {

/// A part of a log's time, such as one day, or every 9 o'clock.
struct LogStretch {
    std::string label;
    double length = 0;
    double batches = 0;
    /// By class.
    std::vector<double> totals;
    /// Of a model at these rates, if it lost nothing.
    std::optional<Stability> stability;
    double growthRate = 0;
    /// Of the model as it is drawn.
    std::optional<WithLosses> withLosses;
    double growthAsDrawn = 0;

    [[nodiscard]] double rate() const { return length > 0 ? batches / length : 0; }
};

struct LogHabits {
    /// Both are by the log's own clock, and empty unless it has dates that span two days, or two weeks. The hours need
    /// times of day too.
    std::vector<LogStretch> hours;
    std::vector<LogStretch> weekdays;
    /// One after another, from the first row to the last.
    std::vector<LogStretch> stretches;
    /// The variance of the number of batches in a window, over its mean: 1 for independent arrivals. Nothing for a
    /// short log.
    std::optional<double> dispersion;
    double window = 0;
    int windows = 0;
    /// Gaps that steady arrivals would hardly ever leave.
    int gaps = 0;
    double longestGap = 0;
    double timeInGaps = 0;
    /// Whether the hours, the weekdays or the stretches were left with no verdicts, since the model is too large.
    bool overBudget = false;

    /// Whether the index of dispersion is further from 1 than chance would take it.
    [[nodiscard]] bool dispersionIsOff() const;
};

LogHabits habitsOf(const ArrivalLog& log, const Strings& classes, const Stop& stop = {});

/// Gives each stretch the verdict of the problem, whose classes the habits are of, at that stretch's rates.
void judgeStretches(LogHabits& habits, const Problem& problem, const Stop& stop = {});

/// A sentence for each assumption that the log breaks.
Strings brokenAssumptions(const LogHabits& habits, const ArrivalLog& log);

/// `scheduled` says whether the fitted sources follow the clock.
Report habitsReport(const LogHabits& habits, const ArrivalLog& log, bool scheduled = false);

} // namespace hm
