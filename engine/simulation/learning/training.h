#pragma once

#include "engine/results/price_list.h"
#include "engine/simulation/learning/scorer.h"

namespace hm {

using Curves = std::vector<PriceCurve>;

/// What the ways of learning prices share: the problem, its scales, and runs under trial prices.
class Training {
public:
    Training(const Facts& facts, Objective objective, double effort, const std::optional<Rational>& review, Stop stop);

    [[nodiscard]] const Problem& problem() const { return start_.network().problem; }
    [[nodiscard]] const Network& network() const { return start_.network(); }
    /// So many steps, times the effort. A step that brings many batches, or large ones, counts for several.
    [[nodiscard]] std::int64_t scaled(double steps) const;
    /// A run from the start, on the learning's own stream with this number.
    [[nodiscard]] Simulation freshRun(int stream) const;
    void usePrices(Simulation& run, const Curves& curves) const;
    /// A curve that is flat at this price, with a limit that only keeps a supply from running for ever.
    [[nodiscard]] PriceCurve flatCurve(int item, double price) const;

    /// The queue of a class if none of it were matched; a lot if it would grow for ever.
    [[nodiscard]] double fullQueue(int item) const;
    /// Whether a class that loses items can have a long queue before it does.
    [[nodiscard]] bool keepsLong(int item) const;
    /// Minus what an item costs that waits until it is lost.
    [[nodiscard]] double priceOfLosing(int item) const;

    Objective objective;
    Stop stop;
    FluidOptimum fluid;
    Scorer scorer;
    /// By class, the most that comes or goes at once. Measured in these lots, nothing depends on a class's unit.
    std::vector<double> lots;
    /// By class, the cost of holding one item, but never quite 0.
    std::vector<double> costs;
    /// Called with the share that is done of the present part of the work.
    std::function<void(double)> report = [](double) {};

private:
    Simulation start_;
    double stepsInAUnit_;
};

/// Tables, by repeatedly fitting the prices of the present policy. They suit classes that lose items. It returns some
/// of the stages that it passed through.
std::vector<Curves> fitTables(const Training& training, const Curves& start);

} // namespace hm
