#include "engine/markov/value_iteration.h"

namespace hm {
namespace {

constexpr int mostImprovements = 25;
/// The share of the cost that tolls may make up. More would feed on itself, since tolls raise the values.
constexpr double mostTolls = 0.3;

[[noreturn]] void refuseEquations() {
    throw NoAnswer("its equations could not be solved");
}

} // namespace

double ValueIteration::squareShed(int node, int rest) const {
    const double left =
        (1 - restartShare(graph_.states[graph_.rests[rest].node])) * std::pow(graph_.rests[rest].cost, 2);
    return std::max(0.0, std::pow(graph_.dynamics().costOf(graph_.states[node]), 2) - left);
}

ValueIteration::Landing ValueIteration::landingOf(int rest, const DecisionGraph::Event& event) const {
    const int last = event.acts || graph_.nodes[event.to].rest < 0 ? choices_[event.to].last : event.to;
    if (last >= 0) return {graph_.nodes[graph_.nodes[last].kept].rest, graph_.nodes[last].penalty};
    const int origin = graph_.rests[rest].origin;
    return {origin, toll_ * squareShed(event.to, origin), restartShare(graph_.states[graph_.rests[origin].node])};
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
                if (choices_[to].value < best.value - tie) best = {choices_[to].value, e, choices_[to].last};
            if (const double waiting = valueOfWaiting(node); waiting < best.value - tie)
                best = {waiting, OptimalTable::wait, node};
            changed = changed || (cycles && best.value < choices_[node].value);
            choices_[node] = best;
        }
}

void ValueIteration::sweep() {
    throwIfStopped(stop_);
    for (int rest = 0; rest < count(values_); ++rest) {
        double total = graph_.rests[rest].cost - gain_;
        double rate = 0;
        for (const DecisionGraph::Event& event : graph_.eventsOf(rest)) {
            const Landing landing = landingOf(rest, event);
            total += event.rate * (std::lerp(values_[landing.rest], values_[0], landing.restart) + landing.penalty);
            rate += event.rate;
        }
        values_[rest] = total / rate;
    }
    choose();
}

Chain ValueIteration::chainOfChoices(std::vector<double>& costs) {
    memberOf_.assign(values_.size(), -1);
    memberOf_[0] = 0;
    for (int rest = 0; rest < count(values_); ++rest)
        for (const DecisionGraph::Event& event : graph_.eventsOf(rest)) memberOf_[landingOf(rest, event).rest] = 0;
    for (const int node : wanted_) memberOf_[landingOf(0, {node, true, 0}).rest] = 0;
    members_.clear();
    for (int rest = 0; rest < count(values_); ++rest)
        if (memberOf_[rest] == 0) {
            memberOf_[rest] = count(members_);
            members_.push_back(rest);
        }
    Chain chain;
    for (const int rest : members_) {
        chain.addState();
        costs.push_back(graph_.rests[rest].cost);
        for (const DecisionGraph::Event& event : graph_.eventsOf(rest)) {
            const Landing landing = landingOf(rest, event);
            chain.addMove(memberOf_[landing.rest], event.rate * (1 - landing.restart));
            if (landing.shed()) chain.addMove(0, event.rate * landing.restart);
            costs.back() += event.rate * landing.penalty;
        }
    }
    return chain;
}

bool ValueIteration::evaluate() {
    std::vector<double> costs;
    const Chain chain = chainOfChoices(costs);
    std::vector<double> found;
    found.reserve(members_.size());
    for (const int rest : members_) found.push_back(values_[rest] - values_[0] + gain_);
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
    for (const int rest : members_) found.push_back(shares_[rest]);
    std::vector<double> inflows(members_.size());
    for (const int node : wanted_)
        inflows[memberOf_[landingOf(0, {node, true, 0}).rest]] += wantedShare / count(wanted_);
    if (!chain.findShares(found, 1e-11, stop_, inflows)) refuseEquations();
    std::ranges::fill(shares_, 0);
    for (int k = 0; k < count(members_); ++k) shares_[members_[k]] = found[k];
}

/// Values grow about as the square of the cost, and the toll is the slope of the one against the other.
void ValueIteration::setToll() {
    double cost = 0;
    double square = 0;
    double shed = 0;
    edgeShare_ = 0;
    for (const int rest : members_) {
        cost += shares_[rest] * graph_.rests[rest].cost;
        square += shares_[rest] * std::pow(graph_.rests[rest].cost, 2);
        for (const DecisionGraph::Event& event : graph_.eventsOf(rest))
            if (const Landing landing = landingOf(rest, event); landing.shed()) {
                edgeShare_ += shares_[rest] * event.rate;
                shed += shares_[rest] * event.rate * squareShed(event.to, landing.rest);
            }
    }
    double covariance = 0;
    double variance = 1e-300;
    for (const int rest : members_) {
        const double deviation = std::pow(graph_.rests[rest].cost, 2) - square;
        covariance += shares_[rest] * deviation * values_[rest];
        variance += shares_[rest] * deviation * deviation;
    }
    toll_ = std::min(std::max(0.0, covariance / variance), mostTolls * cost / std::max(shed, 1e-12));
}

void ValueIteration::solve() {
    // A new rest is first taken to be worse than any old one, and the worse the more it costs.
    const int known = count(values_);
    const double worst = known == 0 ? 0 : std::ranges::max(values_);
    for (int rest = known; rest < count(graph_.rests); ++rest) values_.push_back(worst + graph_.rests[rest].cost);
    choose();
    for (int rest = known; rest < count(values_); ++rest) values_[rest] = values_[graph_.rests[rest].origin];
    double last = unreachable;
    for (int round = 0, failures = 0; round < mostImprovements && failures < 4; ++round) {
        const bool evaluated = evaluate();
        if (evaluated && std::abs(std::exchange(last, gain_) - gain_) <= precision_ / 10 * gain_) break;
        failures += evaluated ? 0 : 1;
        for (int k = 0; k < (evaluated ? 3 : 100); ++k) sweep();
    }
    if (last == unreachable) refuseEquations();
    findShares();
    setToll();
}

std::vector<int> ValueIteration::trustedChoices() const {
    std::vector<double> shed(values_.size());
    for (int rest = 0; rest < count(values_); ++rest)
        for (const DecisionGraph::Event& event : graph_.eventsOf(rest))
            if (event.acts && choices_[event.to].last < 0) shed[rest] += event.rate;
    std::vector<int> edges;
    edges.reserve(choices_.size());
    for (const auto& [value, edge, last] : choices_)
        edges.push_back(last < 0 || shed[graph_.nodes[graph_.nodes[last].kept].rest] > 0.01 ? OptimalTable::unknown
                                                                                            : edge);
    return edges;
}

} // namespace hm
