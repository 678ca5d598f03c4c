#include "engine/stationary/stationary.h"

#include "engine/policies/optimal.h"
#include "engine/policies/registry.h"
#include "engine/simulation/simulation.h"
#include "engine/stationary/policy_chain.h"
#include "engine/stationary/product_form.h"

namespace hm {
namespace {

/// A rougher answer is no answer.
constexpr double worstError = 0.02;
constexpr int mostCheapClasses = 8;

/// What a run makes of a policy whose chain did not settle.
std::string whyUnsettled(const Problem& problem, RunSettings settings, int states, const Stop& stop) {
    settings.steps = std::clamp(4 * states, 20000, 200000);
    settings.time.reset();
    settings.warmUp = 0;
    Simulation trial(problem, settings, stop);
    trial.finish(stop);
    const RunResult result = trial.result();
    if (!result.stopped.empty())
        return "a trial run ended early. " + result.stopped.substr(0, result.stopped.size() - 1);
    if (!result.settling.growing) return unsettledText(states) + ". Or else the policy is unstable here";
    return format("the policy seems unstable here: with {} the answer had not settled, and a trial run kept growing",
                  counted(states, "state", "states"));
}

void solveOptimal(PolicySetup& setup, const Budget& budget, Stationary& result) {
    result.method = "relative value iteration";
    Optimal policy(setup, budget);
    const OptimalTable& table = policy.table();
    result.states = table.rests;
    // The table's own value leans on its edge. The chain gives what the policy really holds, edge and all.
    Budget lesser = budget;
    lesser.progress = {};
    Stationary::Answer answer = solveChain(policy, Dynamics(setup.sharedNetwork()), lesser, false, setup.stop()).answer;
    answer.error += std::max(table.error, std::abs(answer.totalCost() - table.cost));
    if (answer.totalCost() > 0)
        answer.relativeError = std::max(answer.relativeError, answer.error / answer.totalCost());
    if (answer.relativeError > worstError) throw NoAnswer(unsettledText(result.states), true);
    result.answer = std::move(answer);
}

void solveInto(Stationary& result, const Problem& problem, const RunSettings& settings, const Budget& budget,
               const Stop& stop) {
    const PolicyInfo& info = policyNamed(settings.policy);
    const OptionValues options = info.evaluate(settings.options, problem.parameters);
    if (settings.replay) throw NoAnswer("a log is one stretch of history, with no long run");
    if (settings.review.value_or(0) > 0 || settings.irregular)
        throw NoAnswer("it can be found only for a policy that acts at every batch, with no review period");
    requireBoundable(problem, decide(problem, stop), stop);
    if (const auto v = patienceWithMemory(problem))
        throw NoAnswer(format("the patience of {} is not exponential, so the queues alone do not say who gives up next",
                              problem.classNames[*v]));
    if (info.name == "fcfm" && hasProductForm(problem) && options.text("filter").empty() &&
        options.text("usable") != "true") {
        result.method = "product form";
        std::tie(result.answer, result.states) = solveProductForm(problem, budget, stop);
        return;
    }
    PolicySetup setup(problem, info, options, std::nullopt, stop);
    if (info.tabulates) {
        solveOptimal(setup, budget, result);
        return;
    }
    const Dynamics dynamics(setup.sharedNetwork());
    const auto policy = info.assigns ? nullptr : setup.build(); // which saves looking for its types
    if (!policy || !policy->looksOnlyAtQueues())
        throw NoAnswer(format("{} remembers more than the queues{}", info.name,
                              info.name == "fcfm"
                                  ? ", and has a product form only on a plain graph with single arrivals and no losses"
                                  : " here, so they are not a Markov chain"));
    result.method = "Markov chain";
    auto [answer, states] = solveChain(*policy, dynamics, budget, true, stop);
    result.states = states;
    if (answer.relativeError > worstError) throw NoAnswer(whyUnsettled(problem, settings, states, stop), true);
    result.answer = std::move(answer);
}

} // namespace

Stationary solve(const Problem& problem, const RunSettings& settings, const Budget& budget, const Stop& stop) {
    Stationary result{.policy = settings.policy};
    try {
        solveInto(result, problem, settings, budget, stop);
    } catch (const NoAnswer& reason) {
        result.note = format("There is no answer, since {}.", reason.what());
        result.cutShort = reason.cutShort;
    }
    if (result.answer) result.cutShort = !result.exact();
    if (result.answer && result.answer->relativeError > 10 * budget.precision)
        result.note =
            format("The budget ran out, with an error of about {:.2g} %.", 100 * result.answer->relativeError);
    return result;
}

bool mayBeCheap(const Problem& problem) {
    return problem.classes() <= mostCheapClasses || (problem.classes() <= 64 && problem.isPlainGraph());
}

Stationary solveIfCheap(const Problem& problem, const RunSettings& settings, const Stop& stop) {
    // The others solve over the whole model, to start or in each state.
    const PolicyInfo* info = findByName(policies(), settings.policy);
    if (!mayBeCheap(problem) || (problem.classes() > mostCheapClasses && info && info->guarantee != Guarantee::None))
        return {.policy = settings.policy, .note = "The model is too large for a quick answer.", .cutShort = true};
    try {
        return solve(problem, settings, Budget::cheap(), stop);
    } catch (const InputError& error) {
        return {.policy = settings.policy, .note = format("{}.", error.what())};
    }
}

Section stationarySummary(const Problem& problem, const Stationary& stationary) {
    Section summary{format("{}, in the long run", stationary.policy), {}};
    if (const auto& answer = stationary.answer) {
        const auto text = [](double value) { return format("{:.6g}", value); };
        summary.say(format("Mean total queue: {}.", text(answer->meanTotalQueue())));
        if (problem.priced()) summary.say(costText(text(answer->meanCost), answer->meanCost, answer->lossCost));
        if (problem.leaky()) summary.say(format("Lost: {} a unit of time.", text(totalOf(answer->lossRates))));
        summary.say(format("Method: {}, on {}. Estimated error{}: {:.1g}.", stationary.method,
                           counted(stationary.states, "state", "states"), problem.priced() ? " of the cost" : "",
                           answer->error));
    }
    if (!stationary.note.empty()) summary.say(stationary.note);
    return summary;
}

Report stationaryReport(const Problem& problem, const Stationary& stationary) {
    if (!stationary.answer) return {stationarySummary(problem, stationary)};
    const Stationary::Answer& answer = *stationary.answer;
    Table queues{{"class", "mean queue", "share of time empty"}};
    if (problem.leaky()) queues[0].emplace_back("loss rate");
    for (int v = 0; v < problem.classes(); ++v) {
        const std::vector<Bar>& bars = answer.distributions[v];
        queues.push_back({problem.classNames[v], rounded(answer.meanQueue[v]),
                          bars.empty() ? "" : rounded(bars[0].from == 0 ? bars[0].share : 0)});
        if (problem.leaky()) queues.back().push_back(rounded(answer.lossRates[v]));
    }
    Table matchings{{"hyperedge", "rate"}};
    for (int e = 0; e < problem.edges(); ++e)
        matchings.push_back({problem.edgeNames[e], rounded(answer.matchingRates[e])});
    return {
        stationarySummary(problem, stationary), {"Queues", {std::move(queues)}}, {"Matchings", {std::move(matchings)}}};
}

} // namespace hm
