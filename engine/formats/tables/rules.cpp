#include "engine/formats/tables/rules.h"

#include "engine/formats/tables/model_builder.h"
#include "engine/formats/tables/patience_cells.h"
#include "engine/formats/tables/rule_text.h"
#include "engine/model/laws.h"
#include "engine/model/source_edits.h"

namespace hm {
namespace rules {
namespace {

/// No unit or law has a longer name. Looking no further keeps a huge line quick to read.
constexpr std::size_t longestWord = 20;

struct Term {
    std::string item;
    Number weight{"1"};
    /// For a name such as 2A, which could be a weight and a name: the length of the weight.
    std::size_t digits = 0;
};

/// For a name that is not in quotes, and has no weight before it.
Term plainTerm(std::string_view text) {
    const std::size_t digits = text.find_first_not_of("0123456789.");
    const bool letterFollows = digits != nowhere && ((text[digits] | 32) >= 'a' && (text[digits] | 32) <= 'z');
    return {nameFrom(text), {"1"}, letterFollows && text[0] != '.' ? digits : 0};
}

/// The key and the value of a line such as "unit: day".
std::optional<std::pair<std::string_view, std::string_view>> settingIn(std::string_view line) {
    if (std::string_view whole = line; cutAtArrow(whole) || cutAt(whole, {"="})) return std::nullopt;
    const auto value = cutAt(line, {":"});
    return value && (line == "unit" || line == "classes") ? std::optional(std::pair(line, *value)) : std::nullopt;
}

/// The unit of time that the text ends in, if any.
std::optional<std::string> unitAtEndOf(std::string_view text) {
    const std::string lower = lowerCase(text.substr(text.size() - std::min(text.size(), longestWord)));
    return unitCalled(lower.substr(lower.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1));
}

std::optional<NumberOrLaw> lawFrom(std::string_view text) {
    return lawInCell(text, CellNumbers(Sheet("", ',')));
}

NumberOrLaw gapsFrom(std::string_view text) {
    if (text == "regular") return {};
    if (const auto law = lawFrom(text)) return *law;
    throw InputError(
        format("gaps are regular, or have a law such as gamma(1; 0.25), but these are {}", inQuotes(text)));
}

/// What follows a rule's arrow.
struct RightSide {
    std::string_view products;
    std::optional<std::string_view> duration;
    std::optional<std::string_view> reward;
    std::vector<std::string_view> outcomes;

    [[nodiscard]] bool onlyProducts() const { return !duration && !reward && outcomes.empty(); }
};

class RuleReader {
public:
    explicit RuleReader(Model& model)
        : model_(model), parameters_(compile(model).parameters), builder_(model, parameters_) {
        for (const Hyperedge& edge : model.hyperedges) replaceable_.insert(edge.name);
        for (const ItemClass& item : model.classes) {
            known_.insert(item.name);
            if (singleSource(model, item.id)) rated_.insert(item.id);
        }
    }

    /// Notes the unit, and which classes a line uses and supplies. Every line is to be surveyed before any is read.
    void survey(std::string_view line) {
        if (const auto setting = settingIn(line); setting && setting->first == "unit") setUnit(setting->second);
        auto right = cutAtArrow(line);
        if (!right) return;
        cutAt(*right, {"@"});
        if (const auto rest = cutAt(line, {":"})) line = *rest;
        for (const Term& term : termsIfSound(line)) used_.insert(term.item);
        const RightSide parts = partsOf(*right);
        std::vector<std::string_view> lists{*right, parts.products};
        for (std::string_view outcome : parts.outcomes) {
            cutReward(outcome);
            lists.push_back(cutAtArrow(outcome).value_or(""));
        }
        for (const std::string_view list : lists)
            for (const Term& term : termsIfSound(list)) supplied_.insert(term.item);
    }

