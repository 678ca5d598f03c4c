#include "engine/simulation/schedule.h"

#include "engine/model/arrival_log.h"

namespace hm {
namespace {

constexpr double mostBatchesInReview = 1e7;

Rational batchRateOf(const Problem& problem) {
    Rational rate;
    for (const Stream& stream : problem.streams)
        if (stream.kind == SourceKind::Batch) rate += stream.rate;
    return rate;
}

std::int64_t wholeSteps(const Rational& steps) {
    return steps > 9e18 ? Schedule::forEver : std::stoll(floorOf(steps).get_str());
}

} // namespace

Schedule::Schedule(const Problem& problem, const RunSettings& settings) : irregular(settings.irregular) {
    const Rational batchRate = batchRateOf(problem);
    const bool onlyBatches =
        std::ranges::all_of(problem.streams, [](const Stream& stream) { return stream.kind == SourceKind::Batch; });
    review =
        settings.review.value_or(!problem.continuous || (onlyBatches && batchRate > 0 && !settings.irregular) ? 0 : 1);
    if (review < 0) throw InputError("the review period cannot be negative");
    if (!problem.continuous && (review > 0 || settings.irregular))
        throw InputError("a review period needs continuous time: in discrete time the policy acts at every step");
    if (problem.continuous && review == 0 && batchRate == 0)
        throw InputError("this model has no batches to review at: give a review period above 0");
    if (review == 0 && settings.irregular) throw InputError("an irregular review needs a period above 0");
    if (review * batchRate > mostBatchesInReview)
        throw InputError("over ten million batches would arrive between two reviews: shorten the review period");
    if (settings.time.value_or(0) < 0 || settings.steps.value_or(0) < 0 || settings.warmUp < 0)
        throw InputError("the length of a run and its warm-up cannot be negative");
    if (settings.warmUp > 0 && (settings.time || settings.steps) &&
        settings.warmUp >= settings.time.value_or(static_cast<double>(settings.steps.value_or(0))))
        throw InputError("the warm-up must be shorter than the run");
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
