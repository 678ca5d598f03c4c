// The one grammar, behind both `evaluate` and `parseFormula`.

#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/model/arithmetic.h"
#include "engine/model/formula.h"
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

Term constantTerm(Value value) {
    return {.constant = std::move(value.number), .exact = value.exact};
}

Value constantOf(Term term) {
    return {std::move(term.constant), term.exact};
}

/// A list in braces would copy the parts.
template <class... Parts>
Term applied(Operation operation, Parts&&... parts) {
    Term term{operation};
    (term.parts.push_back(std::forward<Parts>(parts)), ...);
    return term;
}

/// Sums and multiples of queues are worked out here in fractions, so that a run can compare them with no rounding.
class Parser {
public:
    /// With no names it reads an expression, which is a formula with no queue, no test and no function but sqrt.
    Parser(std::string_view text, const FormulaNames* names, const Scope& parameters)
        : text_(text), next_(wordFrom(text, 0)), names_(names), parameters_(parameters) {}

    Term parse() {
        try {
            Term term = whole(0);
            if (next_.kind != FormulaWord::Kind::End) refuseNext();
            return term;
        } catch (const InputError& error) {
            if (error.reason().code == Code::Formula || !isFormula()) throw;
            refuseWord(last_, error.what()); // arithmetic knows no places
        }
    }

    [[nodiscard]] std::vector<int> items() const { return {items_.begin(), items_.end()}; }
    [[nodiscard]] bool readsClock() const { return readsClock_; }

private:
    [[nodiscard]] bool isFormula() const { return names_ != nullptr; }
    [[nodiscard]] const char* noun() const { return isFormula() ? "formula" : "expression"; }

    const FormulaWord& advance() {
        last_ = std::exchange(next_, wordFrom(text_, next_.offset + next_.length));
        return last_;
    }
    [[nodiscard]] bool sees(std::string_view symbol) const {
        return next_.kind == FormulaWord::Kind::Symbol && next_.text == symbol;
    }
    bool take(std::string_view symbol) {
        const bool seen = sees(symbol);
        if (seen) advance();
        return seen;
    }
    [[nodiscard]] bool seesComparison() const {
        return sees("<") || sees("<=") || sees("=") || sees("!=") || sees(">=") || sees(">");
    }

    [[noreturn]] void refuseWord(const FormulaWord& word, std::string why) const {
        if (!isFormula()) throw InputError(std::move(why));
        throw InputError(Diagnostic{std::move(why), Code::Formula, format("{} {}", word.offset, word.length)});
    }

    /// The usual slip: a name of several words with no brackets round it.
    void refuseBareName(const FormulaWord& start, NameIndex FormulaNames::* kind = &FormulaNames::classes) const {
        if (!isFormula()) return;
        for (auto known = (names_->*kind).rbegin(); known != (names_->*kind).rend(); ++known) // the longer first
            if (const std::string& name = known->first;
                count(name) > start.length && text_.substr(start.offset).starts_with(name))
                refuseWord({.offset = start.offset, .length = count(name)},
                           format("this name needs square brackets: write {}", classInFormula(name, {})));
    }

    [[noreturn]] void refuseNext() const {
        const FormulaWord& word = next_;
        if (word.kind == FormulaWord::Kind::End) refuseWord(word, format("the {} ends too soon", noun()));
        if (isFormula() && sees("[")) refuseWord(word, "a closing ] is missing");
        refuseBareName(word);
        refuseBareName(last_);
        std::string hint;
        if (sees(","))
            hint = "; write decimals with a point";
        else if (isFormula() && (sees("&") || sees("|") || sees("!")))
            hint = "; write and, or and not as words";
        else if (tokenLength(text_.substr(word.offset)) > 0 || sees("(") ||
                 (isFormula() && word.kind == FormulaWord::Kind::Bracketed))
            hint = isFormula() ? "; write * to multiply, or join two tests with and" : "; write * to multiply";
        refuseWord(word, format("unexpected {}{}", inQuotes(text_.substr(word.offset, word.length)), hint));
    }

    static void addTo(Term& total, const Term& linear, const Value& times) {
        total.exact = total.exact && linear.exact && times.exact;
        const auto add = [&](Rational& sum, const Rational& part) {
            sum = withinDigits({sum + times.number * part, total.exact}).number;
        };
        add(total.constant, linear.constant);
        for (const auto& [item, weight] : linear.weights) add(total.weights[item], weight);
    }

    static Term multiple(Term term, const Value& times) {
        if (times.number == 1) return term;
        if (!isLinear(term)) return applied(Operation::Product, std::move(term), constantTerm(times));
        Term result;
        addTo(result, term, times);
        return result;
    }

    Term whole(int depth) { return isFormula() ? either(depth) : addition(depth); }

    Term joined(Operation operation, std::string_view word, Term (Parser::*part)(int), int depth) {
        Term all = applied(operation, (this->*part)(depth));
        while (take(word)) all.parts.push_back((this->*part)(depth));
        if (all.parts.size() == 1) return std::move(all.parts[0]);
        return all;
    }
    Term either(int depth) { return joined(Operation::Any, "or", &Parser::both, depth); }
    Term both(int depth) { return joined(Operation::All, "and", &Parser::negation, depth); }

