#include "engine/model/formula.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/model/formula_words.h"

#include <set>

namespace hm {
namespace {

using Operation = Formula::Operation;
using Term = Formula::Term;

bool isLinear(const Term& term) {
    return term.operation == Operation::Linear;
}

bool isConstant(const Term& term) {
    return isLinear(term) && term.weights.empty();
}

Term constantTerm(Rational value) {
    return {.constant = std::move(value)};
}

/// A list in braces would copy the parts.
template <class... Parts>
Term applied(Operation operation, Parts&&... parts) {
    Term term{operation};
    (term.parts.push_back(std::forward<Parts>(parts)), ...);
    return term;
}

/// Sums and multiples of queues are worked out here in fractions, so that a run can compare them with no rounding.
class FormulaParser {
public:
    FormulaParser(std::string_view text, const ClassIndex& classes, const Scope& parameters)
        : text_(text), words_(wordsOfFormula(text)), classes_(classes), parameters_(parameters) {}

    Formula parse() {
        Term whole = either(0);
        if (next().kind != FormulaWord::Kind::End) refuseNext();
        return {std::string(text_), std::move(whole), {items_.begin(), items_.end()}};
    }

private:
    [[nodiscard]] const FormulaWord& next() const { return words_[place_]; }
    [[nodiscard]] bool sees(std::string_view symbol) const {
        return next().kind == FormulaWord::Kind::Symbol && next().text == symbol;
    }
    bool take(std::string_view symbol) {
        const bool seen = sees(symbol);
        place_ += seen ? 1 : 0;
        return seen;
    }
    [[nodiscard]] bool seesComparison() const {
        return sees("<") || sees("<=") || sees("=") || sees("!=") || sees(">=") || sees(">");
    }

    [[noreturn]] static void refuseWord(const FormulaWord& word, std::string why) {
        throw InputError(Diagnostic{std::move(why), Code::Formula, format("{} {}", word.offset, word.length)});
    }

    /// The usual slip: a name of several words with no brackets round it.
    void refuseBareName(const FormulaWord& start) const {
        for (auto known = classes_.rbegin(); known != classes_.rend(); ++known) // the longer first
            if (const std::string& name = known->first;
                count(name) > start.length && text_.substr(start.offset).starts_with(name))
                refuseWord({.offset = start.offset, .length = count(name)},
                           format("this name needs square brackets: write {}", classInFormula(name, {})));
    }

    [[noreturn]] void refuseNext() const {
        const FormulaWord& word = next();
        if (word.kind == FormulaWord::Kind::End) refuseWord(word, "the formula ends too soon");
        if (sees("[")) refuseWord(word, "a closing ] is missing");
        refuseBareName(word);
        if (place_ > 0) refuseBareName(words_[place_ - 1]);
        std::string hint;
        if (sees(","))
            hint = "; write decimals with a point";
        else if (sees("&") || sees("|") || sees("!"))
            hint = "; write and, or and not as words";
        else if (word.kind != FormulaWord::Kind::Symbol || sees("("))
            hint = "; write * to multiply, or join two tests with and";
        refuseWord(word, format("unexpected {}{}", inQuotes(text_.substr(word.offset, word.length)), hint));
    }

    [[nodiscard]] Rational limited(Rational value) const {
        for (const Integer& part : {value.get_num(), value.get_den()})
            if (mpz_sizeinbase(part.get_mpz_t(), 10) > limits::digits + 1)
                refuseWord(words_[place_ - 1],
                           format("a number needs more than {} digits, which is the limit", limits::digits));
        return value;
    }

    void addTo(Term& total, const Term& linear, const Rational& times) const {
        total.constant = limited(total.constant + times * linear.constant);
        for (const auto& [item, weight] : linear.weights)
            total.weights[item] = limited(total.weights[item] + times * weight);
    }

    [[nodiscard]] Term multiple(Term term, const Rational& times) const {
        if (times == 1) return term;
        if (!isLinear(term)) return applied(Operation::Product, std::move(term), constantTerm(times));
        Term result;
        addTo(result, term, times);
        return result;
    }

    Term joined(Operation operation, std::string_view word, Term (FormulaParser::*part)(int), int depth) {
        Term all = applied(operation, (this->*part)(depth));
        while (take(word)) all.parts.push_back((this->*part)(depth));
        if (all.parts.size() == 1) return std::move(all.parts[0]);
        return all;
    }
    Term either(int depth) { return joined(Operation::Any, "or", &FormulaParser::both, depth); }
    Term both(int depth) { return joined(Operation::All, "and", &FormulaParser::negation, depth); }

    Term negation(int depth) {
        limitDepth(depth);
        return take("not") ? applied(Operation::Not, negation(depth + 1)) : comparison(depth);
    }

    Term comparison(int depth) {
        Term left = addition(depth);
        if (!seesComparison()) return left;
        const std::string sign = words_[place_++].text;
        Term right = addition(depth);
        if (seesComparison()) refuseWord(next(), "join two comparisons with and, as in 1 < a and a < 5");
        if (sign[0] == '<') std::swap(left, right);
        Term test{sign == "=" || sign == "!=" ? Operation::Equal
                                              : (sign.size() == 2 ? Operation::AtLeast : Operation::Above)};
        const bool linear = isLinear(left) && isLinear(right);
        if (linear) addTo(left, right, -1);
        test.parts.push_back(std::move(left));
        if (!linear) test.parts.push_back(std::move(right));
        if (sign == "!=") return applied(Operation::Not, std::move(test));
        return test;
    }