    void read(std::string_view line, int number) {
        line_ = number;
        if (findMark(line, {"<-", "<=>", "⇌", "↔", "←"}).first != nowhere)
            throw InputError("an arrow goes from left to right, and one way only: write two rules");
        auto right = cutAtArrow(line);
        if (!right) return readWithNoArrow(line);
        const auto rate = cutAt(*right, {"@"});
        const RightSide parts = namesOnlyClasses(*right) ? RightSide{*right} : partsOf(*right);
        for (std::string_view piece : {parts.products, parts.duration.value_or(""), rate.value_or("")})
            if (cutAtArrow(piece)) throw InputError("there are two arrows: write a rule for each");
        std::string name;
        if (const auto rest = cutAt(line, {":"})) name = nameFrom(std::exchange(line, *rest));
        const std::vector<Term> inputs = settledTerms(line);
        const std::vector<Term> outputs = settledTerms(parts.products);
        refuseMisplacedDuration(line);
        if (!rate) return addHyperedge(name, inputs, outputs, parts);
        if (!inputs.empty() || outputs.empty())
            throw InputError(
                "only a source has a rate, as in: -> rim @ 4. A policy decides how often a hyperedge is used");
        if (!parts.onlyProducts())
            throw InputError("a source has no duration, reward or outcomes. For a purchase, leave out the rate");
        addSource(name, outputs, *rate);
    }

    std::vector<Warning> warnings;

private:
    void warn(const std::string& text) {
        if (warnings.size() < 20) warnings.push_back({format("Line {}: {}", line_, text)});
    }

    void setUnit(std::string_view word) {
        const std::string unit = unitCalled(lowerCase(word)).value_or(std::string(word));
        secondsIn(unit); // refuses any other word
        if (!model_.unit.empty() && model_.unit != unit)
            throw InputError(format("the model's unit of time is already the {}", model_.unit));
        model_.unit = unit;
    }

    void readWithNoArrow(std::string_view line) {
        if (const auto setting = settingIn(line)) {
            if (setting->first == "classes")
                for (const std::string_view name : piecesOf(setting->second, ",")) builder_.item(nameFrom(name));
            return;
        }
        const auto amount = cutAt(line, {"="});
        if (!amount)
            throw InputError(format("{} has no arrow. A rule looks like: rim + 3 spoke -> wheel", inQuotes(line)));
        const Number initial = numberFrom(*amount);
        builder_.item(nameFrom(line)).initial = initial.text == "0" ? std::nullopt : std::optional(initial);
    }

    [[nodiscard]] bool startsWithNumber(std::string_view text) const {
        return startsLikeNumber(text) || parameters_.contains(text.substr(0, tokenLength(text)));
    }

    /// It need not be a sound one: "five days" is better refused than made part of a name.
    [[nodiscard]] bool looksLikeTime(std::string_view text) const {
        const std::string_view start = text.substr(0, longestWord);
        const std::size_t open = start.find('(');
        const bool call = open != nowhere && start.find(' ') > open && startsWithNumber(text.substr(open + 1));
        return startsWithNumber(text) || call || findByName(laws(), trimmed(start.substr(0, open))) ||
               (start.find(' ') != nowhere && unitAtEndOf(text).has_value());
    }

    std::optional<std::string_view> cutDuration(std::string_view& text) const {
        return cutAtWord(text, "after", [&](std::string_view rest) { return looksLikeTime(rest); });
    }

    std::optional<std::string_view> cutReward(std::string_view& text) const {
        return cutAtWord(text, "reward", [&](std::string_view rest) { return startsWithNumber(rest); });
    }

    [[nodiscard]] bool looksLikeOutcome(std::string_view text) const {
        return startsWithNumber(text) || cutAtArrow(text) || cutAt(text, {":", "%"});
    }

    [[nodiscard]] RightSide partsOf(std::string_view text) const {
        RightSide parts{text};
        if (const auto rest = cutAt(text, {"|"}); rest && looksLikeOutcome(*rest))
            parts = {.products = text, .outcomes = piecesOf(*rest, "|")};
        parts.reward = cutReward(parts.products);
        parts.duration = cutDuration(parts.products);
        if (parts.reward && !parts.duration) parts.duration = cutDuration(*parts.reward);
        return parts;
    }

