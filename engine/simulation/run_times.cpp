#include "engine/simulation/run_times.h"

#include "engine/model/arrival_log.h"

namespace hm {
namespace {

constexpr double mostBatchesInReview = 1e7;
/// Any longer, and a policy could see enough for a large matching before it has seen enough for a small one.
constexpr int stepsInACoarseOne = 4;

std::int64_t wholeSteps(const Rational& steps) {
    return steps > 9e18 ? RunTimes::forEver : std::stoll(floorOf(steps).get_str());
}

/// What flows in between two reviews is dated half-way, so a queue can be off by half a period's inflow. With this many
/// reviews in a patience, that is 5 % of it.
constexpr int reviewsInAPatience = 10;

/// The least patient class whose mean patience is positive. With `onlyFlowing`, among those that come other than in
/// batches.
std::optional<std::pair<int, Rational>> leastPatience(const Problem& problem, bool onlyFlowing) {
    std::vector<bool> counts(problem.classes(), !onlyFlowing);
    for (const Stream& stream : problem.streams)
        for (const Stream::Item& item : stream.items)
            if (stream.kind != SourceKind::Batch && stream.rate > 0) counts[item.index] = true;
    std::optional<std::pair<int, Rational>> least;
    for (int v = 0; v < problem.classes(); ++v)
        if (const auto& patience = problem.patiences[v];
            counts[v] && patience && patience->mean > 0 && (!least || patience->mean < least->second))
            least = {v, patience->mean};
    return least;
}

} // namespace

std::string reviewCaveat(const Problem& problem, const Rational& review) {
    const auto time = [&](const Rational& value) { return durationText(problem.text(value), problem.unit); };
    if (const auto least = leastPatience(problem, true); least && review * reviewsInAPatience > least->second)
        return format(
            "The review period of {} is too long for {}, which flows in and waits only {}. Its queue and losses "
            "can be far off: use a review period of {} or less.",
            time(review), problem.classNames[least->first], time(least->second),
            time(least->second / reviewsInAPatience));
    if (const auto least = leastPatience(problem, false); least && review > least->second)
        return format(
            "The review period of {} is longer than the patience of {}, so many of its items leave before the "
            "policy sees them.",
            time(review), problem.classNames[least->first]);
    return {};
}

RunTimes::RunTimes(const Problem& problem, const RunSettings& settings)
    : irregular(settings.irregular), actsAtStart(problem.timed()) {
    const Rational batchRate = problem.batchRate();
    const std::optional<Rational> gap = gapForFlows(problem);
    const bool nothingArrives = batchRate == 0 && !gap && (irregular || !problem.timed());
    if (settings.review)
        review = *settings.review;
    else if (problem.continuous && nothingArrives)
        review = 1;
    else if (problem.continuous && irregular)
        review = batchRate == 0 ? *gap : std::min<Rational>(gap.value_or(1 / batchRate), 1 / batchRate);
    if (review < 0) throw InputError("the review period cannot be negative");
    if (!problem.continuous && (review > 0 || settings.irregular))
        throw InputError("a review period needs continuous time: in discrete time the policy acts at every step");
    if (problem.continuous && review == 0 && nothingArrives)
        throw InputError("this model has no batches to review at: give a review period above 0");
    if (review == 0 && settings.irregular) throw InputError("an irregular review needs a period above 0");
    if (review * batchRate > mostBatchesInReview)
        throw InputError("over ten million batches would arrive between two reviews: shorten the review period");
    if (settings.time.value_or(0) < 0 || settings.steps.value_or(0) < 0 || settings.warmUp < 0)
        throw InputError("the length of a run and its warm-up cannot be negative");
    if (settings.warmUp > 0 && (settings.time || settings.steps) &&
        settings.warmUp >= settings.time.value_or(static_cast<double>(settings.steps.value_or(0))))
        throw InputError("the warm-up must be shorter than the run");
    if (review > 0 || batchRate > 0) stepLength = toDouble(review > 0 ? review : Rational(1 / batchRate));
    if (review == 0 && batchRate == 0 && problem.timed())
        stepLength = toDouble(std::ranges::max_element(problem.processes, {}, [](const auto& entry) {
                                  return entry.second.duration.mean;
                              })->second.duration.mean);
    if (review == 0 && gap && !settings.replay) {
        longestGap = toDouble(*gap) * (settings.coarse ? stepsInACoarseOne : 1);
        stepLength = batchRate > 0 ? -std::expm1(-longestGap / stepLength) * stepLength : longestGap;
    }
    if (settings.replay) endTime = settings.replay->span;
    if (problem.continuous && settings.time) {
        endTime = std::min(endTime, toDouble(*settings.time));
        if (settings.warmUp > 0) warmUpTime = toDouble(settings.warmUp);
        return;
    }
    const Rational stepsPerUnit = settings.time && batchRate > 0 ? batchRate : Rational(1);
    lastStep = settings.time ? wholeSteps(*settings.time * stepsPerUnit) : settings.steps.value_or(forEver);
    if (settings.warmUp > 0) warmUpStep = wholeSteps(settings.warmUp * stepsPerUnit);
}

} // namespace hm
