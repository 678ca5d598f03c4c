#include "engine/formats/unit_change.h"

#include "engine/formats/formats.h"
#include "engine/formats/parsing/json.h"
#include "engine/formats/parsing/sheet.h"
#include "engine/model/laws.h"

namespace hm {
namespace {

/// One that uses a parameter goes on following it. One with a unit of its own needs no change.
void multiply(Number& number, const Rational& factor) {
    if (number.text.empty() || hasOwnUnit(number.text)) return;
    try {
        if (const Value value = evaluate(number.text); value.exact) {
            number = Number::of(value.number * factor);
            return;
        }
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch): it holds a parameter
    }
    number = Number::typed(format("{} * ({})", Number::of(factor).text, number.text));
}

void multiply(std::string& text, const Rational& factor) {
    Number number{text};
    multiply(number, factor);
    text = number.text;
}

void convertPatience(ItemClass& item, const Rational& times) {
    if (!item.patience) return;
    NumberOrLaw& patience = *item.patience;
    if (patience.law.empty()) return multiply(patience.fixed, times);
    if (isAmong(patience.law, "poisson geometric binomial uniform-int"))
        throw InputError(format("the patience of {} has the law {}, which counts whole units of time, so it cannot be "
                                "given another unit",
                                item.name, patience.law));
    for (Number& value : patience.values) multiply(value, times);
    for (int k = 0; k < count(patience.arguments); ++k)
        if (const std::string& key = lawNamed(patience.law).keys[k]; key != "alpha")
            multiply(patience.arguments[k], key == "variance" ? Rational(times * times) : times);
}

void convertSource(Source& source, const Rational& times) {
    multiply(source.rate, 1 / times);
    if (source.variance) multiply(*source.variance, 1 / times);
    if (!source.schedule) return;
    for (Number& time : source.schedule->times) multiply(time, times);
    if (source.schedule->period) multiply(*source.schedule->period, times);
}

void convertStudy(StudyPlan& plan, const Rational& times) {
    multiply(plan.horizon, times);
    for (StudyPlan::Range& range : plan.ranges)
        for (std::string* end : {&range.from, &range.to})
            if (range.name.starts_with("rate of ") || range.name.starts_with("review"))
                multiply(*end, range.name.starts_with("review") ? times : Rational(1 / times));
}

/// In a model with no money in it, the cost is just the total queue, whatever the unit.
bool countsMoney(const Model& model) {
    return std::ranges::any_of(model.classes, [](const ItemClass& item) { return item.cost || item.penalty; }) ||
           std::ranges::any_of(model.hyperedges, [](const Hyperedge& edge) { return edge.reward.has_value(); });
}

void convert(Model& model, const std::string& unit, bool money) {
    const std::string old = std::exchange(model.unit, unit);
    if (old.empty() || old == unit) return;
    const Rational times = secondsIn(old) / secondsIn(unit);
    for (ItemClass& item : model.classes) {
        if (money) multiply(item.cost ? *item.cost : item.cost.emplace(Number{"1"}), 1 / times);
        convertPatience(item, times);
    }
    for (Source& source : model.sources) convertSource(source, times);
    for (StudyPlan& plan : model.studies) convertStudy(plan, times);
    multiply(model.run.review, times);
}

} // namespace

void convertToUnit(Model& model, const std::string& unit) {
    if (model.unit == unit) return;
    std::map<Scenario*, Model> others;
    bool money = countsMoney(model);
    for (Scenario& scenario : model.scenarios)
        if (!scenario.text.empty()) money = countsMoney(others[&scenario] = readHmatch(scenario.text).model) || money;
    for (auto& [scenario, own] : others) {
        convert(own, unit, money);
        scenario->text = parseJson(writeHmatch(own)).dump();
    }
    convert(model, unit, money);
}

} // namespace hm
