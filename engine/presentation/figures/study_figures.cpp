#include "engine/presentation/figures/study_figures.h"

#include "engine/model/colours.h"
#include "engine/model/timeline.h"
#include "engine/presentation/figures/prices_figure.h"
#include "engine/presentation/figures/queue_figures.h"
#include "engine/presentation/figures/study_plot.h"
#include "engine/presentation/figures/time_figures.h"
#include "engine/requests/live_run.h"

namespace hm {
namespace {

using Style = Series::Style;

std::string fixedRatesText(const Model& model, const Problem& problem, int first, int second) {
    Strings rates;
    for (int v = 0; v < problem.classes(); ++v)
        if (v != first && v != second && problem.fed(v))
            rates.push_back(equation(problem.classNames[v], problem.rates[v], problem.notation));
    return rates.empty() ? titleOf(model) : format("{} · other rates fixed: {}", titleOf(model), listed(rates, 16));
}

} // namespace

Figure regionFigure(const Model& model, const Problem& problem, int first, int second, const Region& region) {
    Figure figure{"Stability region", "rate of " + problem.classNames[first], "rate of " + problem.classNames[second],
                  fixedRatesText(model, problem, first, second)};
    const Point present{toDouble(problem.rates[first]), toDouble(problem.rates[second])};
    std::vector<Point> outline;
    Point reach = present;
    for (const auto& [x, y] : region.vertices) {
        outline.push_back({toDouble(x), toDouble(y)});
        reach = {std::max(reach.x, outline.back().x), std::max(reach.y, outline.back().y)};
    }
    const double size = std::max(reach.x, reach.y) > 0 ? std::max(reach.x, reach.y) : 1;
    const double room = region.rays.empty() ? 1.3 : 2;
    figure.corner = Point{room * (reach.x > 0 ? reach.x : size), room * (reach.y > 0 ? reach.y : size)};
    if (!region.rays.empty()) {
        const auto far = [&](Point from, const Region::Corner& ray) {
            return Point{from.x + 20 * size * toDouble(ray.first), from.y + 20 * size * toDouble(ray.second)};
        };
        outline.push_back(far(outline.back(), region.rays[1]));
        outline.insert(outline.begin(), far(outline.front(), region.rays[0]));
    }
    const std::string inside = problem.leaky() ? "can be matched or lost" : "can be matched";
    const std::string name = outline.empty() ? "no rates of these two would do" : inside;
    figure.series = {{name, paletteColour(2), Style::Area},
                     {name, paletteColour(2), Style::Border},
                     {"present rates", paletteColour(3), Style::Handle}};
    if (!outline.empty()) outline.push_back(outline.front());
    for (int k = 0; k < count(outline); ++k) {
        figure.series[0].add(outline[k].x, outline[k].y);
        if (region.rays.empty() || k + 1 < count(outline)) figure.series[1].add(outline[k].x, outline[k].y);
    }
    figure.series[2].add(present.x, present.y);
    return figure;
}

Figure studyFigure(const StudyResult& result, const StudyView& view) {
    const auto& sweep = result.study.sweep;
    if (!view.against.empty()) return tradeOffFigure(result, view);
    if (!sweep) return result.study.runs.finite ? horizonFigure(result, view) : rankingFigure(result, view);
    return sweep->axes.size() == 1 ? curvesFigure(result, view) : gridFigure(result, view);
}

Figure studyFigure(const StudyResult& result, std::string_view kind) {
    const Study& study = result.study;
    const Model& model = *study.model;
    if (!study.oneRun) return studyFigure(result, study.view);
    ensure(result.run.has_value(), "a run that is plotted has kept its history");
    const RunView& run = *result.run;
    if (kind == "prices") {
        if (!run.result.prices) throw InputError("only the policy prices has prices to plot");
        return pricesFigure(model, *run.result.prices, provenanceOf(model, run.settings));
    }
    for (const auto& [name, measure] : {std::pair{"period-queues", FoldedMeasure::Queue},
                                        {"period-waits", FoldedMeasure::Wait},
                                        {"period-losses", FoldedMeasure::Losses}})
        if (kind == name) return foldedFigure(model, study.facts.problem(), run, measure);
    if (kind == "path") return pathFigure(model, run, 0, 1);
    if (kind == "waits") return waitsFigure(model, run, study.servedWithin);
    if (kind == "stacked" || kind == "heat")
        return queueFigure(model, run, {.view = kind == "heat" ? QueueView::HeatMap : QueueView::Stacked});
    const Verdict& verdict = study.facts.verdictOnRuns();
    if (kind == "rates") return matchingRateFigure(model, run, &verdict, matchingRangesOf(study.facts.problem()));
    const Stationary stationary = solveIfCheap(study.facts, run.settings);
    const Stationary::Answer* exact = stationary.exact();
    if (kind == "distribution" || kind == "tail")
        return distributionFigure(model, run, kind == "tail", kind == "tail", exact);
    Figure queues = queueFigure(model, run,
                                {.view = kind == "multiples" ? QueueView::Multiples : QueueView::Lines,
                                 .growthRate = predictedSlope(verdict),
                                 .exactMean = exact ? std::optional(exact->meanTotalQueue()) : std::nullopt});
    if (!run.settings.replay) shadeRushes(queues, study.facts.problem());
    return queues;
}

Figure samplePathFigure(const Model& model, const Problem& problem, int source) {
    // The source on its own, with no hyperedges: the queues are then what it has brought.
    Problem alone = problem;
    alone.streams = {problem.streams[source]};
    alone = withRatesWhileOpen(alone).value_or(alone);
    alone.formulas.clear();
    alone.processes.clear();
    alone.resources.clear();
    alone.continuous = true;
    alone.edgeNames.clear();
    alone.columns.clear();
    alone.rewards.clear();
    alone.initial.assign(alone.initial.size(), 0);
    std::ranges::fill(alone.patiences, std::nullopt);
    std::ranges::fill(alone.capacities, std::nullopt);
    const Stream& stream = alone.streams[0];
    Figure figure{"A sample path", withUnit("time", model.unit), "arrived", model.title};
    if (stream.rate == 0) return figure;
    const bool batches = stream.kind == SourceKind::Batch;
    const Rational span =
        stream.variance > 0 ? Rational(30 * stream.variance / stream.rate / stream.rate) : Rational(10);
    const int steps = batches ? 30 : 200;
    const Film film =
        shootFilm(alone, {.policy = "longest", .review = batches ? Rational(0) : Rational(span / 200)}, steps, steps);
    for (const auto& item : stream.items)
        figure.series.push_back({problem.classNames[item.index],
                                 classColour(model, item.index),
                                 batches ? Style::Steps : Style::Line,
                                 {0},
                                 {0}});
    for (const Film::Shot& shot : film.shots)
        for (int k = 0; k < count(stream.items); ++k)
            figure.series[k].add(shot.time, shot.queues[stream.items[k].index]);
    return figure;
}

} // namespace hm
