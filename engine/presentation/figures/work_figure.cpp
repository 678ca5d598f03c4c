#include "engine/presentation/figures/work_figure.h"

#include "engine/model/colours.h"

namespace hm {
namespace {

constexpr int mostLanes = 12;
/// More rows than this in one lane would be thinner than a pixel.
constexpr int mostRows = 100;
/// The time line is as long as this many of its slowest matchings.
constexpr double durationsInView = 20;

struct Lane {
    std::string name;
    int units = 1;
    /// By hyperedge, how many rows one matching fills.
    std::map<int, double> users;
};

int rowsFor(double amount) {
    return static_cast<int>(std::clamp<double>(std::ceil(amount), 1, mostRows));
}

std::vector<Lane> lanesOf(const Problem& problem, WorkLanes by) {
    std::map<int, Lane> lanes;
    for (const auto& [e, process] : problem.processes) {
        if (!process.lasts()) continue;
        if (by == WorkLanes::ByHyperedge) lanes[e] = {problem.edgeNames[e], 1, {{e, 1}}};
        for (const auto& [v, amount] : process.holds)
            if (by == WorkLanes::ByResource && problem.isResource(v))
                lanes.try_emplace(v, Lane{problem.classNames[v], rowsFor(toDouble(problem.initial[v]))})
                    .first->second.users[e] = toDouble(amount);
    }
    std::vector<Lane> all;
    all.reserve(lanes.size());
    for (auto& [index, lane] : lanes) all.push_back(std::move(lane));
    return all;
}

/// Gives each spell the first rows that are free when it begins.
class Rows {
public:
    explicit Rows(int units) : freeFrom_(units) {}

    std::vector<int> take(const Spell& spell, int wanted) {
        std::vector<int> taken;
        for (int row = 0; count(taken) < wanted && row < mostRows; ++row) {
            if (row == size()) freeFrom_.push_back(0);
            if (freeFrom_[row] > spell.from) continue;
            freeFrom_[row] = spell.ended ? spell.to : std::numeric_limits<double>::infinity();
            taken.push_back(row);
        }
        return taken;
    }
    [[nodiscard]] int size() const { return count(freeFrom_); }

private:
    std::vector<double> freeFrom_;
};

void addLane(Figure& figure, const Problem& problem, const Lane& lane, const std::vector<Spell>& spells) {
    constexpr double thickness = 0.8;
    figure.lanes.push_back(lane.name);
    const double start = figure.lanesSpan.first;
    std::map<int, Series> bars;
    for (const auto& [e, amount] : lane.users) {
        const std::string& name = problem.edgeNames[e];
        bars[e] = {.name = name == lane.name ? name : format("{}: {}", lane.name, name),
                   .colour = paletteColour(e),
                   .style = Series::Style::Spans,
                   .group = name};
    }
    Rows rows(lane.units);
    for (const Spell& spell : spells) {
        if (!lane.users.contains(spell.edge)) continue;
        for (const int row : rows.take(spell, rowsFor(spell.times * lane.users.at(spell.edge)))) {
            if (spell.to < start) continue; // it still took its rows, so that later bars keep theirs
            Series& series = bars[spell.edge];
            series.add(spell.from, row);
            series.lows.push_back(std::max(start, spell.from));
            series.highs.push_back(spell.to);
        }
    }
    for (auto& [e, series] : bars) {
        for (double& y : series.y) y = count(figure.lanes) + thickness * ((y + 0.5) / rows.size() - 0.5);
        series.margins.assign(series.y.size(), thickness / 2 / rows.size());
        figure.series.push_back(std::move(series));
    }
}

std::pair<double, double> spanInView(const Problem& problem, const std::vector<Lane>& lanes, const RunResult& result) {
    double length = 0;
    for (const Lane& lane : lanes)
        for (const auto& [e, amount] : lane.users)
            length = std::max(length, durationsInView * toDouble(problem.processes.at(e).duration.mean));
    const double from = std::max({0.0, result.time - length, result.spellsSince});
    return {from, from > 0 && from < result.time ? result.time : from + length};
}

} // namespace

Figure workFigure(const Model& model, const Problem& problem, const RunView& run, WorkLanes by) {
    const bool byResource = by == WorkLanes::ByResource;
    std::vector<Lane> lanes = lanesOf(problem, by);
    if (lanes.empty())
        throw InputError(problem.timed() ? "no hyperedge that has a duration holds a resource"
                                         : "no hyperedge has a duration, so nothing is ever in progress");
    Figure figure{byResource ? "What each resource is doing" : "Matchings in progress", withUnit("time", model.unit),
                  byResource ? "resource" : "hyperedge", provenanceOf(model, run.settings)};
    figure.showOnly(std::min(count(lanes), mostLanes), count(lanes), "first");
    lanes.resize(std::min(count(lanes), mostLanes));
    figure.caption = byResource ? "Each bar is one unit, held by one matching." : "Each bar is one matching.";
    figure.lanesSpan = spanInView(problem, lanes, run.result);
    for (const Lane& lane : lanes) addLane(figure, problem, lane, run.result.spells);
    return figure;
}

} // namespace hm
