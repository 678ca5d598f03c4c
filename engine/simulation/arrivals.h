#pragma once

#include "engine/model/arrival_log.h"
#include "engine/model/laws.h"
#include "engine/policies/network/network.h"
#include "engine/policies/network/source_picker.h"
#include "engine/simulation/rate_curve.h"

#include <memory>
#include <span>

namespace hm {

/// Draws what the sources bring. Nothing here depends on the policy, and the batches do not depend on the review. In
/// continuous time each source has random numbers of its own, so a change to one leaves the others as they were.
class Arrivals {
public:
    /// `period` is that of a periodic review, if there is one.
    Arrivals(const Problem& problem, const Network& network, const std::optional<Rational>& period);

    /// From now on the batches are the log's.
    void replay(const ArrivalLog& log, const Network& network);
    void seed(std::uint64_t seed);
    /// Goes on with the random numbers of `earlier`, after a change of rates. A gap that has a memory keeps the share
    /// of it that is left.
    void continueFrom(const Arrivals& earlier, double now);

    /// Batches per unit of time.
    [[nodiscard]] double batchRate() const { return batchRate_; }
    /// Whether there are flows, or gamma or inverse-Gaussian sources.
    [[nodiscard]] bool spreads() const { return !spreads_.empty(); }

    /// Valid until the next draw.
    std::span<const Amount> nextBatch() {
        if (nextAhead_ == drawnAhead) [[unlikely]]
            drawAhead();
        return batchOf(ahead_[nextAhead_++], sizes_);
    }

    [[nodiscard]] int likelyNext() const { return std::max(0, ahead_[nextAhead_ % drawnAhead].item); }

    /// Whether every batch is one unit of one class. Then `classPicker` with `picks` draws what `nextBatch` would.
    [[nodiscard]] bool bringsSingleUnits() const { return classPicker_.has_value(); }
    [[nodiscard]] const SourcePicker& classPicker() const { return *classPicker_; }
    Random& picks();

    // In continuous time.
    /// By source of batches, the time of its next, which is infinite if none will come. A log is one source.
    std::vector<double> firstBatchesAfter(double now);
    double nextBatchAfter(int source, double last);
    std::span<const Amount> batchFrom(int source) {
        return log_ ? nextLogged() : batchOf(singleItems_[source], sources_[source].sizes);
    }

    /// What the other sources bring from one time to another, which is one whole period or not. Valid until the next
    /// call.
    std::span<const Amount> spreadOver(double from, double to, bool wholePeriod);

private:
    struct Draw {
        int place;
        Sampler sampler;
        bool whole;
    };
    /// Stretches of `amounts_` and `draws_`.
    struct Batch {
        int firstAmount = 0;
        int size = 0;
        int firstDraw = 0;
        int endDraw = 0;
    };
    /// What a source of any kind has in continuous time.
    struct Source {
        /// The number of its random stream.
        std::uint64_t stream = 0;
        double rate = 0;
        double meanGap = 0;
        /// With a schedule, the rate at each time as a multiple of `rate`.
        std::shared_ptr<const RateCurve> pace;
        RateCurve::Place place;
        /// With the mean 1.
        DrawnAhead gaps;
        Random sizes;
        /// Empty if the gaps are exponential. Else it draws one with the mean 1.
        Sampler drawGap;
        /// For such gaps: how many mean gaps after `origin` the next batch comes, or would with no schedule.
        double origin = 0;
        double gapsToNext = 0;
    };
    struct Spread {
        SourceKind kind;
        double variance;
        std::vector<Amount> items;
        /// For a flow, what a period brings, worked out exactly.
        std::vector<Amount> perPeriod;
    };

    /// For an entry of `singleItems_`.
    std::span<const Amount> batchOf(const Amount& drawn, Random& sizes) {
        if (drawn.item >= 0) [[likely]]
            return {&drawn, 1};
        const Batch& batch = batches_[~drawn.item];
        if (batch.firstDraw < batch.endDraw) drawSizes(batch, sizes);
        return {amounts_.data() + batch.firstAmount, static_cast<std::size_t>(batch.size)};
    }
    std::span<const Amount> nextLogged();
    void drawAhead();
    [[nodiscard]] Random unusedPicks() const;
    [[gnu::noinline]] void drawSizes(const Batch& batch, Random& sizes);
    [[gnu::noinline]] static double increment(const Spread& spread, Source& source, double duration);

    /// Sources are picked some steps ahead, so that a step need not wait for its pick.
    static constexpr std::size_t drawnAhead = 32;

    std::vector<Batch> batches_;
    std::vector<Amount> amounts_;
    std::vector<Draw> draws_;
    /// By source: its one fixed amount or, if it is not so simple, the complement of its number.
    std::vector<Amount> singleItems_;
    std::array<Amount, drawnAhead> ahead_;
    std::size_t nextAhead_ = drawnAhead;
    SourcePicker picker_;
    std::optional<SourcePicker> classPicker_;
    double batchRate_ = 0;
    double unitsPerAmount_ = 1;
    std::vector<Spread> spreads_;
    std::vector<Amount> spreadAmounts_;
    std::optional<LogCursor> log_;
    /// Those of batches and then the spreads. It is empty in discrete time.
    std::vector<Source> sources_;
    /// By class: whether its amounts are whole numbers of units.
    std::vector<bool> counted_;
    std::vector<Amount> logged_;
    Random picks_;
    /// As it was before `ahead_` was filled.
    Random picksBefore_;
    Random sizes_;
    std::uint64_t seed_ = 0;
};

} // namespace hm
