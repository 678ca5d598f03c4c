#include "engine/exact/rational.h"

#include <map>

#include <algorithm>

namespace hm {

Rational fraction(const Integer& numerator, const Integer& denominator) {
    Rational value(numerator, denominator);
    value.canonicalize();
    return value;
}

Integer powerOfTen(int exponent) {
    Integer power;
    mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(exponent));
    return power;
}

Integer floorOf(const Rational& value) {
    Integer quotient;
    mpz_fdiv_q(quotient.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
    return quotient;
}

double toDouble(const Rational& value) {
    const auto bits = [](const Integer& whole) { return static_cast<long>(mpz_sizeinbase(whole.get_mpz_t(), 2)); };
    if (bits(value.get_num()) <= 53 && bits(value.get_den()) <= 53)
        return value.get_num().get_d() / value.get_den().get_d();
    if (bits(value.get_num()) - bits(value.get_den()) > 1020) return sgn(value) * 1e307; // GMP may trap on overflow
    return value.get_d();
}

Rational roundToDigits(const Rational& value, int digits) {
    if (value == 0) return 0;
    const auto length = [](const Integer& whole) { return static_cast<int>(mpz_sizeinbase(whole.get_mpz_t(), 10)); };
    const int shift = digits - length(value.get_num()) + length(value.get_den());
    Rational scale = shift >= 0 ? Rational(powerOfTen(shift)) : fraction(1, powerOfTen(-shift));
    const Integer top = powerOfTen(digits);
    while (abs(value) * scale >= top) scale /= 10;
    while (abs(value) * scale * 10 < top) scale *= 10;
    return floorOf(value * scale + Rational(1, 2)) / scale;
}

Rational commonUnit(const Rational& a, const Rational& b) {
    return fraction(gcd(a.get_num(), b.get_num()), lcm(a.get_den(), b.get_den()));
}

std::vector<std::string> readableTogether(const std::vector<Rational>& values, Notation notation) {
    const auto whole = [](const Rational& value) { return value.get_den() == 1 && abs(value) < 1e15; };
    const auto decimal = [&](const Rational& value) { return whole(value) || roundToDigits(value, 7) == value; };
    const bool asFractions = notation == Notation::Fractions && !std::ranges::all_of(values, decimal) &&
                             std::ranges::all_of(values, [&](const Rational& value) {
                                 return whole(value) || (value.get_den() <= 40 && abs(value.get_num()) < 1000);
                             });
    std::vector<std::string> texts;
    for (const Rational& value : values)
        if (whole(value) || asFractions)
            texts.push_back(value.get_str());
        else
            texts.push_back(decimal(value) ? format("{:.7g}", toDouble(value)) : format("≈{:.5g}", toDouble(value)));
    return texts;
}

std::string readable(const Rational& value, Notation notation) {
    return readableTogether({value}, notation)[0];
}

std::string equation(const std::string& name, const Rational& value, Notation notation) {
    const std::string text = readable(value, notation);
    return text.starts_with("≈") ? name + " " + replaced(text, "≈", "≈ ") : name + " = " + text;
}

Rational dot(const Vector& a, const Vector& b) {
    return dot(a, toSparse(b));
}

Rational dot(const Vector& dense, const SparseVector& sparse) {
    Rational total;
    for (const auto& [index, value] : sparse)
        if (sgn(dense[index]) != 0) total += dense[index] * value;
    return total;
}

Rational sum(const Vector& values) {
    Rational total;
    for (const Rational& value : values) total += value;
    return total;
}

Rational sum(const SparseVector& values) {
    Rational total;
    for (const Entry& entry : values) total += entry.value;
    return total;
}

Rational largestMagnitude(const SparseVector& values) {
    Rational largest;
    for (const Entry& entry : values) largest = std::max<Rational>(largest, abs(entry.value));
    return largest;
}

bool isZero(const Vector& values) {
    return std::ranges::all_of(values, [](const Rational& value) { return sgn(value) == 0; });
}

SparseVector toSparse(const Vector& dense) {
    SparseVector sparse;
    for (int i = 0; i < count(dense); ++i)
        if (sgn(dense[i]) != 0) sparse.push_back({i, dense[i]});
    return sparse;
}

Vector toDense(const SparseVector& sparse, int size) {
    Vector dense(size);
    for (const auto& [index, value] : sparse) dense[index] = value;
    return dense;
}

SparseVector scaled(SparseVector values, const Rational& factor) {
    for (Entry& entry : values) entry.value *= factor;
    return values;
}

SparseVector added(const SparseVector& a, const SparseVector& b, const Rational& factor) {
    std::map<int, Rational> sums;
    for (const auto& [index, value] : a) sums[index] += value;
    for (const auto& [index, value] : b) sums[index] += factor * value;
    SparseVector result;
    for (auto& [index, value] : sums)
        if (value != 0) result.push_back({index, std::move(value)});
    return result;
}

Rational entryAt(const SparseVector& values, int index) {
    const auto found = std::ranges::find(values, index, &Entry::index);
    return found == values.end() ? 0 : found->value;
}

SparseVector primitive(const SparseVector& values) {
    Rational unit;
    for (const Entry& entry : values) unit = commonUnit(unit, entry.value);
    return unit == 0 ? values : scaled(values, 1 / unit);
}

Vector combine(const Columns& columns, const Vector& amounts, int rows) {
    Vector total(rows);
    for (int j = 0; j < count(columns); ++j) {
        if (sgn(amounts[j]) == 0) continue;
        for (const auto& [row, value] : columns[j]) total[row] += value * amounts[j];
    }
    return total;
}

Columns transposed(const Columns& columns, int rows) {
    // A vector of rationals copies them as it grows.
    std::vector<int> sizes(rows);
    for (const SparseVector& column : columns)
        for (const Entry& entry : column) ++sizes[entry.index];
    Columns result(rows);
    for (int i = 0; i < rows; ++i) result[i].reserve(sizes[i]);
    for (int j = 0; j < count(columns); ++j)
        for (const auto& [row, value] : columns[j]) result[row].push_back({j, value});
    return result;
}

} // namespace hm
