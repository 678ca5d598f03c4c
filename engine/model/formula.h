#pragma once

#include "engine/model/expression.h"

namespace hm {

/// Arithmetic on the queues, with the values of the parameters filled in. A test gives 1 if it holds and 0 if not, and
/// any number but 0 counts as holding.
struct Formula {
    enum class Operation : char {
        /// The constant, plus each queue times its weight.
        Linear,
        Sum,
        Product,
        Reciprocal,
        Power,
        Least,
        Greatest,
        // These three compare the first part with the second or, if there is only one, with 0.
        Above,
        AtLeast,
        Equal,
        All,
        Any,
        Not,
        If,
        /// The time since the period, which is its constant, last began.
        Clock
    };

    struct Term {
        Operation operation = Operation::Linear;
        std::vector<Term> parts;
        Rational constant;
        /// By class and, after the classes, by hyperedge, for the number of its matchings in progress.
        std::map<int, Rational> weights;
        /// As a Value's.
        bool exact = true;
        bool operator==(const Term&) const = default;
    };

    /// As it was typed.
    std::string text;
    Term whole;
    /// The places of all its weights, each once.
    std::vector<int> items;
    bool readsClock = false;
    bool operator==(const Formula&) const = default;
};

using NameIndex = std::map<std::string, int, std::less<>>;

NameIndex nameIndexOf(const Strings& names);

/// What a formula can name, besides the parameters.
struct FormulaNames {
    NameIndex classes;
    NameIndex edges;
    /// By class, the mean amount that one matching in progress of each hyperedge will make.
    std::map<int, SparseVector> coming;
};

/// Throws InputError, with the code Formula. A division by zero is left for a run to meet, since a test may avoid it.
Formula parseFormula(std::string_view text, const FormulaNames& names, const Scope& parameters);

} // namespace hm
