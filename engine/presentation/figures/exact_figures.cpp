#include "engine/presentation/figures/exact_figures.h"

#include "engine/model/colours.h"
#include "engine/presentation/figures/run_figures.h"

namespace hm {
namespace {

constexpr int mostActions = 7;

/// No seed plays a part.
std::string exactProvenance(const Model& model, const RunSettings& settings) {
    const std::string text = provenanceOf(model, settings);
    return text.substr(0, text.rfind(" · seed"));
}

std::string actionName(const Model& model, const std::vector<int>& edges) {
    Strings names;
    for (const int e : edges) names.push_back(model.hyperedges[e].name);
    return names.empty() ? "waits" : "matches " + listed(names, 4);
}

} // namespace

Figure exactDistributionFigure(const Model& model, const RunSettings& settings, const Stationary::Answer& answer) {
    const std::vector<int> shown = longestQueues(model, answer.meanQueue, mostCurves);
    Figure figure{"Distributions of the queues in the long run", "queue length", "share of time",
                  exactProvenance(model, settings)};
    figure.showOnly(count(shown), queuesIn(model), "longest");
    const auto add = [&](std::vector<Bar> bars, const std::string& name, const std::string& colour) {
        while (bars.size() > 1 && bars.back().share < 1e-5) bars.pop_back();
        figure.series.push_back(distributionOf(bars, false, name, colour));
    };
    for (const int v : shown) add(answer.distributions[v], model.classes[v].name, classColour(model, v));
    add(answer.distributions.back(), "total", "");
    return figure;
}

Figure policyMapFigure(const Model& model, const PolicyMap& map) {
    Figure figure{"What each policy does with a buffer", "queue of " + model.classes[map.first].name,
                  "queue of " + model.classes[map.second].name, exactProvenance(model, map.settings)};
    if (model.classes.size() > 2 && !map.cells.empty()) figure.xLabel += ", with " + map.others;
    figure.panels = {"optimal"};
    if (map.settings.policy != "optimal") figure.panels.push_back(map.settings.policy.name);
    std::map<std::vector<int>, int> numbers;
    std::vector<double> cells;
    for (const PolicyMap::Cell& cell : map.cells)
        for (const auto& edges : cell.matched) {
            if (edges.empty()) continue;
            const int number = numbers.emplace(edges, count(numbers)).first->second;
            cells.resize(numbers.size());
            ++cells[number];
        }
    const std::vector<int> named = largest(cells, mostActions);
    for (int panel = 0; panel < count(figure.panels); ++panel) {
        std::map<int, Series> byAction;
        for (const PolicyMap::Cell& cell : map.cells) {
            const std::vector<int>& edges = cell.matched[panel];
            const int place =
                edges.empty() ? -1 : static_cast<int>(std::ranges::find(named, numbers[edges]) - named.begin());
            Series& series = byAction[place];
            series.group = place < count(named) ? actionName(model, edges) : "matches otherwise";
            series.name = format("{} {}", figure.panels[panel], series.group);
            series.colour = place >= 0 && place < count(named) ? paletteColour(place) : "#888888";
            series.style = place < 0 ? Series::Style::EmptyCells : Series::Style::Cells;
            series.panel = panel;
            series.add(cell.queues.x, cell.queues.y);
        }
        for (auto& [place, series] : byAction) figure.series.push_back(std::move(series));
    }
    return figure;
}

} // namespace hm