    /// A name such as "cheese after 5 days" stays a name if the model has that class, or a rule takes it.
    [[nodiscard]] bool namesOnlyClasses(std::string_view side) const {
        const std::vector<Term> terms = termsIfSound(side);
        const auto isClass = [&](const Term& term) { return known_.contains(term.item) || used_.contains(term.item); };
        return !terms.empty() && std::ranges::all_of(terms, isClass);
    }

    void refuseMisplacedDuration(std::string_view inputs) const {
        if (inputs.find("after") == nowhere) return;
        for (std::string_view piece : piecesOf(inputs, "+"))
            if (const std::string name = termOf(piece).item;
                !known_.contains(name) && !supplied_.contains(name) && cutDuration(piece))
                throw InputError(format("a duration goes at the end, as in: a -> b after 5. If {} is a name, put it in "
                                        "quotation marks",
                                        inQuotes(name)));
    }

    NumberOrLaw durationFrom(std::string_view text) {
        const NumberOrLaw duration = lawFrom(text).value_or(NumberOrLaw{.fixed = Number::typed(text)});
        const Number& first = duration.arguments.empty() ? duration.fixed : duration.arguments[0];
        if (model_.unit.empty() && hasOwnUnit(first.text)) {
            model_.unit = unitAtEndOf(first.text).value_or("");
            warn(format("the model had no unit of time, so its rates are now {}. For another unit, start with a line "
                        "such as: unit: hour.",
                        perUnit(model_.unit)));
        }
        try {
            evaluateDuration(duration.fixed.text, model_.unit, parameters_);
        } catch (const InputError&) {
            throw InputError(format("{} is not a duration. Write a number, a time such as 5 days, or a law such as "
                                    "exponential(2). If it is part of a name, put that in quotation marks",
                                    inQuotes(text)));
        }
        model_.continuous = true;
        return duration;
    }

    [[nodiscard]] Number rewardFrom(std::string_view text) const {
        within("the reward", [&] { return evaluate(text, parameters_); });
        return Number::typed(text);
    }

    [[nodiscard]] Number chanceFrom(std::string_view text) const {
        const bool percent = text.ends_with('%');
        Number typed = Number::typed(withoutAnySpace(text.substr(0, text.size() - (percent ? 1 : 0))));
        try {
            const Rational value = evaluate(typed.text, parameters_).number;
            if (!percent) return typed;
            return typed.quoted ? Number::typed(format("({}) / 100", typed.text)) : Number::of(value / 100);
        } catch (const InputError&) {
            throw InputError(format("{} is not a chance. An outcome looks like: | pass: 95% -> motor", inQuotes(text)));
        }
    }

    Outcome outcomeFrom(std::string_view text) {
        Outcome outcome;
        if (const auto reward = cutReward(text)) outcome.reward = rewardFrom(*reward);
        std::string_view products = cutAtArrow(text).value_or("");
        if (cutAtArrow(products)) throw InputError("an outcome has two arrows. Put a | before each outcome");
        if (cutDuration(products)) throw InputError("a duration goes before the outcomes, since they all share it");
        if (const auto rest = cutAt(text, {":"})) outcome.name = nameFrom(std::exchange(text, *rest));
        outcome.chance = chanceFrom(text);
        for (const Term& term : settledTerms(products)) {
            const Id item = builder_.item(term.item).id;
            if (findByItem(outcome.makes, item)) throw InputError(format("{} is named twice", inQuotes(term.item)));
            outcome.makes.push_back({item, term.weight});
        }
        return outcome;
    }

    /// Of a new hyperedge, or of one that has been cleared to be replaced.
    std::string freedName(std::string name, const std::vector<Term>& terms) {
        if (name.empty()) name = builder_.freeName(nameAfter(terms));
        if (replaceable_.erase(name) > 0)
            builder_.clear(name);
        else if (builder_.hasHyperedge(name))
            throw InputError(format("the name {} is taken by another rule", inQuotes(name)));
        return name;
    }

