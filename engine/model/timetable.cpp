#include "engine/model/timetable.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"

#include <map>

namespace hm {

Timetable::Timetable(Vector givenTimes, Vector givenFactors, std::optional<Rational> givenPeriod, Rational rate)
    : times(std::move(givenTimes)), factors(std::move(givenFactors)), period(std::move(givenPeriod)),
      typedRate(std::move(rate)) {
    if (times.empty()) throw InputError("it needs at least one time, with its factor");
    if (count(times) > limits::stepsOfASchedule) throw InputError("it has more than 10,000 times, which is the limit");
    if (times.size() != factors.size())
        throw InputError(format("it has {} but {}, and needs one factor for each time",
                                counted(count(times), "time", "times"), counted(count(factors), "factor", "factors")));
    if (period && *period <= 0) throw InputError(format("the period must be positive, but is {}", readable(*period)));
    for (int k = 0; k < count(times); ++k) {
        if (times[k] < 0) throw InputError(format("a time cannot be negative, but one is {}", readable(times[k])));
        if (k > 0 && times[k] <= times[k - 1])
            throw InputError(
                format("the times are out of order: {} follows {}", readable(times[k]), readable(times[k - 1])));
        if (period && times[k] >= *period)
            throw InputError(format("the time {} is {} the period, {}. Each time must be less than that",
                                    readable(times[k]), times[k] > *period ? "past" : "at the end of",
                                    readable(*period)));
        if (factors[k] < 0)
            throw InputError(format("a factor cannot be negative, but from the time {} it is {}", readable(times[k]),
                                    readable(factors[k])));
    }
    if (times[0] == 0) return;
    times.insert(times.begin(), 0);
    factors.insert(factors.begin(), period ? Rational(factors.back()) : Rational(1));
}

Rational Timetable::longRunFactor() const {
    return period ? meanFactorUntil(*period) : factors.back();
}

Rational Timetable::meanFactorUntil(const Rational& end) const {
    Rational total;
    for (int k = 0; k < count(times) && times[k] < end; ++k)
        total += factors[k] * ((k + 1 < count(times) ? std::min(end, times[k + 1]) : end) - times[k]);
    return total / end;
}

const Rational& Timetable::factorAt(Rational time) const {
    if (period) time -= *period * floorOf(time / *period);
    return factors[std::upper_bound(times.begin() + 1, times.end(), time) - times.begin() - 1];
}

bool Timetable::varies() const {
    return typedRate > 0 && std::ranges::count(factors, factors[0]) < count(factors);
}

Timetable Timetable::startingAt(const Rational& moment) const {
    if (!period) return *this;
    std::map<Rational, Rational> shifted;
    for (int k = 0; k < count(times); ++k)
        shifted[times[k] - moment - *period * floorOf((times[k] - moment) / *period)] = factors[k];
    Vector starts;
    Vector values;
    for (const auto& [start, factor] : shifted) {
        starts.push_back(start);
        values.push_back(factor);
    }
    return {starts, values, period, typedRate};
}

} // namespace hm
