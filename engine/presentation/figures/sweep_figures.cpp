#include "engine/model/colours.h"
#include "engine/presentation/figures/study_plot.h"

namespace hm {
namespace {

constexpr int mostPanelsOfParts = 3;

/// One measure of each contender against the value that is swept: runs as points, and exact answers as lines.
void addCurves(Figure& figure, const StudyResult& result, const std::string& key, int panel, bool withOptimum) {
    const Strings names = result.study.contenders();
    const auto add = [&](Series series, const std::string& group) {
        series.panel = panel;
        series.group = group;
        if (panel > 0) series.name += ", " + MeasureKey(key).label();
        figure.series.push_back(std::move(series));
    };
    for (int k = 0; k < count(names); ++k) {
        // An exact curve takes the place of the line between the points.
        const bool curved = std::ranges::count(result.exactCurves, names[k], &ExactCurve::policy) > 0;
        Series settled{names[k], paletteColour(k), curved ? Series::Style::Marks : Series::Style::Points};
        Series rough{names[k] + ", not settled", paletteColour(k), Series::Style::Doubtful};
        for (const StudyRow& row : result.rows) {
            const auto estimate =
                row.contender == k && !row.performance.endedEarly() ? row.performance.measure(key) : std::nullopt;
            // The length of a paced run is arbitrary, and so is the mean of a queue that grows.
            if (!estimate || (row.performance.unbounded() && result.study.runs.secondsAllowed)) continue;
            if (row.performance.settling.settled())
                addEstimate(settled, toDouble(row.values[0]), *estimate, row.performance);
            else
                rough.add(toDouble(row.values[0]), estimate->mean);
        }
        if (!settled.x.empty() || rough.x.empty()) add(std::move(settled), names[k]);
        if (!rough.x.empty()) add(std::move(rough), names[k]);
    }
    for (const auto& [policy, answers] : result.exactCurves) {
        const auto k = static_cast<int>(std::ranges::find(names, policy) - names.begin());
        Series curve{policy + ", exact", k < count(names) ? paletteColour(k) : ""};
        for (const auto& [value, performance] : answers)
            if (const auto estimate = performance.measure(key)) curve.add(value, estimate->mean);
        if (!curve.x.empty() && (withOptimum || k < count(names))) add(std::move(curve), policy);
    }
}

/// The points of an axis, counted from 0, in the order of their values.
std::vector<int> risingPoints(const Axis& axis) {
    std::vector<int> points(axis.points);
    std::iota(points.begin(), points.end(), 0);
    if (axis.stretch.from > axis.stretch.to) std::ranges::reverse(points);
    return points;
}

void addTiles(Figure& figure, const StudyResult& result, const std::string& key, int contender) {
    const std::vector<Axis>& axes = result.study.sweep->axes;
    Series tiles{figure.panels[contender], "", Series::Style::Tiles};
    Series growing{"the queues grow", "", Series::Style::Crosses};
    Series rough{"rough", "", Series::Style::Doubtful};
    for (const int first : risingPoints(axes[0]))
        for (const int second : risingPoints(axes[1])) {
            tiles.add(toDouble(axes[0].valueAt(first + 1)), toDouble(axes[1].valueAt(second + 1)));
            const StudyRow* row = result.rowAt(first * axes[1].points + second + 1, contender);
            const auto estimate = row && !row->performance.unbounded() && !row->performance.endedEarly()
                                      ? row->performance.measure(key)
                                      : std::nullopt;
            tiles.z.push_back(estimate ? estimate->mean : std::nan(""));
            tiles.margins.push_back(estimate && row->performance.settling.settled() ? estimate->margin.value_or(0) : 0);
            if (row && row->performance.answered() && !row->performance.settling.settled())
                (row->performance.unbounded() ? growing : rough).add(tiles.x.back(), tiles.y.back());
        }
    Series boundary{"stability boundary", paletteColour(3), Series::Style::Boundary};
    const int scenario = contender / count(result.study.runs.policies);
    for (int k = 0; scenario < count(result.gridBoundaries) && k < count(result.gridBoundaries[scenario]); ++k) {
        if (k > 0) boundary.add(std::nan(""), std::nan(""));
        for (const Point& point : result.gridBoundaries[scenario][k]) boundary.add(point.x, point.y);
    }
    for (Series* series : {&tiles, &boundary, &growing, &rough}) {
        series->panel = contender;
        series->group = series->name;
        if (!series->x.empty()) figure.series.push_back(std::move(*series));
    }
}

} // namespace

Figure curvesFigure(const StudyResult& result, const StudyView& view) {
    const Study& study = result.study;
    const Axis& axis = study.sweep->axes[0];
    const std::string measure = study.measureShown(view);
    MeasuresShown shown(result, measure, mostPanelsOfParts);
    Figure figure{"", axis.label(*study.variants().back().model), MeasureKey(measure).label()};
    figure.title = capitalised(format("{} against {}", figure.yLabel, figure.xLabel));
    figure.showOnly(count(shown.keys), shown.all, "greatest");
    figure.logX = axis.logarithmic;
    // Short queues may have been got by losing items, so by default both are shown.
    if (view.measure.empty() && study.facts.problem().leaky()) {
        shown.keys.emplace_back("loss_rate");
        figure.yLabel = "mean";
    }
    for (int panel = 0; panel < count(shown.keys); ++panel) {
        const MeasureKey key(shown.keys[panel]);
        if (shown.keys.size() > 1) figure.panels.push_back(key.part.empty() ? key.label() : key.part);
        addCurves(figure, result, shown.keys[panel], panel, measure == study.measureShown({}));
    }
    figure.sharedX = true;
    const SweepBoundaries& solvable = result.boundaries;
    for (const Rational& end : solvable.boundaries)
        figure.markers.push_back(
            {toDouble(end),
             format("boundary{}{} {}", solvable.bounded ? " at best" : "",
                    study.scenarios.empty() ? "" : " of " + study.scenarios.back().name + ":", solvable.text(end))});
    return finished(std::move(figure), result);
}

Figure gridFigure(const StudyResult& result, const StudyView& view) {
    const Study& study = result.study;
    const std::vector<Axis>& axes = study.sweep->axes;
    const std::shared_ptr<const Model> model = study.variants().back().model;
    const std::string key = MeasuresShown(result, study.measureShown(view), 1).keys[0];
    Figure figure{"", axes[0].label(*model), axes[1].label(*model)};
    figure.zLabel = MeasureKey(key).label();
    figure.title = capitalised(format("{} against {} and {}", figure.zLabel, figure.xLabel, figure.yLabel));
    figure.logX = axes[0].logarithmic;
    figure.logY = axes[1].logarithmic;
    figure.panels = study.contenders();
    for (int contender = 0; contender < count(figure.panels); ++contender) addTiles(figure, result, key, contender);
    return finished(std::move(figure), result);
}

} // namespace hm
