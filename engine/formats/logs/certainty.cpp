#include "engine/formats/logs/certainty.h"

#include "engine/analysis/analysis_report.h"
#include "engine/exact/linear_program.h"

namespace hm {
namespace {

constexpr double errorsIn95Percent = 1.96;
/// Past this, only the boundary that the verdict itself names is tried.
constexpr int mostClassesToMove = 40;

/// Of y·μ, as a log of this length measures it. Batches that come independently add the mean square of y·batch each.
double varianceAlong(const Vector& y, const Problem& problem, double span) {
    double variance = 0;
    for (const Stream& stream : problem.streams) {
        double mean = 0;
        double spread = 0;
        for (const auto& [v, size] : stream.items) {
            mean += toDouble(y[v] * size.mean);
            spread += toDouble(y[v] * y[v] * size.variance.value_or(0));
        }
        variance += toDouble(stream.rate) * (mean * mean + spread) / span;
    }
    return variance;
}

/// The verdict names one reason for an overload. There may be another that chance cannot explain.
bool overloadedThroughoutTheMargins(const Problem& problem, const std::vector<double>& margins, const Stop& stop) {
    LinearProgram program = LinearProgram::equations(problem.columns, problem.rates);
    for (int v = 0; v < problem.classes(); ++v)
        for (const int sign : {1, -1})
            if (margins[v] > 0) program.addVariable({{v, sign}}, 0, roundToDigits(Rational(margins[v]), 6));
    return !maximise(program, stop).optimal();
}

/// The directions y of boundaries that may be near: no matching lowers y·Z, and the model is overloaded if y·μ > 0.
/// A boundary that is within the margins of k classes together is within √k margins of one of them.
std::vector<Vector> boundariesNear(const Problem& problem, const std::vector<double>& margins, const Stop& stop) {
    const Verdict verdict = decide(problem, stop);
    std::vector<Vector> boundaries{verdict.certificate, verdict.nearWall};
    for (int v = 0; verdict.solvable() && problem.classes() <= mostClassesToMove && v < problem.classes(); ++v)
        for (const double times : {1.0, -1.0, std::sqrt(problem.classes()), -std::sqrt(problem.classes())}) {
            if (margins[v] == 0) continue;
            Vector rates = problem.rates;
            rates[v] = std::max<Rational>(0, rates[v] + roundToDigits(Rational(times * margins[v]), 3));
            const Verdict moved =
                decide(problemFrom(problem.classNames, problem.edgeNames, problem.columns, rates), stop);
            if (!moved.solvable()) boundaries.push_back(moved.certificate);
        }
    std::erase(boundaries, Vector());
    return boundaries;
}

} // namespace

bool Certainty::tooShortToTell() const {
    return distanceToBoundary && *distanceToBoundary < errorsIn95Percent;
}

Certainty certaintyOf(const Problem& fitted, double span, const LogHabits& habits, const Stop& stop) {
    // A bursty log says only as much as a shorter one of independent arrivals.
    if (habits.dispersionIsOff() && !fitted.scheduled()) span /= std::max(1.0, habits.dispersion.value_or(1));
    Certainty certainty{std::vector<double>(fitted.classes())};
    for (const Stream& stream : fitted.streams)
        for (const auto& [v, size] : stream.items)
            certainty.margins[v] += toDouble(stream.rate * (size.mean * size.mean + size.variance.value_or(0))) / span;
    for (double& margin : certainty.margins) margin = errorsIn95Percent * std::sqrt(margin);
    const Problem drained = withLimits(withOutlets(fitted), stop);
    if (overloadedThroughoutTheMargins(drained, certainty.margins, stop)) return certainty;
    for (const Vector& y :
         fitted.edges() > 0 ? boundariesNear(drained, certainty.margins, stop) : std::vector<Vector>()) {
        // With no partners on the other side of it, a boundary is at a rate of 0, and a log has shown more than that.
        bool above = false;
        bool below = false;
        for (int v = 0; v < fitted.classes(); ++v) {
            above = above || (fitted.fed(v) && y[v] > 0);
            below = below || (fitted.fed(v) && y[v] < 0);
        }
        const double variance = varianceAlong(y, fitted, span);
        if (!above || !below || variance == 0) continue;
        const double distance = std::abs(toDouble(dot(y, toSparse(fitted.rates)))) / std::sqrt(variance);
        certainty.distanceToBoundary = std::min(certainty.distanceToBoundary.value_or(distance), distance);
    }
    return certainty;
}

Section ratesSection(const Problem& fitted, const Certainty& certainty, const ArrivalLog& log) {
    Table table{{"class", "per " + log.unit, "95 % interval"}};
    for (int v = 0; v < fitted.classes(); ++v)
        if (const double rate = toDouble(fitted.rates[v]); rate > 0)
            table.push_back({fitted.classNames[v], rounded(rate),
                             format("{} … {}", rounded(std::max(0.0, rate - certainty.margins[v])),
                                    rounded(rate + certainty.margins[v]))});
    return {"Arrival rates", {std::move(table)}};
}

Section fittedVerdictSection(const Problem& fitted, const Analysis& analysis, const Certainty& certainty) {
    if (!certainty.tooShortToTell()) return verdictSection(fitted, analysis);
    const Judgement judgement = judgementOf(fitted, analysis);
    Section section{"Too short to tell", {}};
    section.say("The log's rates are so near the boundary of stability that chance could have put them on either side. "
                "A log four times as long would halve their intervals.");
    section.say(format("At the rates as they were measured, the verdict is “{}”. {}", judgement.headline,
                       judgement.explanation));
    return section;
}

} // namespace hm
