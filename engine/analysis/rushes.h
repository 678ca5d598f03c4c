#pragma once

#include "engine/base/report.h"
#include "engine/model/problem.h"

// The verdict is about the long-run rates. A schedule can still overload a model for a while.
namespace hm {

/// A time for which the model, with any losses, is overloaded without a break.
struct Rush {
    Rational from;
    /// Past the period, if it runs on into the next.
    Rational to;
    /// The greatest rate at which the queues must grow in it.
    Rational growthRate;
    /// So many of the items that come in it cannot leave together, at the mean rates.
    Rational buildUp;
};

struct Rushes {
    /// In order of time.
    std::vector<Rush> all;
    /// Where losses hide an overload: the stretch in which items must be lost fastest. Its growth rate is that rate.
    std::optional<Rush> worstLosses;
    /// The classes that have too few partners then.
    Strings inSurplus;
    /// False if the schedules have too many stretches to look at.
    bool examined = true;
};

/// Nothing if no rate changes with time.
std::optional<Rushes> findRushes(const Problem& problem, const Stop& stop = {});

/// A sentence or two, to stand beside the verdict.
std::string rushText(const Problem& problem, const Rushes& rushes);
Section rushSection(const Problem& problem, const Rushes& rushes);

} // namespace hm
