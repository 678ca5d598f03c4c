#pragma once

#include "engine/model/expression.h"

#include <functional>
#include <optional>

// The words of a formula such as `driver > reserve and [short trip] >= 1`, and how names are written in one.
namespace hm {

struct FormulaWord {
    /// A Name is a parameter's if there is one so called, and else a class's. A Bracketed name is always a class's.
    /// Keywords and functions are Symbols.
    enum class Kind : char { Number, Name, Bracketed, Symbol, End };

    Kind kind = Kind::End;
    /// Without any square brackets. Each symbol has one spelling here: "≥" is ">=".
    std::string text;
    // In the formula, in bytes.
    int offset = 0;
    int length = 0;
};

/// The first at or after the offset. A bracket that is never closed becomes the symbol "[".
FormulaWord wordFrom(std::string_view formula, int offset);

/// The last is of the kind End.
std::vector<FormulaWord> wordsOfFormula(std::string_view formula);

/// A class or a hyperedge as a formula must name it: in square brackets where that is needed, with any "]" doubled.
std::string classInFormula(const std::string& name, const Strings& parameters);

enum class Named : char { Parameter, Class, Hyperedge };

/// Is given a name and what it names. Returns what to write in its place, or nothing to leave it. "0" takes the place
/// of any coming( ) or running( ) round the name too.
using Respelling = std::function<std::optional<std::string>(const std::string&, Named)>;

/// The formula with some of its names replaced, and all else as it was typed.
std::string respelt(std::string_view formula, const Strings& parameters, const Respelling& respell);

} // namespace hm
