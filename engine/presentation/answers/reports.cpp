#include "engine/presentation/answers/reports.h"

#include "engine/presentation/answers/findings.h"
#include "engine/presentation/figures/study_plot.h"

namespace hm {
namespace {

constexpr int mostClassesOfLosses = 12;
constexpr int mostPartsInColumns = 6;

/// The columns of measures that some performances call for.
struct MeasureColumns {
    bool cost = false;
    bool losses = false;
    bool value = false;
    Strings more;

    /// Leaves out those that already have a column.
    void add(const Strings& keys) {
        for (const std::string& key : keys)
            if (key != "mean_total_queue" && !(cost && key == "total_cost") && !(losses && key == "loss_rate") &&
                !(value && key == "value_rate"))
                more.push_back(key);
    }

    void include(const Performance& performance) {
        value = value || performance.criterion == Criterion::Value;
        cost = cost || performance.priced;
        losses = losses || !performance.leaky.empty();
    }
    void addHeadings(Strings& row) const {
        row.push_back(nameOf(Criterion::Queue));
        if (cost) row.push_back(nameOf(Criterion::Cost));
        if (losses) row.push_back(nameOf(Criterion::Losses));
        if (value) row.push_back(nameOf(Criterion::Value));
        for (const std::string& key : more) row.push_back(MeasureKey(key).label());
    }
    void addCells(Strings& row, const Performance& performance) const {
        const auto brief = [&](const Estimate& estimate) {
            if (!performance.answered()) return std::string();
            return performance.settling.settled() ? estimateText(estimate) : rounded(estimate.mean);
        };
        row.push_back(performance.textOf("mean_total_queue"));
        if (cost) row.push_back(brief(performance.total("total_cost")));
        if (losses) row.push_back(brief(performance.total("loss_rate")));
        if (value) row.push_back(brief(performance.total("value_rate")));
        for (const std::string& key : more)
            row.push_back(performance.measure(key) ? brief(*performance.measure(key)) : "");
    }
};

/// A row for each performance, under these leading cells, and a column for each class that loses most.
Table lossesByClass(Table table, const std::vector<const Performance*>& performances) {
    std::map<std::string, double> totals;
    for (const Performance* performance : performances)
        for (const std::string& name : performance->leaky)
            totals[name] += performance->classes.at("loss_rates", performance->classes.rowOf(name)).mean;
    std::vector<std::pair<std::string, double>> classes(totals.begin(), totals.end());
    std::ranges::stable_sort(classes, std::greater(), [](const auto& entry) { return entry.second; });
    classes.resize(std::min(count(classes), mostClassesOfLosses));
    std::ranges::sort(classes);
    for (const auto& [name, total] : classes) {
        table[0].push_back("lost: " + name);
        for (int k = 0; k < count(performances); ++k) {
            const NumberTable& losses = performances[k]->classes;
            const auto row = losses.rowOf(name);
            table[k + 1].push_back(row == count(losses.rows) ? "" : rounded(losses.at("loss_rates", row).mean));
        }
    }
    return table;
}

/// Turns a table that is much wider than it is tall, so that it fits a page.
Table upright(const Table& table) {
    if (table[0].size() <= std::max<std::size_t>(6, table.size())) return table;
    Table turned(table[0].size());
    for (const Strings& row : table)
        for (int k = 0; k < count(row); ++k) turned[k].push_back(row[k]);
    return turned;
}

std::string titleWithIntervals(const std::string& title, const std::vector<const Performance*>& performances) {
    const bool any =
        std::ranges::any_of(performances, [](const Performance* performance) { return performance->hasInterval(); });
    return any ? title + ", with 95 % confidence intervals" : title;
}

std::string percentText(const std::optional<Estimate>& share) {
    if (!share) return {};
    if (!share->margin && std::abs(share->mean) < 0.0005) return "0.0 %"; // and not -0.0
    return share->margin ? format("{:.1f} ± {:.1f} %", 100 * share->mean, 100 * *share->margin)
                         : format("{:.1f} %", 100 * share->mean);
}

} // namespace

Section comparisonSection(const std::vector<Performance>& performances, bool withRewards,
                          const std::optional<Stationary::Answer>& optimum, const Strings& moreMeasures) {
    const bool gaps = std::ranges::any_of(
        performances, [&](const Performance& performance) { return aboveOptimum(performance, optimum).has_value(); });
    MeasureColumns columns;
    for (const Performance& performance : performances) columns.include(performance);
    columns.add(moreMeasures);
    const Criterion criterion = performances.empty() ? Criterion::Queue : performances[0].criterion;
    Table table{{"", "policy"}};
    columns.addHeadings(table[0]);
    table[0].push_back(
        Strings{"above the best", "cost above the best", "loses more", "below the best"}[static_cast<int>(criterion)]);
    if (gaps) table[0].emplace_back(criterion == Criterion::Value ? "below the optimum" : "above the optimum");
    if (withRewards) table[0].emplace_back("reward rate");
    Table names{{"policy"}};
    std::vector<const Performance*> all;
    for (const Performance& performance : performances) {
        Strings row{std::to_string(table.size()), performance.policy};
        columns.addCells(row, performance);
        const bool settled = performance.settling.settled() && performances[0].settling.settled();
        row.push_back(table.size() == 1 || !performance.answered()
                          ? ""
                          : estimateText({performance.total("excess_score").mean,
                                          settled && !(performance.exactTo && performances[0].exactTo)
                                              ? performance.total("excess_score").margin
                                              : std::nullopt}));
        if (gaps) row.push_back(percentText(aboveOptimum(performance, optimum)));
        if (withRewards) row.push_back(estimateText(performance.total("reward_rate")));
        table.push_back(std::move(row));
        names.push_back({performance.policy});
        all.push_back(&performance);
    }
    Section section{titleWithIntervals("Policies on the same arrivals", all), {std::move(table)}};
    if (optimum) {
        const bool byValue = criterion == Criterion::Value;
        section.say(
            format("No policy has a {} {} {}.", nameOf(criterion), byValue ? "over" : "under",
                   estimateText({byValue ? optimum->value() : optimum->totalCost(),
                                 optimum->relativeError > 1e-3 ? std::optional(optimum->error) : std::nullopt})));
    }
    if (criterion == Criterion::Losses)
        section.say("They are listed by what they lose, since losing items shortens a queue. To rank them by cost, "
                    "give a penalty to each class that can lose items.");
    if (columns.losses) section.show(upright(lossesByClass(std::move(names), all)));
    for (const Performance& performance : performances) {
        if (performance.lengthened > 1)
            section.say(
                format("{}: each run took {}.", performance.policy, counted(performance.steps, "step", "steps")));
        if (!performance.note().empty()) section.say(format("{}: {}", performance.policy, performance.note()));
    }
    return section;
}

namespace {

Section sweepSection(const StudyResult& result, const Strings& moreMeasures) {
    const Study& study = result.study;
    const SweepBoundaries& solvable = result.boundaries;
    MeasureColumns columns;
    for (const StudyRow& row : result.rows) columns.include(row.performance);
    columns.add(moreMeasures);
    Table table(1);
    for (const Axis& axis : study.sweep->axes) table[0].push_back(axis.label(*study.variants().back().model));
    table[0].insert(table[0].end(),
                    {columns.losses ? "with losses" : "verdict", study.scenarios.empty() ? "policy" : "scenario"});
    columns.addHeadings(table[0]);
    const Strings names = study.contenders();
    std::vector<const Performance*> all;
    for (const auto& [point, values, contender, verdict, performance, withLosses] : result.rows) {
        Strings& row = table.emplace_back();
        for (const Rational& value : values) row.push_back(rounded(toDouble(value)));
        row.insert(row.end(), {withLosses ? nameOf(*withLosses) : verdict, names[contender]});
        columns.addCells(row, performance);
        all.push_back(&performance);
    }
    if (moreMeasures.empty()) table = lossesByClass(std::move(table), all);
    for (int k = 0; k < count(table); ++k) table[k].push_back(k == 0 ? "" : all[k - 1]->note());
    Section section{titleWithIntervals("Sweep", all), {std::move(table)}};
    for (const Rational& boundary : solvable.boundaries)
        section.say(solvable.bounded ? format("Beyond {} a queue grows under every policy, even with the losses.",
                                              solvable.text(boundary))
                                     : format("The stability boundary is at {}.", solvable.text(boundary)));
    if (solvable.bounded && solvable.bounded->empty() && !solvable.parts.empty())
        section.say(format("For {}, it depends on how long items wait.", solvable.text(solvable.parts)));
    else if (solvable.bounded && !solvable.bounded->empty())
        section.say(
            format("The queues can be kept bounded inside {}. In the rest of {}, it depends on how long items wait.",
                   solvable.text(*solvable.bounded), solvable.text(solvable.parts)));
    return section;
}

Section horizonSection(const StudyResult& result) {
    const Problem& problem = result.study.facts.problem();
    const Performance& first = result.rows[0].performance;
    const std::optional<double> level = result.study.runs.finite->passes;
    Strings keys;
    if (problem.leaky()) keys.emplace_back("lost");
    if (!isZero(problem.rewards) && first.totals.has("hindsight_regret")) keys.emplace_back("hindsight_regret");
    Table table{{result.study.scenarios.empty() ? "policy" : "scenario", "total queue", "spread between runs"}};
    for (const std::string& key : keys) table[0].push_back(MeasureKey(key).label());
    if (level) table[0].push_back("chance that a queue has passed " + rounded(*level));
    const Strings names = result.study.contenders();
    for (const StudyRow& row : result.rows) {
        const auto spread = findByName(row.performance.overTime.curves, "total_queue")->spreads.back();
        Strings& cells = table.emplace_back(
            Strings{names[row.contender], row.performance.textOf("total_queue"), spread ? rounded(*spread) : ""});
        for (const std::string& key : keys) cells.push_back(row.performance.textOf(key));
        if (level) cells.push_back(chanceText(row.performance.total("chance_of_passing")));
    }
    return {format("After {}, over {}",
                   problem.unit.empty() ? "a time of " + rounded(first.overTime.times.back())
                                        : durationText(rounded(first.overTime.times.back()), problem.unit),
                   counted(first.replications, "run", "runs")),
            {std::move(table), "The spread is the standard deviation of the total queue. Means and rates, below, are "
                               "over the whole of that time."}};
}

} // namespace

Report studyReport(const StudyResult& result, const std::optional<StudyView>& view) {
    const Study& study = result.study;
    const Problem& problem = study.facts.problem();
    if (study.oneRun) return runReport(problem, result.performances[0], study.runs.run.seed, study.servedWithin);
    Strings more;
    for (const std::string& measure : {view.value_or(study.view).measure, view.value_or(study.view).against})
        if (!measure.empty())
            std::ranges::copy(MeasuresShown(result, measure, mostPartsInColumns).keys, std::back_inserter(more));
    Report report = changesReport(result);
    if (study.runs.finite && study.sweep) {
        for (const char* key : {"total_queue", "chance_of_passing"})
            if (std::ranges::count(more, key) == 0 && !result.rows.empty() && result.rows[0].performance.measure(key))
                more.emplace_back(key);
    } else if (study.runs.finite && !result.rows.empty()) {
        report.push_back(horizonSection(result));
    }
    if (study.sweep) {
        report.push_back(sweepSection(result, more));
    } else if (study.scenarios.size() < 2 || study.runs.policies.size() > 1) {
        report.push_back(comparisonSection(result.performances, !isZero(problem.rewards), result.optimum, more));
        if (!study.scenarios.empty())
            report.back().title = format("In {}: {}", inQuotes(study.scenarios.back().name), report.back().title);
    } else {
        for (const StudyRow& row : result.rows)
            if (!row.performance.note().empty())
                report.back().say(format("{}: {}", study.scenarios[row.contender].name, row.performance.note()));
    }
    return report;
}

} // namespace hm
