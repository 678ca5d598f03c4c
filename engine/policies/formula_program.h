#pragma once

#include "engine/policies/network/network.h"

namespace hm {

/// Formulas laid out for the inner loop. They read the queues in the run's unit, and answer in the model's amounts.
class FormulaProgram {
public:
    struct Range {
        double low = 0;
        double high = 0;
    };
    /// The queues after any number, from 0 to `times`, of one hyperedge's matchings.
    struct Path {
        const double* levels;
        std::span<const Amount> arcs;
        double times;
    };

    /// Returns the number by which to ask for it.
    int add(const Formula::Term& term, const Network& network);

    /// If there is no value, `fault` is set to what went wrong: "divides by zero".
    double value(int number, const double* levels, const char*& fault) const {
        const Node& node = nodes_[number];
        if (node.operation == Operation::Linear) return linear(node, levels);
        return compound(node, levels, fault);
    }
    /// Every value along the path is in this range, which may be wider than it need be.
    [[nodiscard]] Range range(int number, const Path& path) const;

private:
    using Operation = Formula::Operation;
    struct Node {
        Operation operation = Operation::Linear;
        /// Its parts in `nodes_` or, if it is linear, its weights in `weights_`.
        int first = 0;
        int end = 0;
        /// Where they can be, the weights and the constant are whole numbers over this divisor. A sum is then exact,
        /// and equal fractions give equal doubles.
        double constant = 0;
        double divisor = 1;
    };

    [[nodiscard]] double linear(const Node& node, const double* levels) const {
        double total = node.constant;
        for (int k = node.first; k < node.end; ++k) total += weights_[k].amount * levels[weights_[k].item];
        return total / node.divisor;
    }
    double compound(const Node& node, const double* levels, const char*& fault) const;
    [[nodiscard]] Range rangeOfTest(const Node& node, const Path& path) const;
    void layOut(int number, const Formula::Term& term, const Network& network);

    std::vector<Node> nodes_;
    std::vector<Amount> weights_;
};

/// Whether all of a range counts as holding, or none of it.
inline bool alwaysHolds(FormulaProgram::Range range) {
    return range.low > 0 || range.high < 0;
}
inline bool neverHolds(FormulaProgram::Range range) {
    return range.low == 0 && range.high == 0;
}

} // namespace hm
