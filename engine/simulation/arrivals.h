#pragma once

#include "engine/model/laws.h"
#include "engine/simulation/network.h"

#include <span>

namespace hm {

/// Draws what the sources bring. Nothing here depends on the policy, and the batches do not depend on the review.
class Arrivals {
public:
    /// `period` is that of a periodic review, if there is one.
    Arrivals(const Problem& problem, const Network& network, const std::optional<Rational>& period);

    void seed(std::uint64_t seed);
    /// Goes on with the random numbers of `earlier`, after a change of rates.
    void continueFrom(const Arrivals& earlier);

    /// Batches per unit of time.
    [[nodiscard]] double batchRate() const { return batchRate_; }
    /// Whether there are flows, or gamma or inverse-Gaussian sources.
    [[nodiscard]] bool spreads() const { return !spreads_.empty(); }

    /// Valid until the next draw.
    std::span<const Amount> nextBatch() {
        Batch& batch = batches_[pickSource(picks_)];
        if (!batch.draws.empty()) drawSizes(batch);
        return batch.items;
    }

    /// The largest batch, if every source brings a fixed amount of one class; else 0.
    [[nodiscard]] double largestSingle() const { return largestSingle_; }
    /// For such sources: the batches that `nextBatch` would give, many at once. Adds them to `totals`, by class.
    void drawSingles(std::span<Amount> batches, std::span<double> totals);

    /// The time to the next batch, in continuous time.
    double nextGap();

    /// What the other sources bring over `duration`, which is one whole period or not. Valid until the next call.
    std::span<const Amount> spreadOver(double duration, bool wholePeriod);

private:
    struct Draw {
        int place;
        Sampler sampler;
        bool whole;
    };
    struct Batch {
        std::vector<Amount> items;
        std::vector<Draw> draws;
    };
    /// Walker's alias method: a column gives its own source up to `share` of 2⁶⁴, and another above.
    struct Column {
        std::uint64_t share = 0;
        int other = 0;
    };
    struct Spread {
        SourceKind kind;
        double rate;
        double variance;
        std::vector<Amount> items;
        /// For a flow, what a period brings, worked out exactly.
        std::vector<Amount> perPeriod;
    };

    [[nodiscard]] int pickSource(Random& random) const {
        const pcg_extras::pcg128_t point = pcg_extras::pcg128_t(random()) * columns_.size();
        const auto own = static_cast<int>(point >> 64);
        const Column& column = columns_[own];
        return column.other + (own - column.other) * static_cast<int>(static_cast<std::uint64_t>(point) < column.share);
    }
    void buildColumns(const Vector& rates);
    void drawSizes(Batch& batch);
    double increment(const Spread& spread, double duration);

    std::vector<Batch> batches_;
    std::vector<Column> columns_;
    /// By source, if every one brings a fixed amount of one class.
    std::vector<Amount> singles_;
    double largestSingle_ = 0;
    double batchRate_ = 0;
    double unitsPerAmount_ = 1;
    std::vector<Spread> spreads_;
    std::vector<Amount> spreadAmounts_;
    Random picks_;
    Random sizes_;
    Random gaps_;
    Random increments_;
};

} // namespace hm
