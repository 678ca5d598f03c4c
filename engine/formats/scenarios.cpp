#include "engine/formats/scenarios.h"

#include "engine/base/limits.h"
#include "engine/formats/formats.h"
#include "engine/formats/parsing/json.h"
#include "engine/model/edits.h"

namespace hm {
namespace {

template <class List>
auto& scenarioIn(List& scenarios, std::string_view name) {
    auto* found = findByName(scenarios, name);
    if (!found)
        throw InputError(format("no scenario is called {}.{}", inQuotes(name), suggestion(name, namesOf(scenarios))));
    return *found;
}

/// `whole`, but with the classes, hyperedges and arrivals of `own`.
Model withPartsOf(Model whole, Model own) {
    whole.continuous = own.continuous;
    whole.unit = std::move(own.unit);
    whole.parameters = std::move(own.parameters);
    whole.classes = std::move(own.classes);
    whole.hyperedges = std::move(own.hyperedges);
    whole.sources = std::move(own.sources);
    whole.lastId = std::max(whole.lastId, own.lastId);
    return whole;
}

void keepDrawnScenario(Model& model) {
    scenarioIn(model.scenarios, drawnScenario(model)).text = parseJson(writeHmatch(withPartsOf({}, model))).dump();
}

/// A part keeps the id that its namesake has, so that the selection and the like follow it.
void takeIds(Model& model, const Model& namesakes) {
    model.lastId = namesakes.lastId;
    std::map<Id, Id> newIds;
    const auto take = [&](auto& parts, const auto& others) {
        std::map<std::string, Id> ids;
        for (const auto& other : others)
            if (!other.name.empty()) ids[other.name] = other.id;
        for (auto& part : parts) {
            const auto namesake = ids.extract(part.name);
            const Id old = std::exchange(part.id, namesake ? namesake.mapped() : model.newId());
            newIds[old] = part.id;
        }
    };
    take(model.parameters, namesakes.parameters);
    take(model.classes, namesakes.classes);
    take(model.hyperedges, namesakes.hyperedges);
    take(model.sources, namesakes.sources);
    for (Hyperedge& edge : model.hyperedges)
        forEachListOfArcs(edge, [&](std::vector<Arc>& arcs) {
            for (Arc& arc : arcs) arc.item = newIds.at(arc.item);
        });
    for (Source& source : model.sources)
        for (Delivery& delivery : source.items) delivery.item = newIds.at(delivery.item);
}

} // namespace

std::string drawnScenario(const Model& model) {
    const auto drawn = std::ranges::find(model.scenarios, "", &Scenario::text);
    return drawn == model.scenarios.end() ? "" : drawn->name;
}

Model scenarioModel(const Model& model, std::string_view name) {
    const std::string& text = scenarioIn(model.scenarios, name).text;
    return withPartsOf({.title = model.title}, text.empty() ? model : readHmatch(text).model);
}

void pinScenario(Model& model) {
    if (count(model.scenarios) >= limits::scenarios)
        throw InputError(format("a model can have at most {} scenarios", limits::scenarios));
    if (model.scenarios.empty()) model.scenarios.push_back({"before"});
    keepDrawnScenario(model);
    model.scenarios.push_back({FreshNames(namesOf(model.scenarios)).take("after")});
    if (writeHmatch(model).size() > limits::fileBytes * 3 / 4)
        throw InputError("with another scenario, the model's file would be too large to open again");
}

void drawScenario(Model& model, std::string_view name) {
    if (name == drawnScenario(model)) return;
    Model wanted = scenarioModel(model, name);
    takeIds(wanted, model);
    keepDrawnScenario(model);
    scenarioIn(model.scenarios, name).text.clear();
    model = withPartsOf(std::move(model), std::move(wanted));
}

void makeBaseline(Model& model, std::string_view name) {
    const auto place = model.scenarios.begin() + (&scenarioIn(model.scenarios, name) - model.scenarios.data());
    std::rotate(model.scenarios.begin(), place, place + 1);
}

void renameScenario(Model& model, std::string_view name, const std::string& newName) {
    if (trimmed(newName).empty()) throw InputError("a scenario needs a name");
    if (newName != name && findByName(model.scenarios, newName))
        throw InputError(format("the name {} is taken by another scenario", inQuotes(newName)));
    scenarioIn(model.scenarios, name).name = newName;
}

void removeScenario(Model& model, const std::string& name) {
    if (scenarioIn(model.scenarios, name).text.empty())
        drawScenario(model, std::string(model.scenarios[model.scenarios[0].name == name ? 1 : 0].name));
    std::erase_if(model.scenarios, [&](const Scenario& scenario) { return scenario.name == name; });
    if (model.scenarios.size() == 1) model.scenarios.clear();
}

} // namespace hm
