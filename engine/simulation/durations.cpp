#include "engine/simulation/durations.h"

namespace hm {

Durations::Durations(const Network& network, const std::optional<Rational>& period, std::uint64_t seed)
    : timers_(network.edges.size()) {
    const Problem& problem = network.problem;
    Rational tick = period.value_or(0);
    for (const auto& [e, process] : problem.processes) {
        const Distribution& duration = process.duration;
        timers_[e] = {duration.random() ? samplerFor(duration) : Sampler(),
                      toDouble(duration.mean),
                      duration.grain.has_value(),
                      {randomStream(seed, streamCalled("duration of " + problem.edgeNames[e]))}};
        tick = commonUnit(tick, duration.grain.value_or(0));
    }
    for (const Stream& stream : problem.streams)
        if (stream.regular() && stream.rate > 0) tick = commonUnit(tick, 1 / stream.rate);
    if (tick == 0) return;
    tickNumerator_ = toDouble(tick.get_num());
    tickDenominator_ = toDouble(tick.get_den());
}

double Durations::nearestTick(double time) const {
    const double near = wholePart(time * tickDenominator_ / tickNumerator_ + 0.5) * tickNumerator_ / tickDenominator_;
    return Calendar::notAfter(near, time) && Calendar::notAfter(time, near) ? near : time;
}

void Durations::report(const Calendar& calendar, RunResult& result) const {
    constexpr std::size_t mostInProgressShown = 2000;
    for (const Calendar::Job& job : std::span(recent_).first(std::min(ended_, recent_.size())))
        result.spells.push_back({job.edge, job.started, job.time, job.times});
    if (ended_ > recent_.size()) result.spellsSince = recent_[ended_ % recent_.size()].time;
    for (const Calendar::Job& job :
         std::span(calendar.jobs()).first(std::min(calendar.jobs().size(), mostInProgressShown)))
        result.spells.push_back({job.edge, job.started, result.time, job.times, false});
    std::ranges::stable_sort(result.spells, {}, [](const Spell& spell) { return std::pair(spell.from, spell.edge); });
}

} // namespace hm
