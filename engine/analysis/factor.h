#pragma once

#include "engine/model/problem.h"

#include <functional>

namespace hm {

/// What a slider or a sweep varies: a parameter's value, a source's rate, a class's mean rate, or a resource's units.
/// With the id 0 it is the load, by which every rate is multiplied.
struct Factor {
    Id id = 0;

    /// A parameter, else a class, else a source of that name; else the load, or the one with that label. Throws
    /// InputError.
    static Factor named(const Model& model, std::string_view name);
    /// "load", "rate of a" or "units of bench".
    [[nodiscard]] std::string label(const Model& model) const;
    [[nodiscard]] Rational value(const Model& model, const Problem& problem) const;
    void set(Model& model, const Rational& value) const;
    /// The expression is kept where one number of the model holds the factor.
    void setAsTyped(Model& model, const Number& value) const;
    /// Throws InputError if that value makes the model invalid.
    [[nodiscard]] Problem problemAt(Model model, const Rational& value) const;
};

struct Stretch {
    Rational from;
    Rational to;
    bool operator==(const Stretch&) const = default;
};

/// The parts of a stretch of a factor's values on which the model, with any losses, is not overloaded.
struct SolvableStretches {
    std::vector<Stretch> parts;
    /// The ends of those parts beyond which it is overloaded.
    std::vector<Rational> boundaries;
    /// True where the factor moves μ along a line and leaves G alone. Otherwise the ends come from bisection.
    bool exact = true;
    Notation notation = Notation::Fractions;

    [[nodiscard]] std::string text(const Rational& boundary) const {
        return exact ? readable(boundary, notation) : "≈" + rounded(toDouble(boundary));
    }
    /// "1 … 3 and 5 … 7".
    [[nodiscard]] std::string text(const std::vector<Stretch>& stretches) const;
};

/// A boundary is also given wherever the verdict differs between neighbours in `values`, which run from one end to the
/// other. Where the ends come from bisection, a part much narrower than the stretch can be missed elsewhere.
SolvableStretches solvableStretches(const Model& model, Factor factor, const Stretch& within, const Vector& values = {},
                                    const Stop& stop = {});

/// The same, for problems that are made in any way. `problemAt` throws InputError where there is none.
SolvableStretches solvableStretches(const std::function<Problem(const Rational&)>& problemAt, const Stretch& within,
                                    const Stop& stop = {});

/// Inside these stretches, the queues of the model as it is drawn are proved to be bounded under a good policy.
/// Elsewhere in `solvable` it is balanced or critical or, with losses, it may depend on how long items wait.
std::vector<Stretch> boundedStretches(const Model& model, Factor factor, const SolvableStretches& solvable,
                                      const Stop& stop = {});

} // namespace hm
