#include "engine/presentation/figures/log_figures.h"

#include "engine/analysis/judgement.h"
#include "engine/model/colours.h"
#include "engine/model/laws.h"

namespace hm {

using Style = Series::Style;

Figure sizeFigure(const FittedSource::Part& part, const ArrivalLog& log) {
    constexpr int mostSizeBars = 30;
    const SizeSample& sizes = part.sizes;
    const double least = sizes.counts().begin()->first;
    double most = least;
    double seen = 0;
    for (auto size = sizes.counts().begin(); size != sizes.counts().end() && seen < 0.998 * sizes.number(); ++size) {
        most = size->first;
        seen += size->second;
    }
    double width = most > least ? (most - least) / mostSizeBars : 1;
    if (sizes.whole()) width = std::max(1.0, std::ceil(width));
    const double first = sizes.whole() || most == least ? least - 0.5 : least;
    const int bars = std::min(mostSizeBars + 1, static_cast<int>((most - first) / width) + 1);
    Series observed{"in the log", paletteColour(0), Style::Bars};
    for (int k = 0; k < bars; ++k) observed.add(first + (k + 0.5) * width, 0);
    for (const auto& [size, times] : sizes.counts())
        if (const double k = (size - first) / width; k < bars)
            observed.y[static_cast<int>(k)] += times / sizes.number();
    Figure figure{"Batch sizes of " + part.name, "size", "share of the batches", log.title, {observed}};
    if (!part.law) return figure;
    const Distribution law = distributionOf(*part.law);
    Series fitted{sizeText(*part.law), paletteColour(3), Style::Points};
    for (const double size : observed.x)
        fitted.add(size, width * law.law->density(law, sizes.whole() ? std::round(size) : size));
    figure.series.push_back(std::move(fitted));
    return figure;
}

Figure stretchFigure(const LogHabits& habits, LogView view, const ArrivalLog& log) {
    const bool inOrder = view == LogView::Stretches;
    const auto& stretches = inOrder ? habits.stretches : (view == LogView::Hours ? habits.hours : habits.weekdays);
    if (stretches.empty())
        throw InputError(format("this needs a log with dates{} or more",
                                view == LogView::Hours ? " and times of day, over two days" : ", over two weeks"));
    std::string across = view == LogView::Hours ? "hour of the day" : "day of the week";
    if (inOrder) across = log.start ? format("{}s from {}", log.unit, stretches[0].label) : "time from the first row";
    Figure figure{
        "The rate of arrivals", across, "batches per " + log.unit, log.title, {{"rate", "#999999", Style::Line}}};
    const std::array colours{paletteColour(2), paletteColour(0), paletteColour(1), paletteColour(3)};
    std::map<int, Series> verdicts;
    double start = 0;
    for (const LogStretch& stretch : stretches) {
        if (!inOrder) figure.categories.push_back(stretch.label);
        const double x = inOrder ? start + stretch.length / 2 : count(figure.categories);
        start += stretch.length;
        figure.series[0].add(x, stretch.rate());
        if (!stretch.stability) continue;
        constexpr std::array coloursWithLosses{0, 2, 3};
        const int colour = stretch.withLosses ? coloursWithLosses[static_cast<int>(*stretch.withLosses)]
                                              : static_cast<int>(*stretch.stability);
        verdicts
            .try_emplace(colour,
                         Series{verdictWord(*stretch.stability, stretch.withLosses), colours[colour], Style::Marks})
            .first->second.add(x, stretch.rate());
    }
    if (verdicts.empty())
        figure.series[0] = {"rate", paletteColour(0), Style::Bars, figure.series[0].x, figure.series[0].y};
    for (auto& [verdict, series] : verdicts) figure.series.push_back(std::move(series));
    return figure;
}

} // namespace hm
