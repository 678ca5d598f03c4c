#pragma once

#include "engine/analysis/analysis.h"
#include "engine/formats/logs/habits.h"

// How far the rates of a log, and the verdict at those rates, can be trusted.
namespace hm {

struct Certainty {
    /// By class, half the width of a 95 % interval for its rate.
    std::vector<double> margins;
    /// How many standard errors the rates are from the nearest boundary of stability, if one is near.
    std::optional<double> distanceToBoundary;

    /// Whether chance could have put the rates on this side of the boundary.
    [[nodiscard]] bool tooShortToTell() const;
};

/// `fitted` has the sources that were fitted to a log of this length.
Certainty certaintyOf(const Problem& fitted, double span, const LogHabits& habits, const Stop& stop = {});

Section ratesSection(const Problem& fitted, const Certainty& certainty, const ArrivalLog& log);

/// The verdict at the log's rates, unless the log is too short to tell.
Section fittedVerdictSection(const Problem& fitted, const Analysis& analysis, const Certainty& certainty);

} // namespace hm
