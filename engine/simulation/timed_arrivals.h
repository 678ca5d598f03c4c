#pragma once

#include "engine/model/problem.h"
#include "engine/policies/network/source_picker.h"

#include <memory>

namespace hm {

/// A rate that is steady over each of some stretches of time, with its integral and the inverse of that.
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

/// Says when each batch comes, and from which source, where rates follow schedules. The draws are exact: a gap of a
/// process of rate 1 is carried over to the model's time by inverting the cumulative rate.
class TimedBatches {
public:
    /// The sources are numbered in this order.
    explicit TimedBatches(const std::vector<const Stream*>& sources);

    /// Forgets what was drawn before. Both return the time of the next batch, and `source` is then its source.
    double start(double now, Random& gaps, Random& picks);
    double next(Random& gaps, Random& picks);
    [[nodiscard]] int source() const { return source_; }

private:
    /// Sources that have one period, and are drawn as one process.
    struct Group {
        RateCurve curve;
        /// By stretch.
        std::vector<SourcePicker> pickers;
    };
    struct Pending {
        double time;
        int group;
        RateCurve::Place place;
        bool operator<(const Pending& other) const { return std::tie(time, group) > std::tie(other.time, other.group); }
    };

    void draw(Pending& pending, Random& gaps) const;
    double takeEarliest(Random& picks);

    std::shared_ptr<const std::vector<Group>> groups_;
    /// A heap, with the earliest first.
    std::vector<Pending> pending_;
    int source_ = 0;
};

} // namespace hm
