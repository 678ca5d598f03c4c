#include "engine/presentation/figures/time_figures.h"

#include "engine/model/colours.h"
#include "engine/model/timeline.h"
#include "engine/presentation/figures/run_figures.h"
#include "engine/presentation/figures/study_plot.h"

namespace hm {
namespace {

constexpr int mostShades = 400;
constexpr double faintestShade = 0.25;
constexpr int mostPanelsOverTime = 4;
constexpr std::string_view shadeCaption = "Shaded: the busiest stretches.";

/// `scale` is the plot's x for one unit of time.
std::vector<Shade> shadesBetween(const Problem& problem, const Rational& from, const Rational& to, double scale) {
    const auto changes =
        problem.scheduled() && from < to ? changesBetween(problem, from, to, mostShades) : std::nullopt;
    std::vector<Shade> shades;
    double strongest = 0;
    for (int k = 0; changes && k < count(*changes); ++k) {
        Rational excess;
        for (const Stream& stream : problem.streams)
            if (stream.scheduled()) excess += std::max<Rational>(0, stream.rateAt((*changes)[k]) - stream.rate);
        const Rational& end = k + 1 < count(*changes) ? (*changes)[k + 1] : to;
        if (excess > 0) shades.push_back({scale * toDouble((*changes)[k]), scale * toDouble(end), toDouble(excess)});
        strongest = std::max(strongest, toDouble(excess));
    }
    for (Shade& shade : shades) shade.strength /= strongest;
    // Closed hours pull the mean down, so that every open hour would be shaded.
    std::erase_if(shades, [](const Shade& shade) { return shade.strength < faintestShade; });
    return shades;
}

void addToCaption(Figure& figure, std::string_view sentence) {
    figure.caption = trimmed(format("{} {}", figure.caption, sentence));
}

Series curveOverTime(const Performance& performance, const OverTime::Curve& curve) {
    Series series;
    for (int k = 0; k < count(curve.means); ++k) {
        const auto& [mean, margin] = curve.means[k];
        series.add(performance.overTime.times[k], mean);
        series.lows.push_back(mean - margin.value_or(0));
        series.highs.push_back(mean + margin.value_or(0));
    }
    if (std::ranges::none_of(curve.means, [](const Estimate& each) { return each.margin.has_value(); }))
        series.lows = series.highs = {};
    return series;
}

} // namespace

void shadeRushes(Figure& figure, const Problem& problem) {
    if (figure.series.empty() || figure.series[0].x.empty()) return;
    const std::vector<double>& times = figure.series[0].x;
    figure.shades = shadesBetween(problem, times.front(), times.back(), 1);
    if (!figure.shades.empty()) addToCaption(figure, shadeCaption);
}

Figure foldedFigure(const Model& model, const Problem& problem, const RunView& run, FoldedMeasure measure,
                    bool wholePeriod) {
    const Folded folded = wholePeriod ? run.result.folded : run.result.folded.overADay();
    if (folded.parts.empty())
        throw InputError(run.settings.replay
                             ? "a replay has no schedule to fold its measures over"
                             : "this needs a source with a schedule that repeats, and enough arrivals in its period");
    const bool aDay = folded.hourly && folded.parts.size() == 24;
    const std::array labels{std::string("mean queue"), withUnit("mean wait", model.unit),
                            "lost " + perUnit(model.unit)};
    const std::array titles{"Queues", "Waits", "Losses"};
    const std::array values{&Folded::Part::queue, &Folded::Part::wait, &Folded::Part::lossRate};
    const auto chosen = static_cast<std::size_t>(measure);
    Figure figure{format("{} {}", titles[chosen], aDay ? "by hour of the day" : "over the period"),
                  aDay ? "hour of the day" : withUnit("time in the period", model.unit), labels[chosen],
                  provenanceOf(model, run.settings)};
    const double width = aDay ? 1 : folded.width;
    std::vector<Series> all;
    std::vector<double> sizes;
    for (int v = 0; v < count(model.classes); ++v) {
        if (problem.isResource(v) || (measure == FoldedMeasure::Losses && !model.classes[v].leaky())) continue;
        Series& series = all.emplace_back(Series{model.classes[v].name, classColour(model, v), Series::Style::Points});
        if (folded.parts.size() > 48) series.style = Series::Style::Line;
        for (int k = 0; k < count(folded.parts); ++k)
            if (const auto value = (folded.parts[k].*values[chosen])(v)) series.add((k + 0.5) * width, *value);
        sizes.push_back(totalOf(series.y));
    }
    if (all.empty()) throw InputError("no class has a patience or a capacity, so nothing is lost");
    for (const int k : largest(sizes, mostCurves)) figure.series.push_back(std::move(all[k]));
    figure.showOnly(count(figure.series), count(sizes), "greatest");
    if (measure == FoldedMeasure::Wait) figure.caption = "Each wait counts where its item arrived.";
    if (folded.parts.size() == run.result.folded.parts.size() && lastOneOffChange(problem) == 0)
        figure.shades = shadesBetween(problem, 0, commonPeriod(problem).value_or(0), width / folded.width);
    if (!figure.shades.empty()) addToCaption(figure, shadeCaption);
    return figure;
}

Figure horizonFigure(const StudyResult& result, const StudyView& view) {
    const Study& study = result.study;
    const std::string measure = view.measure.empty() ? "total_queue" : view.measure;
    const MeasuresShown shown(result, measure, mostPanelsOverTime);
    const Strings names = study.contenders();
    Figure figure{capitalised(MeasureKey(measure).label()) + " over time", withUnit("time", study.model->unit),
                  MeasureKey(measure).label()};
    figure.showOnly(count(shown.keys), shown.all, "greatest");
    figure.sharedX = true;
    bool spread = false;
    for (int panel = 0; panel < count(shown.keys); ++panel) {
        if (shown.keys[panel] != measure) figure.panels.push_back(MeasureKey(shown.keys[panel]).part);
        for (const StudyRow& row : result.rows) {
            const OverTime::Curve* curve = findByName(row.performance.overTime.curves, shown.keys[panel]);
            if (!curve) continue;
            Series mean = curveOverTime(row.performance, *curve);
            std::tie(mean.name, mean.colour, mean.panel) =
                std::tuple(names[row.contender], paletteColour(row.contender), panel);
            figure.series.push_back(mean);
            if (names.size() > 2 || measure.starts_with("chance") || !curve->spreads.back()) continue;
            spread = true;
            const double floor = measure == "value_rate" || measure == "reward_rate" ? -1e300 : 0;
            for (const int side : {1, -1}) {
                Series edge{mean.name + (side > 0 ? ", plus the spread" : ", less the spread"), mean.colour,
                            Series::Style::Dashed, mean.x};
                std::tie(edge.panel, edge.group) = std::pair(panel, mean.name + " ± spread");
                for (int k = 0; k < count(mean.y); ++k)
                    edge.y.push_back(std::max(floor, mean.y[k] + side * curve->spreads[k].value_or(0)));
                figure.series.push_back(std::move(edge));
            }
        }
    }
    if (figure.series.empty() && !result.rows.empty())
        return rankingFigure(result, view); // it is known only at the end
    figure = finished(std::move(figure), result);
    figure.logY = false;
    const bool banded = std::ranges::any_of(figure.series, [](const Series& series) { return !series.lows.empty(); });
    figure.caption = banded ? "Bands are 95 % confidence intervals of the mean." : "";
    if (spread) addToCaption(figure, "Dashed lines are one standard deviation of the runs either side.");
    if (!study.runs.run.replay) shadeRushes(figure, study.facts.problem());
    return figure;
}

} // namespace hm
