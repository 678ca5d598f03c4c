#include "engine/policies/optimal.h"

#include "engine/analysis/losses.h"
#include "engine/policies/registry.h"

namespace hm {
namespace {

constexpr int mostClassesForATable = 24;

std::unique_ptr<Policy> projectionFor(PolicySetup& setup, bool guarded) {
    const PolicyInfo& info = policyNamed("projection");
    PolicySetup inner(setup.network().allowedProblem(), info, info.evaluate({}, {}), setup.network(), setup.stop());
    return guarded ? inner.build() : info.make(inner);
}

std::shared_ptr<const Dynamics> dynamicsFor(PolicySetup& setup) {
    requireBoundable(setup.problem(), setup.verdict(), setup.stop());
    if (setup.problem().classes() > mostClassesForATable)
        throw NoAnswer(format("the model is too large: a table is made for at most {} classes", mostClassesForATable));
    return std::make_shared<const Dynamics>(setup.sharedNetwork());
}

std::unique_ptr<Policy> makeOptimal(PolicySetup& setup) {
    try {
        const double states = std::max(100.0, setup.options().number("states").value_or(0));
        return std::make_unique<Optimal>(setup, Budget{.states = static_cast<int>(states), .precision = 1e-4});
    } catch (const NoAnswer& reason) {
        setup.refuse(reason.what());
    }
}

} // namespace

void requireBoundable(const Problem& problem, const Verdict& verdict, const Stop& stop) {
    const auto losses = judgeLosses(problem, stop);
    if (const Stability stability = losses ? losses->verdict.stability : verdict.stability;
        stability >= Stability::Critical)
        throw NoAnswer(format("the model is {}{}, so its queues grow under every policy", nameOf(stability),
                              losses ? " even with its losses" : ""));
}

Optimal::Optimal(PolicySetup& setup, const Budget& budget, const Wanted& alsoWanted)
    : dynamics_(dynamicsFor(setup)), plain_(projectionFor(setup, false)), guarded_(projectionFor(setup, true)) {
    const Dynamics::Rule guide = [this](Buffer& buffer, auto) { actOutsideTable(buffer); };
    const State start = dynamics_->start(guide, setup.stop());
    const std::vector<State> wanted = alsoWanted ? alsoWanted(*dynamics_, start) : std::vector<State>();
    try {
        table_ =
            std::make_shared<const OptimalTable>(findOptimum(*dynamics_, guide, start, budget, setup.stop(), wanted));
    } catch (const NoAnswer& reason) {
        const auto losses = judgeLosses(setup.problem(), setup.stop());
        if (!losses || losses->answer != WithLosses::Undecided) throw;
        throw NoAnswer(format("{}. With these losses, the queues may grow under every policy", reason.what()),
                       reason.cutShort);
    }
    Strings caveats;
    if (table_->rough())
        caveats.push_back(
            format("The table of optimal was cut short at {}, so it may be some {:.0f} % from the optimum.",
                   counted(table_->rests, "state", "states"), 100 * table_->error / table_->cost));
    if (const auto v = patienceWithMemory(setup.problem()))
        caveats.push_back(
            format("The table of optimal takes the patience of {} as exponential, so a better policy may exist.",
                   setup.problem().classNames[*v]));
    if (setup.period())
        caveats.emplace_back("The table of optimal is for acting at every batch, so a better policy may exist.");
    caveat_ = join(caveats, " ");
}

void Optimal::act(Buffer& buffer, std::span<const Amount>) {
    dynamics_->read(buffer, state_);
    int e = table_->choiceAt(state_);
    for (; e >= 0 && buffer.possible(e); e = table_->choiceAt(state_)) {
        buffer.explain([] { return std::string("it leads to the least cost in the long run"); });
        buffer.match(e, 1);
        applyChanges(dynamics_->matchings[e], state_);
    }
    if (e == OptimalTable::wait)
        buffer.explain([] { return std::string("no further matching would lower the cost in the long run"); });
    else
        actOutsideTable(buffer);
}

void Optimal::actOutsideTable(Buffer& buffer) {
    (guarded_->resume(buffer) ? guarded_ : plain_)->act(buffer, {});
}

PolicyInfo optimalPolicy() {
    return {.name = "optimal",
            .title = "Least cost, on small models",
            .description = "Works out beforehand, for each likely buffer, the matchings of least long-run cost. "
                           "Elsewhere it acts as projection does.",
            .guarantee = Guarantee::Argued,
            .options = {{"states", "100000", "The most states that its table may be worked out on.", {}, {1e8}}},
            .make = makeOptimal,
            .tabulates = true};
}

} // namespace hm
