#include "engine/formats/tables/rules.h"

#include "engine/formats/parsing/sheet.h"
#include "engine/formats/tables/model_builder.h"
#include "engine/formats/tables/table.h"
#include "engine/model/source_edits.h"

namespace hm {
namespace {

constexpr auto nowhere = std::string_view::npos;

/// The first of `marks` that is outside quotes and brackets, as its place and length.
std::pair<std::size_t, std::size_t> findMark(std::string_view text, std::initializer_list<std::string_view> marks) {
    bool quoted = false;
    int depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '"' && (quoted || at == 0 || std::string_view(" \t+:>*\"\xA0").find(text[at - 1]) != nowhere))
            quoted = !quoted;
        if (quoted) continue;
        depth = std::max(0, depth + (text[at] == '(' ? 1 : 0) - (text[at] == ')' ? 1 : 0));
        for (const std::string_view mark : marks)
            if (depth == 0 && text.substr(at).starts_with(mark)) return {at, mark.size()};
    }
    return {nowhere, 0};
}

/// Cuts `text` at the first of the marks, and returns what followed it.
std::optional<std::string_view> cutAt(std::string_view& text, std::initializer_list<std::string_view> marks) {
    const auto [at, length] = findMark(text, marks);
    if (at == nowhere) return std::nullopt;
    const std::string_view rest = withoutAnySpace(text.substr(at + length));
    text = withoutAnySpace(text.substr(0, at));
    return rest;
}

std::optional<std::string_view> cutAtArrow(std::string_view& text) {
    return cutAt(text, {"-->", "->", "=>", "→", "⟶"});
}

std::string_view withoutComment(std::string_view line) {
    cutAt(line, {"#"});
    return withoutAnySpace(line);
}

std::string nameFrom(std::string_view text) {
    if (!text.starts_with('"')) return std::string(text);
    if (text.size() < 2 || !text.ends_with('"'))
        throw InputError("a quotation mark is never closed, or has text after it");
    return replaced(text.substr(1, text.size() - 2), "\"\"", "\"");
}

bool startsLikeNumber(std::string_view word) {
    return !word.empty() && (std::string_view("0123456789.(-").find(word[0]) != nowhere || word.starts_with("sqrt("));
}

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

class RuleReader {
public:
    explicit RuleReader(Model& model) : model_(model), builder_(model), parameters_(compile(model).parameters) {
        for (const Hyperedge& edge : model.hyperedges) replaceable_.insert(edge.name);
        for (const ItemClass& item : model.classes) {
            known_.insert(item.name);
            if (singleSource(model, item.id)) rated_.insert(item.id);
        }
    }

    /// Notes which classes a line uses and supplies. Every line is to be surveyed before any is read.
    void survey(std::string_view line) {
        auto right = cutAtArrow(line);
        if (!right) return;
        cutAt(*right, {"@"});
        if (const auto rest = cutAt(line, {":"})) line = *rest;
        try {
            for (const Term& term : termsOf(line)) used_.insert(term.item);
            for (const Term& term : termsOf(*right)) supplied_.insert(term.item);
        } catch (const InputError&) { // NOLINT(bugprone-empty-catch): reading the line says why
        }
    }

    void read(std::string_view line, int number) {
        const auto warn = [&](const std::string& text) {
            if (warnings.size() < 20) warnings.push_back({format("Line {}: {}", number, text)});
        };
        if (findMark(line, {"<-", "<=>", "⇌", "↔", "←"}).first != nowhere)
            throw InputError("an arrow goes from left to right, and one way only: write two rules");
        auto right = cutAtArrow(line);
        if (!right) {
            const auto amount = cutAt(line, {"="});
            if (!amount)
                throw InputError(format("{} has no arrow. A rule looks like: rim + 3 spoke -> wheel", inQuotes(line)));
            const Number initial = numberFrom(*amount);
            builder_.item(nameFrom(line)).initial = initial.text == "0" ? std::nullopt : std::optional(initial);
            return;
        }
        if (cutAtArrow(*right)) throw InputError("there are two arrows: write a rule for each");
        const auto rate = cutAt(*right, {"@"});
        std::string name;
        if (const auto rest = cutAt(line, {":"})) name = nameFrom(std::exchange(line, *rest));
        std::vector<Term> inputs = termsOf(line);
        std::vector<Term> outputs = termsOf(*right);
        for (std::vector<Term>* side : {&inputs, &outputs})
            for (Term& term : *side)
                if (const std::string doubt = settleDigits(term); !doubt.empty()) warn(doubt);
        if (rate && (!inputs.empty() || outputs.empty()))
            throw InputError(
                "only a source has a rate, as in: -> rim @ 4. A policy decides how often a hyperedge is used");
        if (rate) {
            addSource(name, outputs, numberFrom(*rate));
            return;
        }
        if (inputs.empty() && !outputs.empty())
            warn("this rule takes nothing, so a policy may use it at will. For arrivals, give a rate: -> rim @ 4.");
        if (name.empty()) name = builder_.freeName(nameAfter(inputs.empty() ? outputs : inputs));
        if (replaceable_.erase(name) > 0)
            builder_.clearArcs(name);
        else if (builder_.hasHyperedge(name))
            throw InputError(format("the name {} is taken by another rule", inQuotes(name)));
        builder_.hyperedge(name);
        for (const Term& term : inputs) builder_.addArc(name, term.item, term.weight);
        for (const Term& term : outputs)
            if (!builder_.addArc(name, term.item, negated(term.weight)))
                warn(format("{} is named twice, so only its net weight is kept.", term.item));
    }

