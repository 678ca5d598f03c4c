#pragma once

#include "engine/results/step_record.h"

#include <array>
#include <limits>
#include <span>

namespace hm {

/// Whole numbers are exact in a double up to 2⁵³. A run stops before any count passes this.
inline constexpr double countCap = 0x1p52;

/// A problem laid out for the inner loop. Amounts are measured in one unit, chosen so that every class whose
/// amounts are rational multiples of each other is counted in whole numbers, with no rounding at all.
struct Network {
    struct Input {
        int item;
        /// What a start takes out of the buffer. It is 0 for something that need only be there.
        double weight;
        /// What must be there, less the class's tolerance.
        double need;
    };
    struct Edge {
        /// Signed, as in G. An input that G does not show has the weight 0.
        std::vector<Amount> arcs;
        std::vector<Input> inputs;
        /// For a process, the mean amounts.
        std::vector<Amount> products;
        double squaredNorm = 0;
        bool allowed = false;
        /// Whether it could fire for ever with no arrivals, alone or in a cycle. Such a one is chosen once a step.
        bool endless = false;
        /// Whether a start takes nothing out of the buffer.
        bool supply = false;
    };
    /// A Process, in the run's unit.
    struct Work {
        struct Ending {
            double chance = 1;
            /// What comes into the buffer, with whatever was held.
            std::vector<Amount> brings;
            /// The part of that which the start took out of the same queue, and which is therefore the same items.
            std::vector<Amount> givesBack;
        };
        int edge = 0;
        bool lasts = false;
        std::vector<Ending> endings;
        /// The place of the first among the endings of all processes.
        int firstEnding = 0;
        /// The inputs that some ending gives back to their queue.
        std::vector<Amount> carries;
        /// As `Problem::netCostOf`.
        double cost = 0;
    };
    /// The first four arcs of a hyperedge, side by side. A shorter one is padded with arcs of weight 0, so that the
    /// inner loop has no length to guess.
    struct Packed {
        static constexpr int width = 4;
        std::array<std::uint16_t, width> items{};
        /// How many the hyperedge has.
        int arcs = 0;
        /// Its place in `works`, or −1.
        int work = -1;
        std::array<double, width> weights{};
        /// −∞ for a product or for padding.
        std::array<double, width> needs{};
    };
    /// A hyperedge as seen from a class that it consumes, with up to three more of its inputs at hand.
    struct Use {
        static constexpr int width = 3;
        double need = 0;
        std::array<double, width> partnerNeeds{};
        std::array<std::uint16_t, width> partners{};
    };
    /// A class's uses start here, the least need first, and end with one that is never met.
    struct Scan {
        int firstUse = 0;
        /// From this level on, more of the class makes nothing possible.
        double plenty = 0;
    };
    struct Item {
        /// The allowed hyperedges that consume it, in the order of the file.
        std::vector<int> uses;
        std::vector<int> makers;
        double greatestNeed = 0;
        /// Every amount of it is a multiple of this; 0 if it is not counted in whole numbers.
        double grain = 0;
        /// A matching may go ahead when this much is missing: 10⁻⁹ of the least weight. It absorbs rounding.
        double tolerance = 0;
        /// The width of a bar of its queue's distribution.
        double barWidth = 1;
        /// Its level is then its idle units, which are no queue.
        bool resource = false;
    };

    /// `period` is that of a periodic review, over which a flow brings a fixed amount.
    Network(Problem source, const std::vector<bool>& allowed, const std::optional<Rational>& period, const Stop& stop);
    /// Another problem on the classes of `like`, counted in the same way, so that amounts pass between the two.
    Network(Problem source, const std::vector<bool>& allowed, const Network& like, const Stop& stop);

    [[nodiscard]] double inUnits(const Rational& amount) const { return toDouble(amount / unit); }
    [[nodiscard]] double inModel(double units) const { return units * unitNumerator / unitDenominator; }
    /// Null unless the hyperedge is a process.
    [[nodiscard]] const Work* workOf(int e) const { return packed[e].work < 0 ? nullptr : &works[packed[e].work]; }
    [[nodiscard]] bool lasts(int e) const { return packed[e].work >= 0 && works[packed[e].work].lasts; }
    /// With no arcs in the hyperedges that are not allowed.
    [[nodiscard]] Problem allowedProblem() const;

    /// Calls `visit(class, weight, need)` for each arc in order, and perhaps for padding.
    template <class Visit>
    void forEachArc(int e, const Visit& visit) const {
        const Packed& first = packed[e];
        visit(first.items[0], first.weights[0], first.needs[0]);
        visit(first.items[1], first.weights[1], first.needs[1]);
        if (onlyPairs) return;
        visit(first.items[2], first.weights[2], first.needs[2]);
        visit(first.items[3], first.weights[3], first.needs[3]);
        if (first.arcs <= Packed::width) [[likely]]
            return;
        for (const auto& [v, weight] : std::span(edges[e].arcs).subspan(Packed::width))
            visit(v, weight, first.work < 0 ? needOf(v, weight) : needIn(edges[e], v));
    }
    /// amounts · G[:,e].
    [[nodiscard]] double along(const std::vector<double>& amounts, int e) const {
        double total = 0;
        forEachArc(e, [&](int v, double weight, double) { total += amounts[v] * weight; });
        return total;
    }

    Problem problem;
    Rational unit = 1;
    double unitNumerator = 1;
    double unitDenominator = 1;
    std::vector<Edge> edges;
    std::vector<Packed> packed;
    std::vector<Item> items;
    std::vector<Scan> scans;
    std::vector<Use> uses;
    std::vector<int> edgeOfUse;
    std::vector<int> endlessEdges;
    std::vector<Work> works;
    /// What the resources cost for a unit of time, when all are idle.
    double idleCost = 0;
    bool produces = false;
    /// Whether a matching can make anything within the step at which it starts.
    bool producesAtOnce = false;
    /// As the problem's.
    bool actsAtOnce = true;
    /// Whether no hyperedge has more than two arcs.
    bool onlyPairs = true;
    /// Whether each Use holds all its inputs, and no class has more than 64.
    bool scansAtOnce = true;
    /// Whether the allowed hyperedges can turn some class into itself.
    bool hasLoop = false;

private:
    [[nodiscard]] double needOf(int v, double weight) const {
        return weight > 0 ? weight - items[v].tolerance : -std::numeric_limits<double>::infinity();
    }
    [[nodiscard]] static double needIn(const Edge& edge, int v);
    [[nodiscard]] Packed pack(const Edge& edge) const;
    [[nodiscard]] std::vector<Amount> inUnits(const SparseVector& amounts) const;
    void layOutPlain(int e);
    void layOutProcess(int e, const Process& process, const std::vector<bool>& tiedUp);
    void layOutScans();
    void layOutEdges(const std::vector<bool>& allowed, const Stop& stop);
};

} // namespace hm
