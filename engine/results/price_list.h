#pragma once

#include "engine/model/problem.h"

namespace hm {

/// What one more item of a class is worth, against the length of its queue. It is a straight line, plus a table whose
/// last entry holds for all longer queues. Amounts are the model's.
struct PriceCurve {
    /// The line's price at an empty queue, and how much it falls for each item that waits.
    double start = 0;
    double fall = 0;
    /// The width of each place in the table.
    double step = 1;
    std::vector<double> table;
    // Of the run in which it was checked.
    double meanQueue = 0;
    double longestQueue = 0;
    /// Past this, the prices are not trusted.
    double limit = 0;

    [[nodiscard]] double priceAt(double queue) const;
    bool operator==(const PriceCurve&) const = default;
};

constexpr std::string_view alwaysMatched = "whenever it can";

/// What the policy prices has learnt for one problem.
struct PriceList {
    /// A digest of all that it depends on.
    std::string learntFor;
    std::vector<PriceCurve> curves;
    /// What follows from the prices: each hyperedge's name, with words that say when it is matched.
    std::vector<std::pair<std::string, std::string>> rules;
    /// Each class that seldom waits and can be matched in several ways, with those hyperedges, the preferred one first.
    std::vector<std::pair<std::string, Strings>> preferences;
};

} // namespace hm
