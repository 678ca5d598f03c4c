#include "engine/presentation/figures/queue_figures.h"

#include "engine/model/colours.h"
#include "engine/model/time_units.h"

namespace hm {
namespace {

using Style = Series::Style;

/// Up to this many steps, each is drawn. A longer stretch is cut into `meanPoints` parts, each drawn as its mean.
constexpr int mostSteps = 400;
constexpr int meanPoints = 110;
/// More bands than this hide each other.
constexpr int mostBands = 4;
constexpr int mostMultiples = 12;

/// Reads curves out of a run's history.
class Curves {
public:
    Curves(const RunView& run, bool sliding) : samples_(sliding ? run.history.recent() : run.history.whole()) {}

    [[nodiscard]] Series of(int curve, std::string name, std::string colour) const {
        const std::int64_t steps = samples_.empty() ? 0 : samples_.back().step - samples_.front().step;
        Series series = steps <= mostSteps && count(samples_) > steps / 2 ? stepByStep(curve) : means(curve);
        series.name = std::move(name);
        series.colour = std::move(colour);
        return series;
    }

private:
    [[nodiscard]] Series stepByStep(int curve) const {
        Series series{.style = Style::Steps};
        for (const History::Sample& sample : samples_) series.add(sample.time, sample.curves[curve].last);
        return series;
    }

    /// The parts are equally long in time, or as near as the samples allow.
    [[nodiscard]] Series means(int curve) const {
        Series series;
        const double part = (samples_.back().time - samples_.front().time) / meanPoints;
        Extent extent;
        double span = 0;
        double partsDone = 0;
        bool begun = false;
        const auto addPoint = [&](double time) {
            series.add(time, extent.mean);
            series.lows.push_back(extent.low);
            series.highs.push_back(extent.high);
        };
        for (const History::Sample& sample : samples_) {
            const Extent earlier = std::exchange(extent, sample.curves[curve]);
            if (std::exchange(begun, true)) extent.include(earlier, sample.shareOf(span));
            span += sample.span;
            const double due = samples_.front().time + part * partsDone;
            if (sample.time < due && &sample != &samples_.back()) continue;
            // A long stretch with no step, such as a night when a shop is closed, is drawn level and not as a ramp.
            const bool idle = !series.x.empty() && span > 3 * part;
            if (idle) addPoint(sample.time - span + part);
            addPoint(sample.time);
            partsDone += idle ? std::floor(span / part) : 1;
            span = 0;
            begun = false;
        }
        return series;
    }

    const std::deque<History::Sample>& samples_;
};

void dropBand(Series& series) {
    series.lows.clear();
    series.highs.clear();
}

void addGuides(Figure& figure, const QueuePlotOptions& options) {
    figure.markers = options.markers;
    if (!(options.growthRate || options.exactMean) || figure.series.empty() || figure.series.back().x.empty()) return;
    // After a change of rates, the prediction starts from where the queues then stood.
    const Series& total = figure.series.back();
    const double since = std::max(total.x.front(), options.markers.empty() ? 0 : options.markers.back().x);
    const auto start =
        std::min<std::ptrdiff_t>(std::ranges::lower_bound(total.x, since) - total.x.begin(), count(total.x) - 1);
    Series guide{options.exactMean ? "exact mean " + rounded(*options.exactMean)
                                   : "predicted slope " + rounded(options.growthRate.value_or(0)),
                 options.exactMean ? "#c0392b" : "#888888", Style::Dashed};
    for (const double time : {total.x[start], total.x.back()})
        guide.add(time, options.exactMean.value_or(total.y[start] +
                                                   options.growthRate.value_or(0) * (time - total.x[start])));
    guide.panel = total.panel;
    figure.series.push_back(std::move(guide));
}

/// What the classes that are drawn leave of the total.
Series restOf(Series total, const std::vector<Series>& drawn) {
    for (const Series& series : drawn)
        for (int k = 0; k < count(total.y); ++k) total.y[k] = std::max(0.0, total.y[k] - series.y[k]);
    total.name = "the others";
    total.colour = "#999999";
    return total;
}

void addPanel(Figure& figure, Series series) {
    series.panel = count(figure.panels);
    figure.panels.push_back(series.name);
    figure.series.push_back(std::move(series));
}

} // namespace

Figure queueFigure(const Model& model, const RunView& run, const QueuePlotOptions& options) {
    const int classes = count(model.classes);
    const QueueView view = options.view;
    const int most = view == QueueView::Multiples ? mostMultiples - 1 : mostCurves;
    std::vector<double> means;
    for (const Estimate& queue : run.result.meanQueue) means.push_back(queue.mean);
    const std::vector<int> shown = longestQueues(model, means, view == QueueView::HeatMap ? classes : most);
    Figure figure{"Queue lengths", withUnit("time", model.unit), "queue length", provenanceOf(model, run.settings)};
    figure.showOnly(count(shown), queuesIn(model), "longest");
    figure.markers = options.markers;
    figure.sharedX = true;
    const Curves curves(run, options.sliding);
    for (const int v : shown) {
        Series series = curves.of(v, model.classes[v].name, classColour(model, v));
        if (view == QueueView::Multiples)
            addPanel(figure, std::move(series));
        else
            figure.series.push_back(std::move(series));
    }
    Series total = curves.of(classes, "total", "");
    if (view == QueueView::Stacked || view == QueueView::HeatMap) {
        if (count(shown) < queuesIn(model)) figure.series.push_back(restOf(std::move(total), figure.series));
        for (Series& series : figure.series) {
            series.style = view == QueueView::Stacked ? Style::Layer : Style::Row;
            dropBand(series);
        }
        return figure;
    }
    if (view == QueueView::Lines) {
        figure.panels = {"by class"};
        if (count(shown) > mostBands) std::ranges::for_each(figure.series, dropBand);
    }
    addPanel(figure, std::move(total));
    addGuides(figure, options);
    if (options.withPotential && run.hasPotential) addPanel(figure, curves.of(classes + 1, "L₊", "#b0457e"));
    return figure;
}

Figure raceFigure(const Model& model, const std::vector<const RunView*>& runs, const QueuePlotOptions& options) {
    Figure figure{"Policies on the same arrivals", withUnit("time", model.unit), "total queue"};
    if (runs.empty()) return figure;
    Strings policies;
    for (const RunView* run : runs) {
        figure.series.push_back(
            Curves(*run, options.sliding)
                .of(count(model.classes), run->settings.policy.name, paletteColour(count(policies))));
        policies.push_back(run->settings.policy.name);
    }
    RunSettings all = runs[0]->settings;
    all.policy = join(policies, ", ");
    figure.provenance = provenanceOf(model, all);
    addGuides(figure, options);
    return figure;
}

} // namespace hm
