#pragma once

#include "engine/solver/markov/chain.h"
#include "engine/solver/markov/decision_graph.h"
#include "engine/solver/markov/optimum.h"

namespace hm {

inline constexpr double unreachable = std::numeric_limits<double>::infinity();

/// Finds the policy of least long-run cost on a graph that may grow between two solutions. Time is counted in mean gaps
/// between batches. Let W(z) be the relative value of waiting in the post-decision state z, V(z) that of being about to
/// act in z, and g the least mean cost, which is called the gain. The optimality equations are
///     W(z) = (cost(z) − g + Σ rate·V(next)) / Σ rate,      V(z) = min(W(z), min over e of
///     (cost of e + V(z − G[:,e]))).
/// The method is modified policy iteration, which repeats two steps until g stops moving.
///   1. Evaluate: hold the choices fixed, so that the equations are linear, and solve them for W and g.
///   2. Improve: make three sweeps of value iteration, each of which applies the equations once and chooses afresh.
/// An event that would leave the graph is redirected to a state further in, and pays a penalty for what that cuts off.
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
    /// By post-decision state, the share of the time spent there.
    [[nodiscard]] const std::vector<double>& shares() const { return shares_; }
    [[nodiscard]] double boundaryShare() const { return boundaryShare_; }
    [[nodiscard]] const std::vector<int>& wanted() const { return wanted_; }
    [[nodiscard]] double valueOf(int node) const { return node < count(choices_) ? choices_[node].value : unreachable; }
    [[nodiscard]] double valueOfWaiting(int node) const {
        const int post = graph_.nodes[graph_.nodes[node].kept].post;
        return post < 0 || post >= count(values_) ? unreachable : values_[post] + graph_.nodes[node].penalty;
    }
    /// By node. A choice that often leads straight to the edge may owe itself to the redirecting there, and is left
    /// unknown.
    [[nodiscard]] std::vector<int> trustedChoices() const;

private:
    struct Choice {
        double value = unreachable;
        int edge = OptimalTable::unknown;
        /// The node at which its matchings end.
        int last = -1;
        /// The cost of those matchings.
        double paid = 0;
    };
    /// Where an event leads under the present choices.
    struct Transition {
        int post;
        double penalty = 0;
        /// The chance of going to the start instead, if it is redirected.
        double restart = 0;

        [[nodiscard]] bool redirected() const { return restart > 0; }
    };

    [[nodiscard]] double costOfWaiting(int post) const {
        return graph_.postStates[post].cost + graph_.dynamics().fixedCost;
    }
    [[nodiscard]] Transition transitionOf(int post, const DecisionGraph::Event& event) const;
    /// What redirecting from this node back to that post-decision state takes off the square of the cost.
    [[nodiscard]] double squareCutOff(int node, int post) const;
    void choose();
    void sweep();
    /// Among the post-decision states that the present choices can lead to, which it lists in `members_`.
    Chain chainOfChoices(std::vector<double>& costs);
    bool evaluate();
    void findShares();
    void setBoundaryPenalty();

    const DecisionGraph& graph_;
    std::vector<int> wanted_;
    double precision_;
    Stop stop_;
    /// By node.
    std::vector<Choice> choices_;
    /// By post-decision state.
    std::vector<double> values_;
    std::vector<double> shares_{1};
    std::vector<int> memberOf_;
    std::vector<int> members_;
    double gain_ = 0;
    double boundaryShare_ = 0;
    /// For each unit of `squareCutOff`. If redirecting were free, the policy would make for the edge, and the graph
    /// would have to grow far to put it off.
    double boundaryPenalty_ = 0;
};

} // namespace hm
