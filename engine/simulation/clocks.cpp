#include "engine/simulation/clocks.h"

namespace hm {

void DiscreteClock::followRates(std::int64_t step, Arrivals& arrivals) {
    since_ = {step, time(step)};
    rate_ = arrivals.batchRate() > 0 ? arrivals.batchRate() : 1;
}

ContinuousClock::ContinuousClock(const RunTimes& times, int classes)
    : period_(toDouble(times.review)), irregular_(times.irregular), longestGap_(times.longestGap),
      warmUpTime_(times.warmUpTime), endTime_(times.endTime), placeInHeld_(classes) {}

void ContinuousClock::start(std::uint64_t seed, Arrivals& arrivals) {
    reviews_ = randomStream(seed, 5);
    followRates(0, arrivals);
}

bool ContinuousClock::hold(std::span<const Amount> amounts, RunBuffer& buffer) {
    if (!buffer.receive(amounts)) return false;
    for (const auto& [v, amount] : amounts) {
        if (placeInHeld_[v] == 0) {
            held_.push_back({v, 0});
            placeInHeld_[v] = count(held_);
        }
        held_[placeInHeld_[v] - 1].amount += amount;
    }
    return true;
}

inline void ContinuousClock::bringBatches(double until, Arrivals& arrivals, RunBuffer& buffer, Measures& measures,
                                          std::optional<Ledger>& ledger) {
    while (nextBatch_ <= until && buffer.halted().empty()) {
        if (ledger) ledger->expire(nextBatch_, now_, buffer, measures);
        const auto batch = arrivals.nextTimedBatch();
        if (hold(batch, buffer) && ledger) ledger->enter(batch, nextBatch_);
        const double arrival = std::exchange(nextBatch_, arrivals.nextBatchAfter(nextBatch_));
        if (period_ == 0) break;
        measures.observe(buffer, arrival);
    }
    if (ledger) ledger->expire(until, now_, buffer, measures);
}

void ContinuousClock::passMarks(double until, std::int64_t step, Arrivals& arrivals, RunBuffer& buffer,
                                Measures& measures, std::optional<Ledger>& ledger) {
    while (measures.nextMark() < until) {
        const double mark = measures.nextMark();
        if (longestGap_ < RunTimes::never)
            bringUntil(mark, false, arrivals, buffer, measures, ledger);
        else
            bringBatches(mark, arrivals, buffer, measures, ledger);
        measures.observe(buffer, mark);
        measures.passMark(buffer, {step, mark, mark});
    }
}

void ContinuousClock::bringUntil(double until, bool wholePeriod, Arrivals& arrivals, RunBuffer& buffer,
                                 Measures& measures, std::optional<Ledger>& ledger) {
    bringBatches(until, arrivals, buffer, measures, ledger);
    const double from = std::exchange(now_, until);
    const double duration = until - from;
    if (!arrivals.spreads()) return;
    const auto amounts = arrivals.spreadOver(from, until, wholePeriod);
    const bool held = hold(amounts, buffer);
    measures.observeRamps(buffer, amounts, duration);
    if (!ledger || !held) return;
    ledger->enter(amounts, until - duration / 2); // on average it came half-way
    ledger->expire(until, until, buffer, measures);
}

StepArrivals ContinuousClock::bringStep(std::int64_t step, Arrivals& arrivals, RunBuffer& buffer, Measures& measures,
                                        std::optional<Ledger>& ledger) {
    for (const Amount& amount : held_) placeInHeld_[amount.item] = 0;
    held_.clear();
    double review = period_ > 0 ? period_ * static_cast<double>(step + 1) : std::min(nextBatch_, now_ + longestGap_);
    if (irregular_) review = now_ + period_ * (0.5 + uniform(reviews_));
    if (std::min(review, endTime_) == RunTimes::never) [[unlikely]] {
        buffer.halt(format("The run ended at the time {}, since every source has stopped for good.", rounded(now_)));
        return std::nullopt;
    }
    const bool reviewed = review <= endTime_ * (1 + 1e-15);
    bool wholePeriod = reviewed && period_ > 0 && !irregular_;
    if (warmUpTime_ < review) {
        wholePeriod = wholePeriod && warmUpTime_ <= now_;
        bringUntil(std::exchange(warmUpTime_, RunTimes::never), false, arrivals, buffer, measures, ledger);
        measures.observe(buffer, now_);
        measures.restart(buffer, {step, now_, now_});
    }
    if (measures.nextMark() < review) [[unlikely]]
        passMarks(std::min(review, endTime_), step, arrivals, buffer, measures, ledger);
    bringUntil(std::min(review, endTime_), wholePeriod, arrivals, buffer, measures, ledger);
    ended_ = now_ >= endTime_ && nextBatch_ > endTime_; // a log may end with several rows at one time
    if (reviewed) return held_;
    measures.observe(buffer, now_);
    return std::nullopt;
}

} // namespace hm
