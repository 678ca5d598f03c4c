#include "engine/appearance/colours.h"
#include "engine/figures/study_plot.h"

namespace hm {
namespace {

constexpr int mostPartsInBars = 12;

/// Its name, with how far it is from the optimum or why it is in doubt.
std::string outcomeLabel(const std::string& name, const Outcome& outcome,
                         const std::optional<Stationary::Answer>& optimum) {
    if (!outcome.doubt().empty()) return format("{} ({})", name, outcome.doubt());
    const auto above = aboveOptimum(outcome, optimum);
    return above ? format("{} ({:+}%)", name,
                          std::lround((outcome.criterion == Criterion::Value ? -100 : 100) * above->mean))
                 : name;
}

/// A group of bars for each class or hyperedge.
void addPartBars(Figure& figure, const StudyResult& result, const std::string& measure) {
    const MeasuresShown shown(result, measure, mostPartsInBars);
    const Strings names = result.study.contenders();
    figure.xLabel = MeasureKey(measure).info->of == MeasureInfo::Of::Hyperedges ? "hyperedge" : "class";
    figure.title = capitalised(format("{} by {}", figure.yLabel, figure.xLabel));
    for (const std::string& key : shown.keys) figure.categories.push_back(MeasureKey(key).part);
    for (const StudyRow& row : result.rows) {
        if (!row.outcome.answered()) continue;
        Series bars{outcomeLabel(names[row.contender], row.outcome, {}), paletteColour(row.contender),
                    Series::Style::Bars};
        for (const std::string& key : shown.keys)
            addEstimate(bars, count(bars.x) + 1, row.outcome.measure(key).value_or(Estimate()), row.outcome);
        figure.series.push_back(std::move(bars));
    }
    figure.showOnly(count(shown.keys), shown.all, "greatest");
}

/// A group of bars for each policy, with one for each scenario.
void addScenarioBars(Figure& figure, const StudyResult& result, const std::string& measure) {
    const Study& study = result.study;
    figure.categories = namesOf(study.runs.policies);
    for (const Variant& scenario : study.scenarios)
        figure.series.push_back({scenario.name, paletteColour(count(figure.series)), Series::Style::Bars});
    const int policies = count(figure.categories);
    for (const StudyRow& row : result.rows) {
        const auto estimate = row.outcome.measure(measure);
        if (!estimate) continue;
        addEstimate(figure.series[row.contender / policies], row.contender % policies + 1, *estimate, row.outcome);
        if (!row.outcome.doubt().empty())
            figure.categories[row.contender % policies] +=
                format(" ({}: {})", study.scenarios[row.contender / policies].name, row.outcome.doubt());
    }
}

void addRankedBars(Figure& figure, const StudyResult& result, const std::string& measure) {
    const bool isScore = measure == result.study.measureShown({});
    std::vector<const Outcome*> outcomes;
    for (const Outcome& outcome : result.outcomes)
        if (outcome.measure(measure)) outcomes.push_back(&outcome);
    const double sign = MeasureKey(measure).info->moreIsBetter ? -1 : 1;
    std::ranges::stable_sort(outcomes, {}, [&](const Outcome* outcome) {
        // A short run flatters a policy whose queues are still growing.
        return std::tuple(!outcome->stopped.empty(), outcome->settling.growing, sign * outcome->measure(measure)->mean);
    });
    figure.series = {{"mean", paletteColour(0), Series::Style::Bars}};
    for (const Outcome* outcome : outcomes) {
        figure.categories.push_back(outcomeLabel(outcome->policy, *outcome, isScore ? result.optimum : std::nullopt));
        addEstimate(figure.series[0], count(figure.categories), *outcome->measure(measure), *outcome);
    }
    if (!result.optimum || !isScore || outcomes.empty()) return;
    const double best = measure == "value_rate" ? result.optimum->value() : result.optimum->totalCost();
    figure.series.push_back(
        {"the optimum, " + rounded(best), "", Series::Style::Dashed, {0.5, count(outcomes) + 0.5}, {best, best}});
}

/// Contenders with the same results share a mark, since one would hide the other.
void addMarks(Figure& figure, const StudyResult& result, const std::string& x, const std::string& y) {
    const Strings names = result.study.contenders();
    const bool ofLosses = x == "loss_rate" && (y == "mean_cost" || y == "mean_total_queue");
    for (const auto& [point, values, contender, verdict, outcome, withLosses] : result.rows) {
        if (!outcome.measure(x) || !outcome.measure(y)) continue;
        Series mark{outcomeLabel(names[contender], outcome, ofLosses ? result.optimum : std::nullopt),
                    paletteColour(contender), Series::Style::Marks};
        addEstimate(mark, outcome.measure(x)->mean, *outcome.measure(y), outcome);
        const auto same = std::ranges::find_if(
            figure.series, [&](const Series& other) { return other.x == mark.x && other.y == mark.y; });
        if (same == figure.series.end())
            figure.series.push_back(std::move(mark));
        else
            same->name = format("{} = {}", names[contender], same->name);
    }
    if (const auto& best = result.optimum; best && ofLosses)
        figure.series.push_back({"the optimum",
                                 "",
                                 Series::Style::Doubtful,
                                 {totalOf(best->lossRates)},
                                 {y == "mean_cost" ? best->meanCost : best->meanTotalQueue()}});
}

/// A trail for each contender, through the points of the first axis. A grid has one for each point of the second too.
void addTrails(Figure& figure, const StudyResult& result, const std::string& x, const std::string& y) {
    const Study& study = result.study;
    const Strings names = study.contenders();
    const std::vector<Axis>& axes = study.sweep->axes;
    const int trails = axes.size() > 1 ? axes[1].points : 1;
    std::map<int, std::array<Series, 2>> found;
    for (const StudyRow& row : result.rows) {
        const Outcome& outcome = row.outcome;
        if (!outcome.measure(x) || !outcome.measure(y) || outcome.unbounded() || outcome.endedEarly()) continue;
        const int trail = row.contender * trails + (row.point - 1) % trails;
        const bool rough = !outcome.settling.settled();
        Series& series = found[trail][rough ? 1 : 0];
        series.group = trails == 1 ? names[row.contender]
                                   : format("{}, {} = {}", names[row.contender], axes[1].label(*study.model),
                                            rounded(toDouble(row.values[1])));
        series.name = series.group + (rough ? ", not settled" : "");
        series.colour = paletteColour(trail);
        series.style = rough ? Series::Style::Doubtful : Series::Style::Trail;
        addEstimate(series, outcome.measure(x)->mean, *outcome.measure(y), outcome);
    }
    for (auto& [trail, both] : found)
        for (Series& series : both)
            if (!series.x.empty()) figure.series.push_back(std::move(series));
    figure.title += format(", as {} varies", axes[0].label(*study.model));
}

} // namespace

Figure rankingFigure(const StudyResult& result, const StudyView& view) {
    const Study& study = result.study;
    const std::string measure = study.measureShown(view);
    // Short queues may have been got by losing items, so by default both are shown.
    const Problem& problem = study.facts.problem();
    if (view.measure.empty() && measure != "value_rate" && study.scenarios.empty() && problem.leaky() &&
        !isZero(problem.costs))
        return tradeOffFigure(result, {measure == "total_cost" ? "mean_cost" : measure, "loss_rate"});
    Figure figure{study.scenarios.empty() ? "Policies on the same arrivals" : listed(namesOf(study.scenarios)),
                  "policy", MeasureKey(measure).label()};
    if (!study.scenarios.empty()) figure.title = "Scenarios: " + figure.title;
    if (MeasureKey(measure).ofAllParts())
        addPartBars(figure, result, measure);
    else
        study.scenarios.empty() ? addRankedBars(figure, result, measure) : addScenarioBars(figure, result, measure);
    return finished(std::move(figure), result);
}

Figure tradeOffFigure(const StudyResult& result, const StudyView& view) {
    const std::string x = MeasuresShown(result, view.against, 1).keys[0];
    const std::string y = MeasuresShown(result, result.study.measureShown(view), 1).keys[0];
    Figure figure{"", MeasureKey(x).label(), MeasureKey(y).label()};
    figure.title = capitalised(format("{} against {}", figure.yLabel, figure.xLabel));
    result.study.sweep ? addTrails(figure, result, x, y) : addMarks(figure, result, x, y);
    return finished(std::move(figure), result);
}

} // namespace hm
