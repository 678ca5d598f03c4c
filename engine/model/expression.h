#pragma once

#include "engine/exact/rational.h"

#include <map>

namespace hm {

struct Value {
    Rational number;
    /// False if an irrational number was replaced by a 40-digit rational on the way.
    bool exact = true;
    bool operator==(const Value&) const = default;
};

using Scope = std::map<std::string, Value, std::less<>>;

/// Reads numbers, `+ - * / ^ ( )`, `sqrt`, `pi` and the names in `scope`. Throws InputError.
Value evaluate(std::string_view expression, const Scope& scope = {});

/// The length of the name or the number that `text` starts with; 0 if it is neither.
std::size_t tokenLength(std::string_view text);

/// Whether `name` can be a parameter's.
bool isIdentifier(std::string_view name);

bool usesAnyName(std::string_view expression, const Scope& scope);

/// The expression with each use of a name replaced.
std::string substituteName(std::string_view expression, std::string_view name, std::string_view replacement);

} // namespace hm
