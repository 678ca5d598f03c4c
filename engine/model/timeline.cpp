#include "engine/model/timeline.h"

#include <set>

namespace hm {

std::optional<Rational> commonPeriod(const Problem& problem) {
    constexpr int mostTimesTheLongest = 64;
    Rational common;
    Rational longest;
    for (const Stream& stream : problem.streams) {
        if (!stream.scheduled() || !stream.schedule->period) continue;
        const Rational& period = *stream.schedule->period;
        common = common == 0 ? period : Rational(common * period / commonUnit(common, period));
        longest = std::max(longest, period);
    }
    if (longest == 0) return std::nullopt;
    return common <= mostTimesTheLongest * longest ? common : longest;
}

Rational lastOneOffChange(const Problem& problem) {
    Rational last;
    for (const Stream& stream : problem.streams)
        if (stream.scheduled() && !stream.schedule->period) last = std::max(last, stream.schedule->times.back());
    return last;
}

std::optional<Vector> changesBetween(const Problem& problem, const Rational& from, const Rational& to, int most) {
    std::set<Rational> changes{from};
    for (const Stream& stream : problem.streams) {
        if (!stream.scheduled()) continue;
        const auto& period = stream.schedule->period;
        for (Rational start = period ? Rational(*period * floorOf(from / *period)) : 0; start < to;
             start += period.value_or(to)) {
            for (const Rational& time : stream.schedule->times)
                if (Rational change = start + time; change > from && change < to) changes.insert(std::move(change));
            if (count(changes) > most) return std::nullopt;
        }
    }
    return Vector(changes.begin(), changes.end());
}

Vector ratesAt(const Problem& problem, const Rational& time) {
    Vector rates(problem.classes());
    for (const Stream& stream : problem.streams) {
        const Rational rate = stream.rateAt(time);
        for (const auto& [v, size] : stream.items) rates[v] += rate * size.mean;
    }
    return rates;
}

Problem withoutSchedules(Problem problem) {
    for (Stream& stream : problem.streams) stream.schedule.reset();
    return problem;
}

std::optional<Problem> withRatesWhileOpen(const Problem& problem) {
    const auto stops = [](const Stream& stream) { return stream.scheduled() && stream.rate == 0; };
    if (std::ranges::none_of(problem.streams, stops)) return std::nullopt;
    Problem open = problem;
    for (Stream& stream : open.streams) {
        if (!stops(stream)) continue;
        const Rational factor = stream.schedule->meanFactorUntil(stream.schedule->times.back());
        stream.rate = stream.schedule->typedRate * factor;
        stream.variance *= factor;
        for (const auto& [v, size] : stream.items) open.rates[v] += stream.rate * size.mean;
    }
    return open;
}

std::string timeOfPeriod(const Problem& problem, const Rational& time) {
    return timeOfPeriod(problem.unit, lastOneOffChange(problem) > 0 ? std::nullopt : commonPeriod(problem), time);
}

std::string timeOfPeriod(std::string_view unit, const std::optional<Rational>& period, const Rational& time) {
    constexpr long minutesInADay = 1440;
    const auto minutesOf = [&](const Rational& span) { return Rational(span * secondsIn(unit) / 60); };
    const Rational length = unit.empty() || !period ? Rational(0) : minutesOf(*period);
    if (length != minutesInADay && length != 7 * minutesInADay)
        return readable(period && time > *period ? Rational(time - *period) : time);
    const long minutes = std::lround(toDouble(minutesOf(time))) % std::lround(toDouble(length));
    static const Strings days{"Mon ", "Tue ", "Wed ", "Thu ", "Fri ", "Sat ", "Sun "};
    return format("{}{:02}:{:02}", length == minutesInADay ? "" : days[minutes / minutesInADay],
                  minutes % minutesInADay / 60, minutes % 60);
}

} // namespace hm