    Term negation(int depth) {
        limitDepth(depth);
        return take("not") ? applied(Operation::Not, negation(depth + 1)) : comparison(depth);
    }

    Term comparison(int depth) {
        Term left = addition(depth);
        if (!seesComparison()) return left;
        const std::string sign = advance().text;
        Term right = addition(depth);
        if (seesComparison()) refuseWord(next_, "join two comparisons with and, as in 1 < a and a < 5");
        if (sign[0] == '<') std::swap(left, right);
        Term test{sign == "=" || sign == "!=" ? Operation::Equal
                                              : (sign.size() == 2 ? Operation::AtLeast : Operation::Above)};
        const bool linear = isLinear(left) && isLinear(right);
        if (linear) addTo(left, right, {-1});
        test.parts.push_back(std::move(left));
        if (!linear) test.parts.push_back(std::move(right));
        if (sign == "!=") return applied(Operation::Not, std::move(test));
        return test;
    }

    Term addition(int depth) {
        Term term = multiplication(depth);
        if (!sees("+") && !sees("-")) return term;
        Term linear;
        Term others{Operation::Sum};
        for (int sign = 1;; term = multiplication(depth)) {
            if (isLinear(term))
                addTo(linear, term, {sign});
            else
                others.parts.push_back(multiple(std::move(term), {sign}));
            sign = sees("-") ? -1 : 1;
            if (!take("+") && !take("-")) break;
        }
        if (others.parts.empty()) return linear;
        if (linear.constant != 0 || !linear.weights.empty()) others.parts.push_back(std::move(linear));
        if (others.parts.size() == 1) return std::move(others.parts[0]);
        return others;
    }

    Term multiplication(int depth) {
        Term term = signedFactor(depth);
        if (!sees("*") && !sees("/")) return term;
        Value times{1};
        Term others{Operation::Product};
        for (bool divides = false;; term = signedFactor(depth)) {
            if (isConstant(term) && !(divides && term.constant == 0))
                times = withinDigits(
                    {divides ? Rational(times.number / term.constant) : Rational(times.number * term.constant),
                     times.exact && term.exact});
            else if (!isFormula())
                throw InputError("division by zero");
            else
                others.parts.push_back(divides ? applied(Operation::Reciprocal, std::move(term)) : std::move(term));
            divides = take("/");
            if (!divides && !take("*")) break;
        }
        if (others.parts.empty()) return constantTerm(std::move(times));
        return multiple(others.parts.size() == 1 ? std::move(others.parts[0]) : std::move(others), times);
    }

    Term signedFactor(int depth) {
        limitDepth(depth);
        if (take("+")) return signedFactor(depth + 1);
        if (take("-")) return multiple(signedFactor(depth + 1), {-1});
        Term base = operand(depth);
        if (!take("^")) return base;
        return raised(std::move(base), signedFactor(depth + 1));
    }

    [[nodiscard]] Term raised(Term base, Term exponent) const {
        try {
            if (isConstant(base) && isConstant(exponent))
                return constantTerm(power(constantOf(base), constantOf(exponent)));
        } catch (const InputError&) {
            if (!isFormula()) throw; // a formula's is left for a run to meet
        }
        return applied(Operation::Power, std::move(base), std::move(exponent));
    }

    void limitDepth(int depth) const {
        if (depth > limits::nesting)
            refuseWord(next_, format("the {} is nested more than {} deep, which is the nesting limit", noun(),
                                     limits::nesting));
    }

    void close(const FormulaWord& opening) {
        if (take(")")) return;
        if (next_.kind == FormulaWord::Kind::End) refuseWord(opening, "a closing bracket is missing");
        refuseNext();
    }

    Term call(int depth) {
        const FormulaWord function = advance();
        const FormulaWord opening = advance();
        Term term{function.text == "if" ? Operation::If
                                        : (function.text == "min" ? Operation::Least : Operation::Greatest)};
        do term.parts.push_back(whole(depth + 1));
        while (isFormula() && take(","));
        close(opening);
        if (function.text == "if" && term.parts.size() != 3)
            refuseWord(function, "if takes a test and two values, as in if(a > 2, 10, 1)");
        if (function.text != "sqrt") return term;
        if (term.parts.size() != 1) refuseWord(function, "sqrt takes one value, as in sqrt(2)");
        return raised(std::move(term.parts[0]), constantTerm({Rational(1, 2)}));
    }

