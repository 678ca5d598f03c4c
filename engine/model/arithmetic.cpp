#include "engine/model/arithmetic.h"

#include "engine/base/error.h"
#include "engine/base/limits.h"

#include <algorithm>
#include <optional>

#include <mpfr.h>

namespace hm {
namespace {

constexpr int irrationalDigits = 40;

[[noreturn]] void tooManyDigits() {
    throw InputError(format("the number needs more than {} digits, which is the limit", limits::digits));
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
        return withinDigits({roundToDigits(value, irrationalDigits), false});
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
    return withinDigits({root.approximation().number * fraction(outside, value.get_den()), false});
}

} // namespace

Value withinDigits(Value value) {
    static const Integer ceiling = powerOfTen(limits::digits);
    const auto fits = [&] {
        return mpz_cmpabs(value.number.get_num_mpz_t(), ceiling.get_mpz_t()) < 0 && value.number.get_den() < ceiling;
    };
    if (!fits() && !value.exact) value.number = roundToDigits(value.number, irrationalDigits);
    if (!fits()) tooManyDigits();
    return value;
}

Value numberWritten(std::string_view text) {
    constexpr int longest = 5 * limits::digits; // a longer one cannot cancel down to the limit
    const auto mark = text.find_first_of("eE");
    long exponent = 0;
    if (mark != std::string_view::npos) {
        for (const char c : text.substr(mark + 1))
            if (c != '+' && c != '-') exponent = std::min(exponent * 10 + (c - '0'), 100000000L);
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
    return withinDigits({exponent >= 0 ? Rational(whole * scale) : fraction(whole, scale)});
}

Value power(const Value& base, const Value& exponent) {
    const bool exact = base.exact && exponent.exact;
    const bool whole = exponent.number.get_den() == 1;
    if (base.number == 0 && exponent.number < 0) throw InputError("division by zero");
    if (base.number < 0 && !whole) throw InputError("a negative number has no root or fractional power");
    if (exponent.number == 0) return {1, exact};
    if (base.number == 0 || base.number == 1) return {base.number, exact};
    if (base.number == -1) return {exponent.number.get_num() % 2 == 0 ? 1 : -1, exact};
    if (const auto result = rationalPower(base.number, exponent.number)) return withinDigits({*result, exact});
    if (whole && exact) tooManyDigits();
    if (exact && exponent.number == Rational(1, 2)) return squareRoot(base.number);
    Real result(base.number);
    mpfr_pow(result.get(), result.get(), Real(exponent.number).get(), MPFR_RNDN);
    return result.approximation();
}

Value valueOfPi() {
    Real pi;
    mpfr_const_pi(pi.get(), MPFR_RNDN);
    return pi.approximation();
}

} // namespace hm
