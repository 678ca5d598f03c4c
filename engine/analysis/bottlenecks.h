#pragma once

#include "engine/analysis/ranges.h"

namespace hm {

/// A class whose rate is near an end of its range, or a resource or a fleet that has little time to spare.
struct Bottleneck {
    int item = 0;
    /// The rate at which the model would become critical, the other rates fixed.
    Rational limit;
    /// The distance to that limit, as a share of the present rate.
    Rational room;
    /// For a resource or a fleet, its name; else empty. Its rate is then its number of units.
    std::string busy;
};

inline constexpr int mostBottlenecks = 4;

/// The few classes with least room, if that is under `mostRoom`. The first has the least. A range that is not known is
/// passed over.
std::vector<Bottleneck> bottlenecksOf(const Problem& problem, const std::vector<std::optional<Interval>>& ranges,
                                      const Rational& mostRoom = 1);

/// By class, a lower bound on its room, found in doubles. It costs about as much as one linear program, and says which
/// ranges need not be worked out to find the bottlenecks. `matchingRates` solve G·λ = μ.
std::vector<double> leastRooms(const Problem& problem, const Vector& matchingRates, const Stop& stop = {});

/// "Bottleneck: a arrives at 10 and must stay above 8, so it has 20 % to spare. Next come b (25 %) and c (40 %)."
/// Empty if there are none.
std::string bottleneckText(const Problem& problem, const std::vector<Bottleneck>& bottlenecks);

/// "21 %", with more digits where it would round to 0 or 100.
std::string roomText(const Rational& room);

} // namespace hm
