#include "engine/results/settling.h"

#include "engine/analysis/losses.h"
#include "engine/analysis/room.h"
#include "engine/model/laws.h"
#include "engine/model/timeline.h"

#include <bit>
#include <numeric>

namespace hm {
namespace {

// docs/benchmarks.md has the coverage that these give.
constexpr double samplesToSettle = 100;
constexpr double samplesBeyondLuck = 1000;
constexpr double mostSamplesAsked = 400;
constexpr double firingsToSettle = 50;
constexpr double schedulesToSettle = 100;
/// Past this, looking at every wall delays a run, and one queue's luck counts for little in the total.
constexpr int mostClassesForAllWalls = 40;
/// A run is lengthened at most this many times over, and less if its queues just go on growing.
constexpr int mostLengthening = 1 << 14;
constexpr int mostLengtheningWhileGrowing = 1 << 7;

double samplesNeeded(int runs) {
    return std::clamp(4.0 * runs, samplesToSettle, mostSamplesAsked);
}

/// Under any policy y·Z is at best a random walk, with drift −δ and variance σ², that is reflected at 0. Its time
/// average gains one independent sample in every 2σ²/δ².
double samplesInUnitTime(const Problem& problem, const Vector& y) {
    Rational variance;
    bool pilesUp = false;
    for (const Stream& stream : y.empty() ? std::vector<Stream>() : problem.streams) {
        Rational batch;
        for (const auto& [v, size] : stream.items) {
            batch += y[v] * size.mean;
            variance += stream.rate * y[v] * y[v] * size.variance.value_or(0);
            pilesUp = pilesUp || (y[v] > 0 && problem.fed(v));
        }
        const Rational roughness =
            stream.gaps ? Rational(stream.gaps->variance.value_or(0) / stream.gaps->mean / stream.gaps->mean)
                        : Rational(1);
        variance +=
            (stream.kind == SourceKind::Batch ? Rational(stream.rate * roughness) : stream.variance) * batch * batch;
    }
    if (!pilesUp || variance == 0) return 1e100;
    const Rational drift = dot(y, problem.rates);
    return toDouble(drift * drift / variance / 2);
}

double relativeMargin(const Estimate& estimate) {
    return estimate.margin.value_or(0) > 0 ? estimate.margin.value_or(0) / estimate.mean : 0;
}

bool hasHeavyTail(const Distribution& law) {
    return law.law == &lawNamed("pareto") && law.arguments[1] <= 4;
}

/// "The batches of a", if they have so heavy a tail that no interval can be trusted; else empty.
std::string heavyTailIn(const Problem& problem) {
    for (const auto& [e, process] : problem.processes)
        if (hasHeavyTail(process.duration)) return "The durations of " + problem.edgeNames[e];
    for (const Stream& stream : problem.streams)
        for (const auto& [v, size] : stream.items) {
            if (stream.rate > 0 && hasHeavyTail(size)) return "The batches of " + problem.classNames[v];
            if (stream.rate > 0 && stream.gaps && hasHeavyTail(*stream.gaps))
                return "The gaps of " + problem.classNames[v];
        }
    return {};
}

Settling outlookOf(const Problem& model, const Verdict& found, std::string_view subject) {
    const auto [problem, verdict] = witnessed(model, found);
    Settling outlook{.rarestFirings = 1e100,
                     .samplesByModel = samplesInUnitTime(problem, verdict.nearWall),
                     .growing = verdict.stability >= Stability::Critical};
    if (verdict.stabilisable() && problem.classes() <= mostClassesForAllWalls)
        for (const Vector& wall : wallsAround(problem))
            outlook.samplesByModel = std::min(outlook.samplesByModel, samplesInUnitTime(problem, wall));
    for (const Stream& stream : problem.streams) {
        if (stream.rate == 0 || stream.kind == SourceKind::Flow) continue;
        // A gamma process is as rough as batches at the rate that gives its mean and variance.
        const Rational rate = stream.variance > 0 ? Rational(stream.rate * stream.rate / stream.variance) : stream.rate;
        outlook.rarestFirings = std::min(outlook.rarestFirings, toDouble(rate));
    }
    if (const std::string heavy = heavyTailIn(model); !heavy.empty())
        outlook.obstacle = heavy + " have so heavy a tail (alpha ≤ 4) that no interval can be trusted.";
    if (problem.scheduled())
        outlook.schedulesCovered = toDouble(1 / std::max(lastOneOffChange(problem), commonPeriod(problem).value_or(0)));
    if (problem.scheduled() && isZero(problem.rates))
        outlook.obstacle =
            "Every source stops for good, so the means depend on the length of the run. Use a finite horizon.";
    if (outlook.growing)
        outlook.obstacle = format("{} is {}, so the queues grow for ever, and the mean depends on the length of "
                                  "the run.",
                                  subject, nameOf(verdict.stability));
    return outlook;
}

} // namespace

std::string estimateText(const Estimate& estimate) {
    if (!estimate.margin) return rounded(estimate.mean);
    return format("{} ± {}", rounded(estimate.mean), rounded(toDouble(roundToDigits(Rational(*estimate.margin), 2))));
}

std::string chanceText(const Estimate& chance) {
    const auto percent = [](double share) {
        return rounded(toDouble(roundToDigits(Rational(100 * std::clamp(share, 0.0, 1.0)), share < 0.99 ? 2 : 3)));
    };
    if (!chance.margin) return percent(chance.mean) + " %";
    return format("{} % (from {} to {})", percent(chance.mean), percent(chance.mean - *chance.margin),
                  percent(chance.mean + *chance.margin));
}

double Settling::shortfall() const {
    return std::max({samplesNeeded(runs) / std::max(std::min(std::max(samples, 1.0), samplesByModel), 1e-12),
                     firingsToSettle / std::max(rarestFirings, 1e-12), losses.shortfall(),
                     schedulesToSettle / std::max(schedulesCovered, 1e-12)});
}

Estimate Settling::allowedFor(Estimate estimate) const {
    if (estimate.margin && settled())
        estimate.margin = *estimate.margin * std::max(1.0, std::pow(samplesBeyondLuck / samples, 0.6)) +
                          std::abs(startUpError * estimate.mean);
    return estimate;
}

std::string Settling::stage() const {
    if (diverges) return "diverging";
    if (!growing) return "not settled";
    return guarantee == Guarantee::Proved ? "warming up" : "still growing";
}

std::string Settling::text(const Estimate& estimate) const {
    if (settled()) return estimateText(estimate);
    return format("{} ({})", rounded(estimate.mean), stage());
}

std::string Settling::advice() const {
    if (settled() || !obstacle.empty()) return obstacle;
    // Twice the least, since a run that is only just long enough is as likely to miss as to settle.
    if (shortfall() > 1e15) return "The queues have not settled, and no run that can be made is long enough.";
    const std::string longer =
        counted(std::llround(toDouble(roundToDigits(Rational(2 * shortfall()), 1))), "time", "times");
    if (growing && guarantee == Guarantee::Proved)
        return format("The queues are still warming up: this policy is proved stable here. Run at least {} as long.",
                      longer);
    if (growing && guarantee == Guarantee::Argued)
        return format(
            "The queues were still growing. This policy is expected to be stable here, so run at least {} as long.",
            longer);
    if (growing)
        return format(
            "The queues were still growing. The policy may be unstable here; if it is not, run at least {} as long.",
            longer);
    if (losses.shortfall() == shortfall())
        return format(
            "The cost has not settled: losing {} is costly, and too few such losses were seen to know how often "
            "they come. Run at least {} as long.",
            losses.rarest(), longer);
    return format("The queues have not settled{}. Run at least {} as long.",
                  schedulesCovered < schedulesToSettle
                      ? ": a run must be 100 times as long as the schedule"
                      : (rarestFirings < firingsToSettle ? ": the rarest source has hardly fired" : ""),
                  longer);
}

Settling settlingOutlook(const Facts& facts, const Stop& stop) {
    const Problem& problem = facts.problem();
    return problem.leaky()
               ? outlookOf(withOutlets(problem), facts.verdictOnRuns(stop), "Even with its losses the model")
               : outlookOf(problem, facts.verdict(stop), "The model");
}

Settling settlingAfter(Settling outlook, double time, const std::vector<double>& means) {
    outlook.rarestFirings *= time;
    if (outlook.schedulesCovered < 1e100) outlook.schedulesCovered *= time;
    outlook.samplesByModel *= time;
    outlook.samples = effectiveSamples(means);
    if (const double total = std::accumulate(means.begin(), means.end(), 0.0); total > 0) {
        const int early = count(means) / 20;
        outlook.startUpError = 1 - std::accumulate(means.begin() + early, means.end(), 0.0) / (count(means) - early) *
                                       count(means) / total;
    }
    const auto quarter = [&](int k) {
        return std::accumulate(means.begin() + k * (count(means) / 4), means.begin() + (k + 1) * (count(means) / 4),
                               0.0);
    };
    if (count(means) >= 100 && outlook.samples < 10 && quarter(3) > 1.3 * quarter(1) && quarter(2) > quarter(0))
        outlook.growing = true;
    return outlook;
}

Settling pooled(const std::vector<Settling>& runs) {
    Settling all = runs.front();
    all.runs = count(runs);
    all.startUpError = 0;
    all.losses = {};
    double slowness = 0;
    for (const Settling& run : runs) {
        all.startUpError += run.startUpError / all.runs;
        all.losses.add(run.losses);
        slowness += 1 / std::max(run.samples, 1.0);
        if (all.obstacle.empty()) all.obstacle = run.obstacle;
    }
    all.samples = all.runs / slowness;
    all.growing = 2 * std::ranges::count(runs, true, &Settling::growing) > all.runs;
    return all;
}

int lengtheningFor(double precision, const Estimate& estimate, const Settling& settling, int lengthened) {
    const int most = (settling.growing ? mostLengtheningWhileGrowing : mostLengthening) / lengthened;
    if (!settling.obstacle.empty() || most < 2) return 1;
    const double wanted =
        settling.settled() ? std::pow(relativeMargin(estimate) / precision, 2) : 2 * settling.shortfall();
    return std::min(most, static_cast<int>(std::bit_ceil(static_cast<unsigned>(std::ceil(std::min(wanted, 16.0))))));
}

std::string precisionMissed(double precision, const Estimate& estimate, const Settling& settling) {
    if (settling.settled() && relativeMargin(estimate) <= precision) return {};
    return format("A precision of {} % was not reached.", rounded(100 * precision));
}

} // namespace hm
