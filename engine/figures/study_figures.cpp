#include "engine/figures/study_figures.h"

#include "engine/figures/run_figures.h"
#include "engine/model/colours.h"

namespace hm {
namespace {

using Style = Series::Style;

std::string experimentProvenance(const Model& model, const Experiment& experiment) {
    RunSettings settings = experiment.run;
    settings.policy = join(experiment.policies, ", ");
    const std::string length = settings.time
                                   ? "time " + readable(*settings.time)
                                   : (settings.steps ? counted(*settings.steps, "step", "steps") : "the whole log");
    return format("{} · {} of {}", provenanceOf(model, settings),
                  counted(experiment.replications, "replication", "replications"), length);
}

void addEstimate(Series& series, double x, const Estimate& estimate, const Outcome& outcome) {
    series.add(x, estimate.mean);
    series.margins.push_back(outcome.settling.settled() ? estimate.margin.value_or(0) : 0);
}

/// The policy, with how far it is above the optimum or why that is not known.
std::string outcomeLabel(const Outcome& outcome, const std::optional<Stationary::Answer>& optimum) {
    if (!outcome.settling.settled())
        return format("{} ({})", outcome.policy, outcome.settling.growing ? "growing" : "unsettled");
    const auto above = aboveOptimum(outcome, optimum);
    return above ? format("{} ({:+}%)", outcome.policy, std::lround(100 * above->mean)) : outcome.policy;
}

/// Each policy's queue against its losses. Policies with the same results share a mark, since one would hide the other.
std::vector<Series> lossMarks(const Experiment& experiment, const std::vector<Outcome>& outcomes,
                              const std::optional<Stationary::Answer>& optimum) {
    std::vector<Series> marks;
    for (const Outcome& outcome : outcomes) {
        const auto k =
            static_cast<int>(std::ranges::find(experiment.policies, outcome.policy) - experiment.policies.begin());
        Series mark{outcomeLabel(outcome, optimum), paletteColour(k), Style::Marks};
        addEstimate(mark, outcome.lossRate.mean, outcome.holdingCost, outcome);
        const auto same =
            std::ranges::find_if(marks, [&](const Series& other) { return other.x == mark.x && other.y == mark.y; });
        if (same == marks.end())
            marks.push_back(std::move(mark));
        else
            same->name = format("{} = {}", outcome.policy, same->name);
    }
    return marks;
}

/// One measure of each policy against the value that is swept: runs as points, and exact answers as lines.
void addSweepPanel(Figure& figure, const Experiment& experiment, const std::vector<SweepRow>& rows,
                   const std::vector<ExactCurve>& exact, bool losses) {
    const auto add = [&](Series series) {
        series.panel = losses ? 1 : 0;
        series.group = series.name;
        if (losses) series.name += ", loss rate";
        figure.series.push_back(std::move(series));
    };
    for (int k = 0; k < count(experiment.policies); ++k) {
        const std::string& policy = experiment.policies[k];
        // An exact curve takes the place of the line between the points.
        const bool curved = std::ranges::count(exact, policy, &ExactCurve::policy) > 0;
        Series settled{policy, paletteColour(k), curved ? Style::Marks : Style::Points};
        Series unsettled{policy + ", not settled", paletteColour(k), Style::Doubtful};
        for (const auto& [point, value, verdict, outcome] : rows) {
            if (outcome.policy != policy || outcome.replications == 0) continue;
            const Estimate& estimate = losses ? outcome.lossRate : outcome.cost;
            if (outcome.settling.settled())
                addEstimate(settled, toDouble(value), estimate, outcome);
            else
                unsettled.add(toDouble(value), estimate.mean);
        }
        if (!settled.x.empty() || unsettled.x.empty()) add(std::move(settled));
        if (!unsettled.x.empty()) add(std::move(unsettled));
    }
    for (const auto& [policy, answers] : exact) {
        const auto k = static_cast<int>(std::ranges::find(experiment.policies, policy) - experiment.policies.begin());
        Series curve{policy + ", exact", k < count(experiment.policies) ? paletteColour(k) : ""};
        for (const auto& [value, answer] : answers)
            curve.add(value, losses ? totalOf(answer.lossRates) : answer.totalCost());
        add(std::move(curve));
    }
}

std::string fixedRatesText(const Model& model, const Problem& problem, int first, int second) {
    Strings rates;
    for (int v = 0; v < problem.classes(); ++v)
        if (v != first && v != second && problem.fed(v))
            rates.push_back(equation(problem.classNames[v], problem.rates[v]));
    return rates.empty() ? titleOf(model) : format("{} · other rates fixed: {}", titleOf(model), listed(rates, 16));
}

/// A log scale where the largest value would flatten the rest.
bool spansDecades(const std::vector<Series>& all) {
    double least = std::numeric_limits<double>::infinity();
    double greatest = 0;
    for (const Series& series : all)
        for (const double y : series.y) {
            least = std::min(least, y);
            greatest = std::max(greatest, y);
        }
    return least > 0 && greatest > 30 * least;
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
    const std::string name = outline.empty() ? "no rates of these two would do" : "can be matched";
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

Figure comparisonFigure(const Model& model, const Experiment& experiment, const std::vector<Outcome>& outcomes,
                        const std::optional<Stationary::Answer>& optimum) {
    const bool priced = !outcomes.empty() && outcomes[0].priced;
    Figure figure{"Policies on the same arrivals", "policy, with its 95 % interval",
                  nameOf(priced ? Criterion::Cost : Criterion::Queue), experimentProvenance(model, experiment)};
    if (!outcomes.empty() && !outcomes[0].lossRates.empty()) {
        figure.xLabel = nameOf(Criterion::Losses);
        figure.yLabel = priced ? "mean holding cost" : figure.yLabel;
        figure.series = lossMarks(experiment, outcomes, optimum);
        if (optimum)
            figure.series.push_back(
                {"the optimum", "", Style::Doubtful, {totalOf(optimum->lossRates)}, {optimum->meanCost}});
        return figure;
    }
    figure.series = {{"mean", paletteColour(0), Style::Bars}};
    for (const Outcome& outcome : outcomes) {
        figure.categories.push_back(outcomeLabel(outcome, optimum));
        addEstimate(figure.series[0], count(figure.categories), outcome.cost, outcome);
    }
    if (std::ranges::none_of(outcomes, [](const Outcome& outcome) { return outcome.settling.settled(); }))
        figure.xLabel = "policy; none has settled, so there are no intervals";
    if (optimum && !outcomes.empty())
        figure.series.push_back({"the optimum, " + rounded(optimum->totalCost()),
                                 "",
                                 Style::Dashed,
                                 {0.5, count(outcomes) + 0.5},
                                 {optimum->totalCost(), optimum->totalCost()}});
    figure.logY = spansDecades(figure.series);
    return figure;
}

Figure sweepFigure(const Model& model, const Sweep& sweep, const Experiment& experiment,
                   const std::vector<SweepRow>& rows, const SolvableStretches& solvable,
                   const std::vector<ExactCurve>& exact) {
    const bool priced = std::ranges::any_of(rows, [](const SweepRow& row) { return row.outcome.priced; });
    const bool leaky = std::ranges::any_of(rows, [](const SweepRow& row) { return !row.outcome.lossRates.empty(); });
    Figure figure{format("Mean {} against {}", priced ? "cost" : "queue", sweep.factor.label(model)),
                  sweep.factor.label(model), nameOf(priced ? Criterion::Cost : Criterion::Queue),
                  experimentProvenance(model, experiment)};
    addSweepPanel(figure, experiment, rows, exact, false);
    for (const Rational& end : solvable.boundaries)
        figure.markers.push_back(
            {toDouble(end), (leaky ? "boundary with no losses " : "boundary ") + solvable.text(end)});
    figure.logY = !leaky && spansDecades(figure.series);
    if (!leaky) return figure;
    figure.panels = {std::exchange(figure.yLabel, "mean"), nameOf(Criterion::Losses)};
    figure.sharedX = true;
    addSweepPanel(figure, experiment, rows, exact, true);
    return figure;
}

Figure samplePathFigure(const Model& model, const Problem& problem, int source) {
    // The source on its own, with no hyperedges: the queues are then what it has brought.
    Problem alone = problem;
    alone.streams = {problem.streams[source]};
    alone.continuous = true;
    alone.edgeNames.clear();
    alone.columns.clear();
    alone.rewards.clear();
    alone.initial.assign(alone.initial.size(), 0);
    std::ranges::fill(alone.patiences, std::nullopt);
    std::ranges::fill(alone.capacities, std::nullopt);
    const Stream& stream = alone.streams[0];
    Figure figure{"A sample path", "time", "arrived", model.title};
    if (stream.rate == 0) return figure;
    const bool batches = stream.kind == SourceKind::Batch;
    const Rational span =
        stream.variance > 0 ? Rational(30 * stream.variance / stream.rate / stream.rate) : Rational(10);
    Simulation simulation(
        alone,
        {.policy = "longest", .steps = batches ? 30 : 200, .review = batches ? Rational(0) : Rational(span / 200)});
    for (const auto& item : stream.items)
        figure.series.push_back({problem.classNames[item.index],
                                 classColour(model, item.index),
                                 batches ? Style::Steps : Style::Line,
                                 {0},
                                 {0}});
    while (!simulation.finished()) {
        simulation.advance(1);
        for (int k = 0; k < count(stream.items); ++k)
            figure.series[k].add(simulation.time(), simulation.queue(stream.items[k].index));
    }
    return figure;
}

} // namespace hm
