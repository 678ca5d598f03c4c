#include "engine/analysis/factor.h"

#include "engine/analysis/losses.h"
#include "engine/analysis/ranges.h"
#include "engine/analysis/workload.h"
#include "engine/model/edits.h"
#include "engine/model/source_edits.h"

namespace hm {
namespace {

/// The problem that is judged at a value of the factor; nothing if the value makes the model invalid.
using ProblemAt = std::function<std::optional<Problem>(const Rational&)>;

/// `model` must outlive the result.
template <class Change>
ProblemAt problemsOf(const Model& model, Factor factor, Change change) {
    return [&model, factor, change](const Rational& value) -> std::optional<Problem> {
        try {
            return change(factor.problemAt(model, value));
        } catch (const InputError&) {
            return std::nullopt;
        }
    };
}

std::optional<SolvableStretches> alongLine(const ProblemAt& problemAt, const Stretch& within, const Stop& stop) {
    const Rational width = within.to - within.from;
    const auto plannedAt = [&](const Rational& value) {
        auto problem = problemAt(value);
        if (problem && !problem->processes.empty()) problem = withLimits(*problem, stop);
        return problem;
    };
    const auto start = plannedAt(within.from);
    const auto end = plannedAt(within.to);
    if (!start || !end || start->columns != end->columns) return std::nullopt;
    Vector direction = end->rates;
    for (int v = 0; v < count(direction); ++v) direction[v] -= start->rates[v];
    for (const Rational& share : {Rational(1, 7), Rational(4, 11), Rational(13, 17)}) {
        const auto probe = plannedAt(within.from + share * width);
        if (!probe || probe->columns != start->columns) return std::nullopt;
        for (int v = 0; v < count(direction); ++v)
            if (probe->rates[v] != start->rates[v] + share * direction[v]) return std::nullopt;
    }
    // The line starts one width early, so that a boundary at the very start is told from no boundary.
    Vector earlier = start->rates;
    for (int v = 0; v < count(direction); ++v) earlier[v] -= direction[v];
    const auto range = rangeAlong(start->columns, earlier, toSparse(direction), stop);
    SolvableStretches result;
    if (!range) return result;
    const Rational low = range->low - 1;
    const Rational high = range->high.value_or(3) - 1;
    if (low > 1 || high < 0) return result;
    result.parts.push_back(
        {within.from + std::max<Rational>(0, low) * width, within.from + std::min<Rational>(1, high) * width});
    if (low >= 0) result.boundaries.push_back(result.parts[0].from);
    if (high <= 1 && high != low) result.boundaries.push_back(result.parts[0].to);
    return result;
}

class Prober {
public:
    Prober(const ProblemAt& problemAt, Stop stop) : problemAt_(problemAt), stop_(std::move(stop)) {}

    /// A value that makes the model invalid counts as overloaded beyond any other.
    const Verdict& at(const Rational& value) {
        if (const auto found = known_.find(value); found != known_.end()) return found->second;
        const auto problem = problemAt_(value);
        const Verdict verdict =
            problem ? decide(*problem, stop_) : Verdict{Stability::Overloaded, {}, {}, powerOfTen(300)};
        return known_[value] = {verdict.stability, {}, {}, verdict.growthRate};
    }

    /// The last value, on the way from `inside` to `outside`, that passes the test.
    Rational edge(Rational inside, Rational outside, const std::function<bool(const Verdict&)>& test) {
        for (int halving = 0; halving < 24; ++halving) {
            const Rational middle = (inside + outside) / 2;
            (test(at(middle)) ? inside : outside) = middle;
        }
        return inside;
    }

