#include "engine/simulation/clocks.h"

namespace hm {
namespace {

[[gnu::cold, gnu::noinline]] void haltForGood(const RunParts& run, double now) {
    run.buffer.halt(format("The run ended at the time {}, since {}.", rounded(now),
                           run.durations ? "nothing more can arrive or start" : "every source has stopped for good"));
}

} // namespace

void DiscreteClock::followRates(std::int64_t step, const RunParts& run) {
    since_ = {step, time(step)};
    rate_ = run.arrivals.batchRate() > 0 ? run.arrivals.batchRate() : 1;
}

ContinuousClock::ContinuousClock(RunTimes times, int classes)
    : times_(std::move(times)), period_(toDouble(times_.review)), placeInHeld_(classes) {}

void ContinuousClock::start(std::uint64_t seed, const RunParts& run) {
    reviews_ = randomStream(seed, 5);
    run.calendar.set(Event::WarmUpEnd, times_.warmUpTime);
    run.calendar.set(Event::End, times_.endTime);
    followRates(0, run);
}

inline void ContinuousClock::note(const Amount& risen) {
    if (int& place = placeInHeld_[risen.item]; place == 0) {
        held_.emplace_back() = risen;
        place = count(held_);
    } else {
        held_[place - 1].amount += risen.amount;
    }
}

inline bool ContinuousClock::hold(std::span<const Amount> amounts, RunBuffer& buffer) {
    if (!buffer.receive(amounts)) return false;
    for (const Amount& amount : amounts) note(amount);
    return true;
}

inline void ContinuousClock::reviewIfAtEveryEvent(const RunParts& run) const {
    if (period_ == 0)
        run.calendar.set(Event::Review, now_);
    else
        run.measures.observe(run.buffer, now_);
}

/// If the policy acts at every batch, one may bring this forward.
inline double ContinuousClock::nextReview(std::int64_t step) {
    if (period_ == 0) return step == 0 && times_.actsAtStart ? 0 : now_ + times_.longestGap;
    return times_.irregular ? now_ + period_ * (0.5 + uniform(reviews_)) : period_ * static_cast<double>(step + 1);
}

inline void ContinuousClock::bringBatch(const RunParts& run) {
    const int source = run.calendar.nextSource();
    const auto batch = run.arrivals.batchFrom(source);
    run.calendar.setArrival(source, run.arrivals.nextBatchAfter(source, run.calendar.due(Event::Arrival)));
    if (hold(batch, run.buffer) && run.ledger) run.ledger->enter(batch, now_, run.calendar);
    reviewIfAtEveryEvent(run);
}

inline void ContinuousClock::endJob(const RunParts& run) {
    const Calendar::Job job = run.calendar.takeJob();
    const Network& network = run.buffer.network();
    run.buffer.setTime(now_);
    const auto endings = run.buffer.finish(job.edge, job.times);
    for (const StepRecord::Ending& ended : endings)
        for (const auto& [v, amount] : network.workOf(job.edge)->endings[ended.ending].brings)
            note({v, amount * ended.times});
    if (run.ledger) run.ledger->enterEnded(job, endings, network, run.measures, run.calendar);
    run.durations->noteEnd(job);
    reviewIfAtEveryEvent(run);
}

/// A flow has no events of its own: it is brought up to date for those that look at the queues. A mark must not cut a
/// period, whose amounts are counted exactly.
inline bool ContinuousClock::flowsComeFirst(Event event, const RunParts& run) const {
    return run.arrivals.spreads() && flowedUntil_ < now_ &&
           (event == Event::Review || event == Event::End || event == Event::WarmUpEnd ||
            (event == Event::Mark && period_ == 0));
}

void ContinuousClock::bringFlows(bool wholePeriod, const RunParts& run) {
    const double from = std::exchange(flowedUntil_, now_);
    const auto amounts = run.arrivals.spreadOver(from, now_, wholePeriod);
    const bool held = hold(amounts, run.buffer);
    run.measures.observeRamps(run.buffer, amounts, now_ - from);
    if (run.ledger && held) run.ledger->enter(amounts, (from + now_) / 2, run.calendar); // on average it came half-way
}

StepArrivals ContinuousClock::bringStep(std::int64_t step, const RunParts& run) {
    Calendar& calendar = run.calendar;
    for (const Amount& amount : held_) placeInHeld_[amount.item] = 0;
    held_.clear();
    const double lastReview = flowedUntil_ = now_;
    calendar.set(Event::Review, nextReview(step));
    calendar.set(Event::Mark, run.measures.nextMark());
    // The usual step is one batch or one ending, with nothing else at that instant.
    const double ending = calendar.due(Event::Ending);
    const double first = lesser(ending, calendar.due(Event::Arrival));
    if (period_ == 0 && !run.arrivals.spreads() && !Calendar::notAfter(calendar.firstOfTheRest(), first)) [[likely]] {
        now_ = greater(now_, first);
        Calendar::notAfter(ending, first) ? endJob(run) : bringBatch(run);
        if (!calendar.anyBeforeReviewAt(now_) && run.buffer.halted().empty()) return held_;
    }
    return bringUpToReview(step, lastReview, run);
}

StepArrivals ContinuousClock::bringUpToReview(std::int64_t step, double lastReview, const RunParts& run) {
    const auto& [arrivals, buffer, measures, calendar, ledger, durations] = run;
    if (std::min({calendar.due(Event::Arrival), calendar.due(Event::Ending), calendar.due(Event::Review),
                  times_.endTime}) == Calendar::never)
        haltForGood(run, now_);
    while (buffer.halted().empty()) {
        const Event event = calendar.next();
        now_ = std::max(now_, std::min(calendar.due(event), times_.endTime));
        if (flowsComeFirst(event, run)) {
            bringFlows(event == Event::Review && period_ > 0 && !times_.irregular && flowedUntil_ == lastReview, run);
            continue; // some of it may give up before the event
        }
        switch (event) {
        case Event::Ending:
            endJob(run);
            break;
        case Event::Arrival:
            bringBatch(run);
            break;
        case Event::GivingUp:
        case Event::Leaving:
            if (ledger && ledger->giveUp(calendar.takeDeadline(), buffer, measures)) measures.observe(buffer, now_);
            break;
        case Event::Review:
            ended_ = Calendar::notAfter(times_.endTime, now_);
            if (ended_) now_ = times_.endTime;
            return held_;
        case Event::End:
            measures.observe(buffer, now_);
            ended_ = true;
            return std::nullopt;
        case Event::WarmUpEnd:
            measures.observe(buffer, now_);
            measures.restart(buffer, {step, now_, now_});
            calendar.set(Event::WarmUpEnd, Calendar::never);
            calendar.set(Event::Mark, measures.nextMark());
            break;
        case Event::Mark:
            measures.observe(buffer, now_);
            measures.passMark(buffer, {step, now_, now_});
            calendar.set(Event::Mark, measures.nextMark());
            break;
        }
    }
    return std::nullopt;
}

} // namespace hm
