#include "engine/formats/formats.h"
#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/json.h"
#include "engine/formats/tables/model_builder.h"

// The Hypergraph Interchange Format. Its numbers are decimals, so an exact fraction rides along as an attribute.
namespace hm {
namespace {

using Kind = Json::Kind;

void expectKind(const Json& value, Kind kind, const char* what) {
    if (value.kind != kind)
        refuseLine(value.line, format("{} must be {}", value.key.empty() ? "this" : inQuotes(value.key), what));
}

void expectKeys(const Json& object, const Strings& keys) {
    expectKind(object, Kind::Object, "an object");
    for (const Json& member : object.children) {
        if (std::ranges::count(keys, member.key) == 0)
            refuseLine(member.line, format("HIF has no key {} here.{} Its keys are {}", inQuotes(member.key),
                                           suggestion(member.key, keys), listed(keys)));
        if (member.key == "weight") expectKind(member, Kind::Number, "a number");
        if (member.key == "attrs" || member.key == "metadata") expectKind(member, Kind::Object, "an object");
    }
}

std::string idIn(const Json& record, const char* key) {
    const Json* id = record.find(key);
    if (!id) refuseLine(record.line, format("\"{}\" is missing", key));
    if (id->kind != Kind::Number || id->text.find_first_of(".eE") != std::string::npos)
        expectKind(*id, Kind::String, "text or a whole number");
    return id->text;
}

/// The attribute `exact_KEY`, if it agrees with `plain`, which another tool may have changed.
Number exactly(const Json& plain, const Json* attributes) {
    const Json* exact = attributes ? attributes->find("exact_" + plain.key) : nullptr;
    const Rational value = evaluate(plain.text).number;
    const bool agrees = exact && exact->kind == Kind::String &&
                        abs(evaluate(exact->text).number - value) * powerOfTen(12) <= abs(value);
    return Number::typed(agrees ? exact->text : plain.text);
}

std::optional<Number> attributeOf(const Json& record, const char* key) {
    const Json* attributes = record.find("attrs");
    const Json* found = attributes ? attributes->find(key) : nullptr;
    return found && found->kind == Kind::Number ? std::optional(exactly(*found, attributes)) : std::nullopt;
}

template <class Read>
void forEachRecord(const Json& root, const char* list, const Strings& keys, const Read& read) {
    const Json* records = root.find(list);
    if (!records) return;
    expectKind(*records, Kind::Array, "a list");
    for (const Json& record : records->children) {
        expectKeys(record, keys);
        read(record);
    }
}

void addNumber(Json& object, Json& attributes, const std::string& key, const Rational& value) {
    const Number number = Number::of(value);
    object.add(key, number.quoted ? Json(toDouble(value)) : Json::raw(number.text));
    if (number.quoted) attributes.add("exact_" + key, number.text);
}

Json recordOf(const char* key, const std::string& name, const std::vector<std::pair<const char*, Rational>>& numbers) {
    Json attributes = Json::object();
    for (const auto& [attribute, value] : numbers)
        if (value != 0) addNumber(attributes, attributes, attribute, value);
    Json record = Json::object({{key, name}});
    if (!attributes.children.empty()) record.add("attrs", std::move(attributes));
    return record;
}

} // namespace

Loaded readHif(std::string_view bytes) {
    Loaded loaded{.reading =
                      "Read as HIF: nodes are classes and edges hyperedges. A tail is consumed and a head produced."};
    const Json root = parseJson(decodeText(bytes));
    expectKeys(root, {"network-type", "metadata", "incidences", "nodes", "edges"});
    if (!root.find("incidences")) throw InputError("\"incidences\" is missing");
    if (const Json* type = root.find("network-type");
        type && std::ranges::count(Strings{"undirected", "directed", "asc"}, type->text) == 0)
        refuseLine(type->line, "the network type must be undirected, directed or asc");
    Model& model = loaded.model;
    if (const Json* metadata = root.find("metadata"))
        if (const Json* name = metadata->find("name"); name && name->kind == Kind::String) model.title = name->text;
    ModelBuilder builder(model);
    std::set<std::string> remarks;
    std::set<Id> fed;
    forEachRecord(root, "nodes", {"node", "weight", "attrs"}, [&](const Json& record) {
        ItemClass& item = builder.item(idIn(record, "node"));
        if (const auto initial = attributeOf(record, "initial")) item.initial = initial;
        if (const auto rate = attributeOf(record, "rate"); rate && fed.insert(item.id).second)
            model.sources.push_back({.id = model.newId(), .rate = *rate, .items = {{item.id, {}}}});
        if (record.find("weight"))
            remarks.emplace(
                "The weights of nodes were left out. Give a node's arrival rate as its attribute \"rate\".");
    });
    forEachRecord(root, "edges", {"edge", "weight", "attrs"}, [&](const Json& record) {
        builder.hyperedge(idIn(record, "edge")).reward = attributeOf(record, "reward");
        if (record.find("weight"))
            remarks.emplace("The weights of edges were left out. Only an incidence's weight says how much is used.");
    });
    std::set<std::tuple<std::string, std::string, bool>> seen;
    forEachRecord(root, "incidences", {"edge", "node", "weight", "direction", "attrs"}, [&](const Json& record) {
        const std::string edge = idIn(record, "edge");
        const std::string node = idIn(record, "node");
        const Json* direction = record.find("direction");
        if (direction && direction->text != "head" && direction->text != "tail")
            refuseLine(direction->line, "a direction must be head or tail");
        const bool head = direction && direction->text == "head";
        const Json* given = record.find("weight");
        const Number weight = given ? exactly(*given, record.find("attrs")) : Number{"1"};
        if (weight.text.starts_with('-'))
            remarks.emplace("A negative weight turns its incidence round: a class that was consumed is produced.");
        if (!seen.emplace(edge, node, head).second)
            remarks.emplace("An incidence that is listed again was counted once.");
        else
            builder.addArc(edge, node, head ? negated(weight) : weight);
    });
    for (const std::string& remark : remarks) loaded.warnings.push_back({remark});
    compile(model);
    return loaded;
}

Written writeHif(const Model& model) {
    const Problem problem = compile(model);
    Json nodes = Json::array();
    Json edges = Json::array();
    Json incidences = Json::array();
    for (int v = 0; v < problem.classes(); ++v)
        nodes.children.push_back(
            recordOf("node", problem.classNames[v], {{"rate", problem.rates[v]}, {"initial", problem.initial[v]}}));
    const bool directed = problem.produces();
    for (int e = 0; e < problem.edges(); ++e) {
        edges.children.push_back(recordOf("edge", problem.edgeNames[e], {{"reward", problem.rewards[e]}}));
        for (const auto& [v, weight] : problem.columns[e]) {
            Json record = Json::object({{"edge", problem.edgeNames[e]}, {"node", problem.classNames[v]}});
            Json attributes = Json::object();
            addNumber(record, attributes, "weight", abs(weight));
            if (directed) record.add("direction", weight < 0 ? "head" : "tail");
            if (!attributes.children.empty()) record.add("attrs", std::move(attributes));
            incidences.children.push_back(std::move(record));
        }
    }
    Model untitled = model;
    untitled.title.clear();
    const Json root =
        Json::object({{"network-type", directed ? "directed" : "undirected"},
                      {"metadata", model.title.empty() ? Json::object() : Json::object({{"name", model.title}})},
                      {"nodes", nodes},
                      {"edges", edges},
                      {"incidences", incidences}});
    return {root.dump(2) + "\n", droppedBeyondMatrix(untitled, problem)};
}

} // namespace hm
