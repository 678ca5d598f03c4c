#include "engine/model/colours.h"
#include "engine/presentation/figures/study_plot.h"

namespace hm {
namespace {

constexpr int mostPartsInBars = 12;

/// Its name, with how far it is from the optimum or why it is in doubt.
std::string performanceLabel(const std::string& name, const Performance& performance,
                             const std::optional<Stationary::Answer>& optimum) {
    if (!performance.doubt().empty()) return format("{} ({})", name, performance.doubt());
    const auto above = aboveOptimum(performance, optimum);
    return above ? format("{} ({:+}%)", name,
                          std::lround((performance.criterion == Criterion::Value ? -100 : 100) * above->mean))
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
        if (!row.performance.answered()) continue;
        Series bars{performanceLabel(names[row.contender], row.performance, {}), paletteColour(row.contender),
                    Series::Style::Bars};
        for (const std::string& key : shown.keys)
            addEstimate(bars, count(bars.x) + 1, row.performance.measure(key).value_or(Estimate()), row.performance);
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
        const auto estimate = row.performance.measure(measure);
        if (!estimate) continue;
        addEstimate(figure.series[row.contender / policies], row.contender % policies + 1, *estimate, row.performance);
        if (!row.performance.doubt().empty())
            figure.categories[row.contender % policies] +=
                format(" ({}: {})", study.scenarios[row.contender / policies].name, row.performance.doubt());
    }
}

void addRankedBars(Figure& figure, const StudyResult& result, const std::string& measure) {
    const bool isScore = measure == result.study.measureShown({});
    std::vector<const Performance*> performances;
    for (const Performance& performance : result.performances)
        if (performance.measure(measure)) performances.push_back(&performance);
    const double sign = MeasureKey(measure).info->moreIsBetter ? -1 : 1;
    std::ranges::stable_sort(performances, {}, [&](const Performance* performance) {
        // A short run flatters a policy whose queues are still growing.
        return std::tuple(!performance->stopped.empty(), performance->settling.growing,
                          sign * performance->measure(measure)->mean);
    });
    figure.series = {{"mean", paletteColour(0), Series::Style::Bars}};
    for (const Performance* performance : performances) {
        figure.categories.push_back(
            performanceLabel(performance->policy, *performance, isScore ? result.optimum : std::nullopt));
        addEstimate(figure.series[0], count(figure.categories), *performance->measure(measure), *performance);
    }
    if (!result.optimum || !isScore || performances.empty()) return;
    const double best = measure == "value_rate" ? result.optimum->value() : result.optimum->totalCost();
    figure.series.push_back(
        {"the optimum, " + rounded(best), "", Series::Style::Dashed, {0.5, count(performances) + 0.5}, {best, best}});
}

/// Contenders with the same results share a mark, since one would hide the other.
void addMarks(Figure& figure, const StudyResult& result, const std::string& x, const std::string& y) {
    const Strings names = result.study.contenders();
    const bool ofLosses = x == "loss_rate" && (y == "mean_cost" || y == "mean_total_queue");
    for (const auto& [point, values, contender, verdict, performance, withLosses] : result.rows) {
        if (!performance.measure(x) || !performance.measure(y)) continue;
        Series mark{performanceLabel(names[contender], performance, ofLosses ? result.optimum : std::nullopt),
                    paletteColour(contender), Series::Style::Marks};
        addEstimate(mark, performance.measure(x)->mean, *performance.measure(y), performance);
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
        const Performance& performance = row.performance;
        if (!performance.measure(x) || !performance.measure(y) || performance.unbounded() || performance.endedEarly())
            continue;
        const int trail = row.contender * trails + (row.point - 1) % trails;
        const bool rough = !performance.settling.settled();
        Series& series = found[trail][rough ? 1 : 0];
        series.group = trails == 1 ? names[row.contender]
                                   : format("{}, {} = {}", names[row.contender], axes[1].label(*study.model),
                                            rounded(toDouble(row.values[1])));
        series.name = series.group + (rough ? ", not settled" : "");
        series.colour = paletteColour(trail);
        series.style = rough ? Series::Style::Doubtful : Series::Style::Trail;
        addEstimate(series, performance.measure(x)->mean, *performance.measure(y), performance);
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
