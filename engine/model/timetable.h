#pragma once

#include "engine/exact/rational.h"

#include <optional>

namespace hm {

/// A source's schedule, in numbers. A stretch is the time for which one factor holds.
struct Timetable {
    /// Throws InputError. Before a first time that is not 0, the last factor holds if there is a period, and else 1.
    Timetable(Vector times, Vector factors, std::optional<Rational> period, Rational typedRate);

    /// Where each stretch starts. The first is 0.
    Vector times;
    Vector factors;
    std::optional<Rational> period;
    /// The source's rate before any factor.
    Rational typedRate;

    /// The mean over the period or, with none, the last.
    [[nodiscard]] Rational longRunFactor() const;
    /// The mean from 0 to `end`, which is within any period.
    [[nodiscard]] Rational meanFactorUntil(const Rational& end) const;
    [[nodiscard]] const Rational& factorAt(Rational time) const;
    [[nodiscard]] bool varies() const;
    /// The same, with this moment of its period as its time 0.
    [[nodiscard]] Timetable startingAt(const Rational& moment) const;
    bool operator==(const Timetable&) const = default;
};

} // namespace hm