    /// coming(class) or running(hyperedge). Both are sums of the numbers in progress.
    Term inProgress() {
        const FormulaWord function = advance();
        const FormulaWord opening = advance();
        const bool ofClass = function.text == "coming";
        const auto kind = ofClass ? &FormulaNames::classes : &FormulaNames::edges;
        const char* const thing = ofClass ? "class" : "hyperedge";
        const FormulaWord name = advance();
        if (name.kind != FormulaWord::Kind::Bracketed && !sees(")")) refuseBareName(name, kind);
        if (name.kind != FormulaWord::Kind::Name && name.kind != FormulaWord::Kind::Bracketed)
            refuseWord(function, format("{} takes the name of a {}", function.text, thing));
        const auto found = (names_->*kind).find(name.text);
        if (found == (names_->*kind).end()) {
            Strings known;
            for (const auto& entry : names_->*kind) known.push_back(entry.first);
            refuseWord(name, format("no {} is called {}.{}", thing, inQuotes(name.text), suggestion(name.text, known)));
        }
        close(opening);
        SparseVector weights{{found->second, 1}};
        if (ofClass)
            weights = names_->coming.contains(found->second) ? names_->coming.at(found->second) : SparseVector();
        Term term;
        for (const auto& [e, weight] : weights) {
            term.weights.emplace(count(names_->classes) + e, weight);
            items_.insert(count(names_->classes) + e);
        }
        return term;
    }

    Term clock(int depth) {
        const FormulaWord function = advance();
        const FormulaWord opening = advance();
        Term period = whole(depth + 1);
        close(opening);
        if (!isConstant(period) || period.constant <= 0)
            refuseWord(function, "clock takes a fixed, positive period, as in clock(24)");
        period.operation = Operation::Clock;
        readsClock_ = true;
        return period;
    }

    Term operand(int depth) {
        if (next_.kind == FormulaWord::Kind::Number) return constantTerm(numberWritten(advance().text));
        if (take("pi")) return constantTerm(valueOfPi());
        if (take("(")) {
            const FormulaWord opening = last_;
            Term inside = whole(depth + 1);
            close(opening);
            return inside;
        }
        if (sees("sqrt") || (isFormula() && (sees("min") || sees("max") || sees("if")))) return call(depth);
        if (isFormula() && (sees("coming") || sees("running"))) return inProgress();
        if (isFormula() && sees("clock")) return clock(depth);
        // In an expression, a parameter may have the name of one of a formula's keywords.
        const bool isName = isFormula() ? next_.kind == FormulaWord::Kind::Bracketed
                                        : next_.kind == FormulaWord::Kind::Symbol && isIdentifier(next_.text);
        if (!isName && next_.kind != FormulaWord::Kind::Name) refuseNext();
        return named(advance());
    }

    Term named(const FormulaWord& word) {
        const bool bare = word.kind != FormulaWord::Kind::Bracketed;
        if (const auto found = parameters_.find(word.text); bare && found != parameters_.end())
            return constantTerm(found->second);
        if (isFormula() && names_->classes.contains(word.text)) {
            const int item = names_->classes.at(word.text);
            items_.insert(item);
            return {.weights = {{item, 1}}};
        }
        if (bare) refuseBareName(word);
        if (bare && word.text == "sqrt") refuseWord(word, "sqrt needs brackets, as in sqrt(2)");
        if (bare && isFormula() && sees("("))
            refuseWord(
                word,
                format("no function is called {}. The functions are min, max, if, sqrt, coming, running and clock",
                       inQuotes(word.text)));
        Strings known = bare ? Strings{"sqrt", "pi"} : Strings();
        for (const auto& [name, value] : parameters_)
            if (bare) known.push_back(name);
        if (isFormula())
            for (const auto& [name, item] : names_->classes) known.push_back(name);
        const char* const namedThing = bare ? "class or parameter" : "class";
        refuseWord(word, format("no {} is called {}.{}", isFormula() ? namedThing : "parameter", inQuotes(word.text),
                                suggestion(word.text, known)));
    }

    std::string_view text_;
    FormulaWord last_;
    FormulaWord next_;
    const FormulaNames* names_;
    const Scope& parameters_;
    std::set<int> items_;
    bool readsClock_ = false;
};

} // namespace

NameIndex nameIndexOf(const Strings& names) {
    NameIndex index;
    for (int v = 0; v < count(names); ++v) index.emplace(names[v], v);
    return index;
}

Formula parseFormula(std::string_view text, const FormulaNames& names, const Scope& parameters) {
    if (count(text) > limits::formulaBytes)
        throw InputError(
            Diagnostic{"the formula is longer than 100,000 bytes, which is the limit", Code::Formula, "0 0"});
    Parser parser(text, &names, parameters);
    Term whole = parser.parse();
    return {std::string(text), std::move(whole), parser.items(), parser.readsClock()};
}

Value evaluate(std::string_view expression, const Scope& scope) {
    // Nearly every number is plain, and a large model has many.
    const bool negative = expression.starts_with('-');
    if (const auto digits = expression.substr(negative ? 1 : 0);
        !digits.empty() && digits[0] >= '0' && digits[0] <= '9' && tokenLength(digits) == digits.size()) {
        Value value = digits.size() == 1 ? Value{digits[0] - '0'} : numberWritten(digits);
        if (negative) value.number = -value.number;
        return value;
    }
    if (trimmed(expression).empty()) throw InputError("a number is missing");
    return constantOf(Parser(expression, nullptr, scope).parse());
}

} // namespace hm
