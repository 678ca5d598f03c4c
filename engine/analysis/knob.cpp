#include "engine/analysis/knob.h"

#include "engine/analysis/ranges.h"
#include "engine/analysis/verdict.h"
#include "engine/model/edits.h"
#include "engine/model/source_edits.h"

namespace hm {
namespace {

/// Nothing if the value makes the model invalid.
std::optional<Problem> problemAt(const Model& model, Knob knob, const Rational& value) {
    try {
        return knob.problemAt(model, value);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<SolvableStretches> alongLine(const Model& model, Knob knob, const Stretch& within, const Stop& stop) {
    const Rational width = within.to - within.from;
    const auto start = problemAt(model, knob, within.from);
    const auto end = problemAt(model, knob, within.to);
    if (!start || !end || start->columns != end->columns) return std::nullopt;
    Vector direction = end->rates;
    for (int v = 0; v < count(direction); ++v) direction[v] -= start->rates[v];
    for (const Rational& share : {Rational(1, 7), Rational(4, 11), Rational(13, 17)}) {
        const auto probe = problemAt(model, knob, within.from + share * width);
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

SolvableStretches byBisection(const Model& model, Knob knob, const Stretch& within, const Stop& stop) {
    constexpr int samples = 32;
    constexpr int halvings = 24;
    const auto solvable = [&](const Rational& value) {
        const auto problem = problemAt(model, knob, value);
        return problem && decide(*problem, stop).solvable();
    };
    const Rational step = (within.to - within.from) / samples;
    SolvableStretches result{.exact = false};
    bool inside = solvable(within.from);
    if (inside) result.parts.push_back({within.from, within.to});
    for (int k = 1; k <= samples; ++k) {
        Rational after = within.from + k * step;
        if (solvable(after) == inside) continue;
        Rational before = after - step;
        for (int i = 0; i < halvings; ++i) {
            const Rational middle = (before + after) / 2;
            (solvable(middle) == inside ? before : after) = middle;
        }
        if (inside)
            result.parts.back().to = before;
        else
            result.parts.push_back({after, within.to});
        result.boundaries.push_back(inside ? before : after);
        inside = !inside;
    }
    return result;
}

} // namespace

Knob Knob::named(const Model& model, std::string_view name) {
    if (const auto* parameter = findByName(model.parameters, name)) return {parameter->id};
    if (const auto* item = findByName(model.classes, name)) return {item->id};
    if (const auto* source = findByName(model.sources, name); source && !name.empty()) return {source->id};
    Strings known = namesOf(model.parameters);
    std::ranges::copy(namesOf(model.classes), std::back_inserter(known));
    throw InputError(format("no parameter, class or source is called {}.{}", inQuotes(name), suggestion(name, known)));
}

std::string Knob::label(const Model& model) const {
    if (const auto* parameter = findById(model.parameters, id)) return parameter->name;
    if (const auto* item = findById(model.classes, id)) return "rate of " + item->name;
    return "rate of " + sourceLabel(model, byId(model.sources, id));
}

Rational Knob::value(const Model& model, const Problem& problem) const {
    if (const auto* parameter = findById(model.parameters, id)) return problem.parameters.at(parameter->name).number;
    if (const auto* item = findById(model.classes, id)) return problem.rates[item - model.classes.data()];
    return problem.streams[&byId(model.sources, id) - model.sources.data()].rate;
}

void Knob::set(Model& model, const Rational& value) const {
    if (auto* parameter = findById(model.parameters, id))
        parameter->value = Number::of(value);
    else if (auto* source = findById(model.sources, id))
        source->rate = Number::of(value);
    else
        setMeanRate(model, id, value);
}

Problem Knob::problemAt(Model model, const Rational& value) const {
    try {
        set(model, value);
        return compile(model);
    } catch (const InputError& error) {
        throw InputError(format("with {} at {}: {}", label(model), readable(value), error.what()));
    }
}

bool stabilisableInside(const Model& model, Knob knob, const SolvableStretches& solvable, const Stop& stop) {
    return std::ranges::all_of(solvable.parts, [&](const Stretch& part) {
        const auto problem = problemAt(model, knob, (part.from + part.to) / 2);
        return problem && decide(*problem, stop).stabilisable();
    });
}

SolvableStretches solvableStretches(const Model& model, Knob knob, const Stretch& within, const Stop& stop) {
    if (auto exact = alongLine(model, knob, within, stop)) return std::move(*exact);
    return byBisection(model, knob, within, stop);
}

} // namespace hm
