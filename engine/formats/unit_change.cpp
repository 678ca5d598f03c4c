#include "engine/formats/unit_change.h"

#include "engine/formats/formats.h"
#include "engine/formats/parsing/json.h"
#include "engine/formats/parsing/sheet.h"
#include "engine/model/formula_words.h"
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

/// `what` is as in "the patience of a".
void convertTime(std::optional<NumberOrLaw>& time, const Rational& times, const std::string& what) {
    if (!time) return;
    if (time->law.empty()) return multiply(time->fixed, times);
    if (isAmong(time->law, "poisson geometric binomial uniform-int"))
        throw InputError(
            format("{} has the law {}, which counts whole units of time, so it cannot be given another unit", what,
                   time->law));
    for (Number& value : time->values) multiply(value, times);
    for (int k = 0; k < count(time->arguments); ++k)
        if (const std::string& key = lawNamed(time->law).keys[k]; key != "alpha")
            multiply(time->arguments[k], key == "variance" ? Rational(times * times) : times);
}

/// Each clock(period) in it goes on giving the time in the old unit, so the formula keeps its meaning.
void convertClocks(std::optional<Number>& formula, const Rational& times) {
    if (!formula) return;
    const std::string factor = Number::of(times).text;
    std::string text;
    int copied = 0;
    int depth = -1; // of brackets within a clock( ), which cannot hold another
    for (const FormulaWord& word : wordsOfFormula(formula->text)) {
        if (word.kind != FormulaWord::Kind::Symbol) continue;
        std::string written;
        if (word.text == "clock") std::tie(written, depth) = std::pair("(clock", 0);
        if (word.text == "(" && depth >= 0) {
            if (depth == 0) written = format("({} * (", factor);
            ++depth;
        }
        if (word.text == ")" && depth > 0) {
            if (depth == 1) written = format(")) / ({}))", factor);
            depth = depth == 1 ? -1 : depth - 1;
        }
        if (written.empty()) continue;
        text += formula->text.substr(copied, word.offset - copied) + written;
        copied = word.offset + word.length;
    }
    if (copied > 0) formula = Number::typed(text + formula->text.substr(copied));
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
           std::ranges::any_of(model.hyperedges, [](const Hyperedge& edge) {
               return edge.reward || edge.cost || std::ranges::any_of(edge.outcomes, [](const Outcome& outcome) {
                          return outcome.reward.has_value();
                      });
           });
}

void convert(Model& model, const std::string& unit, bool money) {
    const std::string old = std::exchange(model.unit, unit);
    if (old.empty() || old == unit) return;
    const Rational times = secondsIn(old) / secondsIn(unit);
    const Problem problem = money ? compile(model) : Problem();
    for (int v = 0; v < count(model.classes); ++v) {
        ItemClass& item = model.classes[v];
        if (money && !item.cost && !problem.isResource(v)) item.cost = Number{"1"};
        if (item.cost) multiply(*item.cost, 1 / times);
        convertTime(item.patience, times, "the patience of " + item.name);
    }
    for (Hyperedge& edge : model.hyperedges) {
        if (edge.cost) multiply(*edge.cost, 1 / times);
        convertTime(edge.duration, times, "the duration of " + edge.name);
        convertClocks(edge.when, times);
        convertClocks(edge.score, times);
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