    void addHyperedge(const std::string& givenName, const std::vector<Term>& inputs, const std::vector<Term>& outputs,
                      const RightSide& parts) {
        if (inputs.empty() && !outputs.empty() && !parts.duration)
            warn("this rule takes nothing, so a policy may use it at will. For arrivals, give a rate: -> rim @ 4.");
        const std::string name = freedName(givenName, inputs.empty() ? outputs : inputs);
        Hyperedge& edge = builder_.hyperedge(name);
        for (const Term& term : inputs) builder_.addArc(name, term.item, term.weight);
        for (const Term& term : outputs) builder_.addArc(name, term.item, negated(term.weight));
        if (std::string_view text = parts.products; cutAtWord(text, "after") && !namesOnlyClasses(parts.products))
            warn(format("{} was taken for a name. A duration looks like: after 5 days.", inQuotes(parts.products)));
        if (parts.duration) edge.duration = durationFrom(*parts.duration);
        if (parts.reward) edge.reward = rewardFrom(*parts.reward);
        for (const std::string_view outcome : parts.outcomes) edge.outcomes.push_back(outcomeFrom(outcome));
    }

    /// 2A is twice A if there is a class A, unless 2A is itself both supplied and used. Returns any doubt.
    std::string settleDigits(Term& term) const {
        const auto inModel = [&](const std::string& name) { return known_.contains(name); };
        if (term.digits == 0 || inModel(term.item)) return {};
        const std::string whole = term.item;
        const std::string weight = whole.substr(0, term.digits);
        const std::string name = whole.substr(term.digits);
        const bool exists = inModel(name) || used_.contains(name) || supplied_.contains(name);
        const bool ownClass = used_.contains(whole) && supplied_.contains(whole);
        if (exists && !ownClass) {
            term = {name, numberFrom(weight)};
            return format("{} was taken for {} {}. If it is one name, put it in quotation marks.", whole, weight, name);
        }
        if (!exists && name.find(' ') != nowhere) return {};
        return format("{} was taken for one name. For a weight, leave a space: {} {}.", whole, weight, name);
    }

    [[nodiscard]] Number numberFrom(std::string_view text) const {
        if (within(inQuotes(text), [&] { return evaluate(text, parameters_).number; }) < 0)
            throw InputError(format("{} is negative. What a rule produces goes after its arrow", inQuotes(text)));
        const bool bracketed = text.starts_with('(') && text.find(')') == text.size() - 1;
        return Number::typed(bracketed ? text.substr(1, text.size() - 2) : text);
    }

    [[nodiscard]] Term termOf(std::string_view text) const {
        if (text.empty()) throw InputError("a class is missing beside a +");
        std::string_view first = text;
        auto rest = cutAt(first, {" ", "\t", "*", "×", "\u00A0", "\u202F", "\u2009", "\u3000"});
        if (!rest || !(startsLikeNumber(first) || parameters_.contains(first))) return plainTerm(text);
        if (first.find_first_not_of("0123456789.,/eE-") != nowhere && first[0] >= '0' && first[0] <= '9')
            return plainTerm(text); // such as "3D print"
        for (const std::string_view times : {"*", "×", "x ", "x\u00A0"})
            if (rest->starts_with(times)) rest = withoutAnySpace(rest->substr(times.size()));
        return {nameFrom(*rest), numberFrom(first)};
    }

    [[nodiscard]] std::vector<Term> termsOf(std::string_view side) const {
        std::vector<Term> terms;
        if (side.empty() || side == "0" || side == "∅") return terms;
        for (const std::string_view piece : piecesOf(side, "+")) terms.push_back(termOf(piece));
        return terms;
    }

    /// None if they cannot be read. Reading the line then says why.
    [[nodiscard]] std::vector<Term> termsIfSound(std::string_view side) const {
        try {
            return termsOf(side);
        } catch (const InputError&) {
            return {};
        }
    }

