#include "engine/presentation/figures/prices_figure.h"

#include "engine/model/colours.h"

namespace hm {

Figure pricesFigure(const Model& model, const PriceList& prices, std::string provenance) {
    constexpr int mostPanels = 8;
    std::vector<int> waiting;
    for (int v = 0; v < count(prices.curves); ++v)
        if (prices.curves[v].longestQueue > 0) waiting.push_back(v);
    Figure figure{"The price of each waiting item", "place in the queue", "price", std::move(provenance)};
    const int all = count(waiting);
    std::ranges::stable_sort(waiting, std::greater(),
                             [&](int v) { return prices.curves[v].meanQueue / prices.curves[v].step; });
    waiting.resize(std::min(all, mostPanels));
    std::ranges::sort(waiting);
    figure.showOnly(count(waiting), all, "longest");
    for (const int v : waiting) {
        const PriceCurve& curve = prices.curves[v];
        Series series{.name = model.classes[v].name, .colour = classColour(model, v), .panel = count(figure.panels)};
        if (curve.table.empty()) {
            for (const double queue : {0.0, curve.longestQueue}) series.add(queue, curve.priceAt(queue));
        } else {
            series.style = Series::Style::Points;
            const int places = std::clamp(static_cast<int>(curve.longestQueue / curve.step), 1, count(curve.table));
            if (places > 20) series.style = Series::Style::Line;
            for (int place = 1; place <= places; ++place)
                series.add(place * curve.step, curve.priceAt((place - 0.5) * curve.step));
        }
        figure.panels.push_back(series.name);
        figure.series.push_back(std::move(series));
    }
    return figure;
}

} // namespace hm
