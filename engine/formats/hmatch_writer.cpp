#include "engine/formats/formats.h"
#include "engine/formats/hmatch_upgrade.h"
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

/// An unknown key gives way to one that the model now uses itself: twice would not open again.
Json withExtras(Json object, const Extras& extras) {
    const Json own = extras.empty() ? Json() : object;
    Json displaced = Json::object();
    for (const auto& [key, text] : extras) (own.find(key) ? displaced : object).add(key, Json::raw(text));
    hmatch::setAside(object, std::move(displaced.children));
    return object;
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

Json classJson(const ItemClass& item) {
    Json object = Json::object({{"name", item.name}});
    addIfAny(object, "initial", item.initial);
    addIfAny(object, "cost", item.cost);
    if (item.patience) object.add("patience", sizeJson(*item.patience));
    addIfAny(object, "capacity", item.capacity);
    addIfAny(object, "penalty", item.penalty);
    addIfAny(object, "position", item.position);
    addIfAny(object, "colour", item.colour);
    return withExtras(std::move(object), item.extras);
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
    return withExtras(std::move(object), run.extras);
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

std::string writeHmatch(const Model& model) {
    const auto indexOf = indexById(model.classes);
    const auto className = [&](Id id) { return model.classes[indexOf.at(id)].name; };
    const auto arcsJson = [&](const std::vector<Arc>& arcs) {
        Json amounts = Json::object();
        for (const Arc& arc : arcs) amounts.add(className(arc.item), toJson(arc.weight));
        return amounts;
    };
    const auto outcomeJson = [&](const Outcome& outcome) {
        Json object = Json::object();
        addIfAny(object, "name", outcome.name);
        object.add("chance", toJson(outcome.chance));
        if (!outcome.makes.empty()) object.add("makes", arcsJson(outcome.makes));
        addIfAny(object, "reward", outcome.reward);
        return withExtras(std::move(object), outcome.extras);
    };
    const auto hyperedgeJson = [&](const Hyperedge& edge) {
        Json object = Json::object({{"name", edge.name}});
        object.add("weights", arcsJson(edge.arcs));
        if (!edge.holds.empty()) object.add("holds", arcsJson(edge.holds));
        if (edge.duration) object.add("duration", sizeJson(*edge.duration));
        if (!edge.outcomes.empty()) object.add("outcomes", Json::arrayOf(edge.outcomes, outcomeJson));
        addIfAny(object, "cost", edge.cost);
        addIfAny(object, "reward", edge.reward);
        addIfAny(object, "priority", edge.priority);
        addIfAny(object, "when", edge.when);
        addIfAny(object, "score", edge.score);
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
        if (source.gaps) object.add("gaps", source.gaps->law.empty() ? Json("regular") : sizeJson(*source.gaps));
        if (source.schedule) object.add("schedule", scheduleJson(*source.schedule));
        return withExtras(std::move(object), source.extras);
    };

    Json root = Json::object({{"format", "hypermatch"}, {"version", hmatch::newestVersion}});
    addIfAny(root, "title", model.title);
    addIfAny(root, "notes", model.notes);
    if (model.continuous) root.add("time", "continuous");
    addIfAny(root, "unit", model.unit);
    if (!model.parameters.empty()) root.add("parameters", Json::arrayOf(model.parameters, parameterJson));
    root.add("classes", Json::arrayOf(model.classes, classJson));
    root.add("hyperedges", Json::arrayOf(model.hyperedges, hyperedgeJson));
    root.add("arrivals", Json::arrayOf(model.sources, sourceJson));
    if (model.run != RunChoice()) root.add("run", Json::raw(runJson(model.run).dump()));
    if (!model.scenarios.empty()) root.add("scenarios", Json::arrayOf(model.scenarios, scenarioJson));
    if (!model.studies.empty()) root.add("studies", Json::arrayOf(model.studies, studyJson));
    return withExtras(std::move(root), model.extras).dump(2) + "\n";
}

} // namespace hm
