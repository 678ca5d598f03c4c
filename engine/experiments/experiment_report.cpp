#include "engine/experiments/experiment_report.h"

namespace hm {
namespace {

constexpr int mostClassesOfLosses = 12;

/// The columns of measures that some outcomes call for.
struct MeasureColumns {
    bool cost = false;
    bool losses = false;

    void include(const Outcome& outcome) {
        cost = cost || outcome.priced;
        losses = losses || !outcome.lossRates.empty();
    }
    void addHeadings(Strings& row) const {
        row.push_back(nameOf(Criterion::Queue));
        if (cost) row.push_back(nameOf(Criterion::Cost));
        if (losses) row.push_back(nameOf(Criterion::Losses));
    }
    void addCells(Strings& row, const Outcome& outcome) const {
        const auto brief = [&](const Estimate& estimate) {
            if (outcome.replications == 0) return std::string();
            return outcome.settling.settled() ? estimateText(estimate) : rounded(estimate.mean);
        };
        row.push_back(outcome.replications > 0 ? outcome.settling.text(outcome.meanTotalQueue) : "");
        if (cost) row.push_back(brief(outcome.cost));
        if (losses) row.push_back(brief(outcome.lossRate));
    }
};

/// A row for each outcome, under these leading cells, and a column for each class that loses most.
Table lossesByClass(Table table, const std::vector<const Outcome*>& outcomes) {
    std::map<std::string, double> totals;
    for (const Outcome* outcome : outcomes)
        for (const auto& [name, rate] : outcome->lossRates) totals[name] += rate;
    std::vector<std::pair<std::string, double>> classes(totals.begin(), totals.end());
    std::ranges::stable_sort(classes, std::greater(), [](const auto& entry) { return entry.second; });
    classes.resize(std::min(count(classes), mostClassesOfLosses));
    std::ranges::sort(classes);
    for (const auto& [name, total] : classes) {
        table[0].push_back("lost: " + name);
        for (int k = 0; k < count(outcomes); ++k) {
            const auto& rates = outcomes[k]->lossRates;
            const auto found = std::ranges::find(rates, name, &std::pair<std::string, double>::first);
            table[k + 1].push_back(found == rates.end() ? "" : rounded(found->second));
        }
    }
    return table;
}

std::string percentText(const std::optional<Estimate>& share) {
    if (!share) return {};
    return share->margin ? format("{:.1f} ± {:.1f} %", 100 * share->mean, 100 * *share->margin)
                         : format("{:.1f} %", 100 * share->mean);
}

} // namespace

Section comparisonSection(const std::vector<Outcome>& outcomes, bool withRewards,
                          const std::optional<Stationary::Answer>& optimum) {
    const bool gaps = std::ranges::any_of(
        outcomes, [&](const Outcome& outcome) { return aboveOptimum(outcome, optimum).has_value(); });
    MeasureColumns columns;
    for (const Outcome& outcome : outcomes) columns.include(outcome);
    const Criterion criterion = outcomes.empty() ? Criterion::Queue : outcomes[0].criterion;
    Table table{{"", "policy"}};
    columns.addHeadings(table[0]);
    table[0].push_back(Strings{"above the best", "cost above the best", "loses more"}[static_cast<int>(criterion)]);
    if (gaps) table[0].emplace_back("above the optimum");
    if (withRewards) table[0].emplace_back("reward rate");
    Table names{{"policy"}};
    std::vector<const Outcome*> all;
    for (const Outcome& outcome : outcomes) {
        Strings row{std::to_string(table.size()), outcome.policy};
        columns.addCells(row, outcome);
        const bool settled = outcome.settling.settled() && outcomes[0].settling.settled();
        row.push_back(table.size() == 1 ? ""
                                        : estimateText({outcome.excessScore.mean,
                                                        settled ? outcome.excessScore.margin : std::nullopt}));
        if (gaps) row.push_back(percentText(aboveOptimum(outcome, optimum)));
        if (withRewards) row.push_back(estimateText(outcome.rewardRate));
        table.push_back(std::move(row));
        names.push_back({outcome.policy});
        all.push_back(&outcome);
    }
    Section section{"Policies on the same arrivals, with 95 % confidence intervals", {std::move(table)}};
    if (optimum)
        section.say(
            format("No policy has a {} under {}.", nameOf(criterion),
                   estimateText({optimum->totalCost(),
                                 optimum->relativeError > 1e-3 ? std::optional(optimum->error) : std::nullopt})));
    if (criterion == Criterion::Losses)
        section.say("They are listed by what they lose, since losing items shortens a queue. To rank them by cost, "
                    "give a penalty to each class that can lose items.");
    if (columns.losses) section.show(lossesByClass(std::move(names), all));
    for (const Outcome& outcome : outcomes) {
        if (outcome.lengthened > 1)
            section.say(format("{}: each run took {}.", outcome.policy, counted(outcome.steps, "step", "steps")));
        if (!outcome.note().empty()) section.say(format("{}: {}", outcome.policy, outcome.note()));
    }
    return section;
}

Section sweepSection(const std::string& factorLabel, const std::vector<SweepRow>& rows,
                     const SolvableStretches& solvable) {
    MeasureColumns columns;
    for (const SweepRow& row : rows) columns.include(row.outcome);
    Table table{{factorLabel, columns.losses ? "verdict with no losses" : "verdict", "policy"}};
    columns.addHeadings(table[0]);
    std::vector<const Outcome*> all;
    for (const auto& [point, value, verdict, outcome] : rows) {
        table.push_back({rounded(toDouble(value)), verdict, outcome.policy});
        columns.addCells(table.back(), outcome);
        all.push_back(&outcome);
    }
    table = lossesByClass(std::move(table), all);
    for (int k = 0; k < count(table); ++k) table[k].push_back(k == 0 ? "" : all[k - 1]->note());
    Section section{"Sweep, with 95 % confidence intervals", {std::move(table)}};
    for (const Rational& boundary : solvable.boundaries)
        section.say(format("The stability boundary{} is at {}.", columns.losses ? ", with no losses," : "",
                           solvable.text(boundary)));
    return section;
}

} // namespace hm
