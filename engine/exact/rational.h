#pragma once

#include "engine/base/text.h"

#include <gmpxx.h>

namespace hm {

using Integer = mpz_class;
using Rational = mpq_class;
using Vector = std::vector<Rational>;

struct Entry {
    int index = 0;
    Rational value;
    bool operator==(const Entry&) const = default;
};

/// The entries that are not zero, each index at most once.
using SparseVector = std::vector<Entry>;
using Columns = std::vector<SparseVector>;

Rational fraction(const Integer& numerator, const Integer& denominator);
Integer powerOfTen(int exponent);
Integer floorOf(const Rational& value);
/// The nearest double where numerator and denominator are themselves doubles; GMP alone would truncate.
double toDouble(const Rational& value);
/// `value` to so many significant decimal digits.
Rational roundToDigits(const Rational& value, int digits);
/// The greatest rational of which both are whole multiples.
Rational commonUnit(const Rational& a, const Rational& b);

/// How to write a number that is no short decimal: as 14/3, or as ≈4.6667.
enum class Notation : char { Fractions, Decimals };

/// For people: a short decimal or a short fraction if it is one, and otherwise a rounded decimal marked "≈".
std::string readable(const Rational& value, Notation notation = Notation::Fractions);
/// For one sentence: all as fractions if one needs that and all allow it, and else all as decimals.
std::vector<std::string> readableTogether(const std::vector<Rational>& values, Notation notation = Notation::Fractions);
/// "λ = 3", or "λ ≈ 2.4333".
std::string equation(const std::string& name, const Rational& value, Notation notation = Notation::Fractions);

Rational dot(const Vector& a, const Vector& b);
Rational dot(const Vector& dense, const SparseVector& sparse);
Rational sum(const Vector& values);
Rational sum(const SparseVector& values);
Rational largestMagnitude(const SparseVector& values);
bool isZero(const Vector& values);
SparseVector toSparse(const Vector& dense);
Vector toDense(const SparseVector& sparse, int size);
SparseVector scaled(SparseVector values, const Rational& factor);
/// a + factor × b, with rising indices.
SparseVector added(const SparseVector& a, const SparseVector& b, const Rational& factor = 1);
/// 0 if it has no such entry.
Rational entryAt(const SparseVector& values, int index);
/// The positive multiple whose entries are whole numbers with no common factor.
SparseVector primitive(const SparseVector& values);
/// The sum of `columns[j] × amounts[j]`.
Vector combine(const Columns& columns, const Vector& amounts, int rows);
Columns transposed(const Columns& columns, int rows);

} // namespace hm
