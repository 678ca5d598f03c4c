#include "engine/model/source_edits.h"

#include "engine/model/edits.h"

namespace hm {
namespace {

/// Whether nothing but its single arrivals brings the class.
bool arrivesSimply(const Model& model, Id item) {
    const Source* single = singleSource(model, item);
    return std::ranges::all_of(
        model.sources, [&](const Source& source) { return &source == single || !findByItem(source.items, item); });
}

/// The rate brought to `wanted`. One that follows a parameter gets a factor in front, and goes on following it.
Number rescaled(const Number& rate, const Rational& wanted, const Scope& parameters) {
    if (!usesAnyName(rate.text, parameters) || wanted == 0) return Number::of(wanted);
    const auto times = rate.text.find(" * (");
    const bool hasFactor = times != std::string::npos && rate.text.find_first_not_of("0123456789./") == times &&
                           rate.text.find(')') == rate.text.size() - 1;
    const std::string inner = hasFactor ? rate.text.substr(times + 4, rate.text.size() - times - 5) : rate.text;
    const Rational factor = wanted / evaluate(inner, parameters).number;
    return Number::typed(factor == 1 ? inner : format("{} * ({})", Number::of(factor).text, inner));
}

} // namespace

const Source* singleSource(const Model& model, Id item) {
    for (const Source& source : model.sources)
        if (source.kind == SourceKind::Batch && source.items.size() == 1 && source.items[0] == Delivery{item, {}})
            return &source;
    return nullptr;
}

void setSingleRate(Model& model, Id item, const Number& rate) {
    const Source* source = singleSource(model, item);
    if (rate.text.empty()) {
        if (source) removeParts(model, {source->id});
    } else if (source) {
        byId(model.sources, source->id).rate = rate;
    } else {
        model.sources.push_back({.id = model.newId(), .rate = rate, .items = {{item, {}}}});
    }
}

void setMeanRate(Model& model, Id item, const Rational& rate) {
    if (rate < 0) throw InputError("a rate cannot be negative", item);
    const Problem problem = compile(model);
    const int v = indexById(model.classes).at(item);
    if (problem.rates[v] == rate) return;
    std::vector<int> own;
    std::vector<int> shared;
    Rational fromShared;
    for (int s = 0; s < count(model.sources); ++s)
        for (const auto& [index, size] : problem.streams[s].items) {
            if (index != v || problem.streams[s].rate * size.mean == 0) continue;
            (problem.streams[s].items.size() == 1 ? own : shared).push_back(s);
            if (problem.streams[s].items.size() > 1) fromShared += problem.streams[s].rate * size.mean;
        }
    const Rational fromOwn = std::max<Rational>(0, rate - fromShared);
    for (const int s : own)
        model.sources[s].rate =
            rescaled(model.sources[s].rate, problem.streams[s].rate * fromOwn / (problem.rates[v] - fromShared),
                     problem.parameters);
    if (own.empty() && fromOwn > 0) setSingleRate(model, item, Number::of(fromOwn));
    if (rate >= fromShared) return;
    // A source that brings other classes too is split: part of the time it now comes without this one.
    for (const int s : shared) {
        Source without = model.sources[s];
        without.id = model.newId();
        without.name.clear();
        std::erase_if(without.items, [&](const Delivery& delivery) { return delivery.item == item; });
        const Rational kept = problem.streams[s].rate * rate / fromShared;
        without.rate = rescaled(without.rate, problem.streams[s].rate - kept, problem.parameters);
        model.sources[s].rate = rescaled(model.sources[s].rate, kept, problem.parameters);
        model.sources.push_back(std::move(without));
    }
}

std::string rateText(const Model& model, const Problem& problem, Id item) {
    if (!arrivesSimply(model, item))
        return Number::of(problem.rates[&byId(model.classes, item) - model.classes.data()]).text;
    const Source* source = singleSource(model, item);
    return source ? source->rate.text : "";
}

void setRate(Model& model, Id item, const Number& rate) {
    if (arrivesSimply(model, item)) {
        setSingleRate(model, item, rate.text == "0" ? Number{""} : rate);
        return;
    }
    const Rational value = rate.text.empty() ? Rational(0) : evaluate(rate.text, compile(model).parameters).number;
    setMeanRate(model, item, value);
}

void setSourceKind(Model& model, Id id, SourceKind kind) {
    const Problem problem = compile(model);
    Source& source = byId(model.sources, id);
    source.kind = kind;
    if (kind != SourceKind::Gamma && kind != SourceKind::InverseGaussian)
        source.variance.reset();
    else if (!source.variance)
        source.variance = Number{"1"};
    if (kind == SourceKind::Batch) return;
    model.continuous = true;
    for (int k = 0; k < count(source.items); ++k) // only batches take laws, so each gives way to its mean
        if (!source.items[k].size.law.empty())
            source.items[k].size = {.fixed =
                                        Number::of(problem.streams[&source - model.sources.data()].items[k].size.mean)};
}

} // namespace hm
