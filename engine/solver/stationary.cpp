#include "engine/policies/registry.h"
#include "engine/requests/solve.h"
#include "engine/simulation/trend.h"
#include "engine/solver/optimal.h"
#include "engine/solver/policy_chain.h"
#include "engine/solver/product_form.h"

namespace hm {
namespace {

constexpr int mostCheapClasses = 8;

/// For a policy whose chain did not settle. Unless it is known to be stable, a run says whether it seems so.
std::string whyUnsettled(PolicySetup& setup, RunSettings settings, int states) {
    constexpr std::int64_t steps = 1 << 18;
    const Problem& problem = setup.problem();
    if (guaranteeOn(problem, setup.verdict(), setup.info(), setup.options()) != Guarantee::None)
        return unsettledText(states);
    settings.steps = steps;
    settings.time.reset();
    settings.warmUp = 0;
    Simulation trial(setup.facts(), settings, setup.stop());
    const std::vector<int> growing = runAndFindGrowth(trial, steps, setup.stop());
    const RunResult result = trial.result();
    if (!result.stopped.empty())
        return "a trial run ended early. " + result.stopped.substr(0, result.stopped.size() - 1);
    if (growing.empty())
        return unsettledText(states) + (result.settling.settled() ? "" : ". Nor did a trial run settle");
    return format(
        "the policy seems unstable here: with {} the answer had not settled, and {} kept growing in a trial run",
        counted(states, "state", "states"), problem.classNames[growing[0]]);
}

/// The table's own value leans on its edge. The chain gives what the policy really holds, edge and all.
void solveWithTable(PolicySetup& setup, const Budget& forTable, Budget forChain, Stationary& result) {
    Optimal policy(setup, forTable);
    const OptimalTable& table = policy.table();
    result.states = table.postStates;
    forChain.progress = {};
    Stationary::Answer answer =
        solveChain(policy, Dynamics(setup.sharedNetwork()), forChain, false, setup.stop()).answer;
    const bool byValue = setup.brief().sought() == Objective::Value;
    const double cost = byValue ? toDouble(setup.fluid(Objective::Value).bound) - answer.value() : answer.totalCost();
    answer.error += std::max(table.error, std::abs(cost - table.cost));
    if (cost > 0)
        answer.relativeError =
            std::max(answer.relativeError, answer.error / std::max(cost, byValue ? std::abs(answer.value()) : 0));
    if (answer.relativeError > worstError) throw NoAnswer(unsettledText(result.states), true);
    result.answer = std::move(answer);
}

/// If the largest table fails, the smaller ones that were good enough are tried again.
void solveOptimal(PolicySetup& setup, const Budget& budget, Stationary& result) {
    result.method = "relative value iteration";
    std::vector<int> goodSizes;
    Budget watched = budget;
    watched.progress = [&](int states, double error) {
        if (error <= worstError) goodSizes.push_back(states);
        if (budget.progress) budget.progress(states, error);
    };
    for (;;) {
        try {
            result.states = 0;
            solveWithTable(setup, watched, budget, result);
            return;
        } catch (const NoAnswer&) {
            if (!goodSizes.empty() && goodSizes.back() == result.states) goodSizes.pop_back();
            if (goodSizes.empty()) throw;
            watched = {goodSizes.back(), budget.bytes, std::max(budget.precision, Budget().precision)};
            goodSizes.pop_back();
        }
    }
}

/// Where the least cost may not be what the user wants.
std::vector<Warning> warningsOnOptimum(const Problem& problem, const Stationary::Answer& answer, Objective objective) {
    std::vector<Warning> warnings;
    if (!isZero(problem.rewards) && objective == Objective::Value) return warnings; // a loss forgoes its reward
    Strings free;
    for (int v = 0; v < problem.classes(); ++v)
        if (answer.lossRates[v] > 0 && problem.penalties[v] == 0) free.push_back(problem.classNames[v]);
    if (!free.empty())
        warnings.push_back({format("Losing {} has no penalty, so this optimum does nothing to avoid it. Give a penalty "
                                   "to any loss that matters.",
                                   listed(free, 4, "or"))});
    return warnings;
}

void solveInto(Stationary& result, const Facts& facts, const RunSettings& settings, const Budget& budget,
               const Stop& stop) {
    const Problem& problem = facts.problem();
    const PolicyInfo& info = settings.policy.info();
    const OptionValues options = info.evaluate(settings.options, problem.parameters);
    if (settings.replay) throw NoAnswer("a log is one stretch of history, with no long run");
    if (problem.scheduled())
        throw NoAnswer("a source follows a schedule, and solving needs steady rates. Simulate the model instead");
    if (settings.review.value_or(0) > 0 || settings.irregular)
        throw NoAnswer("it can be found only for a policy that acts at every batch, with no review period");
    requireBoundable(facts, stop);
    if (const auto v = patienceWithMemory(problem))
        throw NoAnswer(format("the patience of {} is not exponential, so the queues alone do not say who gives up next",
                              problem.classNames[*v]));
    if (info.name == "fcfm" && hasProductForm(problem) && options.text("filter").empty() &&
        options.text("usable") != "true") {
        result.method = "product form";
        std::tie(result.answer, result.states) = solveProductForm(problem, budget, stop);
        for (int e = 0; result.answer && e < problem.edges(); ++e)
            result.answer->rewardRate += result.answer->matchingRates[e] * toDouble(problem.rewards[e]);
        return;
    }
    PolicySetup setup(facts, info, options, std::nullopt, stop, settings.brief);
    if (info.tabulates && !nothingToDecide(setup)) {
        solveOptimal(setup, budget, result);
        return;
    }
    const Dynamics dynamics(setup.sharedNetwork());
    if (const std::string obstacle = info.obstacleIn(problem); !obstacle.empty()) setup.refuse(obstacle);
    const auto policy = info.assigns ? nullptr : setup.build(); // which saves looking for its types
    if (!policy || !policy->looksOnlyAtQueues())
        throw NoAnswer(format("{} remembers more than the queues{}", info.name,
                              info.name == "fcfm"
                                  ? ", and has a product form only on a plain graph with single arrivals and no losses"
                                  : " here, so they are not a Markov chain"));
    result.method = "Markov chain";
    auto [answer, states] = solveChain(*policy, dynamics, budget, true, stop);
    result.states = states;
    if (answer.relativeError > worstError) throw NoAnswer(whyUnsettled(setup, settings, states), true);
    result.answer = std::move(answer);
}

} // namespace

Stationary solve(const Facts& facts, const RunSettings& settings, const Budget& budget, const Stop& stop) {
    const Problem& problem = facts.problem();
    Stationary result{.policy = settings.policy.name, .objective = settings.brief.sought()};
    try {
        solveInto(result, facts, settings, budget, stop);
    } catch (const NoAnswer& reason) {
        result.note = format("There is no answer, since {}.", reason.what());
        result.cutShort = reason.cutShort;
    }
    if (result.answer) result.cutShort = !result.exact();
    if (result.answer && settings.policy.info().tabulates)
        result.warnings = warningsOnOptimum(problem, *result.answer, result.objective);
    if (result.answer && result.answer->relativeError > 10 * budget.precision)
        result.note =
            format("The budget ran out, with an error of about {:.2g} %.", 100 * result.answer->relativeError);
    return result;
}

bool mayBeCheap(const Problem& problem) {
    return problem.classes() <= mostCheapClasses || (problem.classes() <= 64 && problem.isPlainGraph());
}

Stationary solveIfCheap(const Facts& facts, const RunSettings& settings, const Stop& stop, const Budget& budget) {
    const Problem& problem = facts.problem();
    // The others solve over the whole model, to start or in each state.
    const PolicyInfo* info = settings.policy.find();
    if (!mayBeCheap(problem) || (problem.classes() > mostCheapClasses && info && info->guarantee != Guarantee::None))
        return {.policy = settings.policy.name, .note = "The model is too large for a quick answer.", .cutShort = true};
    try {
        return solve(facts, settings, budget, stop);
    } catch (const InputError& error) {
        return {.policy = settings.policy.name, .note = withFullStop(error.what())};
    }
}

} // namespace hm
