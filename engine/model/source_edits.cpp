#include "engine/model/source_edits.h"

#include "engine/model/edits.h"
#include "engine/model/laws.h"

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

/// For a class that nothing brings alone. A scheduled source whose rate was taken down to 0 is started again, so that a
/// slider does not lose the schedule.
void startArrivals(Model& model, const Problem& problem, int v, const Rational& rate) {
    for (int s = 0; s < count(model.sources); ++s) {
        const Stream& stream = problem.streams[s];
        if (!stream.schedule || stream.items.size() != 1 || stream.items[0].index != v) continue;
        if (const Rational perUnitRate = stream.schedule->longRunFactor() * stream.items[0].size.mean;
            perUnitRate > 0) {
            model.sources[s].rate = Number::of(rate / perUnitRate);
            return;
        }
    }
    setSingleRate(model, model.classes[v].id, Number::of(rate));
}

/// With this mean, or as near to it as the law can come.
NumberOrLaw sizeWithMean(const Law* law, const Rational& mean) {
    if (!law) return {.fixed = Number::of(mean)};
    NumberOrLaw size = defaultSize(*law);
    const Rational below(floorOf(mean));
    const Rational twice = std::max<Rational>(1, -floorOf(-2 * mean));
    const bool whole = law->name == "uniform-int";
    const std::map<std::string, Rational> values{
        {"mean", law->name == "geometric" ? std::max<Rational>(mean, 1) : mean},
        {"variance", mean * mean / 4},
        {"min", whole ? Rational(0) : Rational(mean / 2)},
        {"max", whole ? twice : Rational(3 * mean / 2)},
        {"n", twice},
        {"p", mean / twice}};
    for (int k = 0; k < count(law->keys); ++k)
        if (values.contains(law->keys[k])) size.arguments[k] = Number::of(values.at(law->keys[k]));
    if (!law->keys.empty()) return size;
    size.values.clear();
    size.weights.clear();
    using Bars = std::vector<std::pair<Rational, Rational>>;
    for (const auto& [value, weight] : mean == below ? Bars{{mean - 1, 1}, {mean, 2}, {mean + 1, 1}}
                                                     : Bars{{below, below + 1 - mean}, {below + 1, mean - below}}) {
        size.values.push_back(Number::of(value));
        size.weights.push_back(Number::of(weight));
    }
    return size;
}

} // namespace

const Source* sourceInHand(const Model& model, const std::set<Id>& selected) {
    for (const Source& source : model.sources)
        if (selected.size() == 1 && (selected.contains(source.id) || findByItem(source.items, *selected.begin())))
            return &source;
    return nullptr;
}

const Source* singleSource(const Model& model, Id item) {
    for (const Source& source : model.sources)
        if (source.kind == SourceKind::Batch && !source.schedule && source.items.size() == 1 &&
            source.items[0] == Delivery{item, {}})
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
    if (rate < 0) throw InputError(about(item, "a rate cannot be negative"));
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
            rescaled(model.sources[s].rate, problem.streams[s].typedRate() * fromOwn / (problem.rates[v] - fromShared),
                     problem.parameters);
    if (own.empty() && fromOwn > 0) startArrivals(model, problem, v, fromOwn);
    if (rate >= fromShared) return;
    // A source that brings other classes too is split: part of the time it now comes without this one.
    for (const int s : shared) {
        Source without = model.sources[s];
        without.id = model.newId();
        without.name.clear();
        std::erase_if(without.items, [&](const Delivery& delivery) { return delivery.item == item; });
        const Rational kept = problem.streams[s].typedRate() * rate / fromShared;
        without.rate = rescaled(without.rate, problem.streams[s].typedRate() - kept, problem.parameters);
        model.sources[s].rate = rescaled(model.sources[s].rate, kept, problem.parameters);
        model.sources.push_back(std::move(without));
    }
}

std::string rateText(const Model& model, const Problem& problem, Id item) {
    if (!arrivesSimply(model, item)) { // it is worked out, and a long fraction would tell the user nothing
        const Rational& rate = problem.rates[&byId(model.classes, item) - model.classes.data()];
        const std::string exact = Number::of(rate).text;
        return exact.size() < 7 ? exact : Number::of(roundToDigits(rate, 5)).text;
    }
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

const NumberOrLaw* SizePlace::findIn(const Model& model) const {
    if (source == 0) {
        const ItemClass* owner = findById(model.classes, item);
        return owner && owner->patience ? &*owner->patience : nullptr;
    }
    const Source* bringer = findById(model.sources, source);
    const Delivery* delivery = bringer ? findByItem(bringer->items, item) : nullptr;
    return delivery ? &delivery->size : nullptr;
}

const NumberOrLaw& SizePlace::in(const Model& model) const {
    const NumberOrLaw* size = findIn(model);
    if (!size)
        throw InputError(source == 0 ? "that class no longer has a patience"
                                     : "that class has been taken out of the source");
    return *size;
}

const Distribution& SizePlace::valueIn(const Model& model, const Problem& problem) const {
    const auto v = static_cast<int>(&byId(model.classes, item) - model.classes.data());
    std::ignore = in(model);
    if (const auto& patience = problem.patiences[v]; source == 0 && patience) return *patience;
    const auto& items = problem.streams[&byId(model.sources, source) - model.sources.data()].items;
    return std::ranges::find(items, v, &Stream::Item::index)->size;
}

void setLaw(Model& model, SizePlace place, const Law* law) {
    const Problem before = compile(model);
    const Rational& mean = place.valueIn(model, before).mean;
    const int v = indexById(model.classes).at(place.item);
    place.in(model) = sizeWithMean(law, mean > 0 ? roundToDigits(mean, 12) : Rational(1));
    if (mean > 0 && compile(model).rates[v] != before.rates[v]) setMeanRate(model, place.item, before.rates[v]);
}

std::string patienceText(const Model& model, const Problem& problem, Id item) {
    const NumberOrLaw* size = SizePlace{0, item}.findIn(model);
    if (!size) return {};
    if (size->law.empty()) return size->fixed.text;
    return size->arguments.size() == 1 ? size->arguments[0].text
                                       : Number::of(SizePlace{0, item}.valueIn(model, problem).mean).text;
}

void setMeanPatience(Model& model, Id item, const Number& mean) {
    const Scope parameters = compile(model).parameters;
    std::optional<NumberOrLaw>& patience = byId(model.classes, item).patience;
    if (mean.text.empty())
        patience.reset();
    else if (!patience || patience->law.empty())
        patience = NumberOrLaw{.fixed = mean};
    else if (patience->arguments.size() == 1)
        patience->arguments[0] = mean;
    else
        patience = sizeWithMean(&lawNamed(patience->law), evaluateDuration(mean.text, model.unit, parameters).number);
    model.continuous = model.continuous || patience;
}

} // namespace hm