    std::vector<Term> settledTerms(std::string_view side) {
        std::vector<Term> terms = termsOf(side);
        for (Term& term : terms)
            if (const std::string doubt = settleDigits(term); !doubt.empty()) warn(doubt);
        return terms;
    }

    static std::string nameAfter(const std::vector<Term>& terms) {
        if (terms.empty()) throw InputError("the rule names no class");
        Strings names;
        for (const Term& term : terms) names.push_back(term.item);
        return join(names, " + ");
    }

    void addSource(const std::string& name, const std::vector<Term>& terms, std::string_view text) {
        const auto gaps = cutAtWord(text, "gaps");
        const Number rate = numberFrom(text);
        Source source{.name = name, .rate = rate};
        if (gaps) source.gaps = gapsFrom(*gaps);
        model_.continuous = model_.continuous || gaps;
        std::set<Id> brought;
        for (const Term& term : terms) {
            source.items.push_back({builder_.item(term.item).id, {.fixed = term.weight}});
            if (!brought.insert(source.items.back().item).second)
                throw InputError(format("{} is named twice", inQuotes(term.item)));
        }
        if (name.empty() && terms.size() == 1 && terms[0].weight.text == "1" &&
            rated_.erase(source.items[0].item) > 0) {
            setSingleRate(model_, source.items[0].item, rate);
            if (const Source* single = gaps ? singleSource(model_, source.items[0].item) : nullptr)
                byId(model_.sources, single->id).gaps = source.gaps;
            return;
        }
        source.id = model_.newId();
        model_.sources.push_back(std::move(source));
    }

    Model& model_;
    Scope parameters_;
    ModelBuilder builder_;
    int line_ = 0;
    /// What the model had before.
    std::set<std::string> replaceable_;
    std::set<Id> rated_;
    std::set<std::string> known_;
    /// The names before the arrows, and those after them.
    std::set<std::string> used_;
    std::set<std::string> supplied_;
};

} // namespace
} // namespace rules

bool looksLikeRules(std::string_view text) {
    using namespace rules;
    int balance = 0;
    for (const std::string& whole : split(text.substr(0, 1 << 16), '\n'))
        if (std::string_view line = withoutComment(whole); !line.empty() && !line.starts_with("```"))
            balance += cutAtArrow(line) ? 1 : (cutAt(line, {"="}) || settingIn(line) ? 0 : -1);
    return balance > 0;
}

std::vector<Warning> addRules(Model& model, std::string_view text) {
    using namespace rules;
    RuleReader reader(model);
    const auto forEachLine = [&](const auto& visit) {
        std::string_view rest = text;
        for (int number = 1; !rest.empty(); ++number) {
            const std::string_view whole = rest.substr(0, rest.find('\n'));
            rest.remove_prefix(std::min(rest.size(), whole.size() + 1));
            if (const std::string_view line = withoutComment(whole); !line.empty() && !line.starts_with("```"))
                visit(line, number);
        }
    };
    forEachLine(
        [&](std::string_view line, int number) { within(format("line {}", number), [&] { reader.survey(line); }); });
    forEachLine([&](std::string_view line, int number) {
        within(format("line {}", number), [&] { reader.read(line, number); });
    });
    return std::move(reader.warnings);
}

std::string nameInRule(const std::string& name) {
    using namespace rules;
    const std::string line = replaced(replaced(name, "\n", " "), "\r", " ");
    const auto hasWord = [&](std::string_view word) {
        const std::string followed = line + " 1"; // as it may be, by what comes next in a rule
        std::string_view text = followed;
        return cutAtWord(text, word).has_value();
    };
    const bool plain = line.find_first_of("+:@#=<>\"()*`\t|,") == nowhere && withoutAnySpace(line) == line &&
                       !startsLikeNumber(line) && !line.starts_with("x ") && !hasWord("after") && !hasWord("reward") &&
                       findMark(line, {"→", "⟶", "⇌", "↔", "←", "×", "∅"}).first == nowhere;
    return plain ? line : '"' + replaced(line, "\"", "\"\"") + '"';
}

} // namespace hm
