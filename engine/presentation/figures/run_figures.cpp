#include "engine/presentation/figures/run_figures.h"

#include "engine/model/arrival_log.h"
#include "engine/model/colours.h"
#include "engine/model/process_edits.h"
#include "engine/model/time_units.h"

#include <numeric>

namespace hm {
namespace {

using Style = Series::Style;

constexpr int mostBars = 20;

} // namespace

std::vector<int> largest(const std::vector<double>& values, int most) {
    std::vector<int> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](int i) { return values[i]; });
    order.resize(std::min(count(order), most));
    std::ranges::sort(order);
    return order;
}

std::vector<int> longestQueues(const Model& model, const std::vector<double>& values, int most) {
    const Ids resources = resourcesOf(model);
    std::vector<int> queues;
    std::vector<double> lengths;
    for (int v = 0; v < std::min(count(values), count(model.classes)); ++v) {
        if (resources.contains(model.classes[v].id)) continue;
        queues.push_back(v);
        lengths.push_back(values[v]);
    }
    std::vector<int> longest = largest(lengths, most);
    for (int& place : longest) place = queues[place];
    return longest;
}

int queuesIn(const Model& model) {
    return count(model.classes) - count(resourcesOf(model));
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
    if (settings.replay) details.push_back("replaying " + settings.replay->title);
    return format("{}{} · {}{} · seed {}", titleOf(model), bracketed(parameters), settings.policy.name,
                  bracketed(details), settings.seed);
}

Series distributionOf(const std::vector<Bar>& bars, bool tail, std::string name, std::string colour) {
    Series series{std::move(name), std::move(colour), tail ? Style::Steps : Style::Points};
    std::vector<double> beyond(bars.size() + 1, 1);
    for (const Bar& bar : bars) beyond.back() = std::max(0.0, beyond.back() - bar.share); // the bars may stop short
    for (int k = count(bars) - 1; k >= 0; --k) beyond[k] = beyond[k + 1] + bars[k].share;
    double narrowest = std::numeric_limits<double>::infinity();
    for (const Bar& bar : bars) narrowest = std::min(narrowest, bar.to - bar.from);
    for (int k = 0; k < count(bars); ++k)
        series.add(bars[k].from, tail ? beyond[k] : bars[k].share * narrowest / (bars[k].to - bars[k].from));
    return series;
}

Figure distributionFigure(const Model& model, const RunView& run, bool tail, bool logScale,
                          const Stationary::Answer* exact) {
    const std::vector<int> shown = longestQueues(model, run.result.maxQueue, mostCurves);
    Figure figure{(tail ? "Tails of the queues" : "Distributions of the queues"), "queue length",
                  tail ? "share at or above" : "share of time", provenanceOf(model, run.settings)};
    figure.showOnly(count(shown), queuesIn(model), "longest");
    figure.logY = logScale;
    for (const int v : shown)
        figure.series.push_back(
            distributionOf(run.result.distributions[v], tail, model.classes[v].name, classColour(model, v)));
    figure.series.push_back(distributionOf(run.result.distributions.back(), tail, "total", ""));
    if (queuesIn(model) > mostCurves) { // the total of many is far longer than any one
        figure.panels = {"by class", "total"};
        figure.series.back().panel = 1;
    }
    for (int k = count(shown); exact && k >= 0; --k) { // the total first, whose look the legend takes
        const Series measured = figure.series[k];
        std::vector<Bar> bars = exact->distributions[k < count(shown) ? shown[k] : count(model.classes)];
        std::erase_if(bars, [&](const Bar& bar) { return measured.x.empty() || bar.from > measured.x.back(); });
        Series series = distributionOf(bars, tail, measured.name + ", exact", measured.colour);
        series.style = series.x.size() <= 60 ? Style::Doubtful : Style::Line;
        series.panel = measured.panel;
        series.group = "exact";
        figure.series.push_back(std::move(series));
    }
    return figure;
}

Figure waitsFigure(const Model& model, const RunView& run, std::optional<double> within) {
    const std::vector<int> shown = longestQueues(model, run.result.meanWait, mostCurves);
    Figure figure{"Waits", withUnit("wait", model.unit), "share served within it", provenanceOf(model, run.settings)};
    figure.showOnly(count(shown), queuesIn(model), "longest");
    if (run.result.waits.empty()) return figure;
    double reach = within.value_or(0);
    for (const int v : shown) reach = std::max(reach, run.result.waits[v].quantile(0.995).value_or(0));
    for (const int v : shown) {
        const Waits& waits = run.result.waits[v];
        Series series{model.classes[v].name, classColour(model, v), Style::Steps};
        double served = 0;
        series.add(0, 0);
        for (const Waits::Bar& bar : waits.bars) {
            if (bar.low > reach) break;
            served += bar.matched;
            if (bar.high == 0)
                series.y[0] = served;
            else
                series.add(std::min(reach, bar.high), served);
        }
        series.add(reach, served);
        if (within && !waits.bars.empty())
            series.name += format(": {:.0f} %", 100 * waits.servedWithin(*within).value_or(0));
        if (!waits.bars.empty()) figure.series.push_back(std::move(series));
    }
    if (within) figure.markers = {{*within, "within " + rounded(*within)}};
    return figure;
}

Figure matchingRateFigure(const Model& model, const RunView& run, const Verdict* predicted,
                          const std::optional<std::vector<Interval>>& ranges) {
    const std::vector<int> shown = largest(run.result.matchingRates, mostBars);
    Figure figure{"Matching rates", "hyperedge", "matching rate", provenanceOf(model, run.settings)};
    figure.showOnly(count(shown), count(model.hyperedges), "busiest");
    Series measured{"measured", paletteColour(0), Style::Bars};
    Series prediction{"predicted λ", "", Style::Range};
    const bool leaky = std::ranges::any_of(model.classes, &ItemClass::leaky);
    for (const int e : shown) {
        figure.categories.push_back(model.hyperedges[e].name);
        measured.add(count(figure.categories), run.result.matchingRates[e]);
        if (!predicted || !ranges || leaky) continue;
        const auto& [low, high] = (*ranges)[e];
        prediction.add(count(figure.categories), toDouble(predicted->matchingRates[e]));
        prediction.lows.push_back(toDouble(low));
        prediction.highs.push_back(high ? toDouble(*high) : std::numeric_limits<double>::infinity());
    }
    figure.series = {std::move(measured)};
    if (!prediction.x.empty()) figure.series.push_back(std::move(prediction));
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
