#include "engine/model/differences.h"

namespace hm {
namespace {

/// A part of a model, as its properties in words.
struct Part {
    std::string name;
    std::string summary;
    std::map<std::string, std::string> properties;
};

std::string typed(const std::optional<Number>& number, const char* fallback) {
    return number ? number->text : fallback;
}

std::string typed(const std::vector<Number>& numbers) {
    Strings texts;
    for (const Number& number : numbers) texts.push_back(number.text);
    return join(texts, ", ");
}

std::string typed(const NumberOrLaw& size) {
    if (size.law.empty()) return size.fixed.text;
    return size.values.empty() ? format("{}({})", size.law, typed(size.arguments))
                               : format("one of {} with weights {}", typed(size.values), typed(size.weights));
}

std::string typed(const std::optional<RateSchedule>& schedule) {
    if (!schedule) return "none";
    return format("factors {} at the times {}{}", typed(schedule->factors), typed(schedule->times),
                  schedule->period ? " in every " + schedule->period->text : "");
}

std::vector<Part> parametersOf(const Model& model) {
    std::vector<Part> parts;
    for (const Parameter& parameter : model.parameters)
        parts.push_back({parameter.name, "", {{"value", parameter.value.text}}});
    return parts;
}

std::vector<Part> classesOf(const Model& model) {
    std::vector<Part> parts;
    for (const ItemClass& item : model.classes)
        parts.push_back({item.name,
                         "",
                         {{"initial amount", typed(item.initial, "0")},
                          {"cost", typed(item.cost, "1")},
                          {"patience", item.patience ? typed(*item.patience) : "for ever"},
                          {"capacity", typed(item.capacity, "none")},
                          {"penalty", typed(item.penalty, "0")}}});
    return parts;
}

std::vector<Part> hyperedgesOf(const Model& model) {
    const auto indexOf = indexById(model.classes);
    std::vector<Part> parts;
    for (const Hyperedge& edge : model.hyperedges) {
        Part part{edge.name,
                  "",
                  {{"reward", typed(edge.reward, "0")},
                   {"priority", typed(edge.priority, "0")},
                   {"condition", typed(edge.when, "always")},
                   {"score", typed(edge.score, "none")},
                   {"duration", edge.duration ? typed(*edge.duration) : "0"},
                   {"cost", typed(edge.cost, "that of what it takes")}}};
        const auto className = [&](const Arc& arc) { return model.classes[indexOf.at(arc.item)].name; };
        for (const Arc& arc : edge.holds) part.properties["held amount of " + className(arc)] = arc.weight.text;
        for (int k = 0; k < count(edge.outcomes); ++k) {
            const Outcome& outcome = edge.outcomes[k];
            const std::string name = "outcome " + (outcome.name.empty() ? std::to_string(k + 1) : outcome.name);
            part.properties["chance of " + name] = outcome.chance.text;
            part.properties["reward of " + name] = typed(outcome.reward, "0");
            for (const Arc& arc : outcome.makes)
                part.properties[format("amount of {} from {}", className(arc), name)] = arc.weight.text;
        }
        Strings members;
        for (const Arc& arc : edge.arcs) {
            members.push_back(className(arc));
            part.properties[format("weight of {}", members.back())] = arc.weight.text;
        }
        if (!members.empty()) part.summary = ", which joins " + listed(members);
        parts.push_back(std::move(part));
    }
    return parts;
}

std::vector<Part> sourcesOf(const Model& model) {
    const auto indexOf = indexById(model.classes);
    std::vector<Part> parts;
    std::map<std::string, int> seen;
    for (const Source& source : model.sources) {
        const std::string label = sourceLabel(model, source);
        const int number = ++seen[label];
        Part part{
            number > 1 ? format("{} ({})", label, number) : label,
            ", at rate " + source.rate.text,
            {{"rate", source.rate.text},
             {"kind", sourceKindNames()[static_cast<int>(source.kind)]},
             {"variance", typed(source.variance, "none")},
             {"schedule", typed(source.schedule)},
             {"gaps", !source.gaps ? "exponential" : (source.gaps->law.empty() ? "regular" : typed(*source.gaps))}}};
        for (const Delivery& delivery : source.items)
            part.properties[format("batch of {}", model.classes[indexOf.at(delivery.item)].name)] =
                typed(delivery.size);
        parts.push_back(std::move(part));
    }
    return parts;
}

void compareParts(Strings& edits, std::string_view kind, const std::vector<Part>& before,
                  const std::vector<Part>& after) {
    std::map<std::string, const Part*> earlier;
    for (const Part& part : before) earlier[part.name] = &part;
    Strings orderAfter;
    for (const Part& part : after) {
        const auto old = earlier.extract(part.name);
        if (!old) {
            edits.push_back(format("Added {} {}{}.", kind, part.name, part.summary));
            continue;
        }
        orderAfter.push_back(part.name);
        std::map<std::string, std::pair<std::string, std::string>> both;
        for (const auto& [key, text] : old.mapped()->properties) both[key] = {text, "0"};
        for (const auto& [key, text] : part.properties) both.try_emplace(key, "0", "0").first->second.second = text;
        for (const auto& [key, texts] : both)
            if (texts.first != texts.second && key == "schedule" && count(texts.first) + count(texts.second) > 120)
                edits.push_back(format("Changed the schedule of source {}.", part.name));
            else if (texts.first != texts.second)
                edits.push_back(format("Changed the {} {} {} {} from {} to {}.", key,
                                       key.find(" of ") == std::string::npos ? "of" : "in", kind, part.name,
                                       texts.first, texts.second));
    }
    Strings orderBefore;
    for (const Part& part : before)
        earlier.contains(part.name) ? edits.push_back(format("Removed {} {}.", kind, part.name))
                                    : orderBefore.push_back(part.name);
    if (kind == "hyperedge" && orderBefore != orderAfter) edits.emplace_back("Changed the order of the hyperedges.");
}

} // namespace

Strings editsBetween(const Model& before, const Model& after) {
    Strings edits;
    if (before.continuous != after.continuous)
        edits.push_back(format("Made time {}.", after.continuous ? "continuous" : "discrete"));
    if (before.unit != after.unit) edits.emplace_back("Changed the unit of time.");
    compareParts(edits, "parameter", parametersOf(before), parametersOf(after));
    compareParts(edits, "class", classesOf(before), classesOf(after));
    compareParts(edits, "hyperedge", hyperedgesOf(before), hyperedgesOf(after));
    compareParts(edits, "source", sourcesOf(before), sourcesOf(after));
    return edits;
}

} // namespace hm
