#pragma once

#include "engine/base/error.h"
#include "engine/exact/rational.h"

#include <optional>

namespace hm {

enum class Relation { AtMost, Equal, AtLeast };

/// Maximise the sum of gain × x over 0 ≤ x ≤ most, subject to the rows.
struct LinearProgram {
    struct Row {
        Relation relation = Relation::Equal;
        Rational bound;
    };
    struct Variable {
        SparseVector column;
        Rational gain;
        std::optional<Rational> most;
    };
    std::vector<Row> rows;
    std::vector<Variable> variables;

    /// The rows `columns · x = target`, with no gains yet.
    static LinearProgram equations(const Columns& columns, const Vector& target);

    int addRow(Relation relation, const Rational& bound) {
        rows.push_back({relation, bound});
        return count(rows) - 1;
    }
    int addVariable(SparseVector column, const Rational& gain = 0, std::optional<Rational> most = std::nullopt) {
        variables.push_back({std::move(column), gain, std::move(most)});
        return count(variables) - 1;
    }
};

enum class Standing : char { AtLower, AtUpper, Basic };

/// Where each variable stands, and after them the value of each row.
using Basis = std::vector<Standing>;

enum class LpStatus { Optimal, Infeasible, Unbounded };

struct LpSolution {
    LpStatus status = LpStatus::Infeasible;
    Rational value;
    Vector x;
    /// The dual: what one more unit of each row's bound is worth.
    Vector prices;
    Basis basis;
    [[nodiscard]] bool optimal() const { return status == LpStatus::Optimal; }
};

/// Solves exactly. lp_solve proposes a basis; rational arithmetic checks it and pivots on where it is wrong.
LpSolution maximise(const LinearProgram& program, const Stop& stop = {});

} // namespace hm
