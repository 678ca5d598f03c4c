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

/// For a number that was not typed, of which a long fraction would tell the user nothing.
std::string workedOutText(const Rational& value) {
    const std::string exact = Number::of(value).text;
    return exact.size() < 7 ? exact : Number::of(roundToDigits(value, 5)).text;
}

/// A table keeps the shape that was drawn.
NumberOrLaw stretched(NumberOrLaw time, const Distribution& value, const Rational& mean) {
    if (value.values.size() != time.values.size() || value.values.empty() || value.mean == 0)
        return sizeWithMean(&lawNamed(time.law), mean);
    for (int k = 0; k < count(time.values); ++k) time.values[k] = Number::of(value.values[k] * mean / value.mean);
    return time;
}

/// As `sizeWithMean`, but a table's values need not be whole.
NumberOrLaw timeWithMean(const Law* law, const Rational& mean) {
    if (!law || !law->keys.empty()) return sizeWithMean(law, mean);
    return {.law = law->name,
            .values = {Number::of(mean / 2), Number::of(mean), Number::of(3 * mean / 2)},
            .weights = {{"1"}, {"2"}, {"1"}}};
}

/// What a source has that names no gaps.
const NumberOrLaw& usualGaps() {
    static const NumberOrLaw gaps{.law = "exponential", .arguments = {{"1"}}};
    return gaps;
}

const Distribution& usualGapsInNumbers() {
    static const Distribution gaps = [] {
        Distribution made{.law = &lawNamed(usualGaps().law), .arguments = {1}};
        made.law->describe(made);
        return made;
    }();
    return gaps;
}

/// They start with about the mean that they will be scaled to, so that their bars show real times.
void setLawOfGaps(Model& model, Id id, const Law* law) {
    Source& source = byId(model.sources, id);
    const Rational rate = compile(model).streams[&source - model.sources.data()].typedRate();
    if (law && law->name == usualGaps().law) return source.gaps.reset();
    source.gaps = timeWithMean(law, law && rate > 0 ? roundToDigits(1 / rate, 2) : Rational(1));
    model.continuous = true;
}

template <class AnyModel>
auto& optionalTime(AnyModel& model, SizePlace place) {
    return place.edge != 0 ? byId(model.hyperedges, place.edge).duration : byId(model.classes, place.item).patience;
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
    if (!arrivesSimply(model, item))
        return workedOutText(problem.rates[&byId(model.classes, item) - model.classes.data()]);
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
    source.gaps.reset();
    model.continuous = true;
    for (int k = 0; k < count(source.items); ++k) // only batches take laws, so each gives way to its mean
        if (!source.items[k].size.law.empty())
            source.items[k].size = {.fixed =
                                        Number::of(problem.streams[&source - model.sources.data()].items[k].size.mean)};
}

SizePlace::Kind SizePlace::kind() const {
    if (source != 0) return item != 0 ? Kind::Size : Kind::Gaps;
    return edge != 0 ? Kind::Duration : Kind::Patience;
}

const NumberOrLaw* SizePlace::findIn(const Model& model) const {
    if (source == 0) {
        if (!findById(model.classes, item) && !findById(model.hyperedges, edge)) return nullptr;
        const auto& time = optionalTime(model, *this);
        return time ? &*time : nullptr;
    }
    const Source* bringer = findById(model.sources, source);
    if (!bringer) return nullptr;
    if (kind() == Kind::Gaps) return bringer->gaps ? &*bringer->gaps : &usualGaps();
    const Delivery* delivery = findByItem(bringer->items, item);
    return delivery ? &delivery->size : nullptr;
}

const NumberOrLaw& SizePlace::in(const Model& model) const {
    static constexpr std::array whyNot{"that class has been taken out of the source", "that source has been deleted",
                                       "that class no longer has a patience",
                                       "that hyperedge no longer has a duration"};
    const NumberOrLaw* size = findIn(model);
    if (!size) throw InputError(whyNot[static_cast<std::size_t>(kind())]);
    return *size;
}

NumberOrLaw& SizePlace::in(Model& model) const {
    if (kind() == Kind::Gaps) {
        auto& gaps = byId(model.sources, source).gaps;
        return gaps ? *gaps : gaps.emplace(usualGaps());
    }
    return const_cast<NumberOrLaw&>(in(std::as_const(model))); // NOLINT(cppcoreguidelines-pro-type-const-cast)
}

const Distribution& SizePlace::valueIn(const Model& model, const Problem& problem) const {
    std::ignore = in(model);
    if (kind() == Kind::Duration) {
        static const Process instant;
        const Process* process =
            problem.process(static_cast<int>(&byId(model.hyperedges, edge) - model.hyperedges.data()));
        return (process ? *process : instant).duration;
    }
    const auto stream = [&]() -> auto& { return problem.streams[&byId(model.sources, source) - model.sources.data()]; };
    if (kind() == Kind::Gaps) {
        const auto& gaps = stream().gaps;
        return gaps ? *gaps : usualGapsInNumbers();
    }
    const auto v = static_cast<int>(&byId(model.classes, item) - model.classes.data());
    if (const auto& patience = problem.patiences[v]; source == 0 && patience) return *patience;
    return std::ranges::find(stream().items, v, &Stream::Item::index)->size;
}

void setLaw(Model& model, SizePlace place, const Law* law) {
    if (place.kind() == SizePlace::Kind::Gaps) return setLawOfGaps(model, place.source, law);
    const Problem before = compile(model);
    const Rational& mean = place.valueIn(model, before).mean;
    const Rational kept = mean > 0 ? roundToDigits(mean, 12) : Rational(1);
    if (place.kind() == SizePlace::Kind::Duration) {
        place.in(model) = timeWithMean(law, kept);
        return;
    }
    const int v = indexById(model.classes).at(place.item);
    place.in(model) = sizeWithMean(law, kept);
    if (mean > 0 && compile(model).rates[v] != before.rates[v]) setMeanRate(model, place.item, before.rates[v]);
}

std::string meanTimeText(const Model& model, const Problem& problem, SizePlace place) {
    const NumberOrLaw* size = place.findIn(model);
    if (!size) return {};
    if (size->law.empty()) return size->fixed.text;
    return size->arguments.size() == 1 ? size->arguments[0].text : workedOutText(place.valueIn(model, problem).mean);
}

void setMeanTime(Model& model, SizePlace place, const Number& mean) {
    const Problem problem = compile(model);
    const bool isDuration = place.kind() == SizePlace::Kind::Duration;
    std::optional<NumberOrLaw>& time = optionalTime(model, place);
    if (mean.text.empty() || (isDuration && mean.text == "0"))
        time.reset();
    else if (!time || time->law.empty())
        time = NumberOrLaw{.fixed = mean};
    else if (time->arguments.size() == 1)
        time->arguments[0] = mean;
    else
        time = stretched(*time, place.valueIn(model, problem),
                         evaluateDuration(mean.text, model.unit, problem.parameters).number);
    model.continuous = model.continuous || time;
}

} // namespace hm
