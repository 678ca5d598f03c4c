#include "engine/model/expression.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"

#include <algorithm>
#include <optional>

#include <mpfr.h>

namespace hm {
namespace {

constexpr int irrationalDigits = 40;

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

[[noreturn]] void tooManyDigits() {
    throw InputError(format("the number needs more than {} digits, which is the limit", limits::digits));
}

Value checked(Value value) {
    static const Integer ceiling = powerOfTen(limits::digits);
    const auto fits = [&] {
        return mpz_cmpabs(value.number.get_num_mpz_t(), ceiling.get_mpz_t()) < 0 && value.number.get_den() < ceiling;
    };
    if (!fits() && !value.exact) value.number = roundToDigits(value.number, irrationalDigits);
    if (!fits()) tooManyDigits();
    return value;
}

Value literal(std::string_view text) {
    constexpr int longest = 5 * limits::digits; // a longer one cannot cancel down to the limit
    const auto mark = text.find_first_of("eE");
    long exponent = 0;
    if (mark != std::string_view::npos) {
        for (const char c : text.substr(mark + 1))
            if (isDigit(c)) exponent = std::min(exponent * 10 + (c - '0'), 100000000L);
        if (text[mark + 1] == '-') exponent = -exponent;
    }
    std::string digits(text.substr(0, mark));
    if (const auto point = digits.find('.'); point != std::string::npos) {
        exponent -= static_cast<long>(digits.size() - point - 1);
        digits.erase(point, 1);
    }
    digits.erase(0, digits.find_first_not_of('0'));
    if (digits.empty()) return {};
    for (; digits.back() == '0'; ++exponent) digits.pop_back();
    if (count(digits) > longest || std::abs(exponent) > longest) tooManyDigits();
    const Integer whole(digits, 10);
    const Integer scale = powerOfTen(static_cast<int>(std::abs(exponent)));
    return checked({exponent >= 0 ? Rational(whole * scale) : fraction(whole, scale)});
}

class Real {
public:
    explicit Real(const Rational& value = 0) {
        mpfr_init2(&real_, 1024); // room for the longest number, and 40 digits more
        mpfr_set_q(&real_, value.get_mpq_t(), MPFR_RNDN);
    }
    Real(const Real&) = delete;
    Real& operator=(const Real&) = delete;
    ~Real() {
        mpfr_clear(&real_);
        mpfr_free_cache(); // the cache is this thread's, and would outlive it
    }
    mpfr_ptr get() { return &real_; }
    Value approximation() {
        if (mpfr_regular_p(get()) == 0 || std::abs(mpfr_get_exp(get())) > 4L * limits::digits) tooManyDigits();
        Rational value;
        mpfr_get_q(value.get_mpq_t(), get());
        return checked({roundToDigits(value, irrationalDigits), false});
    }

private:
    __mpfr_struct real_{};
};

/// The power if it is rational and of a size worth working out.
std::optional<Rational> rationalPower(const Rational& base, const Rational& exponent) {
    if (exponent.get_den() > 1000 || abs(exponent.get_num()) > 4 * limits::digits) return std::nullopt;
    const unsigned long times = Integer(abs(exponent.get_num())).get_ui();
    Integer parts[] = {base.get_num(), base.get_den()}; // NOLINT(modernize-avoid-c-arrays)
    for (Integer& part : parts) {
        if (mpz_root(part.get_mpz_t(), part.get_mpz_t(), exponent.get_den().get_ui()) == 0) return std::nullopt;
        mpz_pow_ui(part.get_mpz_t(), part.get_mpz_t(), times);
    }
    return exponent < 0 ? fraction(parts[1], parts[0]) : fraction(parts[0], parts[1]);
}

/// √(p/q) as a rational times the root of a number with no small square factor. So √8 is exactly twice √2, and a ratio
/// that is rational stays so.
Value squareRoot(const Rational& value) {
    Integer inside = value.get_num() * value.get_den();
    Integer outside = 1;
    for (unsigned long factor = 2; factor < 1000 && inside >= factor * factor; ++factor)
        for (; mpz_divisible_ui_p(inside.get_mpz_t(), factor * factor) != 0; inside /= factor * factor)
            outside *= factor;
    Real root(inside);
    mpfr_sqrt(root.get(), root.get(), MPFR_RNDN);
    return checked({root.approximation().number * fraction(outside, value.get_den()), false});
}

Value power(const Value& base, const Value& exponent) {
    const bool exact = base.exact && exponent.exact;
    const bool whole = exponent.number.get_den() == 1;
    if (base.number == 0 && exponent.number < 0) throw InputError("division by zero");
    if (base.number < 0 && !whole) throw InputError("a negative number has no root or fractional power");
    if (exponent.number == 0) return {1, exact};
    if (base.number == 0 || base.number == 1) return {base.number, exact};
    if (base.number == -1) return {exponent.number.get_num() % 2 == 0 ? 1 : -1, exact};
    if (const auto result = rationalPower(base.number, exponent.number)) return checked({*result, exact});
    if (whole && exact) tooManyDigits();
    if (exact && exponent.number == Rational(1, 2)) return squareRoot(base.number);
    Real result(base.number);
    mpfr_pow(result.get(), result.get(), Real(exponent.number).get(), MPFR_RNDN);
    return result.approximation();
}

class Parser {
public:
    Parser(std::string_view text, const Scope& scope) : rest_(text), scope_(scope) {}

