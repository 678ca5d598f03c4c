#pragma once

#include "engine/analysis/factor.h"

// The numbers that a study varies. engine/experiments implements this.
namespace hm {

inline constexpr int mostPointsInAGrid = 10000;

struct Axis {
    enum class Kind : char { OfModel, Option, Review };

    /// A parameter, a class (for its rate), a source, "load", an option such as "beta" or "longest.beta", or "review".
    /// They are looked for in that order. A label, such as "rate of a" or "option beta", will do too.
    std::string name;
    Stretch stretch;
    int points = 2;
    /// The points then have one ratio, to four digits, in place of one gap.
    bool logarithmic = false;
    /// A study fills this in from the name.
    Kind kind = Kind::OfModel;

    /// Points are counted from 1.
    [[nodiscard]] Rational valueAt(int point) const;
    [[nodiscard]] std::string label(const Model& model) const;
    /// For the kind Option.
    [[nodiscard]] std::string optionKey() const;
};

struct Sweep {
    /// One, or two for a grid. In a grid's points, the second runs faster.
    std::vector<Axis> axes;
    /// Shard i of n, counted from 1, takes the points i, i + n, and so on.
    int shard = 1;
    int shards = 1;

    [[nodiscard]] int points() const;
    /// One for each axis. Points are counted from 1.
    [[nodiscard]] Vector valuesAt(int point) const;
    /// Throws InputError if those values make the model invalid.
    [[nodiscard]] Problem problemAt(Model model, const Vector& values) const;
};

/// Where a swept model, with any losses, becomes overloaded.
struct SweepBoundaries : SolvableStretches {
    /// Only if losses leave some of the other values undecided: the stretches that are proved to be bounded.
    std::optional<std::vector<Stretch>> bounded;
};

} // namespace hm
