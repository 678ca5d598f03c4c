#include "engine/model/generators.h"

#include "engine/base/limits.h"
#include "engine/base/random.h"
#include "engine/model/edits.h"
#include "engine/model/source_edits.h"

#include <numeric>

namespace hm {
namespace {

using Values = const std::vector<int>&;

/// Collects hyperedges over classes numbered from 0, which come into being as they are named.
class Builder {
public:
    void weighted(const std::vector<std::pair<int, int>>& arcs) {
        if (count(model_.hyperedges) >= limits::hyperedges)
            throw InputError("that would make more than 20,000 hyperedges, which is the limit");
        Hyperedge edge{.id = model_.newId()};
        Strings names;
        for (const auto& [v, weight] : arcs) {
            while (count(model_.classes) <= v) addClass(model_, std::nullopt, letterName(count(model_.classes)));
            use_[v] += weight;
            edge.arcs.push_back({model_.classes[v].id, Number::of(weight)});
            names.push_back(model_.classes[v].name);
        }
        const bool letters = std::ranges::all_of(names, [](const std::string& name) { return name.size() == 1; });
        edge.name = names_.take(names.size() == 1 ? "take " + names[0] : join(names, letters ? "" : " + "));
        model_.hyperedges.push_back(std::move(edge));
    }
    void edge(const std::vector<int>& classes) {
        std::vector<std::pair<int, int>> arcs;
        arcs.reserve(classes.size());
        for (const int v : classes) arcs.emplace_back(v, 1);
        weighted(arcs);
    }
    void path(int first, int length) {
        for (int v = first; v < first + length; ++v) edge({v, v + 1});
    }
    void cycle(int first, int size) {
        path(first, size - 1);
        edge({first, first + size - 1});
    }
    void complete(int first, int size, int arity = 2, std::vector<int> chosen = {}) {
        if (count(chosen) == arity) {
            edge(chosen);
            return;
        }
        chosen.push_back(0);
        for (int v = first; v + arity - count(chosen) < first + size; ++v) {
            chosen.back() = v;
            complete(v + 1, first + size - v - 1, arity, chosen);
        }
    }
    Model finish() {
        for (const auto& [v, use] : use_)
            if (use > 0) setSingleRate(model_, model_.classes[v].id, Number::of(use));
        return std::move(model_);
    }

private:
    Model model_;
    FreshNames names_;
    std::map<int, int> use_;
};

template <void (*shape)(Builder&, Values)>
Model built(Values values) {
    Builder builder;
    shape(builder, values);
    return builder.finish();
}

void path(Builder& b, Values n) {
    b.path(0, n[0] - 1);
}
void cycle(Builder& b, Values n) {
    b.cycle(0, n[0]);
}
void complete(Builder& b, Values n) {
    b.complete(0, n[0]);
}
void uniformHypergraph(Builder& b, Values n) {
    b.complete(0, n[0], std::min(n[0], n[1]));
}

void star(Builder& b, Values n) {
    for (int v = 1; v < n[0]; ++v) b.edge({0, v});
}

void bipartite(Builder& b, Values n) {
    for (int u = 0; u < n[0]; ++u)
        for (int v = 0; v < n[1]; ++v) b.edge({u, n[0] + v});
}

void tadpole(Builder& b, Values n) {
    b.cycle(0, n[0]);
    b.path(n[0] - 1, n[1]);
}

void lollipop(Builder& b, Values n) {
    b.complete(0, n[0]);
    b.path(n[0] - 1, n[1]);
}

void barbell(Builder& b, Values n) {
    lollipop(b, n);
    b.complete(n[0] - 1 + n[1], n[2]);
}

void kayakPaddle(Builder& b, Values n) {
    tadpole(b, n);
    b.cycle(n[0] - 1 + n[1], n[2]);
}

void chainOfCycles(Builder& b, Values n) { // each cycle shares an edge with the one before
    b.cycle(0, n[0]);
    for (int c = 1; c < n[1]; ++c) {
        const int first = c * (n[0] - 2);
        b.path(first + 1, n[0] - 2);
        b.edge({first, first + n[0] - 1});
    }
}

void fan(Builder& b, Values n) { // cycles, tied together by one hyperedge
    std::vector<int> tied;
    for (int c = 0; c < n[0]; ++c) {
        b.cycle(c * n[1], n[1]);
        tied.push_back(c * n[1]);
    }
    b.edge(tied);
}

void hyperPaddle(Builder& b, Values n) { // two cycles, joined by a chain of three-class hyperedges
    b.cycle(0, n[0]);
    for (int link = 0; link < n[1]; ++link) b.edge({n[0] - 1 + link, n[0] + link, n[0] + 1 + link});
    b.cycle(n[0] + n[1], n[2]);
}

void randomHypergraph(Builder& b, Values n) {
    Random random = randomStream(static_cast<std::uint64_t>(n[4]), 0);
    for (int e = 0; e < n[1]; ++e) {
        const int size = std::min(n[0], 2 + below(random, n[2] - 1));
        std::map<int, int> weights{{e < n[0] ? e : below(random, n[0]), 0}}; // so that no class is left out
        while (count(weights) < size) weights.emplace(below(random, n[0]), 0);
        for (auto& [v, weight] : weights) weight = 1 + below(random, n[3]);
        b.weighted({weights.begin(), weights.end()});
    }
}

/// Class `made` is put together from new parts, down to `depth`. Every bought part has an outlet for its surplus.
void assemble(Builder& b, int made, int depth, int branching, int& classes) {
    if (depth == 0) {
        b.edge({made});
        return;
    }
    std::vector<std::pair<int, int>> arcs;
    arcs.reserve(branching + 1);
    for (int i = 0; i < branching; ++i) arcs.emplace_back(classes++, 1);
    arcs.emplace_back(made, -1);
    b.weighted(arcs);
    for (int i = 0; i < branching; ++i) assemble(b, arcs[i].first, depth - 1, branching, classes);
}

void assemblyTree(Builder& b, Values n) {
    int classes = 1;
    assemble(b, 0, n[0], n[1], classes);
    b.edge({0});
}

} // namespace

const std::vector<ModelGenerator>& modelGenerators() {
    static const std::vector<ModelGenerator> all{
        {"Path", {{"Classes", 4, 2, 500}}, built<path>},
        {"Star", {{"Classes", 5, 2, 500}}, built<star>},
        {"Cycle", {{"Classes", 5, 3, 500}}, built<cycle>},
        {"Complete", {{"Classes", 4, 2, 100}}, built<complete>},
        {"Complete k-uniform", {{"Classes", 4, 2, 20}, {"Classes in a hyperedge", 3, 1, 6}}, built<uniformHypergraph>},
        {"Bipartite", {{"One side", 2, 1, 50}, {"The other side", 3, 1, 50}}, built<bipartite>},
        {"Tadpole", {{"Cycle", 3, 3, 100}, {"Tail", 2, 1, 100}}, built<tadpole>},
        {"Lollipop", {{"Clique", 4, 3, 40}, {"Stick", 2, 1, 100}}, built<lollipop>},
        {"Barbell", {{"First clique", 4, 3, 40}, {"Bar", 1, 0, 100}, {"Second clique", 4, 3, 40}}, built<barbell>},
        {"Kayak paddle",
         {{"First cycle", 3, 3, 100}, {"Shaft", 1, 0, 100}, {"Second cycle", 3, 3, 100}},
         built<kayakPaddle>},
        {"Chain of cycles", {{"Cycle", 3, 3, 20}, {"Cycles", 3, 1, 50}}, built<chainOfCycles>},
        {"Fan", {{"Cycles", 3, 2, 30}, {"Cycle", 3, 3, 20}}, built<fan>},
        {"Hyper-paddle",
         {{"First cycle", 3, 3, 100}, {"Hyperedges", 1, 1, 100}, {"Second cycle", 3, 3, 100}},
         built<hyperPaddle>},
        {"Random",
         {{"Classes", 6, 2, 1000},
          {"Hyperedges", 9, 1, 5000},
          {"Most classes in one", 3, 2, 8},
          {"Greatest weight", 2, 1, 9},
          {"Seed", 1, 0, 999999}},
         built<randomHypergraph>},
        {"Assembly tree", {{"Stages", 2, 1, 5}, {"Parts a stage", 2, 1, 4}}, built<assemblyTree>},
    };
    return all;
}

Model generate(std::string_view name, const std::vector<int>& values) {
    const ModelGenerator* generator = findByName(modelGenerators(), name);
    ensure(generator && generator->settings.size() == values.size(), "the generator exists and has these settings");
    Model model = generator->build(values);
    model.title = name;
    return model;
}

} // namespace hm
