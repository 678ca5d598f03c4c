#pragma once

#include "engine/base/error.h"
#include "engine/exact/rational.h"
#include "engine/model/study_plan.h"

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>

// A model as it was typed: a plain value that knows nothing of what its numbers come to.
namespace hm {

struct ArrivalLog;

struct Number {
    std::string text = "0";
    /// Whether the file holds it as a string, as every expression must be.
    bool quoted = false;

    static Number typed(std::string_view text);
    /// A decimal where that is exact and short, else a fraction.
    static Number of(const Rational& value);
    bool operator==(const Number&) const = default;
};

struct Point {
    double x = 0;
    double y = 0;
    bool operator==(const Point&) const = default;
};

/// Keys that this version does not know, each with its JSON text, kept so that saving loses nothing.
using Extras = std::vector<std::pair<std::string, std::string>>;

struct Parameter {
    Id id = 0;
    std::string name;
    Number value;
    std::optional<Number> min;
    std::optional<Number> max;
    Extras extras;
    bool operator==(const Parameter&) const = default;
};

/// How much of one class a source brings, or how long something takes: a fixed number, or a draw from a law.
struct NumberOrLaw {
    Number fixed{"1"};
    /// Empty for a fixed amount.
    std::string law;
    /// In the order of the law's keys.
    std::vector<Number> arguments;
    /// For the law "table".
    std::vector<Number> values;
    std::vector<Number> weights;
    Extras extras;
    bool operator==(const NumberOrLaw&) const = default;
};

struct ItemClass {
    Id id = 0;
    std::string name;
    std::optional<Number> initial;
    std::optional<Point> position;
    /// "#rrggbb", or empty for the palette's.
    std::string colour;
    /// Of holding one item for a unit of time.
    std::optional<Number> cost;
    std::optional<NumberOrLaw> patience;
    std::optional<Number> capacity;
    /// The cost of losing one item.
    std::optional<Number> penalty;
    Extras extras;

    [[nodiscard]] bool leaky() const { return patience || capacity; }
    bool operator==(const ItemClass&) const = default;
};

/// What files and tables call the costs and losses of a class.
inline constexpr std::array<std::string_view, 4> classProperties{"cost", "patience", "capacity", "penalty"};

struct Arc {
    Id item = 0;
    /// Positive if consumed, negative if produced.
    Number weight;

    /// As far as its text shows. Layouts use this, since they must not fail on a weight that cannot be evaluated.
    [[nodiscard]] bool looksProduced() const { return weight.text.starts_with('-'); }
    bool operator==(const Arc&) const = default;
};

/// One way in which a matching can end.
struct Outcome {
    /// May be empty.
    std::string name;
    Number chance;
    std::optional<Number> reward;
    /// Besides the hyperedge's negative weights. These amounts are positive.
    std::vector<Arc> makes;
    Extras extras;
    bool operator==(const Outcome&) const = default;
};

struct Hyperedge {
    Id id = 0;
    std::string name;
    std::vector<Arc> arcs;
    std::optional<Number> reward;
    std::optional<Number> priority;
    std::optional<Point> position;
    Extras extras;
    /// Formulas for the policy custom: whether it may be matched, and how it ranks among those that may.
    std::optional<Number> when;
    std::optional<Number> score;
    std::optional<NumberOrLaw> duration;
    /// What must be there to start, is out of use until the end, and then comes back.
    std::vector<Arc> holds;
    /// Their chances add up to at most 1, and the rest makes nothing more.
    std::vector<Outcome> outcomes;
    /// Of one matching in progress, for a unit of time.
    std::optional<Number> cost;

