#pragma once

#include "engine/markov/chain.h"
#include "engine/markov/decision_graph.h"
#include "engine/markov/optimum.h"

namespace hm {

constexpr double unreachable = std::numeric_limits<double>::infinity();

/// Relative value iteration on a graph that may grow between two solutions. Time is counted in mean gaps between
/// batches. With W the value of waiting at a rest, and V that of a node at which the policy is about to act,
///     W(z) = (cost(z) − gain + Σ rate·V(next)) / Σ rate,      V(z) = min(W(z), min over e of V(z − G[:,e])).
/// Between sweeps of these, the values of the present choices are solved for outright, which saves most of the sweeps.
class ValueIteration {
public:
    /// The share of the steps at which the queues are supposed to be put in one of the wanted nodes.
    static constexpr double wantedShare = 1e-3;

    ValueIteration(const DecisionGraph& graph, std::vector<int> wanted, double precision, Stop stop)
        : graph_(graph), wanted_(std::move(wanted)), precision_(precision), stop_(std::move(stop)) {}

    /// Throws NoAnswer.
    void solve();

    // All of these are as of the last solution.

    /// The least mean cost.
    [[nodiscard]] double gain() const { return gain_; }
    /// By rest, the share of the time spent there.
    [[nodiscard]] const std::vector<double>& shares() const { return shares_; }
    [[nodiscard]] double edgeShare() const { return edgeShare_; }
    [[nodiscard]] const std::vector<int>& wanted() const { return wanted_; }
    [[nodiscard]] double valueOf(int node) const { return node < count(choices_) ? choices_[node].value : unreachable; }
    [[nodiscard]] double valueOfWaiting(int node) const {
        const int rest = graph_.nodes[graph_.nodes[node].kept].rest;
        return rest < 0 || rest >= count(values_) ? unreachable : values_[rest] + graph_.nodes[node].penalty;
    }
    /// By node. A choice that often leads straight to the edge may owe itself to the shedding there, and is left
    /// unknown.
    [[nodiscard]] std::vector<int> trustedChoices() const;

private:
    struct Choice {
        double value = unreachable;
        int edge = OptimalTable::unknown;
        /// The node at which its matchings end.
        int last = -1;
    };
    /// Where an event leads under the present choices.
    struct Landing {
        int rest;
        double penalty = 0;
        /// The chance of going to the start instead, if it is shed.
        double restart = 0;

        [[nodiscard]] bool shed() const { return restart > 0; }
    };

    [[nodiscard]] Landing landingOf(int rest, const DecisionGraph::Event& event) const;
    /// What shedding from this node back to that rest takes off the square of the cost.
    [[nodiscard]] double squareShed(int node, int rest) const;
    void choose();
    void sweep();
    /// Among the rests that the present choices can lead to, which it lists in `members_`.
    Chain chainOfChoices(std::vector<double>& costs);
    bool evaluate();
    void findShares();
    void setToll();

    const DecisionGraph& graph_;
    std::vector<int> wanted_;
    double precision_;
    Stop stop_;
    /// By node.
    std::vector<Choice> choices_;
    /// By rest.
    std::vector<double> values_;
    std::vector<double> shares_{1};
    std::vector<int> memberOf_;
    std::vector<int> members_;
    double gain_ = 0;
    double edgeShare_ = 0;
    /// For each unit of `squareShed`. If shedding were free, the policy would make for the edge, and the graph would
    /// have to grow far to put it off.
    double toll_ = 0;
};

} // namespace hm
