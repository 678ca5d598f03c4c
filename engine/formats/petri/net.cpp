#include "engine/base/limits.h"
#include "engine/formats/petri/steps.h"
#include "engine/model/edits.h"

namespace hm::petri {
namespace {

class NetConverter {
public:
    explicit NetConverter(Net net) : net_(std::move(net)) {}

    Loaded convert() {
        const Steps steps = stepsOf(net_);
        model_.title = net_.title;
        model_.unit = net_.unit;
        for (int v = 0; v < count(net_.places); ++v)
            classOf_.push_back(steps.innerPlaces.contains(v) ? 0 : addPlace(net_.places[v]));
        for (const Step& step : steps.list) {
            model_.continuous = model_.continuous || step.timing.delay;
            if (step.consumed.empty() && !step.produced.empty())
                addSource(step);
            else
                addHyperedge(step);
        }
        dropEqualPriorities();
        dropStackedPositions();
        compile(model_);
        return {std::move(model_), std::move(net_.warnings), std::move(net_.reading)};
    }

private:
    template <class Node>
    std::string nameFor(const Node& node, std::string_view kind, FreshNames& names) {
        std::string name = names.take(node.name);
        if (name != node.name)
            net_.warn(format("Line {}: the name {} is used twice, so this {} became {}.", node.line,
                             inQuotes(node.name), kind, inQuotes(name)));
        return name;
    }

    Id addPlace(const Place& place) {
        if (count(model_.classes) == limits::classes)
            refuseLine(place.line, "there are more than 2,000 classes, which is the limit");
        const Id id = addClass(model_, place.position, nameFor(place, "place", classNames_));
        if (place.marking != 0) model_.classes.back().initial = Number::of(place.marking);
        return id;
    }

    void addSource(const Step& step) {
        const auto& delay = step.timing.delay;
        Source source{.id = model_.newId(),
                      .name = nameFor(step, "transition", sourceNames_),
                      .rate = Number::of(delay ? Rational(1 / delay->mean) : step.timing.rate.value_or(1))};
        for (const auto& [v, amount] : step.produced)
            source.items.push_back({classOf_[v], {.fixed = Number::of(amount)}});
        if (delay && !delay->memoryless()) source.gaps = delay->law.law.empty() ? NumberOrLaw() : delay->law;
        if (!delay && !step.timing.rate)
            net_.warn(
                format("Transition {} has no input and no rate: it became a source of rate 1.", inQuotes(source.name)),
                source.id);
        model_.sources.push_back(std::move(source));
    }

    [[nodiscard]] std::vector<Arc> arcsOf(const Tokens& tokens) const {
        std::vector<Arc> arcs;
        for (const auto& [v, amount] : tokens) arcs.push_back({classOf_[v], Number::of(amount)});
        return arcs;
    }

    void addHyperedge(Step step) {
        if (count(model_.hyperedges) == limits::hyperedges)
            refuseLine(step.line, "there are more than 20,000 hyperedges, which is the limit");
        Hyperedge edge{
            .id = model_.newId(), .name = nameFor(step, "transition", edgeNames_), .position = step.position};
        edge.holds = arcsOf(takeShared(step.consumed, step.produced));
        for (const auto& [v, amount] : step.produced) step.consumed[v] = -amount;
        edge.arcs = arcsOf(step.consumed);
        for (const Step::Branch& branch : step.branches)
            edge.outcomes.push_back({branch.name, Number::of(branch.chance), {}, arcsOf(branch.produced)});
        if (step.timing.priority != 0) edge.priority = Number::of(step.timing.priority);
        if (const auto& delay = step.timing.delay) {
            edge.duration = delay->law;
            if (!step.timing.infiniteServers)
                edge.holds.push_back({addPlace({"server of " + edge.name, step.line, {}, 1}), {"1"}});
        }
        model_.hyperedges.push_back(std::move(edge));
    }

    /// Tools give every immediate transition a priority, which says nothing if all have the same.
    void dropEqualPriorities() {
        std::set<std::string> priorities;
        for (const Hyperedge& edge : model_.hyperedges)
            if (edge.priority || !edge.duration) priorities.insert(edge.priority.value_or(Number()).text);
        if (priorities.size() > 1) return;
        for (Hyperedge& edge : model_.hyperedges) edge.priority.reset();
    }

    /// A node that lies on another is placed afresh. If most do, all are.
    void dropStackedPositions() {
        std::vector<std::optional<Point>*> places;
        for (ItemClass& item : model_.classes) places.push_back(&item.position);
        for (Hyperedge& edge : model_.hyperedges) places.push_back(&edge.position);
        std::set<std::pair<double, double>> taken;
        int stacked = 0;
        for (std::optional<Point>* place : places)
            if (const Point at = place->value_or(Point()); *place && !taken.emplace(at.x, at.y).second) {
                place->reset();
                ++stacked;
            }
        if (stacked < count(taken)) return;
        for (std::optional<Point>* place : places) place->reset();
    }

    Net net_;
    Model model_;
    /// By place.
    std::vector<Id> classOf_;
    FreshNames classNames_;
    FreshNames edgeNames_;
    FreshNames sourceNames_;
};

} // namespace

Loaded modelOf(Net net) {
    return NetConverter(std::move(net)).convert();
}

} // namespace hm::petri
