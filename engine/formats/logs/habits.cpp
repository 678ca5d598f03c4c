#include "engine/formats/logs/habits.h"

#include "engine/analysis/judgement.h"

#include <chrono>
#include <numeric>

namespace hm {
namespace {

constexpr double secondsInHour = 3600;
constexpr double secondsInDay = 86400;
constexpr double batchesInWindow = 20;
constexpr int mostStretches = 100;
/// The time of a verdict grows about as the square of the classes. This allows ten at 2,000.
constexpr double verdictsTimesSquaredClasses = 4e7;

int wrappedIndex(double value, int period) {
    return static_cast<int>(value - period * std::floor(value / period)) % period;
}

std::string momentText(double seconds) {
    const double days = std::floor(std::clamp(seconds / secondsInDay, -7e5, 2.9e6));
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(static_cast<int>(days)))};
    const int minutes = wrappedIndex(seconds / 60, 1440);
    return format("{}-{:02}-{:02} {:02}:{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                  static_cast<unsigned>(date.day()), minutes / 60, minutes % 60);
}

/// Stretches that come round again, each `width` seconds long.
std::vector<LogStretch> cycleOf(const Strings& labels, double width, double from, const ArrivalLog& log, int classes) {
    const double period = width * count(labels);
    const double seconds = (log.span + log.resolution) * log.secondsInUnit;
    std::vector<LogStretch> cycle;
    for (int k = 0; seconds >= 2 * period - width && k < count(labels); ++k) {
        const auto upTo = [&](double time) {
            const double rounds = std::floor(time / period);
            return rounds * width + std::clamp(time - rounds * period - k * width, 0.0, width);
        };
        cycle.push_back(
            {labels[k], (upTo(from + seconds) - upTo(from)) / log.secondsInUnit, 0, std::vector<double>(classes)});
    }
    return cycle;
}

/// If the log has only dates, a part of a day would hold all of that day's rows or none.
double inWholeDays(double length, const ArrivalLog& log) {
    return log.resolution > 0 ? log.resolution * std::ceil(length / log.resolution - 1e-9) : length;
}

/// Round lengths of time, if the log has dates. Each should hold enough batches for its rates to mean something.
double stretchLength(const ArrivalLog& log, double batches) {
    const double shortest = std::max(log.resolution, log.span / std::clamp(batches / (10.0 * count(log.classes)), 1.0,
                                                                           static_cast<double>(mostStretches)));
    for (const double hours : {0.25, 1.0, 3.0, 6.0, 24.0, 168.0, 672.0})
        if (const double length = hours * secondsInHour / log.secondsInUnit;
            log.start && length >= shortest && length < 8 * shortest)
            return length;
    return inWholeDays(shortest, log);
}

/// Pearson's test, at four standard deviations, and a difference that matters.
bool varies(const std::vector<LogStretch>& cycle) {
    double batches = 0;
    double length = 0;
    for (const LogStretch& stretch : cycle) {
        batches += stretch.batches;
        length += stretch.length;
    }
    double squares = 0;
    for (const LogStretch& stretch : cycle)
        if (const double expected = batches * stretch.length / length; expected > 0)
            squares += std::pow(stretch.batches - expected, 2) / expected;
    return squares > count(cycle) + 4 * std::sqrt(2.0 * count(cycle)) &&
           std::ranges::max(cycle, {}, &LogStretch::rate).rate() > 1.15 * batches / length;
}

std::string duration(double length, const ArrivalLog& log) {
    return format("{} {}", rounded(length), log.unit == "unit of time" ? "units of time" : log.unit + "s");
}

Table tableOf(const std::vector<LogStretch>& stretches, const std::string& heading, const ArrivalLog& log) {
    const bool judged =
        std::ranges::any_of(stretches, [](const LogStretch& stretch) { return stretch.stability.has_value(); });
    Table table{{heading, "batches per " + log.unit}};
    if (judged) table[0].insert(table[0].end(), {"verdict", "queues grow by"});
    for (const LogStretch& stretch : stretches) {
        table.push_back({stretch.label, rounded(stretch.rate())});
        if (judged)
            table.back().insert(
                table.back().end(),
                {stretch.stability ? verdictWord(*stretch.stability, stretch.withLosses) : "no arrivals",
                 stretch.growthAsDrawn > 0 ? rounded(stretch.growthAsDrawn) : ""});
    }
    return table;
}

} // namespace

