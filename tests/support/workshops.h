#pragma once

#include "engine/base/random.h"
#include "engine/model/problem.h"

namespace hm::testing {

/// A few routes of stages. They mix assembly, purchases, alternatives, forks, rework, scrap, shared resources, tools
/// that are held, a fleet, and all kinds of times. With `exponential`, every time is exponential.
Model randomWorkshop(Random& random, bool exponential = false);

/// The next such model that is proved stabilisable, with its arrivals scaled to need this share of the time of its
/// resources and fleets.
Model workshopAtLoad(Random& random, const Rational& load);

} // namespace hm::testing
