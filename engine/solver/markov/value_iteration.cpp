#include "engine/solver/markov/value_iteration.h"

namespace hm {
namespace {

constexpr int mostImprovements = 25;
/// The share of the cost that boundary penalties may make up. More would feed on itself, since boundary penalties raise
/// the values.
constexpr double mostBoundaryPenalties = 0.3;

[[noreturn]] void refuseEquations() {
    throw NoAnswer("its equations could not be solved");
}

} // namespace

double ValueIteration::squareCutOff(int node, int post) const {
    const auto back = graph_.states[graph_.postStates[post].node];
    const double left = (1 - restartShare(back)) * std::pow(graph_.dynamics().burdenOf(back), 2);
    return std::max(0.0, std::pow(graph_.dynamics().burdenOf(graph_.states[node]), 2) - left);
}

ValueIteration::Transition ValueIteration::transitionOf(int post, const DecisionGraph::Event& event) const {
    const bool acts = event.acts || graph_.nodes[event.to].post < 0;
    const int last = acts ? choices_[event.to].last : event.to;
    if (last >= 0)
        return {graph_.nodes[graph_.nodes[last].kept].post,
                graph_.nodes[last].penalty + (acts ? choices_[event.to].paid : 0)};
    const int origin = graph_.postStates[post].origin;
    // With much on order and nothing yet in stock, a state at the edge costs little. Staying there must not be free.
    const auto state = graph_.states[event.to];
    const double toCome =
        graph_.dynamics().jobs.empty() ? 0 : graph_.dynamics().burdenOf(state) - graph_.dynamics().costOf(state);
    return {origin, toCome + boundaryPenalty_ * squareCutOff(event.to, origin),
            restartShare(graph_.states[graph_.postStates[origin].node])};
}

/// Ties go to matching, and then to the first hyperedge.
void ValueIteration::choose() {
    choices_.assign(graph_.nodes.size(), {});
    const double tie = 1e-9 * std::abs(gain_);
    const bool cycles = !graph_.dynamics().network->endlessEdges.empty();
    for (bool changed = true; std::exchange(changed, false);)
        for (const int node : graph_.order) {
            Choice best = choices_[node];
            for (const auto& [e, to] : graph_.matchingsOf(node))
                if (const double cost = graph_.costOfMatching(e); choices_[to].value + cost < best.value - tie)
                    best = {choices_[to].value + cost, e, choices_[to].last, choices_[to].paid + cost};
            if (const double waiting = valueOfWaiting(node); waiting < best.value - tie)
                best = {waiting, OptimalTable::wait, node};
            changed = changed || (cycles && best.value < choices_[node].value);
            choices_[node] = best;
        }
}

void ValueIteration::sweep() {
    throwIfStopped(stop_);
    for (int post = 0; post < count(values_); ++post) {
        double total = graph_.postStates[post].takesTime ? costOfWaiting(post) - gain_ : 0;
        double rate = 0;
        for (const DecisionGraph::Event& event : graph_.eventsOf(post)) {
            const Transition transition = transitionOf(post, event);
            total +=
                event.rate * (std::lerp(values_[transition.post], values_[0], transition.restart) + transition.penalty);
            rate += event.rate;
        }
        values_[post] = total / rate;
    }
    choose();
}

Chain ValueIteration::chainOfChoices(std::vector<double>& costs) {
    memberOf_.assign(values_.size(), -1);
    memberOf_[0] = 0;
    for (int post = 0; post < count(values_); ++post)
        for (const DecisionGraph::Event& event : graph_.eventsOf(post)) memberOf_[transitionOf(post, event).post] = 0;
    for (const int node : wanted_) memberOf_[transitionOf(0, {node, true, 0}).post] = 0;
    members_.clear();
    for (int post = 0; post < count(values_); ++post)
        if (memberOf_[post] == 0) {
            memberOf_[post] = count(members_);
            members_.push_back(post);
        }
    Chain chain;
    for (const int post : members_) {
        chain.addState(graph_.postStates[post].takesTime);
        costs.push_back(graph_.postStates[post].takesTime ? costOfWaiting(post) : 0);
        for (const DecisionGraph::Event& event : graph_.eventsOf(post)) {
            const Transition transition = transitionOf(post, event);
            chain.addMove(memberOf_[transition.post], event.rate * (1 - transition.restart));
            if (transition.redirected()) chain.addMove(0, event.rate * transition.restart);
            costs.back() += event.rate * transition.penalty;
        }
    }
    return chain;
}

bool ValueIteration::evaluate() {
    std::vector<double> costs;
    const Chain chain = chainOfChoices(costs);
    std::vector<double> found;
    found.reserve(members_.size());
    for (const int post : members_) found.push_back(values_[post] - values_[0] + gain_);
    if (!chain.findValues(costs, found, std::clamp(precision_ / 1e4, 1e-11, 1e-8), stop_)) return false;
    gain_ = found[0];
    for (int k = 0; k < count(members_); ++k) values_[members_[k]] = found[k] - gain_;
    return true;
}

void ValueIteration::findShares() {
    std::vector<double> costs;
    const Chain chain = chainOfChoices(costs);
    shares_.resize(values_.size());
    std::vector<double> found;
    found.reserve(members_.size());
    for (const int post : members_) found.push_back(shares_[post]);
    std::vector<double> inflows(members_.size());
    for (const int node : wanted_)
        inflows[memberOf_[transitionOf(0, {node, true, 0}).post]] += wantedShare / count(wanted_);
    if (!chain.findShares(found, 1e-11, stop_, inflows)) refuseEquations();
    std::ranges::fill(shares_, 0);
    for (int k = 0; k < count(members_); ++k) shares_[members_[k]] = found[k];
}

/// Values grow about as the square of the cost, and the boundary penalty is the slope of the one against the other.
void ValueIteration::setBoundaryPenalty() {
    double cost = 0;
    double square = 0;
    double redirected = 0;
    boundaryShare_ = 0;
    for (const int post : members_) {
        cost += shares_[post] * graph_.postStates[post].cost;
        square += shares_[post] * std::pow(graph_.postStates[post].cost, 2);
        for (const DecisionGraph::Event& event : graph_.eventsOf(post))
            if (const Transition transition = transitionOf(post, event); transition.redirected()) {
                boundaryShare_ += shares_[post] * event.rate;
                redirected += shares_[post] * event.rate * squareCutOff(event.to, transition.post);
            }
    }
    double covariance = 0;
    double variance = 1e-300;
    for (const int post : members_) {
        const double deviation = std::pow(graph_.postStates[post].cost, 2) - square;
        covariance += shares_[post] * deviation * values_[post];
        variance += shares_[post] * deviation * deviation;
    }
    boundaryPenalty_ =
        std::min(std::max(0.0, covariance / variance), mostBoundaryPenalties * cost / std::max(redirected, 1e-12));
}

void ValueIteration::solve() {
    // A new post-decision state is first taken to be worse than any old one, and the worse the more it costs.
    const int known = count(values_);
    const double worst = known == 0 ? 0 : std::ranges::max(values_);
    for (int post = known; post < count(graph_.postStates); ++post)
        values_.push_back(worst + graph_.postStates[post].cost);
    choose();
    for (int post = known; post < count(values_); ++post) values_[post] = values_[graph_.postStates[post].origin];
    double last = unreachable;
    for (int round = 0, failures = 0; round < mostImprovements && failures < 4; ++round) {
        const bool evaluated = evaluate();
        if (evaluated && std::abs(std::exchange(last, gain_) - gain_) <= precision_ / 10 * gain_) break;
        failures += evaluated ? 0 : 1;
        for (int k = 0; k < (evaluated ? 3 : 100); ++k) sweep();
    }
    if (last == unreachable) refuseEquations();
    findShares();
    setBoundaryPenalty();
}

std::vector<int> ValueIteration::trustedChoices() const {
    std::vector<double> redirected(values_.size());
    for (int post = 0; post < count(values_); ++post)
        for (const DecisionGraph::Event& event : graph_.eventsOf(post))
            if (event.acts && choices_[event.to].last < 0) redirected[post] += event.rate;
    std::vector<int> edges;
    edges.reserve(choices_.size());
    for (const auto& [value, edge, last, paid] : choices_)
        edges.push_back(
            last < 0 || redirected[graph_.nodes[graph_.nodes[last].kept].post] > 0.01 ? OptimalTable::unknown : edge);
    return edges;
}

} // namespace hm
