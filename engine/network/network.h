#pragma once

#include "engine/model/problem.h"

namespace hm {

/// So much of one class, in the run's unit.
struct Amount {
    int item = 0;
    double amount = 0;
};

/// Whole numbers are exact in a double up to 2⁵³. A run stops before any count passes this.
constexpr double countCap = 0x1p52;

/// A problem laid out for the inner loop. Amounts are measured in one unit, chosen so that every class whose
/// amounts are rational multiples of each other is counted in whole numbers, with no rounding at all.
struct Network {
    struct Input {
        int item;
        double weight;
        /// The weight less the class's tolerance.
        double need;
    };
    struct Edge {
        /// Signed, as in G.
        std::vector<Amount> arcs;
        std::vector<Input> inputs;
        std::vector<Amount> products;
        double squaredNorm = 0;
        bool allowed = false;
        /// Whether it could fire for ever with no arrivals, alone or in a cycle. Such a one is chosen once a step.
        bool endless = false;
    };
    /// A hyperedge as seen from a class that it consumes, with one more of its inputs at hand for a quick test.
    struct Use {
        int edge;
        int partner;
        double weight;
        double need;
        double partnerWeight;
        double partnerNeed;
        /// Whether those two are all its arcs.
        bool simple;
    };
    struct Item {
        /// The allowed hyperedges that consume it, in the order of the file.
        std::vector<Use> uses;
        std::vector<int> makers;
        double greatestNeed = 0;
        /// Every amount of it is a multiple of this; 0 if it is not counted in whole numbers.
        double grain = 0;
        /// A matching may go ahead when this much is missing: 10⁻⁹ of the least weight. It absorbs rounding.
        double tolerance = 0;
        /// The width of a bar of its queue's distribution.
        double barWidth = 1;
    };

    /// `period` is that of a periodic review, over which a flow brings a fixed amount.
    Network(Problem source, const std::vector<bool>& allowed, const std::optional<Rational>& period, const Stop& stop);
    /// Another problem on the classes of `like`, counted in the same way, so that amounts pass between the two.
    Network(Problem source, const std::vector<bool>& allowed, const Network& like, const Stop& stop);

    [[nodiscard]] double inUnits(const Rational& amount) const { return toDouble(amount / unit); }
    [[nodiscard]] double inModel(double units) const { return units * unitNumerator / unitDenominator; }
    /// With no arcs in the hyperedges that are not allowed.
    [[nodiscard]] Problem allowedProblem() const;

    Problem problem;
    Rational unit = 1;
    double unitNumerator = 1;
    double unitDenominator = 1;
    std::vector<Edge> edges;
    std::vector<Item> items;
    std::vector<int> endlessEdges;
    bool produces = false;
    /// Whether the allowed hyperedges can turn some class into itself.
    bool hasLoop = false;

private:
    void layOutEdges(const std::vector<bool>& allowed, const Stop& stop);
};

/// amounts · G[:,e].
inline double along(const std::vector<double>& amounts, const Network::Edge& edge) {
    double total = 0;
    for (const auto& [v, weight] : edge.arcs) total += amounts[v] * weight;
    return total;
}

} // namespace hm
