#include "engine/figures/run_figures.h"

#include "engine/model/colours.h"

#include <numeric>

namespace hm {
namespace {

using Style = Series::Style;

/// More curves than this cannot be told apart, so only the longest queues are drawn.
constexpr int mostCurves = 12;
constexpr int mostBars = 20;
/// A long history holds between this many samples and twice as many. Drawing a fixed number keeps frames even.
constexpr int mostStrokes = 350;

std::vector<int> largest(const std::vector<double>& values, int most) {
    std::vector<int> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](int i) { return values[i]; });
    order.resize(std::min(count(order), most));
    std::ranges::sort(order);
    return order;
}

std::string partNote(int shown, int all, std::string_view what) {
    return shown < all ? format(" (the {} {} of {})", shown, what, all) : "";
}

/// A thinned stretch is drawn as a stroke from its least value to its greatest.
Series curveOf(const RunView& run, int curve, bool sliding, std::string name, std::string colour) {
    Series series{std::move(name), std::move(colour), Style::Steps};
    std::int64_t lastStep = -1;
    const auto& samples = sliding ? run.history.recent() : run.history.whole();
    const int strokes = std::min(count(samples), mostStrokes);
    for (int stroke = 1, next = 0; stroke <= strokes; ++stroke) {
        const int last = stroke * count(samples) / strokes - 1;
        const History::Sample& sample = samples[last];
        Extent extent = sample.curves[curve];
        for (; next <= last; ++next) extent.include(samples[next].curves[curve]);
        const bool oneStep = sample.step - std::exchange(lastStep, sample.step) <= 1 || series.x.empty();
        const bool peakOnly =
            oneStep && (series.y.empty() ? sample.step <= 1 || sliding
                                         : extent.high <= std::max<double>(series.y.back(), extent.last));
        if (!peakOnly) series.add(sample.time, extent.high);
        if (!oneStep && extent.low < extent.last) series.add(sample.time, extent.low);
        if (peakOnly || series.y.back() != extent.last) series.add(sample.time, extent.last);
    }
    return series;
}

void addGuides(Figure& figure, const QueuePlotOptions& options) {
    figure.markers = options.markers;
    if (!options.growthRate || figure.series.empty() || figure.series.back().x.empty()) return;
    // After a change of rates, the prediction starts from where the queues then stood.
    const Series& total = figure.series.back();
    const double since = std::max(total.x.front(), options.markers.empty() ? 0 : options.markers.back().x);
    const auto start =
        std::min<std::ptrdiff_t>(std::ranges::lower_bound(total.x, since) - total.x.begin(), count(total.x) - 1);
    Series slope{format("predicted slope {}", rounded(*options.growthRate)), "#888888", Style::Dashed};
    for (const double time : {total.x[start], total.x.back()})
        slope.add(time, total.y[start] + *options.growthRate * (time - total.x[start]));
    figure.series.push_back(std::move(slope));
}

Series distributionOf(const std::vector<Bar>& bars, bool tail, std::string name, std::string colour) {
    Series series{std::move(name), std::move(colour), tail ? Style::Steps : Style::Points};
    std::vector<double> beyond(bars.size() + 1);
    for (int k = count(bars) - 1; k >= 0; --k) beyond[k] = beyond[k + 1] + bars[k].share;
    double narrowest = std::numeric_limits<double>::infinity();
    for (const Bar& bar : bars) narrowest = std::min(narrowest, bar.to - bar.from);
    for (int k = 0; k < count(bars); ++k)
        series.add(bars[k].from, tail ? beyond[k] : bars[k].share * narrowest / (bars[k].to - bars[k].from));
    return series;
}

} // namespace

RunView watchRun(Simulation& simulation, const Stop& stop, const std::function<void(double)>& progress,
                 const Simulation::Observer& observer) {
    RunView run{.settings = simulation.settings(), .hasPotential = simulation.policy().potential().has_value()};
    run.history.sample(simulation);
    while (!simulation.finished()) {
        throwIfStopped(stop);
        const std::int64_t slice = std::clamp<std::int64_t>(simulation.steps() / 1000, 1, 1 << 16);
        simulation.advance(slice, observer);
        run.history.sample(simulation);
        if (progress) progress(simulation.progress());
    }
    run.result = simulation.result();
    return run;
}

