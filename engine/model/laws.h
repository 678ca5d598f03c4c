#pragma once

#include "engine/base/random.h"
#include "engine/model/problem.h"

#include <functional>

namespace hm {

using Sampler = std::function<double(Random&)>;

/// A named law of batch sizes. To add one, add an entry to `laws()`: files, the editor and runs follow.
struct Law {
    std::string name;
    Strings keys;
    /// What the editor starts from.
    Strings defaults;
    /// Checks the arguments, and fills in the mean, variance and grain.
    void (*describe)(Distribution&);
    Sampler (*sampler)(const Distribution&);
    /// The probability of `x` for a law with a grain, else the density there.
    double (*density)(const Distribution&, double x);
};

const std::vector<Law>& laws();
/// Throws InputError for a name that is not a law's.
const Law& lawNamed(std::string_view name);

/// A size with this law, at the values that the editor starts from.
NumberOrLaw defaultSize(const Law& law);

Sampler samplerFor(const Distribution& distribution);

/// Its variance is mean × scale.
double drawGamma(Random& random, double mean, double scale);

/// Points of the probability function or density, over the range that holds nearly all of it.
std::vector<Point> shapeOf(const Distribution& distribution);

} // namespace hm
