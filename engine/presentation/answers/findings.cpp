#include "engine/presentation/answers/findings.h"

#include "engine/model/differences.h"
#include "engine/presentation/figures/study_plot.h"

namespace hm {
namespace {

constexpr int mostSentences = 4;
constexpr int mostEditsListed = 20;
constexpr int mostPartsListed = 5;

bool isClear(const Estimate& change) {
    return change.margin && std::abs(change.mean) > *change.margin;
}

/// "rises by 0.04 ± 0.01 (1 %)", or why that cannot be said.
std::string changeWords(const Performance& before, const Performance& after, const std::string& key) {
    if (before.unbounded() || after.unbounded())
        return before.unbounded() == after.unbounded() ? "has no long-run mean: the queues grow in both"
               : before.unbounded()                    ? "has a long-run mean now: the queues no longer grow for ever"
                                                       : "has no long-run mean now: the queues grow for ever";
    Estimate change = after.change(key).value_or(Estimate());
    if (change.mean == 0) return "does not change";
    if (!before.settling.settled() || !after.settling.settled() || !change.margin)
        return format("seems to {}, but the runs are too {} to tell", change.mean > 0 ? "rise" : "fall",
                      after.finite() ? "few" : "short");
    const bool exact = before.exactTo && after.exactTo;
    if (!isClear(change))
        return exact ? "does not change" : format("changes by {}, which is too close to tell", estimateText(change));
    const char* way = change.mean > 0 ? "rises" : "falls";
    change = {std::abs(change.mean), exact ? std::nullopt : change.margin};
    const double was = std::abs(before.measure(key).value_or(Estimate()).mean);
    return format("{} by {}{}", way, estimateText(change),
                  was < change.mean / 100
                      ? ""
                      : format(" ({} %)", rounded(toDouble(roundToDigits(Rational(100 * change.mean / was),
                                                                         change.mean < was ? 2 : 3)))));
}

/// Calls `use` with the baseline's row and each other scenario's, for every policy that has both.
void forEachChange(const StudyResult& result,
                   const std::function<void(int, const Performance&, const Performance&)>& use) {
    const int policies = count(result.study.runs.policies);
    for (const StudyRow& row : result.rows)
        if (!row.performance.changes.empty())
            use(row.contender / policies, result.rowAt(row.point, row.contender % policies)->performance,
                row.performance);
}

/// Empty unless both have a bottleneck, and it has moved or has another room.
std::string bottleneckChange(const StudyResult& result, int scenario) {
    if (scenario >= count(result.bottlenecks) || !result.bottlenecks[0] || !result.bottlenecks[scenario]) return {};
    const auto item = [&](int of) {
        return result.study.scenarios[of].facts.problem().classNames[result.bottlenecks[of]->item];
    };
    const auto room = [&](int of) { return roomText(result.bottlenecks[of]->room); };
    if (item(0) != item(scenario))
        return format("The bottleneck was {}, with {} to spare. Now it is {}, with {}.", item(0), room(0),
                      item(scenario), room(scenario));
    return room(0) == room(scenario) ? ""
                                     : format("The bottleneck is still {}. It had {} to spare, and now has {}.",
                                              item(0), room(0), room(scenario));
}

Strings changeFindings(const StudyResult& result, const std::string& key) {
    const std::vector<Variant>& scenarios = result.study.scenarios;
    Strings sentences;
    forEachChange(result, [&](int scenario, const Performance& before, const Performance& after) {
        std::string text = format("From {} to {} under {}, the {} {}.", inQuotes(scenarios[0].name),
                                  inQuotes(scenarios[scenario].name), after.policy, MeasureKey(key).label(),
                                  changeWords(before, after, key));
        if (before.measure(key) && after.measure(key) && !before.unbounded() && !after.unbounded())
            text += format(" It goes from {} to {}.", before.textOf(key), after.textOf(key));
        sentences.push_back(std::move(text));
    });
    if (const std::string moved = bottleneckChange(result, 1); scenarios.size() == 2 && !moved.empty())
        sentences.push_back(moved);
    return sentences;
}

/// Best first. Those whose queues grow for ever, or whose runs could not go on, are left out.
std::vector<const StudyRow*> rankedRows(const StudyResult& result, const std::string& key,
                                        std::optional<int> contender) {
    std::vector<const StudyRow*> rows;
    for (const StudyRow& row : result.rows)
        if (row.contender == contender.value_or(row.contender) && row.performance.measure(key) &&
            !row.performance.unbounded() && row.performance.stopped.empty())
            rows.push_back(&row);
    const double sign = MeasureKey(key).info->moreIsBetter ? -1 : 1;
    std::ranges::stable_sort(rows, {}, [&](const StudyRow* row) { return sign * row->performance.measure(key)->mean; });
    return rows;
}

Strings rankingFindings(const StudyResult& result, const std::string& key) {
    std::vector<const StudyRow*> rows = rankedRows(result, key, std::nullopt);
    const auto stillGrowing = [](const StudyRow* row) { return row->performance.settling.growing; };
    if (!std::ranges::all_of(rows, stillGrowing)) std::erase_if(rows, stillGrowing); // a short run flatters them
    if (rows.empty()) return {};
    const Performance& best = rows[0]->performance;
    const MeasureKey measure(key);
    if (rows.size() == 1) return {format("Under {}, the {} is {}.", best.policy, measure.label(), best.textOf(key))};
    Strings close;
    for (const StudyRow* row : std::span(rows).subspan(1)) {
        const Estimate other = *row->performance.measure(key);
        Estimate gap{other.mean - best.measure(key)->mean,
                     other.margin.value_or(0) + best.measure(key)->margin.value_or(0)};
        // On the same arrivals, the difference is known more closely than either.
        const auto paired = std::ranges::find(result.performances, row->performance.policy, &Performance::policy);
        if (key == result.study.measureShown({}) && result.performances[0].policy == best.policy &&
            best.criterion != Criterion::Losses)
            gap.margin = std::min(*gap.margin, paired->total("excess_score").margin.value_or(*gap.margin));
        if (!isClear(gap)) close.push_back(row->performance.policy);
    }
    return {format("The {} is {} under {}: {}.{}", measure.label(), measure.info->moreIsBetter ? "greatest" : "least",
                   best.policy, best.textOf(key),
                   close.empty() ? "" : format(" That is too close to tell from {}.", listed(close)))};
}

Strings sweepFindings(const StudyResult& result, const std::string& key) {
    const Study& study = result.study;
    const std::shared_ptr<const Model> model = study.variants().back().model;
    const auto at = [&](const StudyRow& row) {
        Strings places;
        for (const Axis& axis : study.sweep->axes)
            places.push_back(format("{} at {}", axis.label(*model), rounded(toDouble(row.values[places.size()]))));
        return format("with {}, where it is {}", listed(places), row.performance.textOf(key));
    };
    const Strings names = study.contenders();
    const MeasureKey measure(key);
    std::vector<std::pair<double, std::string>> bestFirst;
    for (int contender = 0; contender < count(names); ++contender) {
        std::vector<const StudyRow*> rows = rankedRows(result, key, contender);
        if (rows.size() < 2) continue;
        const double best = rows[0]->performance.measure(key)->mean;
        if (measure.info->moreIsBetter) std::ranges::reverse(rows);
        const Estimate least = *rows.front()->performance.measure(key);
        const Estimate greatest = *rows.back()->performance.measure(key);
        const double noise = least.margin.value_or(0) + greatest.margin.value_or(0) + 1e-3 * std::abs(least.mean);
        bestFirst.emplace_back(
            measure.info->moreIsBetter ? -best : best,
            format("For {}, the {} {}.", names[contender], measure.label(),
                   greatest.mean - least.mean <= noise
                       ? "stays near " + rounded(best)
                       : format("is least {}. It is greatest {}", at(*rows.front()), at(*rows.back()))));
    }
    std::ranges::sort(bestFirst);
    Strings sentences;
    for (auto& [best, sentence] : bestFirst) sentences.push_back(std::move(sentence));
    return sentences;
}

/// Tells the policies that diverge from those that are only slow to settle.
void addDoubts(Strings& sentences, const StudyResult& result) {
    Strings names = result.study.contenders();
    if (!result.study.scenarios.empty()) std::ranges::transform(names, names.begin(), inQuotes);
    const auto say = [&](const char* words, const auto& test) {
        Strings found;
        for (const StudyRow& row : result.rows)
            if (test(row.performance) && std::ranges::count(found, names[row.contender]) == 0)
                found.push_back(names[row.contender]);
        if (!found.empty())
            sentences.push_back(format("{}{}: {}.", words, result.study.sweep ? " at some points" : "", listed(found)));
    };
    say("Could not run", [](const Performance& performance) { return !performance.stopped.empty(); });
    say("Diverging, with queues that grow in proportion to time",
        [](const Performance& performance) { return performance.settling.diverges; });
    say("Only rough, since the runs were too short to give a reliable mean", [](const Performance& performance) {
        return performance.stopped.empty() && !performance.unbounded() && !performance.settling.settled();
    });
    if (std::ranges::any_of(
            result.rows,
            [](const StudyRow& row) { return row.performance.unbounded() && !row.performance.settling.diverges; }) &&
        (result.study.sweep || result.study.scenarios.empty()))
        sentences.push_back(
            format("{} queues grow for ever under every policy.", result.study.sweep ? "At some points the" : "The"));
}

/// The totals that suit either model, and then the classes and hyperedges that clearly change most.
Strings keysOfChanges(const Problem& first, const Problem& second, const Performance& after) {
    Strings keys;
    for (const MeasureInfo& info : measures()) {
        if (!(info.longRun || after.finite()) || !(info.suits(first) || info.suits(second))) continue;
        if (after.change(info.name)) keys.push_back(info.name);
        std::vector<std::pair<double, std::string>> parts;
        for (const auto& [key, change] : after.changes)
            // Among many classes some will pass one margin by luck, so it takes two.
            if (key.starts_with(info.name + ".") && info.name != "mean_wait" &&
                isClear({change.mean / 2, change.margin}) && after.settling.settled())
                parts.emplace_back(-std::abs(change.mean), key);
        std::ranges::sort(parts);
        for (int k = 0; k < std::min(count(parts), mostPartsListed); ++k) keys.push_back(parts[k].second);
    }
    return keys;
}

} // namespace

Strings findingsOf(const StudyResult& result, const StudyView& view, bool whole) {
    const Study& study = result.study;
    const std::string key = MeasuresShown(result, study.measureShown(view), 1).keys[0];
    Strings sentences = study.sweep
                            ? sweepFindings(result, key)
                            : (study.scenarios.size() > 1 ? changeFindings(result, key) : rankingFindings(result, key));
    if (study.runs.finite && study.runs.finite->passes && !study.sweep) {
        Strings chances;
        const Strings names = study.contenders();
        const bool once = study.runs.replications == 1;
        for (const StudyRow& row : result.rows) {
            const Estimate chance = row.performance.total("chance_of_passing");
            chances.push_back((once ? (chance.mean > 0 ? "a queue" : "no queue") : chanceText(chance)) +
                              (names.size() > 1 ? " under " + names[row.contender] : ""));
        }
        const std::string level = rounded(*study.runs.finite->passes);
        sentences.insert(sentences.begin() + std::min(1, count(sentences)),
                         once ? format("In the one run, {} passed {}.", listed(chances, 3), level)
                              : format("The chance that a queue passes {} is {}.", level, listed(chances, 3)));
    }
    if (!whole) sentences.resize(std::min(count(sentences), mostSentences));
    Strings options;
    for (const auto& [name, value] : study.runs.run.options) options.push_back(format("{}={}", name, value));
    if (!options.empty() && !sentences.empty()) sentences.push_back(format("The runs used {}.", listed(options)));
    addDoubts(sentences, result);
    return sentences;
}

Report changesReport(const StudyResult& result) {
    const std::vector<Variant>& scenarios = result.study.scenarios;
    Report report;
    for (int scenario = 1; scenario < count(scenarios); ++scenario) {
        const Variant& baseline = scenarios[0];
        const Variant& other = scenarios[scenario];
        Section& section =
            report.emplace_back(Section{format("From {} to {}", inQuotes(baseline.name), inQuotes(other.name))});
        const Strings edits = editsBetween(*baseline.model, *other.model);
        for (int k = 0; k < std::min(count(edits), mostEditsListed); ++k) section.say(edits[k]);
        if (count(edits) > mostEditsListed)
            section.say(format("There are {} more edits.", count(edits) - mostEditsListed));
        if (const std::string moved = bottleneckChange(result, scenario); !moved.empty()) section.say(moved);
        if (edits.empty()) section.say("The two models are the same.");
        forEachChange(result, [&](int of, const Performance& before, const Performance& after) {
            if (of != scenario || result.study.sweep) return;
            Table table{{"under " + after.policy, baseline.name, other.name, "what happens"}};
            for (const std::string& key : keysOfChanges(baseline.facts.problem(), other.facts.problem(), after))
                table.push_back(
                    {MeasureKey(key).label(), before.textOf(key), after.textOf(key), changeWords(before, after, key)});
            section.show(std::move(table));
        });
        if (std::ranges::any_of(result.rows, [](const StudyRow& row) { return row.performance.hasInterval(); }) &&
            !result.study.sweep)
            section.title += ", with 95 % confidence intervals";
    }
    return report;
}

} // namespace hm
