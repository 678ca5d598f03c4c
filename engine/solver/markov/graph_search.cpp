#include "engine/solver/markov/graph_search.h"

namespace hm {
namespace {

// The weights of the search, found by trial. They decide how fast the answer settles, and not where.
constexpr double untriedChoice = 0.05;
constexpr double worseChoice = 0.1;
/// Of the likeliest event, from a post-decision state whose share is known and from a new one. A queue near its
/// boundary thins out slowly.
constexpr double knownStep = 0.4;
constexpr double newStep = 0.8;

} // namespace

void GraphSearch::offer(double likelihood, int node, bool acts, int origin) {
    likeliest_.resize(2 * graph_.nodes.size(), -std::numeric_limits<float>::infinity());
    const Visit visit{static_cast<float>(likelihood), 2 * node + (acts ? 1 : 0), origin};
    if (visit.likelihood <= likeliest_[visit.place]) return;
    likeliest_[visit.place] = visit.likelihood;
    visits_.push(visit);
}

void GraphSearch::offerChoices(const Visit& visit) {
    const int node = visit.place / 2;
    const auto likelihoodOf = [&](double value) {
        if (value == unreachable || solved_.valueOf(node) == unreachable)
            return visit.likelihood + std::log(untriedChoice);
        const double gap = (value - solved_.valueOf(node)) / std::max(solved_.gain(), 1e-300);
        return visit.likelihood + (gap <= 1e-6 ? 0 : std::log(worseChoice) - 2 * std::log1p(gap));
    };
    const auto matchings = graph_.matchingsOf(node);
    offer(matchings.empty() ? visit.likelihood : likelihoodOf(solved_.valueOfWaiting(node)), graph_.nodes[node].kept,
          false, visit.origin);
    for (const auto& [e, to] : matchings)
        offer(likelihoodOf(solved_.valueOf(to) + graph_.costOfMatching(e)), to, true, visit.origin);
}

int GraphSearch::guidedEndOf(int node) {
    guidedEnds_.resize(graph_.nodes.size(), -1);
    if (guidedEnds_[node] < 0) {
        State state;
        graph_.dynamics().write(graph_.states[node], buffer_);
        guide_(buffer_, {});
        graph_.dynamics().read(buffer_, state);
        const int end = graph_.add(state);
        guidedEnds_[node] = graph_.nodes[end].kept;
    }
    return guidedEnds_[node];
}

void GraphSearch::offerEvents(double likelihood, int post) {
    const double greatest = std::ranges::max(graph_.eventsOf(post), {}, &DecisionGraph::Event::rate).rate;
    const double step = post < count(solved_.shares()) ? knownStep : newStep;
    for (const auto& [to, acts, rate] : graph_.eventsOf(post)) {
        const double onwards = likelihood + std::log(step * rate / greatest);
        offer(onwards, to, acts, post);
        if (!acts || graph_.matchingsOf(to).empty()) continue;
        if (const int end = guidedEndOf(to); graph_.nodes[end].post < 0) offer(onwards, end, false, post);
    }
}

bool GraphSearch::grow(int size) {
    visits_ = {};
    likeliest_.clear();
    const std::vector<double>& shares = solved_.shares();
    for (int post = 0; post < count(shares); ++post)
        if (shares[post] > 0 || post == 0)
            offer(std::log(shares[post] + 1e-300), graph_.postStates[post].node, false, post);
    for (const int node : solved_.wanted()) offer(std::log(ValueIteration::wantedShare), node, true, 0);
    while (!visits_.empty()) {
        const Visit visit = visits_.top();
        visits_.pop();
        const int node = visit.place / 2;
        if (visit.likelihood < likeliest_[visit.place]) continue;
        if (visit.place % 2 == 1) {
            offerChoices(visit);
            continue;
        }
        if (graph_.nodes[node].post < 0) {
            if (count(graph_.postStates) >= size) return false;
            graph_.addPostState(node, visit.origin);
        }
        offerEvents(visit.likelihood, graph_.nodes[node].post);
    }
    return true;
}

} // namespace hm
