#include "engine/analysis/workload.h"

#include "engine/analysis/losses.h"

#include <set>

namespace hm {
namespace {

/// "at most 1 of their matchings fits at once", if the certificate counts each kind of work alike.
std::string fitText(const PlannedVerdict& planned, const Limit& limit) {
    const Vector& y = planned.verdict.certificate;
    std::set<Rational> weights(y.begin() + limit.row + 1,
                               y.begin() + limit.row + 1 + count(planned.planning.pools[limit.pool].kinds));
    weights.erase(0);
    const Rational most = weights.size() == 1 ? Rational(y[limit.row] / *weights.begin()) : Rational(0);
    if (most == 0 || most.get_den() != 1) return "their matchings cannot fit together with no unit idle";
    return format("at most {} of those matchings {} at once", readable(most), most == 1 ? "fits" : "fit");
}

/// The classes of which more might help: the resources, and the first class of each fleet.
std::vector<int> classesToAddTo(const Problem& problem, const Planning& planning) {
    std::set<int> classes(problem.resources.begin(), problem.resources.end());
    for (const SparseVector& fleet : planning.fleets.value_or(Columns()))
        classes.insert(
            std::ranges::max(fleet, {}, [&](const Entry& member) { return problem.initial[member.index]; }).index);
    return {classes.begin(), classes.end()};
}

/// Cuts each resource of a stabilisable problem down to what its matching rates keep busy, if that leaves it so.
void trimToUse(Problem& ample, const Vector& least, const Stop& stop) {
    const Vector busy = utilisationAt(ample, decide(ample, stop).matchingRates);
    const Vector before = ample.initial;
    for (const int v : ample.resources)
        ample.initial[v] = std::max<Rational>(least[v], floorOf(busy[v] * before[v]) + 1);
    if (!decide(ample, stop).stabilisable()) ample.initial = before;
}

} // namespace

Vector utilisationAt(const Problem& problem, const Vector& matchingRates) {
    Vector busy(problem.classes());
    for (const auto& [e, process] : problem.processes)
        for (const auto& [v, amount] : process.holds)
            if (problem.isResource(v) && problem.initial[v] > 0)
                busy[v] += matchingRates[e] * process.duration.mean * amount / problem.initial[v];
    return busy;
}

std::vector<Limit> limitsToBlame(const Verdict& verdict) {
    if (!verdict.planned || verdict.stabilisable()) return {};
    std::vector<Limit> limits = verdict.planned->planning.limits;
    std::erase_if(limits, [&](const Limit& limit) { return verdict.planned->verdict.certificate[limit.row] == 0; });
    return limits;
}

std::string overloadText(const Problem& problem, const Verdict& verdict) {
    const Planning& planning = verdict.planned->planning;
    const Vector& y = verdict.planned->verdict.certificate;
    const std::vector<Limit> limits = limitsToBlame(verdict);
    Rational supply;
    std::set<int> members;
    for (const Limit& limit : limits) {
        supply -= y[limit.row] * planning.problem.rates[limit.row];
        members.insert(limit.members.begin(), limit.members.end());
    }
    Strings arriving;
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.fed(v) && y[v] > 0) arriving.push_back(problem.classNames[v]);
    const Rational load = (supply + verdict.growthRate) / supply;
    const Limit& first = limits[0];
    const std::string start =
        format("The bottleneck is {}{}: the work that comes from {}",
               limits.size() == 1 && first.kind == Limit::Kind::Fleet ? "the fleet of " : "",
               planning.nameOf({.members = {members.begin(), members.end()}}), listed(arriving, 4));
    if (limits.size() == 1 && first.kind != Limit::Kind::Packings) {
        const Rational& units = planning.problem.rates[first.row];
        if (load == 1) return start + " leaves it no time to spare";
        const Strings numbers = readableTogether({load * units, units}, Notation::Decimals);
        return format("{} needs {} units on average, but there {} only {}", start, numbers[0],
                      units == 1 ? "is" : "are", numbers[1]);
    }
    const auto packed = std::ranges::find(limits, Limit::Kind::Packings, &Limit::kind);
    return format("{} needs {}\u00a0% of the time{}", start, readable(100 * load, Notation::Decimals),
                  packed == limits.end() ? "" : ", since " + fitText(*verdict.planned, *packed));
}

SparseVector unitsThatMend(const Problem& problem, const Verdict& verdict, const Stop& stop) {
    constexpr int mostDoublings = 40;
    constexpr int mostTriedSingly = 8;
    if (!verdict.planned || verdict.stabilisable() ||
        (limitsToBlame(verdict).empty() && verdict.planned->planning.impossible.empty()))
        return {};
    Problem changed = withOutlets(problem);
    if (!decide(changed.meanModel(), stop).stabilisable()) return {};
    const auto mended = [&] { return decide(changed, stop).stabilisable(); };
    std::vector<int> classes = classesToAddTo(problem, verdict.planned->planning);
    Rational ample = 1;
    for (int doublings = 0;; ample *= 2) {
        for (const int v : classes) changed.initial[v] = floorOf(problem.initial[v]) + ample;
        if (mended()) break;
        if (++doublings == mostDoublings) return {};
    }
    trimToUse(changed, problem.initial, stop);
    std::erase_if(classes, [&](int v) { return changed.initial[v] == problem.initial[v]; });
    // Those that are not to blame give up their extra units first.
    std::ranges::stable_partition(classes, [&](int v) { return verdict.certificate[v] == 0; });
    SparseVector units;
    for (const int v : classes) {
        if (count(classes) > mostTriedSingly) {
            units.push_back({v, changed.initial[v]});
            continue;
        }
        Rational enough = std::exchange(changed.initial[v], problem.initial[v]);
        if (mended()) continue;
        for (Rational tooFew = floorOf(problem.initial[v]); enough - tooFew > 1;) {
            changed.initial[v] = floorOf((enough + tooFew) / 2);
            (mended() ? enough : tooFew) = changed.initial[v];
        }
        units.push_back({v, changed.initial[v] = enough});
    }
    std::ranges::sort(units, {}, &Entry::index);
    return units;
}

std::string moreUnitsText(const Problem& problem, const SparseVector& units) {
    Strings parts;
    for (const auto& [v, amount] : units)
        parts.push_back(format("{} more of {} ({} in all)", problem.text(amount - problem.initial[v]),
                               problem.classNames[v], problem.text(amount)));
    return listed(parts, 12);
}

} // namespace hm
