#include "tests/support/production_lines.h"

#include "engine/analysis/analysis.h"
#include "engine/model/edits.h"
#include "engine/model/source_edits.h"
#include "engine/policies/registry.h"
#include "engine/simulation/simulation.h"
#include "tests/support/models.h"

namespace hm::testing {
namespace {

/// Builds forwards, and gives each hyperedge a rate as it goes, so that the arrivals are just what those rates use.
class LineMaker {
public:
    explicit LineMaker(Random& random) : random_(random), decimals_(chance(2)) { model_.continuous = chance(2); }

    Model make(int stages) {
        for (int k = 0; k < 2 + below(random_, stages + 1); ++k) raw_.push_back(addClass(format("raw{}", k)));
        if (chance(4)) bought_ = addClass("bought");
        for (int stage = 0; stage < stages; ++stage) addStage(stage);
        for (const int part : parts_) addEdge("ship", withRaw({{part, weight()}}, 2), surplus_[part]);
        if (bought_) addEdge("buy", {{*bought_, -10 * weight()}}, surplus_[*bought_]);
        for (const int v : raw_) { // so that each rate can move by itself
            const Rational rate = fraction(1 + below(random_, 20), 4);
            addEdge("kit", withRaw({{v, weight()}}, 3), 0, rate);
        }
        for (const int v : raw_) addSource(v);
        return std::move(model_);
    }

private:
    using Arcs = std::map<int, Rational>;

    bool chance(int oneIn) { return below(random_, oneIn) == 0; }
    Rational oneOf(std::initializer_list<Rational> values) {
        Rational value = values.begin()[below(random_, count(values))];
        value.canonicalize();
        return value;
    }
    Rational weight() {
        return decimals_ ? oneOf({{1, 10}, {1, 4}, {7, 20}, {1, 2}, {4, 5}, 1, 1, {3, 2}, 2, {5, 2}, 3})
                         : oneOf({1, 1, 1, 2, 2, 3, 4, 5, 8, 10, 20});
    }
    Rational yield() { return chance(2) ? Rational(1) : oneOf({{9, 10}, {93, 100}, {19, 20}, {97, 100}}); }

    int addClass(const std::string& name) {
        model_.classes.push_back({.id = model_.newId(), .name = name});
        surplus_.emplace_back();
        return count(surplus_) - 1;
    }

    /// Draws stand in statements of their own, since compilers evaluate a call's arguments in different orders.
    void addArcToOneOf(const std::vector<int>& classes, Arcs& arcs) {
        const Rational drawn = weight();
        arcs.emplace(classes[below(random_, count(classes))], drawn);
    }

    Arcs withRaw(Arcs arcs, int oneIn) {
        if (chance(oneIn)) addArcToOneOf(raw_, arcs);
        return arcs;
    }

    /// Its rate is `rate`, or else that at which it takes `amount` of its last class.
    void addEdge(const std::string& name, const Arcs& arcs, const Rational& amount, Rational rate = 0) {
        if (rate == 0) rate = amount / arcs.rbegin()->second;
        Hyperedge edge{.id = model_.newId(), .name = format("{}{}", name, model_.hyperedges.size())};
        for (const auto& [v, weight] : arcs) {
            edge.arcs.push_back({model_.classes[v].id, Number::of(weight)});
            surplus_[v] -= weight * rate;
        }
        model_.hyperedges.push_back(std::move(edge));
    }

    /// A rate at which these arcs take no more than half of any part that is left.
    Rational modestRate(const Arcs& arcs) {
        Rational rate = 1 + below(random_, 4);
        for (const auto& [v, weight] : arcs)
            if (std::ranges::count(parts_, v) > 0 && weight > 0)
                rate = std::min<Rational>(rate, surplus_[v] / weight / 2);
        return roundToDigits(rate, 2);
    }

    void addStage(int stage) {
        const std::optional<int> carrier = chance(3) ? std::optional(addClass(format("card{}", stage))) : std::nullopt;
        const int part = addClass(format("part{}", stage));
        Rational largestOutput;
        for (int ways = chance(3) ? 2 : 1; ways > 0; --ways) {
            Rational output = carrier ? Rational(1) : yield();
            output *= weight();
            largestOutput = std::max(largestOutput, output);
            Arcs arcs = withRaw(withRaw({{part, -output}}, 1), 2);
            if (!parts_.empty() && !chance(3)) addArcToOneOf(parts_, arcs);
            if (bought_ && (stage == 0 || chance(3))) arcs.emplace(*bought_, weight());
            if (carrier) arcs.emplace(*carrier, output);
            const std::optional<int> scrap =
                chance(4) ? std::optional(addClass(format("scrap{}", surplus_.size()))) : std::nullopt;
            if (scrap) arcs.emplace(*scrap, -weight());
            addEdge("make", arcs, 0, modestRate(arcs));
            if (scrap) addScrapHandling(*scrap, arcs);
        }
        if (carrier)
            addReturn(*carrier, part, largestOutput);
        else
            parts_.push_back(part);
    }

    /// Some is reworked into an input of the stage that made it, and the rest is dumped.
    void addScrapHandling(int scrap, const Arcs& maker) {
        const auto input = std::ranges::find_if(maker, [&](const auto& arc) {
            return arc.second > 0 && std::ranges::count(chance(2) ? parts_ : raw_, arc.first) > 0;
        });
        if (input != maker.end() && chance(2))
            addEdge("rework", {{input->first, -input->second / 5}, {scrap, -maker.at(scrap)}}, surplus_[scrap] / 2);
        addEdge("dump", withRaw({{scrap, weight()}}, 2), surplus_[scrap]);
    }

