#include "engine/solver/optimal.h"

#include "engine/analysis/losses.h"
#include "engine/policies/dispatcher.h"
#include "engine/policies/registry.h"

namespace hm {
namespace {

constexpr int mostClassesForATable = 24;

std::shared_ptr<const Dynamics> dynamicsFor(PolicySetup& setup) {
    requireBoundable(setup.facts(), setup.stop());
    if (setup.problem().classes() > mostClassesForATable)
        throw NoAnswer(format("the model is too large: a table is made for at most {} classes", mostClassesForATable));
    auto dynamics = std::make_shared<Dynamics>(setup.sharedNetwork());
    if (isZero(setup.problem().rates)) throw NoAnswer("nothing arrives");
    for (Dynamics::Job& job : dynamics->jobs)
        if (job.lasts && setup.network().edges[job.edge].supply) {
            const Rational usual = setup.facts().verdictOnRuns(setup.stop()).matchingRates[job.edge] *
                                   setup.problem().processes.at(job.edge).duration.mean;
            job.most = static_cast<int>(std::min(2 * toDouble(usual) + 4, 1e6));
        }
    if (setup.brief().sought() == Objective::Value) dynamics->chargeShortfalls(setup.fluid(Objective::Value));
    return dynamics;
}

class MatchAtOnce final : public Copyable<MatchAtOnce> {
public:
    void act(Buffer& buffer, std::span<const Amount>) override {
        for (int e = 0; e < count(buffer.network().edges); ++e) {
            if (!buffer.network().edges[e].allowed || !buffer.possible(e)) continue;
            buffer.explain([] { return std::string("no other hyperedge wants its items, so waiting gains nothing"); });
            buffer.match(e, buffer.timesPossible(e));
        }
    }
    void itemsLeft(const Buffer&, const Departure&) override {}
    [[nodiscard]] bool looksOnlyAtQueues() const override { return true; }
};

/// A table of the queues is optimal only if nothing else says what will happen next.
void requireQueuesToTellAll(const Problem& problem) {
    if (const auto v = patienceWithMemory(problem))
        throw NoAnswer(format("the patience of {} is not exponential, so the best choice depends on how long its items "
                              "have waited. Choose prices",
                              problem.classNames[*v]));
    if (problem.scheduled())
        throw NoAnswer("a source follows a schedule, so the best choice depends on the time. Choose prices");
}

std::unique_ptr<Policy> makeOptimal(PolicySetup& setup) {
    try {
        if (nothingToDecide(setup)) {
            dynamicsFor(setup); // for its refusals
            return std::make_unique<MatchAtOnce>();
        }
        requireQueuesToTellAll(setup.problem());
        const double states = std::max(100.0, setup.options().number("states").value_or(0));
        auto policy = std::make_unique<Optimal>(setup, Budget{.states = static_cast<int>(states), .precision = 1e-4});
        if (const OptimalTable& table = policy->table(); table.rough())
            throw NoAnswer(format("with {} its table may be {:.0f} % from the optimum. Raise the option states, or "
                                  "choose prices",
                                  counted(table.postStates, "state", "states"), 100 * table.error / table.cost));
        return policy;
    } catch (const NoAnswer& reason) {
        setup.refuse(reason.what());
    }
}

} // namespace

bool nothingToDecide(const PolicySetup& setup) {
    const Network& network = setup.network();
    const Problem& problem = network.problem;
    if (problem.produces() || !problem.processes.empty()) return false;
    std::vector<int> uses(problem.classes());
    for (int e = 0; e < problem.edges(); ++e) {
        if (!network.edges[e].allowed) continue;
        if (problem.columns[e].empty() || (setup.brief().sought() == Objective::Value && problem.rewards[e] < 0))
            return false;
        for (const Entry& arc : problem.columns[e]) {
            const int v = arc.index;
            const bool neverWaits =
                problem.capacities[v] == 0 || (problem.patiences[v] && problem.patiences[v]->mean == 0);
            if (++uses[v] > 1 || (problem.leaky(v) && !neverWaits)) return false;
        }
    }
    return true;
}

void requireBoundable(const Facts& facts, const Stop& stop) {
    if (const Stability stability = facts.verdictOnRuns(stop).stability; stability >= Stability::Critical)
        throw NoAnswer(format("the model is {}{}, so its queues grow under every policy", nameOf(stability),
                              facts.problem().leaky() ? " even with its losses" : ""));
}

Optimal::Optimal(PolicySetup& setup, const Budget& budget, const Wanted& alsoWanted)
    : dynamics_(dynamicsFor(setup)),
      plain_(setup.network().actsAtOnce ? setup.other("projection", false) : makeDispatcher(setup, 1)),
      guarded_(setup.network().actsAtOnce ? setup.other("projection", true) : plain_->clone()) {
    const Dynamics::Rule guide = [this](Buffer& buffer, auto) {
        actOutsideTable(buffer, {});
        outside_.reset();
    };
    const State start = dynamics_->start(guide, setup.stop());
    const std::vector<State> wanted = alsoWanted ? alsoWanted(*dynamics_, start) : std::vector<State>();
    try {
        table_ =
            std::make_shared<const OptimalTable>(findOptimum(*dynamics_, guide, start, budget, setup.stop(), wanted));
    } catch (const NoAnswer& reason) {
        const auto& losses = setup.facts().losses(setup.stop());
        if (!losses || losses->answer != WithLosses::Undecided) throw;
        throw NoAnswer(format("{}. With these losses, the queues may grow under every policy", reason.what()),
                       reason.cutShort);
    }
}

void Optimal::act(Buffer& buffer, std::span<const Amount> arrived) {
    dynamics_->read(buffer, state_);
    int e = table_->choiceAt(state_);
    if (e != OptimalTable::unknown) outside_.reset();
    for (; e >= 0 && buffer.possible(e); e = table_->choiceAt(state_)) {
        buffer.explain([] { return std::string("it does best in the long run"); });
        buffer.match(e, 1);
        applyChanges(dynamics_->matchings[e], state_);
        if (!dynamics_->takesTime(state_)) dynamics_->read(buffer, state_); // its outcome has been drawn
    }
    if (e == OptimalTable::wait)
        buffer.explain([] { return std::string("no further matching would do better in the long run"); });
    else
        actOutsideTable(buffer, arrived);
}

void Optimal::actOutsideTable(Buffer& buffer, std::span<const Amount> arrived) {
    if (outside_)
        (*outside_)->act(buffer, arrived);
    else if (!buffer.network().actsAtOnce)
        outside_.emplace(plain_)->act(buffer, buffer.contents());
    else
        (guarded_->resume(buffer) ? guarded_ : plain_)->act(buffer, {});
}

PolicyInfo optimalPolicy() {
    return {.name = "optimal",
            .title = "The very best, on small models",
            .description =
                "Works out beforehand, for each likely buffer, the matchings of least long-run cost or greatest value. "
                "Elsewhere it acts as a stable policy does.",
            .guarantee = Guarantee::Argued,
            .options = {{"states", "100000", "The most states that its table may be worked out on.", {}, {1e8}}},
            .make = makeOptimal,
            .tabulates = true};
}

} // namespace hm
