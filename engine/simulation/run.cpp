#include "engine/simulation/run.h"

#include "engine/model/arrival_log.h"
#include "engine/policies/registry.h"

namespace hm {
namespace {

/// Null if the choice has no such policy or option.
const OptionInfo* optionOf(const RunChoice& choice, const std::string& text) {
    const OptionKey key(text);
    const PolicyInfo* policy = findByName(policies(), key.policy.empty() ? choice.policy : key.policy);
    return policy ? findByName(policy->options, key.name) : nullptr;
}

std::string withParametersFollowed(std::string expression, const Model& before, const Model& after) {
    // The last first, since a value may use an earlier parameter.
    for (auto old = before.parameters.rbegin(); old != before.parameters.rend(); ++old) {
        const Parameter* now = findById(after.parameters, old->id);
        expression = substituteName(expression, old->name, now ? now->name : format("({})", old->value.text));
    }
    return expression;
}

std::string withHyperedgesFollowed(const std::string& list, const Model& before, const Model& after) {
    Strings names = split(list, ',');
    for (std::string& name : names) {
        const Hyperedge* old = findByName(before.hyperedges, trimmed(name));
        if (const Hyperedge* now = old ? findById(after.hyperedges, old->id) : nullptr)
            name = replaced(name, old->name, now->name);
    }
    return join(names, ",");
}

Section waitsSection(const Problem& problem, const RunResult& result, std::optional<double> within) {
    Table table{{"class", "mean", "median", "90 %", "99 %"}};
    if (within) table[0].push_back("served within " + rounded(*within));
    for (int v = 0; v < problem.classes(); ++v) {
        const Waits& waits = result.waits[v];
        if (waits.bars.empty()) continue;
        table.push_back({problem.classNames[v], rounded(waits.mean)});
        for (const double share : waitQuantiles) table.back().push_back(rounded(waits.quantile(share).value_or(0)));
        if (within) table.back().push_back(rounded(100 * waits.servedWithin(*within).value_or(0)) + " %");
    }
    return {problem.leaky() ? "Waits of the items that have left, matched or lost"
                            : "Waits of the items that have left",
            {std::move(table)}};
}

} // namespace

RunChoice withNamesFollowed(RunChoice choice, const Model& before, const Model& after) {
    choice.review = withParametersFollowed(choice.review, before, after);
    if (choice.replay && namesOf(before.classes) != namesOf(after.classes)) {
        ArrivalLog log = *choice.replay;
        for (ArrivalLog::Class& logged : log.classes)
            if (const ItemClass* old = findByName(before.classes, logged.name))
                if (const ItemClass* now = findById(after.classes, old->id)) logged.name = now->name;
        choice.replay = std::make_shared<const ArrivalLog>(std::move(log));
    }
    for (auto& [key, value] : choice.options) {
        const OptionInfo* option = optionOf(choice, key);
        if (option && option->takesNumber()) value = withParametersFollowed(value, before, after);
        if (option && option->listsHyperedges) value = withHyperedgesFollowed(value, before, after);
    }
    return choice;
}

RunSettings settingsOf(const RunChoice& choice, const Problem& problem) {
    RunSettings settings{.policy = choice.policy,
                         .options = choice.options,
                         .seed = choice.seed,
                         .warmUp = Integer(std::to_string(choice.warmUp))};
    for (auto& [key, value] : settings.options)
        if (const OptionInfo* option = optionOf(choice, key);
            option && option->takesNumber() && usesAnyName(value, problem.parameters))
            value = Number::of(within(format("option {}", key), [&, &text = value] {
                        return evaluate(text, problem.parameters).number;
                    })).text;
    settings.replay = choice.replay;
    if (!problem.continuous) return settings;
    settings.irregular = choice.irregular;
    settings.setReview(choice.review, problem);
    return settings;
}

void RunSettings::setReview(const std::string& period, const Problem& problem) {
    if (!period.empty()) review = within("review period", [&] { return evaluate(period, problem.parameters).number; });
}

void RunSettings::lengthen(int times) {
    if (time) *time *= times;
    if (steps) steps = std::min(*steps, std::numeric_limits<std::int64_t>::max() / times) * times;
}

std::string costText(const std::string& holding, double holdingCost, double lossCost) {
    if (lossCost == 0) return format("Mean cost: {} a unit of time.", holding);
    return format("Mean cost: {} a unit of time for holding, and {} for losses: {} in all.", holding, rounded(lossCost),
                  rounded(holdingCost + lossCost));
}

Report runReport(const Problem& problem, const RunResult& result, std::optional<double> within) {
    Section summary{format("{}, seed {}: {} over time {}", result.policy, result.seed,
                           counted(result.steps, "step", "steps"), rounded(result.time)),
                    {}};
    if (!result.stopped.empty()) summary.say(result.stopped);
    if (!result.caveat.empty()) summary.say(result.caveat);
    const bool settled = result.settling.settled();
    summary.say(format("Mean total queue: {}{}.", result.settling.text(result.meanTotalQueue),
                       settled ? " (95 % confidence)" : ""));
    if (problem.priced())
        summary.say(costText(result.settling.text(result.meanCost), result.meanCost.mean, result.lossCost));
    if (problem.leaky()) summary.say(format("Lost: {} a unit of time.", rounded(totalOf(result.lossRates))));
    if (!settled && result.stopped.empty()) summary.say(result.settling.advice());
    if (!isZero(problem.rewards) && result.measuredTime > 0) {
        summary.say(format("Reward: {}, or {} per unit of time.", rounded(result.reward),
                           rounded(result.reward / result.measuredTime)));
        if (result.regret)
            summary.say(format("Regret: {}, against the best long-run rate of {}.{}", rounded(*result.regret),
                               rounded((result.reward + *result.regret) / result.measuredTime),
                               *result.regret < 0 ? " Lucky arrivals can make it negative." : ""));
    }
    Table queues{{"class", "arrived", "mean queue", "greatest", "final", "mean wait"}};
    for (int v = 0; v < problem.classes(); ++v)
        queues.push_back({problem.classNames[v], rounded(result.arrived[v]),
                          settled ? estimateText(result.meanQueue[v]) : rounded(result.meanQueue[v].mean),
                          rounded(result.maxQueue[v]), rounded(result.finalQueue[v]), rounded(result.meanWait[v])});
    if (problem.leaky()) {
        queues[0].insert(queues[0].end(), {"lost", "loss rate"});
        for (int v = 0; v < problem.classes(); ++v)
            queues[v + 1].insert(queues[v + 1].end(), {rounded(result.lost[v]), rounded(result.lossRates[v])});
    }
    Table matchings{{"hyperedge", "matchings", "rate"}};
    for (int e = 0; e < problem.edges(); ++e)
        matchings.push_back({problem.edgeNames[e], rounded(result.matchings[e]), rounded(result.matchingRates[e])});
    Report report{std::move(summary), {"Queues", {std::move(queues)}}};
    if (!result.waits.empty()) report.push_back(waitsSection(problem, result, within));
    report.push_back({"Matchings", {std::move(matchings)}});
    return report;
}

} // namespace hm