    /// The part is unloaded, and gives its carriers back: all, or with some lost and bought, or with some to spare.
    void addReturn(int carrier, int loaded, const Rational& largestOutput) {
        const Rational load = weight();
        const Rational returned = load * oneOf({1, 1, 1, 1, {49, 50}, {5, 4}});
        const int unloaded = addClass(format("unloaded{}", loaded));
        addEdge("unload", {{carrier, -returned}, {loaded, load}, {unloaded, -load}}, -surplus_[loaded]);
        parts_.push_back(unloaded);
        if (surplus_[carrier] != 0)
            addEdge(returned < load ? "buy" : "sell", {{carrier, sgn(surplus_[carrier]) * weight()}},
                    surplus_[carrier]);
        const Rational enough = load + largestOutput;
        if (returned >= load || chance(2)) model_.classes[carrier].initial = Number::of(enough * oneOf({1, 1, 2, 10}));
    }

    void addSource(int v) {
        const Rational rate = -surplus_[v];
        Source source{.id = model_.newId(), .items = {{model_.classes[v].id, {}}}};
        Rational batch = 1;
        if (model_.continuous && chance(3)) {
            source.kind = chance(3) ? SourceKind::Gamma : SourceKind::Flow;
            if (source.kind == SourceKind::Gamma) source.variance = Number::of(roundToDigits(rate, 2));
        } else if (chance(2)) {
            batch = oneOf({2, 5, 10, 20});
            source.items[0].size = chance(2) ? NumberOrLaw{.fixed = Number::of(batch)}
                                             : NumberOrLaw{.law = "poisson", .arguments = {Number::of(batch)}};
        }
        source.rate = Number::of(roundToDigits(rate / batch, 3));
        model_.sources.push_back(std::move(source));
    }

    Random& random_;
    bool decimals_;
    Model model_;
    /// By class: what the hyperedges so far make of it in a unit of time, less what they use.
    Vector surplus_;
    std::vector<int> raw_;
    std::vector<int> parts_;
    std::optional<int> bought_;
};

/// A run is taken to grow if its total queue, over its last half, is 1.8 times that over its second eighth. Growth
/// like t makes that 4 times, and like √t twice. One that is slow to fill gets longer, up to 64 times, before it is
/// blamed.
std::string faultOfRun(const Problem& problem, const std::string& policy, std::int64_t steps) {
    Simulation simulation(problem, {.policy = policy, .options = quickOptions(policy)});
    std::vector<double> areas;
    for (std::int64_t until = steps / 8;; until *= 2) {
        simulation.advance(until - simulation.steps());
        const RunResult result = simulation.result();
        if (!result.stopped.empty()) return result.stopped;
        areas.push_back(result.meanTotalQueue.mean * static_cast<double>(until));
        if (until < steps) continue;
        for (int v = 0; v < problem.classes(); ++v) {
            double left = toDouble(problem.initial[v]) + result.arrived[v];
            double moved = left;
            for (int e = 0; e < problem.edges(); ++e) {
                const double used = toDouble(toDense(problem.columns[e], problem.classes())[v]) * result.matchings[e];
                left -= used;
                moved += std::abs(used);
            }
            if (std::abs(left - result.finalQueue[v]) > 1e-9 * (1 + moved)) return "items appear or vanish";
        }
        const int last = count(areas) - 1;
        const double late = (areas[last] - areas[last - 1]) / 4;
        const double early = areas[last - 2] - areas[last - 3];
        if (late <= 1.8 * early) return {};
        if (until >= 64 * steps)
            return format("the total queue grows, to {}", rounded(late * 8 / static_cast<double>(until)));
    }
}

} // namespace

Model randomLine(Random& random, int mostStages) {
    return LineMaker(random).make(1 + below(random, mostStages));
}

Strings faultsOnLine(const Model& line, std::int64_t steps) {
    Strings faults;
    const Problem problem = compile(line);
    const Analysis analysis = analyse(problem, {.budget = {std::chrono::milliseconds(200)}});
    const bool stable = analysis.verdict.stabilisable();
    const auto& [online, general, incidence] = analysis.conditions;
    if (!analysis.reduction.complete() || analysis.hasGenerators() != stable)
        faults.emplace_back("the generators disagree with the verdict");
    if (online.holds != stable || general.holds != stable || incidence.holds != stable)
        faults.emplace_back("the conditions disagree with the verdict");
    if (!analysis.shortage.empty()) faults.push_back("the stock is enough, but: " + analysis.shortage);
    for (const PolicyInfo& info : policies()) {
        if (!stable || !stableAtAnySize(info)) continue;
        if (const std::string fault = faultOfRun(problem, info.name, steps); !fault.empty())
            faults.push_back(format("{}: {}", info.name, fault));
    }
    return faults;
}

Model factoryOf(int orders) {
    Model model;
    const auto addAll = [&](const char* stem, int number, const char* rate) {
        std::vector<Id> ids;
        for (int k = 0; k < number; ++k) {
            ids.push_back(addClass(model, std::nullopt, format("{} {}", stem, k)));
            if (rate) setSingleRate(model, ids.back(), {ids.size() == 4 && number > orders ? "3.2" : rate});
        }
        return ids;
    };
    const auto parts = addAll("part", 2 * orders, "4");
    const auto wanted = addAll("order", orders, "1");
    const auto modules = addAll("module", orders, nullptr);
    for (int k = 0; k < orders; ++k) {
        std::vector<Id> inputs;
        for (int j = 0; j < 6; ++j) inputs.push_back(parts[(2 * k + j) % count(parts)]);
        setArc(model, joinClasses(model, inputs), modules[k], {"-1"});
        joinClasses(model, {modules[k], wanted[k]});
    }
    for (const Id part : parts) joinClasses(model, {part});
    return model;
}

} // namespace hm::testing