    /// Follows the growth rate downhill between two values, in case it reaches 0 in a window between them.
    std::optional<Rational> windowBetween(Rational from, Rational to) {
        for (int step = 0; step < 30; ++step) {
            const Rational first = (5 * from + 3 * to) / 8;
            const Rational second = (3 * from + 5 * to) / 8;
            for (const Rational& value : {first, second})
                if (at(value).solvable()) return value;
            at(first).growthRate < at(second).growthRate ? to = second : from = first;
        }
        return std::nullopt;
    }

private:
    const ProblemAt& problemAt_;
    Stop stop_;
    std::map<Rational, Verdict> known_;
};

void putInOrder(Vector& values, const Stretch& within) {
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    if (within.from > within.to) std::ranges::reverse(values);
}

SolvableStretches byBisection(Prober& prober, const Stretch& within, Vector samples) {
    constexpr int gaps = 32;
    for (int k = 0; k <= gaps; ++k) samples.emplace_back(within.from + k * (within.to - within.from) / gaps);
    putInOrder(samples, within);
    const auto growthAt = [&](int k) { return prober.at(samples[k]).growthRate; };
    for (int k = 0, last = count(samples) - 1; k <= last; ++k) {
        if (growthAt(k) == 0 || (k > 0 && growthAt(k - 1) <= growthAt(k)) ||
            (k < last && growthAt(k + 1) < growthAt(k)))
            continue;
        if (auto inside = prober.windowBetween(samples[std::max(0, k - 1)], samples[std::min(last, k + 1)]))
            samples.push_back(std::move(*inside));
    }
    putInOrder(samples, within);
    SolvableStretches result{.exact = false};
    if (prober.at(within.from).solvable()) result.parts.push_back(within);
    for (int k = 1; k < count(samples); ++k) {
        const bool enters = prober.at(samples[k]).solvable();
        if (enters == prober.at(samples[k - 1]).solvable()) continue;
        result.boundaries.push_back(
            prober.edge(samples[enters ? k : k - 1], samples[enters ? k - 1 : k], &Verdict::solvable));
        if (enters)
            result.parts.push_back({result.boundaries.back(), within.to});
        else
            result.parts.back().to = result.boundaries.back();
    }
    return result;
}

/// The verdict can also change with no overload on either side, as where a rate touches its limit and turns back.
void addOtherBoundaries(Prober& prober, const Vector& values, SolvableStretches& result) {
    for (int k = 1; k < count(values); ++k) {
        if (result.exact && k > 1 && k + 1 < count(values)) continue; // along a line, that is only at its ends
        if (std::ranges::any_of(result.boundaries, [&](const Rational& at) {
                return values[k - 1] == at || values[k] == at || (values[k - 1] < at) != (values[k] < at);
            }))
            continue;
        const Stability before = prober.at(values[k - 1]).stability;
        const Stability after = prober.at(values[k]).stability;
        if (before == after) continue;
        const Stability worse = std::max(before, after);
        result.boundaries.push_back(
            result.exact ? values[prober.at((values[k - 1] + values[k]) / 2).stability == before ? k : k - 1]
                         : prober.edge(values[after == worse ? k : k - 1], values[after == worse ? k - 1 : k],
                                       [worse](const Verdict& verdict) { return verdict.stability == worse; }));
    }
}

SolvableStretches stretchesOf(const ProblemAt& problemAt, const Stretch& within, const Vector& values,
                              const Stop& stop) {
    Prober prober(problemAt, stop);
    auto exact = alongLine(problemAt, within, stop);
    SolvableStretches result = exact ? std::move(*exact) : byBisection(prober, within, values);
    addOtherBoundaries(prober, values, result);
    putInOrder(result.boundaries, within);
    return result;
}

/// As if time ran faster, so that a variance grows with its rate.
void scaleRates(Model& model, const Number& load) {
    const auto scale = [&](Number& number) { number = Number::typed(format("({}) * ({})", number.text, load.text)); };
    for (Source& source : model.sources) {
        scale(source.rate);
        if (source.variance) scale(*source.variance);
    }
}

bool isResource(const Model& model, Id id) {
    const auto holdsIt = [&](const Hyperedge& edge) { return findByItem(edge.holds, id) != nullptr; };
    return std::ranges::any_of(model.hyperedges, holdsIt) && compile(model).isResource(indexById(model.classes).at(id));
}

/// As `withOutlets`, but the hyperedges whose noise nothing can pull back have no arcs.
Problem withSteadyHyperedges(const Problem& problem) {
    Problem drained = withOutlets(problem);
    if (drained.processes.empty()) return drained;
    std::vector<bool> steady(drained.edges(), true);
    const Verdict verdict = decide(drained);
    // With no time to spare, any noise is too much. That is the edge of the band, and no fault of the hyperedge's.
    if (!limitsToBlame(verdict).empty()) return drained;
    for (const int e : verdict.planned->tooNoisy) steady[e] = false;
    return drained.withOnly(steady);
}

} // namespace

Factor Factor::named(const Model& model, std::string_view name) {
    if (const auto* parameter = findByName(model.parameters, name)) return {parameter->id};
    if (const auto* item = findByName(model.classes, name)) return {item->id};
    if (const auto* source = findByName(model.sources, name); source && !name.empty()) return {source->id};
    if (name == "load") return {};
    if (constexpr std::string_view rateOf = "rate of "; name.starts_with(rateOf)) {
        if (const auto* item = findByName(model.classes, name.substr(rateOf.size()))) return {item->id};
        if (const auto* source = findByName(model.sources, name.substr(rateOf.size()))) return {source->id};
    }
    if (constexpr std::string_view unitsOf = "units of "; name.starts_with(unitsOf))
        if (const auto* item = findByName(model.classes, name.substr(unitsOf.size()));
            item && isResource(model, item->id))
            return {item->id};
    Strings known = namesOf(model.parameters);
    known.emplace_back("load");
    std::ranges::copy(namesOf(model.classes), std::back_inserter(known));
    throw InputError(format("no parameter, class or source is called {}.{}", inQuotes(name), suggestion(name, known)));
}

std::string Factor::label(const Model& model) const {
    if (id == 0) return "load";
    if (const auto* parameter = findById(model.parameters, id)) return parameter->name;
    if (const auto* item = findById(model.classes, id))
        return (isResource(model, id) ? "units of " : "rate of ") + item->name;
    return "rate of " + sourceLabel(model, byId(model.sources, id));
}

Rational Factor::value(const Model& model, const Problem& problem) const {
    if (id == 0) return 1;
    if (const auto* parameter = findById(model.parameters, id)) return problem.parameters.at(parameter->name).number;
    if (const auto* item = findById(model.classes, id)) {
        const auto v = static_cast<int>(item - model.classes.data());
        return problem.isResource(v) ? problem.initial[v] : problem.rates[v];
    }
    return problem.streams[&byId(model.sources, id) - model.sources.data()].typedRate();
}

void Factor::set(Model& model, const Rational& value) const {
    if (findById(model.classes, id) && !isResource(model, id))
        setMeanRate(model, id, value);
    else
        setAsTyped(model, Number::of(value));
}

void Factor::setAsTyped(Model& model, const Number& value) const {
    if (id == 0)
        scaleRates(model, value);
    else if (auto* parameter = findById(model.parameters, id))
        parameter->value = value;
    else if (auto* source = findById(model.sources, id))
        source->rate = value;
    else if (isResource(model, id))
        byId(model.classes, id).initial = value;
    else
        setRate(model, id, value);
}

Problem Factor::problemAt(Model model, const Rational& value) const {
    try {
        set(model, value);
        return compile(model);
    } catch (const InputError& error) {
        throw error.within(format("with {} at {}", label(model), readable(value)));
    }
}

std::string SolvableStretches::text(const std::vector<Stretch>& stretches) const {
    Strings texts;
    for (const auto& [from, to] : stretches) texts.push_back(text(from) + " … " + text(to));
    return listed(texts);
}

SolvableStretches solvableStretches(const Model& model, Factor factor, const Stretch& within, const Vector& values,
                                    const Stop& stop) {
    SolvableStretches result = stretchesOf(problemsOf(model, factor, withOutlets), within, values, stop);
    result.notation = compile(model).notation;
    return result;
}

SolvableStretches solvableStretches(const std::function<Problem(const Rational&)>& problemAt, const Stretch& within,
                                    const Stop& stop) {
    const auto judged = [&](const Rational& value) -> std::optional<Problem> {
        try {
            return withOutlets(problemAt(value));
        } catch (const InputError&) {
            return std::nullopt;
        }
    };
    return stretchesOf(judged, within, {}, stop);
}

std::vector<Stretch> boundedStretches(const Model& model, Factor factor, const SolvableStretches& solvable,
                                      const Stop& stop) {
    const bool leaky = std::ranges::any_of(model.classes, &ItemClass::leaky);
    if (leaky && std::ranges::all_of(model.classes, &ItemClass::leaky)) return solvable.parts; // at any rates
    const ProblemAt problemAt =
        leaky ? problemsOf(model, factor, withDependableHyperedges) : problemsOf(model, factor, withSteadyHyperedges);
    const bool byChance =
        std::ranges::any_of(model.hyperedges, [](const Hyperedge& edge) { return !edge.outcomes.empty(); });
    std::vector<Stretch> bounded;
    for (const Stretch& outer : solvable.parts) {
        const bool narrower = (leaky || byChance) && outer.from != outer.to;
        for (const Stretch& part : narrower ? stretchesOf(problemAt, outer, {}, stop).parts : std::vector{outer})
            if (const auto middle = problemAt((part.from + part.to) / 2);
                middle && decide(*middle, stop).provedStabilisable())
                bounded.push_back(part);
    }
    return bounded;
}

} // namespace hm
