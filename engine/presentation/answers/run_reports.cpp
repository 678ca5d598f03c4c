#include "engine/presentation/answers/reports.h"

#include "engine/presentation/answers/advice.h"

#include <ranges>

namespace hm {

namespace {

Section waitsSection(const Problem& problem, const Performance& result, std::optional<double> within) {
    Table table{{"class", withUnit("mean", problem.unit), "median", "90 %", "99 %"}};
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

std::string costText(const Problem& problem, const std::string& holding, double holdingCost, double lossCost) {
    if (lossCost == 0) return format("Total cost: {} {}.", holding, perUnit(problem.unit));
    if (holdingCost == 0)
        return format("Total cost: {} {}, all of it for losses.", rounded(lossCost), perUnit(problem.unit));
    return format("Total cost: {} {}, of which {} is for holding and {} for losses.", rounded(holdingCost + lossCost),
                  perUnit(problem.unit), holding, rounded(lossCost));
}

Section runSummary(const Problem& problem, const Performance& run, std::uint64_t seed) {
    const auto mean = [&](std::string_view measure) { return run.total(measure).mean; };
    Section summary{format("{}, seed {}: {} over {}{}", run.policy, seed, counted(run.steps, "step", "steps"),
                           problem.unit.empty() ? "time " : "", durationText(rounded(mean("time")), problem.unit)),
                    {}};
    if (!run.stopped.empty()) summary.say(run.stopped);
    if (!run.caveat.empty()) summary.say(run.caveat);
    const bool settled = run.settling.settled();
    summary.say(format("Mean total queue: {}{}.", run.settling.text(run.total("mean_total_queue")),
                       settled ? " (95 % confidence)" : ""));
    if (run.priced)
        summary.say(costText(problem, run.settling.text(run.total("mean_cost")), mean("mean_cost"), mean("loss_cost")));
    if (problem.leaky()) summary.say(format("Lost: {} {}.", rounded(mean("loss_rate")), perUnit(problem.unit)));
    if (!settled && run.stopped.empty()) summary.say(run.settling.advice());
    if (isZero(problem.rewards) || mean("measured_time") <= 0) return summary;
    summary.say(format("Reward: {} {}. Value, which is the reward less the cost: {}.", rounded(mean("reward_rate")),
                       perUnit(problem.unit), rounded(mean("value_rate"))));
    if (run.totals.has("hindsight_regret"))
        summary.say(format("Regret: in hindsight, the run's items could have earned {} more.",
                           rounded(mean("hindsight_regret"))));
    return summary;
}

/// Each column is a measure and its heading.
Table textOf(const NumberTable& numbers, const std::string& corner,
             const std::vector<std::pair<std::string, std::string>>& columns, bool withIntervals) {
    Table table{{corner}};
    for (const std::string& name : numbers.rows) table.push_back({name});
    for (const auto& [measure, heading] : columns) {
        table[0].push_back(heading);
        for (int row = 0; row < count(numbers.rows); ++row) {
            const Estimate cell = numbers.at(measure, row);
            table[row + 1].push_back(
                cell.known() ? estimateText({cell.mean, withIntervals ? cell.margin : std::nullopt}) : "");
        }
    }
    return table;
}

/// `table` has a heading, and then a row for each class.
Table withoutResources(const Problem& problem, Table table) {
    for (const int v : problem.resources | std::views::reverse) table.erase(table.begin() + 1 + v);
    return table;
}

/// `utilisation` is by class.
void addResources(Report& report, const Problem& problem, const std::vector<double>& utilisation) {
    Table table{{"resource", "units", "busy"}};
    for (const int v : problem.resources)
        table.push_back(
            {problem.classNames[v], problem.text(problem.initial[v]), format("{:.1f} %", 100 * utilisation[v])});
    if (table.size() > 1) report.push_back({"Resources", {std::move(table)}});
}

Section stationarySummary(const Problem& problem, const Stationary& stationary) {
    Section summary{format("{}, in the long run", stationary.policy), {}};
    if (const auto& answer = stationary.answer) {
        const auto text = [](double value) { return format("{:.6g}", value); };
        summary.say(format("Mean total queue: {}.", text(answer->meanTotalQueue())));
        if (problem.priced())
            summary.say(costText(problem, text(answer->meanCost), answer->meanCost, answer->lossCost));
        if (problem.leaky())
            summary.say(format("Lost: {} {}.", text(totalOf(answer->lossRates)), perUnit(problem.unit)));
        if (!isZero(problem.rewards))
            summary.say(format("Reward: {} {}. Value, which is the reward less the cost: {}.", text(answer->rewardRate),
                               perUnit(problem.unit), text(answer->value())));
        summary.say(format("Method: {}, on {}. Estimated error{}: {:.1g}.", stationary.method,
                           counted(stationary.states, "state", "states"),
                           stationary.objective == Objective::Value ? " of the value"
                                                                    : (problem.priced() ? " of the cost" : ""),
                           answer->error));
    }
    if (!stationary.note.empty()) summary.say(stationary.note);
    return summary;
}

Section foldedSection(const Problem& problem, const Folded& folded) {
    constexpr int mostClassesWithAColumn = 4;
    const bool apart = problem.classes() <= mostClassesWithAColumn;
    Table table{{"from", "total queue"}};
    for (const std::string& name : apart ? problem.classNames : Strings{"all"})
        table[0].push_back(withUnit("wait of " + name, problem.unit));
    if (problem.leaky()) table[0].emplace_back("loss rate");
    for (int k = 0; k < count(folded.parts); ++k) {
        const Folded::Part& part = folded.parts[k];
        Folded::Part all{part.time, {{}}};
        for (const Folded::Sums& sums : part.classes) all.classes[0] += sums;
        Strings& row = table.emplace_back(Strings{folded.hourly ? format("{:02}:00", k) : rounded(k * folded.width)});
        const auto add = [&](std::optional<double> value) { row.push_back(value ? rounded(*value) : ""); };
        add(all.queue(0));
        for (int v = 0; v < (apart ? problem.classes() : 1); ++v) add((apart ? part : all).wait(v));
        if (problem.leaky()) add(all.lossRate(0));
    }
    return {folded.hourly ? "By hour of the day" : "Over the period", {std::move(table)}};
}

} // namespace

Report runReport(const Problem& problem, const Performance& run, std::uint64_t seed, std::optional<double> within) {
    std::vector<std::pair<std::string, std::string>> columns{{"arrived", "arrived"},
                                                             {"mean_queue", "mean queue"},
                                                             {"max_queue", "greatest"},
                                                             {"final_queue", "final"},
                                                             {"mean_wait", withUnit("mean wait", problem.unit)}};
    if (problem.leaky()) columns.insert(columns.end(), {{"lost", "lost"}, {"loss_rates", "loss rate"}});
    Report report{
        runSummary(problem, run, seed),
        {"Queues", {withoutResources(problem, textOf(run.classes, "class", columns, run.settling.settled()))}}};
    std::vector<double> utilisation;
    for (int v = 0; v < problem.classes(); ++v) utilisation.push_back(run.classes.at("utilisation", v).mean);
    addResources(report, problem, utilisation);
    if (!run.waits.empty()) report.push_back(waitsSection(problem, run, within));
    if (!run.folded.parts.empty()) report.push_back(foldedSection(problem, run.folded.overADay()));
    columns = {{"matchings", "matchings"}, {"matching_rates", problem.unit.empty() ? "rate" : perUnit(problem.unit)}};
    if (problem.timed()) columns.emplace_back("mean_in_progress", "mean in progress");
    report.push_back({"Matchings", {textOf(run.hyperedges, "hyperedge", columns, false)}});
    if (run.prices) report.push_back(rulesSection(*run.prices));
    return report;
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
    if (problem.timed()) matchings[0].emplace_back("mean in progress");
    for (int e = 0; e < problem.edges(); ++e) {
        matchings.push_back({problem.edgeNames[e], rounded(answer.matchingRates[e])});
        if (problem.timed()) matchings.back().push_back(rounded(answer.meanInProgress[e]));
    }
    Report report{stationarySummary(problem, stationary), {"Queues", {withoutResources(problem, std::move(queues))}}};
    addResources(report, problem, utilisationOf(problem, answer.meanInProgress));
    report.push_back({"Matchings", {std::move(matchings)}});
    return report;
}

} // namespace hm
