#include "engine/formats/logs/schedule_fit.h"

#include "engine/results/statistics.h"

namespace hm {
namespace {

/// A pattern must improve the fit by so many standard deviations more than chance would.
constexpr double deviationsBeyondChance = 4;
constexpr int secondsInADay = 86400;

/// Rates for each slot of the week.
struct Candidate {
    Pattern pattern;
    std::vector<double> rates;
    /// By how much twice its log-likelihood must pass that of a steady rate.
    double hurdle = 0;
};

/// Fitting k more numbers to mere noise raises twice the log-likelihood by k on average, with the variance 2k.
double hurdleFor(int numbers) {
    return numbers + deviationsBeyondChance * std::sqrt(2.0 * numbers);
}

/// Scales the rates within each group of slots, so that they expect just the batches that the group had.
template <class GroupOf>
void fitGroups(std::vector<double>& rates, const std::vector<double>& counts, const std::vector<double>& exposure,
               const GroupOf& groupOf) {
    std::vector<double> seen(rates.size());
    std::vector<double> expected(rates.size());
    for (int slot = 0; slot < count(rates); ++slot) {
        seen[groupOf(slot)] += counts[slot];
        expected[groupOf(slot)] += rates[slot] * exposure[slot];
    }
    for (int slot = 0; slot < count(rates); ++slot)
        rates[slot] = expected[groupOf(slot)] > 0 ? rates[slot] * seen[groupOf(slot)] / expected[groupOf(slot)] : 0;
}

std::vector<Candidate> patternsToTry(const std::vector<double>& counts, const WeekSlots& calendar, Pattern allowed,
                                     const FittedSchedule& whole) {
    const int hours = calendar.slotsInADay();
    const auto fitted = [&](std::vector<double> rates, const auto& groupOf) {
        fitGroups(rates, counts, calendar.exposure(), groupOf);
        return rates;
    };
    const auto asOne = [](int) { return 0; };
    const auto hourOf = [=](int slot) { return slot % hours; };
    const auto dayOf = [=](int slot) { return slot / hours; };
    const auto tries = [&](Pattern pattern) {
        return (allowed == pattern || allowed == Pattern::Both) && calendar.canShow(pattern);
    };
    const std::vector<double> even(counts.size(), 1);
    std::vector<Candidate> all{{Pattern::None, fitted(even, asOne)}};
    if (!whole.factors.empty()) all.push_back({whole.pattern, fitted(whole.factors, asOne)});
    if (tries(Pattern::Hours)) all.push_back({Pattern::Hours, fitted(even, hourOf), hurdleFor(hours - 1)});
    if (tries(Pattern::Weekdays)) all.push_back({Pattern::Weekdays, fitted(even, dayOf), hurdleFor(6)});
    if (!tries(Pattern::Both)) return all;
    // One shape of day, at a level for each weekday; and then a shape for each.
    std::vector<double> product = even;
    for (int round = 0; round < 20; ++round) product = fitted(fitted(product, hourOf), dayOf);
    all.push_back({Pattern::Both, product, hurdleFor(hours - 1) + hurdleFor(6)});
    all.push_back({Pattern::Both, fitted(even, std::identity()), all.back().hurdle + hurdleFor(6 * (hours - 1))});
    return all;
}

/// How much more a slot's count varies from one return to the next than independent arrivals would make it. A bursty
/// log would otherwise seem to have a pattern.
double excessVariance(const SlotCounts& counts, const WeekSlots& calendar) {
    const int period = calendar.canShow(Pattern::Weekdays) ? calendar.slotsInAWeek() : calendar.slotsInADay();
    std::vector<double> rates(counts.counts().size(), 1);
    fitGroups(rates, counts.counts(), calendar.exposure(), [=](int slot) { return slot % period; });
    double residual = counts.squares();
    double expected = totalOf(counts.counts());
    for (int slot = 0; slot < count(rates); ++slot) residual -= rates[slot] * counts.counts()[slot];
    for (int slot = 0; slot < period; ++slot) expected -= rates[slot];
    return expected > 0 ? std::max(1.0, residual / expected) : 1;
}

} // namespace

const Strings& patternNames() {
    static const Strings names{"none", "hours", "weekdays", "both"};
    return names;
}

std::optional<WeekSlots> WeekSlots::of(const ArrivalLog& log) {
    if (log.modelUnit.empty()) return std::nullopt;
    WeekSlots calendar;
    calendar.slotsInADay_ = log.resolution > 0 ? 1 : 24;
    const int seconds = secondsInADay / calendar.slotsInADay_;
    calendar.slotLength_ = seconds / secondsIn(log.modelUnit);
    calendar.firstMinutesAhead_ = log.rows->front().minutesAhead;
    const double length = toDouble(calendar.slotLength_);
    const int week = calendar.slotsInAWeek();
    // 1970 began on a Thursday.
    const double first = log.start ? (*log.start + 60.0 * calendar.firstMinutesAhead_ + 3 * secondsInADay) / seconds
                                   : log.firstTime / length;
    calendar.firstSlot_ = first - week * std::floor(first / week);
    calendar.slots_ = (log.span + log.resolution) / length;
    for (int slot = 0; slot < week; ++slot) {
        const auto coveredBy = [&](double time) {
            return std::floor(time / week) + std::clamp(time - week * std::floor(time / week) - slot, 0.0, 1.0);
        };
        calendar.exposure_.push_back(coveredBy(calendar.firstSlot_ + calendar.slots_) - coveredBy(calendar.firstSlot_));
    }
    return calendar;
}

std::int64_t WeekSlots::slotOf(double time, int minutesAhead) const {
    const double clockChange = 60.0 * (minutesAhead - firstMinutesAhead_) * slotsInADay_ / secondsInADay;
    return slotsInAWeek() +
           static_cast<std::int64_t>(std::floor(firstSlot_ + time / toDouble(slotLength_) + clockChange + 1e-7));
}

bool WeekSlots::canShow(Pattern pattern) const {
    // The log runs from its first row to its last, so it lacks the closed hours or days at its ends.
    if (pattern != Pattern::Weekdays && slotsInADay_ == 1) return false;
    return slots_ >= (pattern == Pattern::Hours ? 1.25 : 11) * slotsInADay_;
}

void SlotCounts::add(std::int64_t slot, const WeekSlots& calendar) {
    counts_.resize(calendar.slotsInAWeek());
    if (std::exchange(slot_, slot) != slot) inSlot_ = 0;
    squares_ += 2 * inSlot_++ + 1;
    ++counts_[slot % calendar.slotsInAWeek()];
}

RateSchedule FittedSchedule::typed(const WeekSlots& calendar) const {
    const int slots = pattern == Pattern::Hours ? calendar.slotsInADay() : calendar.slotsInAWeek();
    RateSchedule schedule{.period = Number::of(slots * calendar.slotLength())};
    for (int slot = 0; slot < slots; slot += pattern == Pattern::Weekdays ? calendar.slotsInADay() : 1) {
        schedule.times.push_back(Number::of(slot * calendar.slotLength()));
        schedule.factors.push_back(Number::of(roundToDigits(Rational(factors[slot]), 4)));
    }
    return schedule;
}

FittedSchedule fitSchedule(const SlotCounts& counts, const WeekSlots& calendar, Pattern allowed,
                           const FittedSchedule& whole) {
    if (counts.counts().empty()) return {};
    const double excess = excessVariance(counts, calendar);
    // Each candidate expects the batches that were seen, so this is its log-likelihood but for a constant.
    const auto merit = [&](const Candidate& candidate) {
        double likelihood = 0;
        for (int slot = 0; slot < count(candidate.rates); ++slot)
            if (const double seen = counts.counts()[slot]; seen > 0)
                likelihood += seen * std::log(candidate.rates[slot]);
        return 2 * likelihood / excess - candidate.hurdle;
    };
    Candidate best = std::ranges::max(patternsToTry(counts.counts(), calendar, allowed, whole), {}, merit);
    if (best.pattern == Pattern::None) return {};
    const double mean = totalOf(best.rates) / count(best.rates);
    for (double& rate : best.rates) rate /= mean;
    return {best.pattern, std::move(best.rates), mean / toDouble(calendar.slotLength())};
}

} // namespace hm
