#include "engine/simulation/rate_curve.h"

#include "engine/base/text.h"

#include <algorithm>
#include <cmath>

namespace hm {

RateCurve::RateCurve(const Vector& starts, const Vector& rates, const std::optional<Rational>& period)
    : period_(toDouble(period.value_or(0))) {
    constexpr double endless = std::numeric_limits<double>::infinity();
    Rational mass;
    for (int k = 0; k < count(starts); ++k) {
        const double startMass = toDouble(mass);
        const bool ends = period || k + 1 < count(starts);
        if (ends) mass += rates[k] * ((k + 1 < count(starts) ? starts[k + 1] : period.value_or(0)) - starts[k]);
        stretches_.push_back({toDouble(starts[k]), startMass, ends || rates[k] == 0 ? toDouble(mass) : endless,
                              rates[k] == 0 ? endless : toDouble(1 / rates[k])});
    }
    mass_ = toDouble(mass);
    const int parts = 8 * count(stretches_);
    partsPerMass_ = mass_ > 0 ? parts / mass_ : 0;
    for (int part = 0, stretch = 0; part <= parts; ++part) {
        // A little early, so that rounding cannot put the guide past the stretch that is sought.
        while (stretch + 1 < count(stretches_) && stretches_[stretch].endMass * partsPerMass_ < part - 1e-6) ++stretch;
        guide_.push_back(stretch);
    }
}

RateCurve::Place RateCurve::placeAt(double time) const {
    const double periodStart = period_ > 0 ? period_ * std::floor(time / period_) : 0;
    const auto stretch =
        std::ranges::upper_bound(stretches_.begin() + 1, stretches_.end(), time - periodStart, {}, &Stretch::start) - 1;
    return {static_cast<int>(stretch - stretches_.begin()), periodStart,
            stretch->startMass + std::max(0.0, time - periodStart - stretch->start) / stretch->timePerMass};
}

double RateCurve::integral(double from, double to) const {
    const Place first = placeAt(from);
    const Place last = placeAt(to);
    const double periods = period_ > 0 ? std::round((last.periodStart - first.periodStart) / period_) : 0;
    return std::max(0.0, periods * mass_ + (last.mass - first.mass));
}

bool RateCurve::findStretch(Place& place) const {
    while (period_ > 0 && place.mass >= mass_) {
        const double periods = std::max(1.0, std::floor(place.mass / mass_));
        place.mass = std::max(0.0, place.mass - periods * mass_);
        place.periodStart = period_ * (std::round(place.periodStart / period_) + periods);
    }
    int stretch = guide_[static_cast<std::size_t>(std::min(place.mass, mass_) * partsPerMass_)];
    while (stretch + 1 < count(stretches_) && place.mass >= stretches_[stretch].endMass) ++stretch;
    place.stretch = stretch;
    return place.mass < stretches_[stretch].endMass;
}

} // namespace hm
