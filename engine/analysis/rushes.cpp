#include "engine/analysis/rushes.h"

#include "engine/analysis/losses.h"
#include "engine/model/timeline.h"

#include <cmath>

namespace hm {
namespace {

/// The time of a verdict grows about as the square of the classes. The hours of one day are always allowed.
int mostStretchesExamined(const Problem& problem) {
    return static_cast<int>(std::clamp(1e8 / std::pow(problem.classes(), 2), 25.0, 10000.0));
}

/// The least that is left over, of given amounts of each class. Amounts in the same proportions share one program.
class Leftovers {
public:
    Leftovers(const Problem& problem, const Stop& stop)
        : problem_(problem), stop_(stop), hasOutlet_(classesWithOutlets(problem)) {}

    Rational of(Vector amounts) {
        if (std::ranges::all_of(toSparse(amounts), [&](const Entry& some) { return hasOutlet_[some.index]; })) return 0;
        const Rational total = sum(amounts);
        for (Rational& amount : amounts) amount /= total;
        const auto [entry, isNew] = shares_.try_emplace(amounts);
        if (isNew)
            entry->second =
                decide(problemFrom(problem_.classNames, problem_.edgeNames, problem_.columns, amounts), stop_)
                    .growthRate;
        return total * entry->second;
    }

private:
    const Problem& problem_;
    const Stop& stop_;
    std::vector<bool> hasOutlet_;
    std::map<Vector, Rational> shares_;
};

struct SteadyStretch {
    Rational from;
    Rational to;
    Vector rates;
    Rational growthRate;
};

Rush rushOver(std::span<const SteadyStretch> stretches, Leftovers& leftovers) {
    Rush rush{stretches.front().from, stretches.back().to};
    Vector arrived(stretches[0].rates.size());
    for (const auto& [from, to, rates, growthRate] : stretches) {
        for (int v = 0; v < count(rates); ++v) arrived[v] += rates[v] * (to - from);
        rush.growthRate = std::max(rush.growthRate, growthRate);
        // A later stretch may bring the partners of an earlier one's items, so the peak need not be at the end.
        rush.buildUp = std::max<Rational>({rush.buildUp, Rational(growthRate * (to - from)), leftovers.of(arrived)});
    }
    return rush;
}

Rushes withWorstLosses(const Problem& problem, std::vector<SteadyStretch> stretches, bool repeat, const Stop& stop) {
    if (repeat && stretches.size() > 1 && stretches.front().rates == stretches.back().rates) { // over midnight
        stretches.back().to += stretches.front().to;
        stretches.erase(stretches.begin());
    }
    Rushes rushes;
    Leftovers unmatched(problem, stop);
    const SteadyStretch* worst = nullptr;
    for (const SteadyStretch& stretch : stretches)
        if (const Rational lost = unmatched.of(stretch.rates) - stretch.growthRate;
            lost > rushes.worstLosses.value_or(Rush()).growthRate) {
            rushes.worstLosses = Rush{stretch.from, stretch.to, lost, lost * (stretch.to - stretch.from)};
            worst = &stretch;
        }
    if (!worst) return rushes;
    const Verdict then =
        decide(problemFrom(problem.classNames, problem.edgeNames, problem.columns, worst->rates), stop);
    for (int v = 0; v < problem.classes(); ++v)
        if (then.certificate[v] > 0 && worst->rates[v] > 0) rushes.inSurplus.push_back(problem.classNames[v]);
    return rushes;
}

std::string whenText(const Problem& problem, const Rush& rush) {
    return format("from {} to {}", timeOfPeriod(problem, rush.from), timeOfPeriod(problem, rush.to));
}

} // namespace

std::optional<Rushes> findRushes(const Problem& problem, const Stop& stop) {
    if (!problem.scheduled()) return std::nullopt;
    const auto period = commonPeriod(problem);
    const Rational end = lastOneOffChange(problem) + period.value_or(0);
    const auto changes = changesBetween(problem, 0, end, mostStretchesExamined(problem));
    if (!changes) return Rushes{.examined = false};
    const Problem drained = withOutlets(problem);
    Leftovers leftovers(drained, stop);
    std::vector<SteadyStretch> stretches;
    for (int k = 0; k < count(*changes); ++k) {
        Vector rates = ratesAt(problem, (*changes)[k]);
        const Rational& to = k + 1 < count(*changes) ? (*changes)[k + 1] : end;
        if (!stretches.empty() && stretches.back().rates == rates)
            stretches.back().to = to;
        else
            stretches.push_back({(*changes)[k], to, rates, leftovers.of(rates)});
    }
    Rushes rushes = problem.leaky() ? withWorstLosses(problem, stretches, period == end, stop) : Rushes();

    const auto overloaded = [](const SteadyStretch& stretch) { return stretch.growthRate > 0; };
    if (const auto calm = std::ranges::find_if_not(stretches, overloaded);
        period == end && overloaded(stretches.back()) && calm != stretches.end()) { // a rush may run over midnight
        for (SteadyStretch& stretch : std::span(stretches.begin(), calm)) {
            stretch.from += end;
            stretch.to += end;
        }
        std::ranges::rotate(stretches, calm);
    }
    for (auto first = std::ranges::find_if(stretches, overloaded); first != stretches.end();) {
        const auto last = std::find_if_not(first, stretches.end(), overloaded);
        rushes.all.push_back(rushOver({first, last}, leftovers));
        first = std::find_if(last, stretches.end(), overloaded);
    }
    return rushes;
}

std::string rushText(const Problem& problem, const Rushes& rushes) {
    if (!rushes.examined) return "The schedules have too many stretches to say which are overloaded.";
    if (rushes.all.empty() && rushes.worstLosses)
        return format("The surplus is greatest {}, when arrivals of {} outrun their partners by {} {}.",
                      whenText(problem, *rushes.worstLosses), listed(rushes.inSurplus, 3),
                      rounded(toDouble(rushes.worstLosses->growthRate)), perUnit(problem.unit));
    if (rushes.all.empty()) return "No stretch of the schedule is overloaded.";
    const Rush& worst = *std::ranges::max_element(rushes.all, {}, &Rush::buildUp);
    return format("It is overloaded {}{}: the queues build up by at least {}, unless partners are already waiting.",
                  rushes.all.size() > 1 ? format("{} times, and worst ", rushes.all.size()) : "",
                  whenText(problem, worst), rounded(toDouble(worst.buildUp)));
}

Section rushSection(const Problem& problem, const Rushes& rushes) {
    Table table{{"from", "to", "greatest growth " + perUnit(problem.unit), "build-up"}};
    for (const Rush& rush : rushes.all)
        table.push_back({timeOfPeriod(problem, rush.from), timeOfPeriod(problem, rush.to),
                         rounded(toDouble(rush.growthRate)), rounded(toDouble(rush.buildUp))});
    return {"Overloaded stretches", {std::move(table)}};
}

} // namespace hm
