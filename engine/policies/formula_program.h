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
    /// What formulas read.
    struct State {
        const double* levels;
        /// By hyperedge, the matchings in progress.
        const double* running = nullptr;
        double time = 0;
    };
    /// The state after any number, from 0 to `times`, of one hyperedge's matchings.
    struct Path {
        State start;
        /// What each lowers, by the places that a formula's weights have.
        std::span<const Amount> arcs;
        double times;
    };

    /// Returns the number by which to ask for it.
    int add(const Formula::Term& term, const Network& network);

    /// If there is no value, `fault` is set to what went wrong: "divides by zero".
    double value(int number, const State& state, const char*& fault) const {
        const Node& node = nodes_[number];
        if (node.operation == Operation::Linear) return sumOf(node, state) / node.divisor;
        return compound(node, state, fault);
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
        /// Where its weights of matchings in progress start.
        int firstRunning = 0;
    };

    /// Of a linear node, times its divisor.
    [[nodiscard]] double sumOf(const Node& node, const State& state) const {
        double total = node.constant;
        for (int k = node.first; k < node.firstRunning; ++k)
            total += weights_[k].amount * state.levels[weights_[k].item];
        for (int k = node.firstRunning; k < node.end; ++k)
            total += weights_[k].amount * state.running[weights_[k].item - classes_];
        return total;
    }
    double compound(const Node& node, const State& state, const char*& fault) const;
    [[nodiscard]] Range rangeOfTest(const Node& node, const Path& path) const;
    void layOut(int number, const Formula::Term& term, const Network& network);

    std::vector<Node> nodes_;
    std::vector<Amount> weights_;
    int classes_ = 0;
};

/// Whether all of a range counts as holding, or none of it.
inline bool alwaysHolds(FormulaProgram::Range range) {
    return range.low > 0 || range.high < 0;
}
inline bool neverHolds(FormulaProgram::Range range) {
    return range.low == 0 && range.high == 0;
}

} // namespace hm
