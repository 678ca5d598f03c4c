#pragma once

#include "engine/exact/rational.h"

#include <limits>
#include <optional>

namespace hm {

/// A rate that is steady over each of some stretches of time, with its integral and the inverse of that. That inverse
/// carries the gaps of a process of rate 1 over to the model's time, so that arrivals are drawn exactly.
class RateCurve {
public:
    /// A moment, as a place on the curve.
    struct Place {
        int stretch = 0;
        /// When the present period began.
        double periodStart = 0;
        /// The integral of the rate since then.
        double mass = 0;
    };

    /// With no period, the last stretch has no end.
    RateCurve(const Vector& starts, const Vector& rates, const std::optional<Rational>& period);

    [[nodiscard]] Place placeAt(double time) const;
    [[nodiscard]] double integral(double from, double to) const;
    /// Moves on until the integral has grown by `mass`, and returns the time. It is infinite if that never happens.
    double advance(Place& place, double mass) const {
        place.mass += mass;
        if (place.mass >= stretches_[place.stretch].endMass) [[unlikely]]
            if (!findStretch(place)) return std::numeric_limits<double>::infinity();
        const Stretch& stretch = stretches_[place.stretch];
        return place.periodStart + stretch.start + (place.mass - stretch.startMass) * stretch.timePerMass;
    }

private:
    struct Stretch {
        double start;
        double startMass;
        double endMass;
        double timePerMass;
    };

    bool findStretch(Place& place) const;

    std::vector<Stretch> stretches_;
    /// 0 if it does not repeat.
    double period_ = 0;
    /// Up to the end of the period or, with none, to the start of the last stretch.
    double mass_ = 0;
    /// For equal parts of that mass, the stretch in which each starts. It makes the search take constant time.
    std::vector<int> guide_;
    double partsPerMass_ = 0;
};

} // namespace hm