    Term addition(int depth) {
        Term linear;
        Term others{Operation::Sum};
        for (int sign = 1; sign != 0; sign = take("+") ? 1 : (take("-") ? -1 : 0)) {
            Term term = multiplication(depth);
            if (isLinear(term))
                addTo(linear, term, sign);
            else
                others.parts.push_back(multiple(std::move(term), sign));
        }
        if (others.parts.empty()) return linear;
        if (linear != Term()) others.parts.push_back(std::move(linear));
        if (others.parts.size() == 1) return std::move(others.parts[0]);
        return others;
    }

    Term multiplication(int depth) {
        Rational times = 1;
        Term others{Operation::Product};
        for (bool divides = false;;) {
            Term term = signedFactor(depth);
            if (isConstant(term) && !(divides && term.constant == 0))
                times = limited(divides ? Rational(times / term.constant) : Rational(times * term.constant));
            else
                others.parts.push_back(divides ? applied(Operation::Reciprocal, std::move(term)) : std::move(term));
            divides = take("/");
            if (!divides && !take("*")) break;
        }
        if (others.parts.empty()) return constantTerm(times);
        return multiple(others.parts.size() == 1 ? std::move(others.parts[0]) : std::move(others), times);
    }

    Term signedFactor(int depth) {
        limitDepth(depth);
        if (take("+")) return signedFactor(depth + 1);
        if (take("-")) return multiple(signedFactor(depth + 1), -1);
        Term base = operand(depth);
        if (!take("^")) return base;
        return raised(std::move(base), signedFactor(depth + 1));
    }

    static Term raised(Term base, Term exponent) {
        try {
            if (isConstant(base) && isConstant(exponent))
                return constantTerm(
                    evaluate(format("({})^({})", base.constant.get_str(), exponent.constant.get_str())).number);
        } catch (const InputError&) { // NOLINT(bugprone-empty-catch): it is left for a run to meet
        }
        return applied(Operation::Power, std::move(base), std::move(exponent));
    }

    void limitDepth(int depth) const {
        if (depth > limits::nesting)
            refuseWord(next(),
                       format("the formula is nested more than {} deep, which is the nesting limit", limits::nesting));
    }

    void close(const FormulaWord& opening) {
        if (take(")")) return;
        if (next().kind == FormulaWord::Kind::End) refuseWord(opening, "a closing bracket is missing");
        refuseNext();
    }

    Term call(int depth) {
        const FormulaWord& function = words_[place_];
        const FormulaWord& opening = words_[place_ + 1];
        place_ += 2;
        Term term{function.text == "if" ? Operation::If
                                        : (function.text == "min" ? Operation::Least : Operation::Greatest)};
        do term.parts.push_back(either(depth + 1));
        while (take(","));
        close(opening);
        if (function.text == "if" && term.parts.size() != 3)
            refuseWord(function, "if takes a test and two values, as in if(a > 2, 10, 1)");
        if (function.text != "sqrt") return term;
        if (term.parts.size() != 1) refuseWord(function, "sqrt takes one value, as in sqrt(2)");
        return raised(std::move(term.parts[0]), constantTerm(Rational(1, 2)));
    }

    Term operand(int depth) {
        const FormulaWord& word = next();
        if (take("(")) {
            Term inside = either(depth + 1);
            close(word);
            return inside;
        }
        if (sees("min") || sees("max") || sees("if") || sees("sqrt")) return call(depth);
        if (word.kind == FormulaWord::Kind::Name || word.kind == FormulaWord::Kind::Bracketed) return named();
        if (word.kind != FormulaWord::Kind::Number && !sees("pi")) refuseNext();
        ++place_;
        try {
            return constantTerm(evaluate(word.text).number);
        } catch (const InputError& error) {
            refuseWord(word, error.what());
        }
    }

    Term named() {
        const FormulaWord& word = words_[place_++];
        const bool bare = word.kind == FormulaWord::Kind::Name;
        if (const auto found = parameters_.find(word.text); bare && found != parameters_.end())
            return constantTerm(found->second.number);
        if (const auto found = classes_.find(word.text); found != classes_.end()) {
            items_.insert(found->second);
            return {.weights = {{found->second, 1}}};
        }
        if (bare) refuseBareName(word);
        if (bare && sees("("))
            refuseWord(
                word, format("no function is called {}. The functions are min, max, if and sqrt", inQuotes(word.text)));
        Strings known;
        for (const auto& [name, item] : classes_) known.push_back(name);
        for (const auto& [name, value] : parameters_)
            if (bare) known.push_back(name);
        refuseWord(word, format("no class {}is called {}.{}", bare ? "or parameter " : "", inQuotes(word.text),
                                suggestion(word.text, known)));
    }

    std::string_view text_;
    std::vector<FormulaWord> words_;
    const ClassIndex& classes_;
    const Scope& parameters_;
    int place_ = 0;
    std::set<int> items_;
};

} // namespace

ClassIndex classIndexOf(const Strings& names) {
    ClassIndex index;
    for (int v = 0; v < count(names); ++v) index.emplace(names[v], v);
    return index;
}

Formula parseFormula(std::string_view text, const ClassIndex& classes, const Scope& parameters) {
    if (count(text) > limits::formulaBytes)
        throw InputError(
            Diagnostic{"the formula is longer than 100,000 bytes, which is the limit", Code::Formula, "0 0"});
    return FormulaParser(text, classes, parameters).parse();
}

} // namespace hm
