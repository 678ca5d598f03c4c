#include "engine/formats/formats.h"
#include "engine/formats/parsing/json.h"
#include "engine/model/laws.h"

namespace hm {
namespace {

Json toJson(const Number& number) {
    return number.quoted ? Json(number.text) : Json::raw(number.text);
}

void addIfAny(Json& object, const char* key, const std::optional<Number>& number) {
    if (number) object.add(key, toJson(*number));
}

void addIfAny(Json& object, const char* key, const std::string& text) {
    if (!text.empty()) object.add(key, text);
}

void addIfAny(Json& object, const char* key, const std::optional<Point>& point) {
    if (point) object.add(key, Json::array({point->x, point->y}));
}

/// A key that the model now uses itself takes the place of the unknown one: twice would not open again.
Json withExtras(Json object, const Extras& extras) {
    const Json own = extras.empty() ? Json() : object;
    for (const auto& [key, text] : extras)
        if (!own.find(key)) object.add(key, Json::raw(text));
    return object;
}

/// A key that meant nothing in an older file must not come to mean something, so it gets a prefix.
Extras withPrefix(const Extras& extras, std::span<const std::string_view> newKeys, std::string_view prefix) {
    Extras renamed = extras;
    for (auto& [key, text] : renamed) {
        if (std::ranges::count(newKeys, key) == 0) continue;
        do key.insert(0, prefix);
        while (std::ranges::count(extras, key, &Extras::value_type::first) > 0);
    }
    return renamed;
}

/// The oldest that can hold the model, so that older programs can open it too.
int versionFor(const Model& model) {
    if (!model.unit.empty() || !model.scenarios.empty() || !model.studies.empty() ||
        std::ranges::any_of(model.hyperedges, &Hyperedge::hasFormula) ||
        std::ranges::any_of(model.sources, [](const Source& source) { return source.schedule.has_value(); }))
        return 3;
    return std::ranges::any_of(model.classes, &ItemClass::needsVersion2) ? 2 : 1;
}

Json parameterJson(const Parameter& parameter) {
    Json object = Json::object({{"name", parameter.name}, {"value", toJson(parameter.value)}});
    addIfAny(object, "min", parameter.min);
    addIfAny(object, "max", parameter.max);
    return withExtras(std::move(object), parameter.extras);
}

Json sizeJson(const NumberOrLaw& size) {
    if (size.law.empty()) return toJson(size.fixed);
    Json object = Json::object({{"law", size.law}});
    const Strings& keys = lawNamed(size.law).keys;
    for (int k = 0; k < count(keys); ++k) object.add(keys[k], toJson(size.arguments[k]));
    if (keys.empty())
        object.add("values", Json::arrayOf(size.values, toJson)).add("weights", Json::arrayOf(size.weights, toJson));
    return withExtras(std::move(object), size.extras);
}

Json scheduleJson(const RateSchedule& schedule) {
    Json object = Json::object(
        {{"times", Json::arrayOf(schedule.times, toJson)}, {"factors", Json::arrayOf(schedule.factors, toJson)}});
    addIfAny(object, "period", schedule.period);
    return object;
}

Json classJson(const ItemClass& item, int version) {
    Json object = Json::object({{"name", item.name}});
    addIfAny(object, "initial", item.initial);
    addIfAny(object, "cost", item.cost);
    if (item.patience) object.add("patience", sizeJson(*item.patience));
    addIfAny(object, "capacity", item.capacity);
    addIfAny(object, "penalty", item.penalty);
    addIfAny(object, "position", item.position);
    addIfAny(object, "colour", item.colour);
    return withExtras(std::move(object),
                      version >= 2 ? withPrefix(item.extras, version2Keys, "version_1_") : item.extras);
}

Json runJson(const RunChoice& run) {
    Json object = Json::object();
    addIfAny(object, "policy", run.policy);
    Json options = Json::object();
    for (const auto& [name, value] : run.options) options.add(name, value);
    if (!run.options.empty()) object.add("options", std::move(options));
    if (run.seed != 1) object.add("seed", run.seed);
    addIfAny(object, "review", run.review);
    if (run.irregular) object.add("irregular", true);
    if (run.warmUp > 0) object.add("warm_up", run.warmUp);
    addIfAny(object, "objective", run.objective);
    if (!run.prices.empty()) object.add("prices", Json::raw(run.prices));
    Extras extras = run.extras; // an older file may have had a key with one of these names
    for (auto& [key, text] : extras)
        if (object.find(key) && (key == "objective" || key == "prices")) key.insert(0, "version_2_");
    return withExtras(std::move(object), extras);
}

Json scenarioJson(const Scenario& scenario) {
    Json object = Json::object({{"name", scenario.name}});
    if (!scenario.text.empty()) object.add("model", Json::raw(scenario.text));
    return object;
}

Json studyJson(const StudyPlan& plan) {
    const auto rangeJson = [](const StudyPlan::Range& range) {
        return Json::object({{"name", range.name},
                             {"from", range.from},
                             {"to", range.to},
                             {"points", range.points},
                             {"scale", range.logarithmic ? "log" : "linear"}});
    };
    Json object = Json::object({{"name", plan.name}, {"policies", Json::arrayOf(plan.policies, std::identity())}});
    if (!plan.scenarios.empty()) object.add("scenarios", Json::arrayOf(plan.scenarios, std::identity()));
    if (!plan.ranges.empty()) object.add("vary", Json::arrayOf(plan.ranges, rangeJson));
    object.add("replications", plan.replications);
    if (plan.steps > 0) object.add("steps", plan.steps);
    object.add("precision", plan.precision).add("seconds", plan.seconds);
    addIfAny(object, "horizon", plan.horizon);
    addIfAny(object, "passes", plan.passes);
    addIfAny(object, "measure", plan.view.measure);
    addIfAny(object, "against", plan.view.against);
    return object;
}

} // namespace

std::string writeHmatch(const Model& model, int leastVersion) {
    const int version = std::max(versionFor(model), leastVersion);
    const auto indexOf = indexById(model.classes);
    const auto className = [&](Id id) { return model.classes[indexOf.at(id)].name; };
    const auto hyperedgeJson = [&](const Hyperedge& edge) {
        Json weights = Json::object();
        for (const Arc& arc : edge.arcs) weights.add(className(arc.item), toJson(arc.weight));
        Json object = Json::object({{"name", edge.name}});
        object.add("weights", std::move(weights));
        addIfAny(object, "reward", edge.reward);
        addIfAny(object, "priority", edge.priority);
        addIfAny(object, "when", edge.when);
        addIfAny(object, "score", edge.score);
        addIfAny(object, "position", edge.position);
        static constexpr std::array<std::string_view, 2> newKeys{"when", "score"};
        return withExtras(std::move(object),
                          version >= 3 ? withPrefix(edge.extras, newKeys, "version_2_") : edge.extras);
    };
    const auto sourceJson = [&](const Source& source) {
        Json object = Json::object();
        addIfAny(object, "name", source.name);
        if (source.kind != SourceKind::Batch) object.add("kind", sourceKindNames()[static_cast<int>(source.kind)]);
        object.add("rate", toJson(source.rate));
        addIfAny(object, "variance", source.variance);
        Json items = Json::object();
        for (const Delivery& delivery : source.items) items.add(className(delivery.item), sizeJson(delivery.size));
        object.add("items", std::move(items));
        if (source.schedule) object.add("schedule", scheduleJson(*source.schedule));
        static constexpr std::array<std::string_view, 1> newKeys{"schedule"};
        return withExtras(std::move(object),
                          version >= 3 ? withPrefix(source.extras, newKeys, "version_2_") : source.extras);
    };

    Json root = Json::object({{"format", "hypermatch"}, {"version", version}});
    addIfAny(root, "title", model.title);
    addIfAny(root, "notes", model.notes);
    if (model.continuous) root.add("time", "continuous");
    addIfAny(root, "unit", model.unit);
    if (!model.parameters.empty()) root.add("parameters", Json::arrayOf(model.parameters, parameterJson));
    root.add("classes", Json::arrayOf(model.classes, [&](const ItemClass& item) { return classJson(item, version); }));
    root.add("hyperedges", Json::arrayOf(model.hyperedges, hyperedgeJson));
    root.add("arrivals", Json::arrayOf(model.sources, sourceJson));
    if (model.run != RunChoice()) root.add("run", Json::raw(runJson(model.run).dump()));
    if (!model.scenarios.empty()) root.add("scenarios", Json::arrayOf(model.scenarios, scenarioJson));
    if (!model.studies.empty()) root.add("studies", Json::arrayOf(model.studies, studyJson));
    static constexpr std::array<std::string_view, 3> version3Keys{"unit", "scenarios", "studies"};
    const Extras extras = version >= 3 ? withPrefix(model.extras, version3Keys, "version_2_") : model.extras;
    return withExtras(std::move(root), extras).dump(2) + "\n";
}

} // namespace hm
