#include "engine/formats/formats.h"
#include "engine/formats/json.h"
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

Json parameterJson(const Parameter& parameter) {
    Json object = Json::object({{"name", parameter.name}, {"value", toJson(parameter.value)}});
    addIfAny(object, "min", parameter.min);
    addIfAny(object, "max", parameter.max);
    return withExtras(std::move(object), parameter.extras);
}

Json sizeJson(const Size& size) {
    if (size.law.empty()) return toJson(size.fixed);
    Json object = Json::object({{"law", size.law}});
    const Strings& keys = lawNamed(size.law).keys;
    for (int k = 0; k < count(keys); ++k) object.add(keys[k], toJson(size.arguments[k]));
    if (keys.empty())
        object.add("values", Json::arrayOf(size.values, toJson)).add("weights", Json::arrayOf(size.weights, toJson));
    return withExtras(std::move(object), size.extras);
}

Json classJson(const ItemClass& item, bool version2) {
    Json object = Json::object({{"name", item.name}});
    addIfAny(object, "initial", item.initial);
    addIfAny(object, "cost", item.cost);
    if (item.patience) object.add("patience", sizeJson(*item.patience));
    addIfAny(object, "capacity", item.capacity);
    addIfAny(object, "penalty", item.penalty);
    addIfAny(object, "position", item.position);
    addIfAny(object, "colour", item.colour);
    // A key that meant nothing in version 1 must not come to mean something.
    Extras extras = item.extras;
    for (auto& [key, text] : extras) {
        if (!version2 || std::ranges::count(version2Keys, key) == 0) continue;
        do key.insert(0, "version_1_");
        while (std::ranges::count(item.extras, key, &Extras::value_type::first) > 0);
    }
    return withExtras(std::move(object), extras);
}

Json runJson(const RunChoice& run) {
    Json object = Json::object();
    if (run.policy != RunChoice().policy) object.add("policy", run.policy);
    Json options = Json::object();
    for (const auto& [name, value] : run.options) options.add(name, value);
    if (!run.options.empty()) object.add("options", std::move(options));
    if (run.seed != 1) object.add("seed", run.seed);
    addIfAny(object, "review", run.review);
    if (run.irregular) object.add("irregular", true);
    if (run.warmUp > 0) object.add("warm_up", run.warmUp);
    return withExtras(std::move(object), run.extras);
}

} // namespace

std::string writeHmatch(const Model& model) {
    const auto indexOf = indexById(model.classes);
    const auto className = [&](Id id) { return model.classes[indexOf.at(id)].name; };
    const auto hyperedgeJson = [&](const Hyperedge& edge) {
        Json weights = Json::object();
        for (const Arc& arc : edge.arcs) weights.add(className(arc.item), toJson(arc.weight));
        Json object = Json::object({{"name", edge.name}});
        object.add("weights", std::move(weights));
        addIfAny(object, "reward", edge.reward);
        addIfAny(object, "priority", edge.priority);
        addIfAny(object, "position", edge.position);
        return withExtras(std::move(object), edge.extras);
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
        return withExtras(std::move(object), source.extras);
    };

    const bool version2 = std::ranges::any_of(model.classes, &ItemClass::needsVersion2);
    Json root = Json::object({{"format", "hypermatch"}, {"version", version2 ? 2 : 1}});
    addIfAny(root, "title", model.title);
    addIfAny(root, "notes", model.notes);
    if (model.continuous) root.add("time", "continuous");
    if (!model.parameters.empty()) root.add("parameters", Json::arrayOf(model.parameters, parameterJson));
    root.add("classes", Json::arrayOf(model.classes, [&](const ItemClass& item) { return classJson(item, version2); }));
    root.add("hyperedges", Json::arrayOf(model.hyperedges, hyperedgeJson));
    root.add("arrivals", Json::arrayOf(model.sources, sourceJson));
    if (model.run != RunChoice()) root.add("run", Json::raw(runJson(model.run).dump()));
    return withExtras(std::move(root), model.extras).dump(2) + "\n";
}

} // namespace hm
