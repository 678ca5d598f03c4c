#include "tests/support/workshops.h"

#include "engine/analysis/factor.h"
#include "engine/analysis/verdict.h"
#include "engine/model/edits.h"

namespace hm::testing {
namespace {

class WorkshopMaker {
public:
    WorkshopMaker(Random& random, bool exponential) : random_(random), exponential_(exponential) {}

    Model make() {
        model_.continuous = true;
        for (int left = 1 + below(random_, 3); left > 0; --left)
            resources_.push_back(newClass("machine", 1 + below(random_, 4)));
        if (oneIn(3)) addFleet();
        for (int left = 1 + below(random_, 3); left > 0; --left) addRoute();
        return std::move(model_);
    }

private:
    bool oneIn(int times) { return below(random_, times) == 0; }
    Id anyOf(const std::vector<Id>& ids) { return ids[below(random_, count(ids))]; }

    Id newClass(const char* kind, int initial = 0) {
        const Id id = addClass(model_, {}, format("{} {}", kind, count(model_.classes)));
        if (initial > 0) model_.classes.back().initial = Number::of(initial);
        return id;
    }

    void addEdge(Hyperedge edge) {
        edge.id = model_.newId();
        edge.name = format("edge {}", count(model_.hyperedges));
        model_.hyperedges.push_back(std::move(edge));
    }

    void addSource(Id item, int rate) {
        Source source{.id = model_.newId(), .rate = Number::of(rate), .items = {{item, {}}}};
        if (oneIn(5)) source.items[0].size = {.law = "uniform-int", .arguments = {{"1"}, {"3"}}};
        if (!exponential_ && oneIn(5)) source.gaps = oneIn(2) ? NumberOrLaw() : duration();
        model_.sources.push_back(std::move(source));
    }

    NumberOrLaw duration() {
        const Rational mean = fraction(1 + below(random_, 10), 10);
        if (exponential_ || oneIn(2)) return {.law = "exponential", .arguments = {Number::of(mean)}};
        if (oneIn(2)) return {.fixed = Number::of(mean)};
        return {.law = "gamma",
                .arguments = {Number::of(mean), Number::of(mean * mean * (oneIn(2) ? Rational(2) : Rational(1, 3)))}};
    }

    /// Cars that can drive empty round a ring.
    void addFleet() {
        for (int left = 2 + below(random_, 2); left > 0; --left)
            places_.push_back(newClass("car", places_.empty() ? 1 + below(random_, 5) : 0));
        for (int k = 0; k < count(places_); ++k)
            addEdge(
                {.arcs = {{places_[k], {"1"}}, {places_[(k + 1) % count(places_)], {"-1"}}}, .duration = duration()});
    }

    void needMachines(Hyperedge& edge) {
        edge.duration = duration();
        for (int left = oneIn(4) ? 2 : 1; left > 0; --left) {
            const Id machine = anyOf(resources_);
            const int units = std::stoi(byId(model_.classes, machine).initial.value_or(Number()).text);
            if (!findByItem(edge.holds, machine))
                edge.holds.push_back({machine, Number::of(oneIn(4) ? 1 + below(random_, units) : 1)});
        }
    }

    void needTime(Hyperedge& edge) {
        if (places_.empty() || oneIn(2)) {
            if (!oneIn(6)) needMachines(edge);
            return;
        }
        edge.duration = duration();
        const Id from = anyOf(places_);
        if (const Id to = anyOf(places_); to == from)
            edge.holds.push_back({from, {"1"}});
        else
            edge.arcs.insert(edge.arcs.end(), {{from, {"1"}}, {to, {"-1"}}});
    }

    /// It is bought, or built from others with some scrap, or it comes in plenty and the rest is sent away.
    Id component(int depth) {
        if (!components_.empty() && oneIn(3)) return anyOf(components_);
        const Id part = newClass("part");
        if (depth < 2 && oneIn(3)) {
            Hyperedge build{.arcs = {{component(depth + 1), Number::of(1 + below(random_, 2))}}};
            build.outcomes.push_back({.chance = {oneIn(2) ? "1" : "0.85"}, .makes = {{part, {"1"}}}});
            needMachines(build);
            addEdge(std::move(build));
        } else if (oneIn(4)) {
            addSource(part, 8);
            addEdge({.arcs = {{part, {"1"}}}});
        } else {
            addEdge({.arcs = {{part, Number::of(oneIn(2) ? -1 : -10)}}, .duration = duration()});
        }
        components_.push_back(part);
        return part;
    }

    /// `to` is 0 for the last stage.
    void addStage(const std::vector<Id>& route, Id to) {
        Hyperedge edge{.arcs = {{route.back(), {"1"}}}};
        needTime(edge);
        if (oneIn(3)) (oneIn(6) ? edge.holds : edge.arcs).push_back({component(0), Number::of(1 + below(random_, 2))});
        const std::vector<Arc> onwards = to == 0 ? std::vector<Arc>() : std::vector<Arc>{{to, {"1"}}};
        if (oneIn(3))
            edge.outcomes = {{.chance = {"0.7"}, .makes = onwards},
                             {.chance = {oneIn(2) ? "0.3" : "0.2"}, .makes = {{anyOf(route), {"1"}}}}};
        else if (to != 0)
            edge.arcs.push_back({to, {"-1"}});
        addEdge(std::move(edge));
    }

    void addFork(Id from, Id to) {
        const std::array halves{newClass("half"), newClass("half"), newClass("done half"), newClass("done half")};
        addEdge({.arcs = {{from, {"1"}}, {halves[0], {"-1"}}, {halves[1], {"-1"}}}});
        for (int k = 0; k < 2; ++k) {
            Hyperedge work{.arcs = {{halves[k], {"1"}}, {halves[k + 2], {"-1"}}}};
            needTime(work);
            addEdge(std::move(work));
        }
        addEdge({.arcs = {{halves[2], {"1"}}, {halves[3], {"1"}}, {to, {"-1"}}}});
    }

    void addRoute() {
        std::vector route{newClass("order")};
        addSource(route[0], 1);
        for (int left = below(random_, 4); left >= 0; --left) {
            const Id next = left > 0 ? newClass("stage") : 0;
            if (next != 0 && oneIn(6))
                addFork(route.back(), next);
            else
                for (int ways = oneIn(4) ? 2 : 1; ways > 0; --ways) addStage(route, next);
            route.push_back(next);
        }
    }

    Random& random_;
    bool exponential_;
    Model model_;
    std::vector<Id> resources_;
    std::vector<Id> places_;
    std::vector<Id> components_;
};

} // namespace

Model randomWorkshop(Random& random, bool exponential) {
    return WorkshopMaker(random, exponential).make();
}

Model workshopAtLoad(Random& random, const Rational& load) {
    for (;;) {
        Model model = randomWorkshop(random);
        const SolvableStretches loads = solvableStretches(model, Factor(), {Rational(1, 1000), 100});
        if (loads.parts.empty() || loads.parts[0].to == 100) continue;
        Factor().set(model, roundToDigits(load * loads.parts[0].to, 4));
        if (decide(compile(model)).provedStabilisable()) return model;
    }
}

} // namespace hm::testing