    Value parse() {
        if (trimmed(rest_).empty()) throw InputError("a number is missing");
        Value value = sumOfTerms(0);
        if (!trimmed(rest_).empty()) unexpected();
        return value;
    }

private:
    bool take(std::string_view symbol) {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
        if (!rest_.starts_with(symbol)) return false;
        rest_.remove_prefix(symbol.size());
        return true;
    }
    bool takeMinus() { return take("-") || take("−"); }

    [[noreturn]] void unexpected() const {
        if (rest_.empty()) throw InputError("the expression ends too soon");
        std::string hint;
        if (rest_.front() == ',')
            hint = "; write decimals with a point";
        else if (tokenLength(rest_) > 0 || rest_.front() == '(')
            hint = "; write * to multiply";
        throw InputError(format("unexpected {}{}", inQuotes(rest_), hint));
    }

    Value sumOfTerms(int depth) {
        Value total = product(depth);
        for (;;) {
            const bool minus = takeMinus();
            if (!minus && !take("+")) return total;
            const Value term = product(depth);
            total = checked({total.number + (minus ? -1 : 1) * term.number, total.exact && term.exact});
        }
    }

    Value product(int depth) {
        Value total = signedPower(depth);
        for (;;) {
            const bool divide = take("/");
            if (!divide && !take("*") && !take("×")) return total;
            Value factor = signedPower(depth);
            if (divide && factor.number == 0) throw InputError("division by zero");
            if (divide) factor.number = 1 / factor.number;
            total = checked({total.number * factor.number, total.exact && factor.exact});
        }
    }

    Value signedPower(int depth) {
        if (depth > limits::nesting)
            throw InputError(
                format("the expression is nested more than {} deep, which is the nesting limit", limits::nesting));
        if (take("+")) return signedPower(depth + 1);
        if (takeMinus()) {
            const Value value = signedPower(depth + 1);
            return {-value.number, value.exact};
        }
        const Value base = atom(depth);
        return take("^") ? power(base, signedPower(depth + 1)) : base;
    }

    Value bracketed(int depth) {
        Value value = sumOfTerms(depth + 1);
        if (take(")")) return value;
        if (rest_.empty()) throw InputError("a closing bracket is missing");
        unexpected();
    }

    Value atom(int depth) {
        if (take("(")) return bracketed(depth);
        const std::string_view token = rest_.substr(0, tokenLength(rest_));
        if (token.empty()) unexpected();
        rest_.remove_prefix(token.size());
        if (isDigit(token.front()) || token.front() == '.') return literal(token);
        if (token == "sqrt") {
            if (!take("(")) throw InputError("sqrt needs brackets, as in sqrt(2)");
            return power(bracketed(depth), {Rational(1, 2)});
        }
        if (token == "pi") {
            Real pi;
            mpfr_const_pi(pi.get(), MPFR_RNDN);
            return pi.approximation();
        }
        if (const auto found = scope_.find(token); found != scope_.end()) return found->second;
        Strings known{"sqrt", "pi"};
        for (const auto& [name, value] : scope_) known.push_back(name);
        throw InputError(format("no parameter is called {}.{}", inQuotes(token), suggestion(token, known)));
    }

    std::string_view rest_;
    const Scope& scope_;
};

} // namespace

std::size_t tokenLength(std::string_view text) {
    const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : '\0'; };
    // Two-byte UTF-8 characters from U+0100 hold the Greek letters that parameters are often named by.
    const auto wideLetter = [&](std::size_t i) {
        return (at(i) & 0xE0) == 0xC0 && (at(i) & 0x1F) >= 4 && (at(i + 1) & 0xC0) == 0x80;
    };
    std::size_t end = 0;
    if (isLetter(at(0)) || wideLetter(0)) {
        while (isLetter(at(end)) || isDigit(at(end)) || wideLetter(end)) end += wideLetter(end) ? 2 : 1;
        return end;
    }
    while (isDigit(at(end))) ++end;
    if (at(end) == '.' && (end > 0 || isDigit(at(1)))) ++end;
    while (isDigit(at(end))) ++end;
    if (end > 0 && (at(end) == 'e' || at(end) == 'E')) {
        std::size_t exponent = end + (at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1);
        while (isDigit(at(exponent))) end = ++exponent;
    }
    return end;
}

Value evaluate(std::string_view expression, const Scope& scope) {
    if (expression.size() == 1 && isDigit(expression[0])) return {expression[0] - '0'}; // nearly every weight
    return Parser(expression, scope).parse();
}

bool isIdentifier(std::string_view name) {
    return !name.empty() && tokenLength(name) == name.size() && !isDigit(name[0]) && name[0] != '.' && name != "pi" &&
           name != "sqrt";
}

bool usesAnyName(std::string_view expression, const Scope& scope) {
    return std::ranges::any_of(
        scope, [&](const auto& named) { return substituteName(expression, named.first, "") != expression; });
}

std::string substituteName(std::string_view expression, std::string_view name, std::string_view replacement) {
    std::string result;
    while (!expression.empty()) {
        const std::string_view token = expression.substr(0, std::max<std::size_t>(1, tokenLength(expression)));
        result += token == name ? replacement : token;
        expression.remove_prefix(token.size());
    }
    return result;
}

} // namespace hm
