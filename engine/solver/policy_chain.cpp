#include "engine/solver/policy_chain.h"

#include "engine/solver/markov/chain.h"
#include "engine/solver/markov/growth.h"

#include <queue>

namespace hm {
namespace {

constexpr int mostBranches = 20000;
constexpr int statesToPolish = 4000;
constexpr int mostRefinements = 4;

void refuseIfHalted(const SolverBuffer& buffer) {
    if (const std::string& why = buffer.halted(); !why.empty())
        throw NoAnswer("a run could not go on. " + why.substr(0, why.size() - 1));
}

class PolicyChain {
public:
    PolicyChain(Policy& policy, const Dynamics& dynamics, const Stop& stop)
        : policy_(policy), dynamics_(dynamics), stop_(stop), buffer_(dynamics.network), met_(dynamics.queues.size()) {
        buffer_.drawFrom(&branches_);
        const State start = dynamics.start([&](SolverBuffer& buffer, auto all) { meet(buffer, all); }, stop);
        takeIn(met_.add(start), 0);
    }

    /// Takes in the likeliest states, until there are so many or they fill the memory. Returns whether none is left.
    bool grow(int size, std::size_t mostBytes);
    bool solve();
    /// Takes the bias of the restart out of the last solution. Returns how far `means` may still be off for it.
    std::pair<double, double> refine();
    [[nodiscard]] int size() const { return count(members_); }
    [[nodiscard]] const StateSet& met() const { return met_; }
    [[nodiscard]] std::size_t memory() const {
        return met_.memory() + 16 * placeOf_.size() + 150 * members_.size() + 64 * moves_.size();
    }
    [[nodiscard]] double boundaryShare() const { return boundaryShare_; }
    /// The mean cost with penalties, and the mean total queue.
    [[nodiscard]] std::pair<double, double> means() const;
    Stationary::Answer answer();

private:
    struct Move {
        /// Its number in `met_`.
        int to;
        /// As a multiple of the rate of batches.
        double rate;
    };
    struct Member {
        int state;
        /// The member from which it was found, to which whatever would leave the chain is redirected.
        int origin;
        int firstMove;
        int endMove;
        double cost;
    };

    void meet(SolverBuffer& buffer, std::span<const Amount> all);
    /// Calls `visit(rate)` for each thing that can happen next, with `next_` as the policy leaves it.
    template <class Visit>
    void forEachAct(const State& here, const Visit& visit);
    void takeIn(int state, int origin);
    [[nodiscard]] Chain equations() const;
    [[nodiscard]] std::span<const Move> movesOf(const Member& member) const {
        return std::span(moves_).first(member.endMove).subspan(member.firstMove);
    }