    std::vector<Warning> warnings;

private:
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
        while (const auto rest = cutAt(side, {"+"})) terms.push_back(termOf(std::exchange(side, *rest)));
        terms.push_back(termOf(side));
        return terms;
    }

    static std::string nameAfter(const std::vector<Term>& terms) {
        if (terms.empty()) throw InputError("the rule names no class");
        Strings names;
        for (const Term& term : terms) names.push_back(term.item);
        return join(names, " + ");
    }

    void addSource(const std::string& name, const std::vector<Term>& terms, const Number& rate) {
        Source source{.name = name, .rate = rate};
        std::set<Id> brought;
        for (const Term& term : terms) {
            source.items.push_back({builder_.item(term.item).id, {.fixed = term.weight}});
            if (!brought.insert(source.items.back().item).second)
                throw InputError(format("{} is named twice", inQuotes(term.item)));
        }
        if (name.empty() && terms.size() == 1 && terms[0].weight.text == "1" &&
            rated_.erase(source.items[0].item) > 0) {
            setSingleRate(model_, source.items[0].item, rate);
            return;
        }
        source.id = model_.newId();
        model_.sources.push_back(std::move(source));
    }

    Model& model_;
    ModelBuilder builder_;
    Scope parameters_;
    /// What the model had before.
    std::set<std::string> replaceable_;
    std::set<Id> rated_;
    std::set<std::string> known_;
    /// The names before the arrows, and those after them.
    std::set<std::string> used_;
    std::set<std::string> supplied_;
};

std::string sideOf(const std::vector<std::pair<std::string, Rational>>& terms) {
    Strings texts;
    for (const auto& [name, weight] : terms)
        texts.push_back((weight == 1 ? "" : Number::of(weight).text + " ") + nameInRule(name));
    return join(texts, " + ");
}

} // namespace

bool looksLikeRules(std::string_view text) {
    int balance = 0;
    for (const std::string& whole : split(text.substr(0, 1 << 16), '\n'))
        if (std::string_view line = withoutComment(whole); !line.empty() && !line.starts_with("```"))
            balance += cutAtArrow(line) ? 1 : (cutAt(line, {"="}) ? 0 : -1);
    return balance > 0;
}

std::vector<Warning> addRules(Model& model, std::string_view text) {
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
    forEachLine([&](std::string_view line, int) { reader.survey(line); });
    forEachLine([&](std::string_view line, int number) {
        within(format("line {}", number), [&] { reader.read(line, number); });
    });
    return std::move(reader.warnings);
}

std::string nameInRule(const std::string& name) {
    const std::string line = replaced(replaced(name, "\n", " "), "\r", " ");
    const bool plain = line.find_first_of("+:@#=<>\"()*`\t") == nowhere && withoutAnySpace(line) == line &&
                       !startsLikeNumber(line) && !line.starts_with("x ") &&
                       findMark(line, {"→", "⟶", "⇌", "↔", "←", "×", "∅"}).first == nowhere;
    return plain ? line : '"' + replaced(line, "\"", "\"\"") + '"';
}

Written writeRules(const Model& model) {
    const Problem problem = compile(model);
    std::string text;
    std::vector<bool> mentioned(problem.classes());
    for (int s = 0; s < count(model.sources); ++s) {
        std::vector<std::pair<std::string, Rational>> terms;
        for (const auto& [v, size] : problem.streams[s].items) {
            terms.emplace_back(problem.classNames[v], size.mean);
            mentioned[v] = true;
        }
        const std::string& name = model.sources[s].name;
        if (!terms.empty())
            text += format("{}-> {} @ {}\n", name.empty() ? "" : nameInRule(name) + ": ", sideOf(terms),
                           Number::of(problem.streams[s].rate).text);
    }
    for (int e = 0; e < problem.edges(); ++e) {
        std::array<std::vector<std::pair<std::string, Rational>>, 2> sides;
        for (const auto& [v, weight] : problem.columns[e]) {
            sides[weight < 0 ? 1 : 0].emplace_back(problem.classNames[v], abs(weight));
            mentioned[v] = true;
        }
        text += trimmed(format("{}: {} -> {}", nameInRule(problem.edgeNames[e]), sideOf(sides[0]), sideOf(sides[1])));
        text += '\n';
    }
    for (int v = 0; v < problem.classes(); ++v)
        if (problem.initial[v] != 0 || !mentioned[v])
            text += format("{} = {}\n", nameInRule(problem.classNames[v]), Number::of(problem.initial[v]).text);
    Model rest = model;
    rest.sources.clear();
    Strings dropped = droppedBeyondMatrix(rest, problem);
    const auto fixedBatches = [](const Stream& stream) {
        return stream.kind == SourceKind::Batch &&
               std::ranges::none_of(stream.items, [](const Stream::Item& item) { return item.size.random(); });
    };
    if (!std::ranges::all_of(problem.streams, fixedBatches))
        dropped.emplace_back("Laws and flows are lost: each source brings batches of its mean size.");
    if (!isZero(problem.rewards)) dropped.emplace_back("The rewards are lost.");
    if (!problem.exact) dropped.emplace_back("Irrational numbers are written to 40 digits.");
    return {std::move(text), std::move(dropped)};
}

} // namespace hm