    [[nodiscard]] bool hasFormula() const { return when || score; }
    /// Whether it has more to it than weights that act at once.
    [[nodiscard]] bool isProcess() const { return duration || !holds.empty() || !outcomes.empty(); }
    /// The classes that it takes, makes or holds, each once.
    [[nodiscard]] std::vector<Id> classes() const;
    bool operator==(const Hyperedge&) const = default;
};

/// Visits a hyperedge's weights, what it holds, and what each outcome makes.
template <class Edge, class Visit>
void forEachListOfArcs(Edge& edge, const Visit& visit) {
    visit(edge.arcs);
    visit(edge.holds);
    for (auto& outcome : edge.outcomes) visit(outcome.makes);
}

struct Delivery {
    Id item = 0;
    NumberOrLaw size;
    bool operator==(const Delivery&) const = default;
};

enum class SourceKind { Batch, Flow, Gamma, InverseGaussian };

/// As files spell them, in the order of SourceKind.
const Strings& sourceKindNames();

/// From each time on, a source's rate is multiplied by that time's factor.
struct RateSchedule {
    std::vector<Number> times;
    std::vector<Number> factors;
    /// With none, the last factor holds for ever.
    std::optional<Number> period;
    bool operator==(const RateSchedule&) const = default;
};

struct Source {
    Id id = 0;
    std::string name;
    SourceKind kind = SourceKind::Batch;
    Number rate;
    std::optional<Number> variance;
    std::vector<Delivery> items;
    Extras extras;
    std::optional<RateSchedule> schedule;
    /// The time between batches, which is scaled to the mean 1 ÷ rate. A fixed one is regular, and none is exponential.
    std::optional<NumberOrLaw> gaps;
    bool operator==(const Source&) const = default;
};

using Options = std::map<std::string, std::string>;

/// How the model is run, unless a command says otherwise.
struct RunChoice {
    /// Empty for the one that suits the model.
    std::string policy;
    Options options;
    std::uint64_t seed = 1;
    /// The review period as an expression; empty for the default.
    std::string review;
    bool irregular = false;
    /// In steps.
    std::uint64_t warmUp = 0;
    /// "cost" or "value"; empty to go by whether the model has rewards.
    std::string objective;
    /// What the policy prices has learnt, as JSON. It is passed over once the model has changed.
    std::string prices;
    /// Never saved.
    std::shared_ptr<const ArrivalLog> replay;
    Extras extras;
    bool operator==(const RunChoice&) const = default;
};

/// A version of the model that is kept in the same file.
struct Scenario {
    std::string name;
    /// As a model's file holds it. Empty for the one that is drawn, which is the model itself.
    std::string text;
    bool operator==(const Scenario&) const = default;
};

struct Model {
    std::string title;
    std::string notes;
    bool continuous = false;
    /// Of time, such as "day"; empty if the model does not say.
    std::string unit;
    std::vector<Parameter> parameters;
    std::vector<ItemClass> classes;
    std::vector<Hyperedge> hyperedges;
    std::vector<Source> sources;
    RunChoice run;
    /// None, or at least two. The first is the baseline.
    std::vector<Scenario> scenarios;
    std::vector<StudyPlan> studies;
    Extras extras;
    Id lastId = 0;

    Id newId() { return ++lastId; }
    bool operator==(const Model&) const = default;
};

/// The element of a list with this id, or null.
template <class List>
auto* findById(List& list, Id id) {
    const auto found = std::ranges::find_if(list, [&](const auto& element) { return element.id == id; });
    return found == list.end() ? nullptr : &*found;
}

template <class List>
auto* findByName(List& list, std::string_view name) {
    const auto found = std::ranges::find_if(list, [&](const auto& element) { return element.name == name; });
    return found == list.end() ? nullptr : &*found;
}

/// The arc or delivery that concerns a class, or null.
template <class List>
auto* findByItem(List& list, Id item) {
    const auto found = std::ranges::find_if(list, [&](const auto& element) { return element.item == item; });
    return found == list.end() ? nullptr : &*found;
}

/// As findById, for an edit that cannot go on without it.
template <class List>
auto& byId(List& list, Id id) {
    auto* element = findById(list, id);
    if (!element) throw InputError("that part of the model has been deleted");
    return *element;
}

template <class List>
Strings namesOf(const List& list) {
    Strings names;
    for (const auto& element : list) names.push_back(element.name);
    return names;
}

/// Where each id stands in its list.
template <class List>
std::map<Id, int> indexById(const List& list) {
    std::map<Id, int> index;
    for (int i = 0; i < count(list); ++i) index.emplace(list[i].id, i);
    return index;
}

/// Its title, or else its size in words.
std::string titleOf(const Model& model);

/// Its name, or else what it brings: "a + b".
std::string sourceLabel(const Model& model, const Source& source);

} // namespace hm