    Policy& policy_;
    const Dynamics& dynamics_;
    Stop stop_;
    SolverBuffer buffer_;
    Branches branches_;
    State next_;
    /// The members, and the states that they lead to.
    StateSet met_;
    /// By state met, its number as a member or −1.
    std::vector<int> placeOf_;
    std::vector<Member> members_;
    std::vector<Move> moves_;
    std::vector<double> shares_{1};
    double boundaryShare_ = 0;
};

/// As at the first step of a run, when it knows nothing of what the buffer holds.
void PolicyChain::meet(SolverBuffer& buffer, std::span<const Amount> all) {
    for (const Amount& held : all) buffer.setLevel(held.item, 0);
    policy_.resume(buffer);
    for (const auto& [v, amount] : all) buffer.setLevel(v, amount);
    policy_.act(buffer, all);
    refuseIfHalted(buffer);
}

template <class Visit>
void PolicyChain::forEachAct(const State& here, const Visit& visit) {
    dynamics_.forEachEvent(here, [&](double rate, const Dynamics::Batch& batch) {
        int branches = 0;
        do {
            throwIfStopped(stop_);
            if (++branches > mostBranches)
                throw NoAnswer("the policy's draws can turn out in over 20,000 ways in one step");
            dynamics_.write(here, buffer_);
            policy_.resume(buffer_);
            applyChanges(batch.items, next_ = here);
            dynamics_.write(next_, buffer_);
            policy_.act(buffer_, batch.amounts);
            refuseIfHalted(buffer_);
            dynamics_.read(buffer_, next_);
            visit(rate * branches_.chance());
        } while (branches_.next());
    });
}

void PolicyChain::takeIn(int state, int origin) {
    const State here = met_.copyOf(state);
    Member member{state, origin, count(moves_), 0, dynamics_.costOf(here)};
    const auto addMove = [&](double rate) {
        const int to = met_.add(next_);
        if (count(moves_) == member.firstMove || moves_.back().to != to) moves_.push_back({to, 0});
        moves_.back().rate += rate / dynamics_.batchRate;
    };
    forEachAct(here, [&](double rate) {
        member.cost += rate * dynamics_.overflow(next_);
        addMove(rate);
    });
    for (int v = 0; v < count(here); ++v)
        if (const double rate = here[v] * dynamics_.queues[v].leavingRate; rate > 0) {
            --(next_ = here)[v];
            addMove(rate);
        }
    member.endMove = count(moves_);
    placeOf_.resize(met_.size(), -1);
    placeOf_[state] = size();
    members_.push_back(member);
}

/// Best first, by the logarithm of the likeliest way in from where the probability now is.
bool PolicyChain::grow(int size, std::size_t mostBytes) {
    std::priority_queue<std::tuple<double, int, int>> candidates;
    const auto offerFrom = [&](int place, double likelihood) {
        double rate = 0;
        for (const Move& move : movesOf(members_[place])) rate += move.rate;
        for (const Move& move : movesOf(members_[place]))
            if (placeOf_[move.to] < 0) candidates.emplace(likelihood + std::log(move.rate / rate), move.to, place);
    };
    for (int place = 0; place < count(shares_); ++place) offerFrom(place, std::log(shares_[place] + 1e-18));
    while (!candidates.empty()) {
        const auto [likelihood, state, origin] = candidates.top();
        candidates.pop();
        if (placeOf_[state] >= 0) continue;
        if (count(members_) >= size || memory() > mostBytes) return false;
        takeIn(state, origin);
        offerFrom(placeOf_[state], likelihood);
    }
    return true;
}

Chain PolicyChain::equations() const {
    Chain chain;
    for (const Member& member : members_) {
        chain.addState();
        double redirected = 0;
        for (const auto& [to, rate] : movesOf(member)) {
            if (placeOf_[to] >= 0) chain.addMove(placeOf_[to], rate);
            redirected += placeOf_[to] < 0 ? rate : 0;
        }
        if (redirected == 0) continue;
        const double restart = restartShare(met_[members_[member.origin].state]);
        chain.addMove(member.origin, redirected * (1 - restart));
        chain.addMove(0, redirected * restart);
    }
    return chain;
}

std::pair<double, double> PolicyChain::refine() {
    const Chain chain = equations();
    std::pair<double, double> change;
    for (int round = 0; round < mostRefinements; ++round) {
        const auto [cost, total] = means();
        // The bias is the restart's rate times the time to settle, which for a single queue is about 4 × mean².
        if (!chain.refineShares(shares_, stop_))
            return round > 0 ? change : std::pair(4e-12 * total * total * cost, 4e-12 * total * total * total);
        change = {std::abs(means().first - cost), std::abs(means().second - total)};
        if (change.second <= 1e-8 * total) break;
    }
    return change;
}

bool PolicyChain::solve() {
    const bool solved = equations().findShares(shares_, 1e-13, stop_);
    boundaryShare_ = 0;
    for (int place = 0; place < size(); ++place)
        for (const auto& [to, rate] : movesOf(members_[place]))
            boundaryShare_ += placeOf_[to] < 0 ? shares_[place] * rate : 0;
    return solved;
}

std::pair<double, double> PolicyChain::means() const {
    double cost = 0;
    double total = 0;
    for (int place = 0; place < size(); ++place) {
        cost += shares_[place] * members_[place].cost;
        for (int v = 0; v < count(dynamics_.queues); ++v)
            if (v >= dynamics_.classes() || !dynamics_.network->items[v].resource)
                total += shares_[place] * met_[members_[place].state][v] * dynamics_.queues[v].amount;
    }
    return {cost, total};
}

Stationary::Answer PolicyChain::answer() {
    const Network& network = *dynamics_.network;
    const int classes = dynamics_.classes();
    Stationary::Answer answer{std::vector<double>(classes), std::vector<double>(network.edges.size()),
                              std::vector<double>(classes)};
    if (!network.works.empty()) answer.meanInProgress.resize(network.edges.size());
    // By queue, the share of the time at each length, in the run's unit.
    std::vector<std::map<double, double>> lengths(classes + 1);
    StepRecord record{.wantsReasons = false};
    buffer_.recordTo(&record);
    for (int place = 0; place < size(); ++place) {
        const double share = shares_[place];
        if (share < 1e-15) continue;
        const State here = met_.copyOf(members_[place].state);
        double total = 0;
        for (int v = 0; v < classes; ++v) {
            const Dynamics::Queue& queue = dynamics_.queues[v];
            answer.meanCost += share * here[v] * queue.cost;
            if (network.items[v].resource) continue;
            answer.meanQueue[v] += share * here[v] * queue.amount;
            answer.lossRates[v] += share * here[v] * queue.amount * queue.leavingRate;
            lengths[v][here[v] * queue.grain] += share;
            total += here[v] * queue.grain;
        }
        lengths[classes][total] += share;
        for (int k = 0; k < count(dynamics_.jobs); ++k) {
            answer.meanInProgress[dynamics_.jobs[k].edge] += share * here[classes + k];
            answer.meanCost += share * here[classes + k] * dynamics_.queues[classes + k].cost;
        }
        forEachAct(here, [&](double rate) {
            for (const auto& [e, times] : record.matchings) answer.matchingRates[e] += share * rate * times;
            record.matchings.clear();
            record.ended.clear();
            for (int v = 0; v < classes; ++v)
                answer.lossRates[v] +=
                    share * rate * dynamics_.queues[v].overflow(next_[v]) * dynamics_.queues[v].amount;
        });
    }
    buffer_.recordTo(nullptr);
    const double finest =
        std::ranges::min(std::span(dynamics_.queues).first(classes), {}, &Dynamics::Queue::grain).grain;
    for (int queue = 0; queue <= classes; ++queue) {
        const double width = queue < classes ? dynamics_.queues[queue].grain : finest;
        std::vector<Bar>& bars = answer.distributions.emplace_back();
        for (const auto& [length, share] : lengths[queue])
            if (share > 1e-10) bars.push_back({network.inModel(length), network.inModel(length + width), share});
    }
    for (int v = 0; v < classes; ++v) answer.lossCost += answer.lossRates[v] * toDouble(network.problem.penalties[v]);
    for (int e = 0; e < count(network.edges); ++e)
        answer.rewardRate += answer.matchingRates[e] * toDouble(network.problem.rewards[e]);
    return answer;
}

} // namespace

ChainAnswer solveChain(Policy& policy, const Dynamics& dynamics, const Budget& budget, bool polish, const Stop& stop) {
    PolicyChain chain(policy, dynamics, stop);
    Budget silent = budget;
    silent.progress = {};
    // A queue that costs nothing must settle too.
    Growth cost(silent, chain.met());
    Growth queue(budget, chain.met());
    const auto error = [&] { return std::max(cost.relativeError(), queue.relativeError()); };
    for (int size = queue.nextSize(0), solvedSize = 0;;) {
        const bool whole = chain.grow(size, budget.bytes);
        const bool polishing = polish && chain.size() < statesToPolish;
        if (!chain.solve()) {
            if (solvedSize == 0 || error() > worstError) return {{.relativeError = 1}, chain.size()};
            silent.states = solvedSize; // the larger equations were too much for the solver
            return solveChain(policy, dynamics, silent, polish, stop);
        }
        solvedSize = chain.size();
        const auto [meanCost, meanTotal] = chain.means();
        cost.note(chain.size(), meanCost, chain.boundaryShare(), whole);
        queue.note(chain.size(), meanTotal, chain.boundaryShare(), whole);
        size = queue.nextSize(chain.memory());
        if (whole || error() <= (polishing ? std::min(1e-8, budget.precision) : budget.precision) ||
            size <= chain.size())
            break;
        if (queue.hopeless()) return {{.relativeError = 1}, chain.size()};
    }
    const auto [costBias, queueBias] = chain.refine();
    Stationary::Answer answer = chain.answer();
    answer.error = cost.error() + costBias;
    answer.relativeError = error() + (queueBias > 0 ? queueBias / std::max(chain.means().second, 1e-300) : 0);
    return {std::move(answer), chain.size()};
}

} // namespace hm