LogHabits habitsOf(const ArrivalLog& log, const Strings& classes, const Stop& stop) {
    double batches = 0;
    for (LogCursor cursor(log, classes); !cursor.ended(); cursor.take()) ++batches;
    LogHabits habits{.windows = static_cast<int>(batches / batchesInWindow)};
    const double localStart = log.start.value_or(0) + 60.0 * log.rows->front().minutesAhead;
    if (log.start) {
        Strings hours;
        while (hours.size() < 24) hours.push_back(format("{:02}", hours.size()));
        if (log.resolution == 0) habits.hours = cycleOf(hours, secondsInHour, localStart, log, count(classes));
        // 1970 began on a Thursday.
        habits.weekdays = cycleOf({"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"}, secondsInDay,
                                  localStart + 3 * secondsInDay, log, count(classes));
    }
    const double length = stretchLength(log, batches);
    const double covered = log.span + log.resolution;            // to the end of the last day
    for (int k = 0; k == 0 || (k + 0.5) * length < covered; ++k) // a short end goes with the one before
        habits.stretches.push_back(
            {log.start ? momentText(localStart + k * length * log.secondsInUnit) : rounded(k * length), length, 0,
             std::vector<double>(classes.size())});
    habits.stretches.back().length = covered - length * (count(habits.stretches) - 1);
    habits.window = inWholeDays(log.span / std::max(1, habits.windows), log);
    if (log.resolution > 0) habits.windows = static_cast<int>(covered / habits.window + 1e-9);
    std::vector<int> counts(std::max(1, habits.windows));
    const double unlikelyGap =
        1.001 * log.resolution + (std::log(std::max(1.0, batches)) + 5) * log.span / std::max(1.0, batches);
    double before = 0;
    for (LogCursor cursor(log, classes); !cursor.ended();) {
        throwIfStopped(stop);
        const double time = cursor.time();
        const double local = log.start.value_or(0) + time * log.secondsInUnit + 60.0 * cursor.minutesAhead() + 1e-4;
        const auto batch = cursor.take();
        const auto addTo = [&](std::vector<LogStretch>& stretches, int k) {
            if (stretches.empty()) return;
            ++stretches[k].batches;
            for (const auto& [v, amount] : batch) stretches[k].totals[v] += amount;
        };
        addTo(habits.hours, wrappedIndex(local / secondsInHour, 24));
        addTo(habits.weekdays, wrappedIndex(local / secondsInDay + 3, 7));
        addTo(habits.stretches,
              std::min(count(habits.stretches) - 1, static_cast<int>((time + log.resolution / 2) / length)));
        if (const int window = static_cast<int>((time + log.resolution / 2) / habits.window);
            window < count(counts) || log.resolution == 0)
            ++counts[std::min(count(counts) - 1, window)];
        const double gap = time - std::exchange(before, time);
        if (gap <= unlikelyGap) continue;
        ++habits.gaps;
        habits.timeInGaps += gap;
        habits.longestGap = std::max(habits.longestGap, gap);
    }
    double squares = 0;
    const double mean = std::accumulate(counts.begin(), counts.end(), 0.0) / count(counts);
    for (const int number : counts) squares += std::pow(number - mean, 2);
    if (habits.windows >= 10) habits.dispersion = squares / (habits.windows - 1) / mean;
    return habits;
}

void judgeStretches(LogHabits& habits, const Problem& problem, const Stop& stop) {
    double verdictsLeft = verdictsTimesSquaredClasses / std::pow(std::max(1, problem.classes()), 2);
    habits.overBudget = false;
    for (auto* stretches : {&habits.stretches, &habits.weekdays, &habits.hours}) {
        if (count(*stretches) > verdictsLeft) {
            habits.overBudget = true;
            for (LogStretch& stretch : *stretches) stretch.growthRate = std::nan(""); // null in an answer
            continue;
        }
        verdictsLeft -= count(*stretches);
        for (LogStretch& stretch : *stretches) {
            if (stretch.batches == 0 || stretch.length <= 0) continue;
            Vector totals;
            for (const double total : stretch.totals) totals.push_back(roundToDigits(Rational(total), 12));
            Problem atTheseRates = problemFrom(problem.classNames, problem.edgeNames, problem.columns, totals);
            const Verdict verdict = decide(atTheseRates, stop);
            atTheseRates.patiences = problem.patiences;
            atTheseRates.capacities = problem.capacities;
            // Where all that arrives can be lost, nothing grows, and that needs no second verdict.
            const auto losses = problem.leaky() && allArrivalsLeak(atTheseRates) ? Losses{.answer = WithLosses::Bounded}
                                                                                 : judgeLosses(atTheseRates, stop);
            stretch.stability = verdict.stability;
            stretch.growthRate = toDouble(verdict.growthRate) / stretch.length;
            if (losses) stretch.withLosses = losses->answer;
            stretch.growthAsDrawn = toDouble((losses ? losses->verdict : verdict).growthRate) / stretch.length;
        }
    }
}