std::string provenanceOf(const Model& model, const RunSettings& settings) {
    Strings details;
    for (const auto& [name, value] : settings.options) details.push_back(format("{}={}", name, value));
    if (settings.review.value_or(0) > 0)
        details.push_back(
            format("{}review {}", settings.irregular ? "irregular " : "", readable(settings.review.value_or(0))));
    Strings parameters;
    for (const Parameter& parameter : model.parameters)
        parameters.push_back(format("{}={}", parameter.name, parameter.value.text));
    const auto bracketed = [](const Strings& parts) { return parts.empty() ? "" : format(" ({})", listed(parts)); };
    return format("{}{} · {}{} · seed {}", titleOf(model), bracketed(parameters), settings.policy, bracketed(details),
                  settings.seed);
}

Figure queueFigure(const Model& model, const RunView& run, const QueuePlotOptions& options) {
    const int classes = count(model.classes);
    const std::vector<int> shown = largest(run.result.maxQueue, mostCurves);
    Figure figure{"Queue lengths" + partNote(count(shown), classes, "longest"), "time", "queue length",
                  provenanceOf(model, run.settings)};
    for (const int v : shown)
        figure.series.push_back(curveOf(run, v, options.sliding, model.classes[v].name, classColour(model, v)));
    figure.series.push_back(curveOf(run, classes, options.sliding, "total", ""));
    addGuides(figure, options);
    if (options.withPotential && run.hasPotential) {
        figure.series.push_back(curveOf(run, classes + 1, options.sliding, "L₊", "#b0457e"));
        figure.series.back().style = Style::Line;
    }
    return figure;
}

Figure raceFigure(const Model& model, const std::vector<const RunView*>& runs, const QueuePlotOptions& options) {
    Figure figure{"Policies on the same arrivals", "time", "total queue"};
    if (runs.empty()) return figure;
    Strings policies;
    for (const RunView* run : runs) {
        figure.series.push_back(
            curveOf(*run, count(model.classes), options.sliding, run->settings.policy, paletteColour(count(policies))));
        policies.push_back(run->settings.policy);
    }
    RunSettings all = runs[0]->settings;
    all.policy = join(policies, ", ");
    figure.provenance = provenanceOf(model, all);
    addGuides(figure, options);
    return figure;
}

Figure distributionFigure(const Model& model, const RunView& run, bool tail, bool logScale) {
    const std::vector<int> shown = largest(run.result.maxQueue, mostCurves);
    Figure figure{(tail ? "Tails of the queues" : "Distributions of the queues") +
                      partNote(count(shown), count(model.classes), "longest"),
                  "queue length", tail ? "share at or above" : "share of time", provenanceOf(model, run.settings)};
    figure.logY = logScale;
    for (const int v : shown)
        figure.series.push_back(
            distributionOf(run.result.distributions[v], tail, model.classes[v].name, classColour(model, v)));
    figure.series.push_back(distributionOf(run.result.distributions.back(), tail, "total", ""));
    return figure;
}

Figure matchingRateFigure(const Model& model, const RunView& run, const Verdict* predicted) {
    const std::vector<int> shown = largest(run.result.matchingRates, mostBars);
    Figure figure{"Matching rates" + partNote(count(shown), count(model.hyperedges), "busiest"), "hyperedge",
                  "matching rate", provenanceOf(model, run.settings)};
    figure.series = {{"measured", paletteColour(0), Style::Bars}};
    if (predicted) figure.series.push_back({"predicted λ", paletteColour(1), Style::Bars});
    for (const int e : shown) {
        figure.categories.push_back(model.hyperedges[e].name);
        figure.series[0].add(count(figure.categories), run.result.matchingRates[e]);
        if (predicted) figure.series[1].add(count(figure.categories), toDouble(predicted->matchingRates[e]));
    }
    return figure;
}

Figure pathFigure(const Model& model, const RunView& run, int first, int second) {
    Figure figure{"The path of two queues", "queue of " + model.classes[first].name,
                  "queue of " + model.classes[second].name, provenanceOf(model, run.settings)};
    figure.series = {{"whole run", "#999999", Style::Path},
                     {"lately", paletteColour(0), Style::Path},
                     {"now", paletteColour(3), Style::Handle}};
    const auto trace = [&](Series& series, const History::Sample& sample) {
        series.add(sample.curves[first].last, sample.curves[second].last);
    };
    const auto& recent = run.history.recent();
    for (const History::Sample& sample : run.history.whole()) trace(figure.series[0], sample);
    for (int k = std::max(0, count(recent) - 60); k < count(recent); ++k) trace(figure.series[1], recent[k]);
    if (!recent.empty()) trace(figure.series[2], recent.back());
    return figure;
}

} // namespace hm