bool LogHabits::dispersionIsOff() const {
    return std::abs(dispersion.value_or(1) - 1) > std::max(0.3, 4 * std::sqrt(2.0 / std::max(1, windows)));
}

Strings brokenAssumptions(const LogHabits& habits, const ArrivalLog& log) {
    Strings sentences;
    for (const auto& [cycle, name, before, after] : {std::tuple{&habits.hours, "hour of the day", "from ", ":00"},
                                                     {&habits.weekdays, "day of the week", "on ", ""}})
        if (!cycle->empty() && varies(*cycle)) {
            const auto [quiet, busy] = std::ranges::minmax(*cycle, {}, &LogStretch::rate);
            sentences.push_back(format("The rate depends on the {0}: {1} batches per {2} {3}{4}{5}, and {6} {3}{7}{5}.",
                                       name, rounded(busy.rate()), log.unit, before, busy.label, after,
                                       rounded(quiet.rate()), quiet.label));
        }
    if (const double index = habits.dispersion.value_or(1); habits.dispersionIsOff())
        sentences.push_back(format("Arrivals are {}: over {}, their index of dispersion is {:.3g}, where independent "
                                   "ones give 1. Real queues are likely to be {} than the model's.",
                                   index > 1 ? "bursty" : "regular", duration(habits.window, log), index,
                                   index > 1 ? "longer" : "shorter"));
    if (habits.gaps > 0)
        sentences.push_back(format("The log has {} in which nothing arrives, such as {}: {:.0f} % of its time, and "
                                   "up to {}. The mean rates count that time too.",
                                   counted(habits.gaps, "long gap", "long gaps"),
                                   log.resolution > 0 ? "weekends" : "nights", 100 * habits.timeInGaps / log.span,
                                   duration(habits.longestGap, log)));
    return sentences;
}

Report habitsReport(const LogHabits& habits, const ArrivalLog& log, bool scheduled) {
    Section findings{"The log and the theory", {}};
    LogHabits unexplained = habits;
    if (scheduled) { // the clock alone makes arrivals seem bursty, and leaves gaps
        unexplained.dispersion.reset();
        unexplained.gaps = 0;
    }
    for (std::string& sentence : brokenAssumptions(unexplained, log)) findings.say(std::move(sentence));
    if (scheduled)
        findings.say("The sources follow the clock. Their time 0 is midnight, on a Monday if the day matters.");
    else if (!findings.blocks.empty())
        findings.say("The theory assumes steady, independent arrivals. Replay the log to see what its own would do.");
    else if (habits.dispersion)
        findings.say(
            format("Nothing was found against steady, independent arrivals. The index of dispersion is {:.2f}.",
                   *habits.dispersion));
    else
        findings.say("The log is too short to show whether its arrivals are steady.");
    if (log.resolution > 0)
        findings.say("The log has dates but no times of day, so a replay brings each day's rows at once.");
    if (const auto over = std::ranges::count_if(habits.stretches,
                                                [](const LogStretch& stretch) { return stretch.growthAsDrawn > 0; });
        over > 0)
        findings.say(format("The model is overloaded in {} of the log's {}. A short stretch can be so by chance.", over,
                            counted(count(habits.stretches), "stretch", "stretches")));
    if (habits.overBudget)
        findings.say("The model is too large to judge at the rates of every part of the log, so some have no verdict.");
    Report report{std::move(findings)};
    if (!habits.hours.empty()) report.push_back({"By hour of the day", {tableOf(habits.hours, "hour", log)}});
    if (!habits.weekdays.empty()) report.push_back({"By day of the week", {tableOf(habits.weekdays, "day", log)}});
    return report;
}

} // namespace hm
