#include "engine/model/edits.h"
#include "engine/model/formula_words.h"

#include <cmath>
#include <functional>

namespace hm {
namespace {

void forEachNumber(Model& model, const std::function<void(Number&)>& visit) {
    const auto maybe = [&](std::optional<Number>& number) {
        if (number) visit(*number);
    };
    const auto visitSize = [&](NumberOrLaw& size) {
        visit(size.fixed);
        for (auto* list : {&size.arguments, &size.values, &size.weights}) std::ranges::for_each(*list, visit);
    };
    for (Parameter& parameter : model.parameters) {
        visit(parameter.value);
        maybe(parameter.min);
        maybe(parameter.max);
    }
    for (ItemClass& item : model.classes) {
        for (auto* number : {&item.initial, &item.cost, &item.capacity, &item.penalty}) maybe(*number);
        if (item.patience) visitSize(*item.patience);
    }
    for (Hyperedge& edge : model.hyperedges) {
        maybe(edge.reward);
        maybe(edge.priority);
        maybe(edge.cost);
        if (edge.duration) visitSize(*edge.duration);
        forEachListOfArcs(edge, [&](std::vector<Arc>& arcs) { std::ranges::for_each(arcs, visit, &Arc::weight); });
        for (Outcome& outcome : edge.outcomes) {
            visit(outcome.chance);
            maybe(outcome.reward);
        }
    }
    for (Source& source : model.sources) {
        visit(source.rate);
        maybe(source.variance);
        if (source.gaps) visitSize(*source.gaps);
        if (auto& schedule = source.schedule) {
            for (auto* list : {&schedule->times, &schedule->factors}) std::ranges::for_each(*list, visit);
            maybe(schedule->period);
        }
        for (Delivery& delivery : source.items) visitSize(delivery.size);
    }
}

void respellFormulas(std::vector<Hyperedge>& edges, const Strings& parameters, const Respelling& respell) {
    for (Hyperedge& edge : edges)
        for (auto* formula : {&edge.when, &edge.score})
            if (*formula)
                if (const std::string text = respelt((*formula)->text, parameters, respell); text != (*formula)->text)
                    *formula = Number::typed(text);
}

/// For a name that is about to be a parameter's, and would then hide the class.
void bracketClass(Model& model, const std::string& name) {
    respellFormulas(model.hyperedges, namesOf(model.parameters), [&](const std::string& word, Named named) {
        return named == Named::Class && word == name ? std::optional(classInFormula(name, {name})) : std::nullopt;
    });
}

/// Of a parameter. Returns whether anything used the name.
bool substituteEverywhere(Model& model, const std::string& name, const std::string& replacement) {
    bool used = false;
    respellFormulas(model.hyperedges, namesOf(model.parameters), [&](const std::string& word, Named named) {
        used = used || (named == Named::Parameter && word == name);
        return named == Named::Parameter && word == name ? std::optional(replacement) : std::nullopt;
    });
    forEachNumber(model, [&](Number& number) {
        const std::string text = substituteName(number.text, name, replacement);
        if (text == number.text) return;
        number = Number::typed(
            number.text == name && replacement.starts_with('(') ? replacement.substr(1, replacement.size() - 2) : text);
        used = true;
    });
    return used;
}

/// "ab" for one-letter classes, else "frame + wheel"; or "make bicycle" if it produces that.
std::string nameAfterClasses(const Model& model, const std::vector<Arc>& arcs) {
    Strings names;
    Strings products;
    for (const Arc& arc : arcs) (arc.looksProduced() ? products : names).push_back(byId(model.classes, arc.item).name);
    if (!products.empty()) return products.size() > 3 ? "make" : "make " + join(products, " + ");
    if (names.empty() || names.size() > 4) return "match";
    if (names.size() == 1) return "take " + names[0];
    return join(names,
                std::ranges::all_of(names, [](const std::string& name) { return name.size() == 1; }) ? "" : " + ");
}

/// "rim + spoke 2" would read as a weight, so a second one is "rim + spoke (2)".
std::string unusedEdgeName(const Model& model, const std::string& wanted) {
    std::string name = wanted;
    for (int number = 2; findByName(model.hyperedges, name); ++number) name = format("{} ({})", wanted, number);
    return name;
}

bool isNamedAfterItsClasses(const Model& model, const Hyperedge& edge) {
    const std::string plain = nameAfterClasses(model, edge.arcs);
    if (!edge.name.starts_with(plain + " (") || !edge.name.ends_with(')')) return edge.name == plain;
    return edge.name.find_first_not_of("0123456789", plain.size() + 2) == edge.name.size() - 1;
}

/// By each old name, the new one.
void followEdgeNames(std::vector<Hyperedge>& edges, const std::map<std::string, std::string>& newNames) {
    if (newNames.empty()) return;
    respellFormulas(edges, {}, [&](const std::string& word, Named named) {
        return named == Named::Hyperedge && newNames.contains(word)
                   ? std::optional(classInFormula(newNames.at(word), {}))
                   : std::nullopt;
    });
}

void setAmount(std::vector<Arc>& arcs, Id item, const Number& amount) {
    if (amount.text.empty() || amount.text == "0")
        std::erase_if(arcs, [&](const Arc& arc) { return arc.item == item; });
    else if (Arc* arc = findByItem(arcs, item))
        arc->weight = amount;
    else
        arcs.push_back({item, amount});
}

/// Keeps the names that were made from classes in step with them, for the hyperedges that `change` affects.
void keepingDerivedNames(Model& model, const std::function<bool(const Hyperedge&)>& affected,
                         const std::function<void()>& change) {
    std::map<Id, std::string> derived;
    for (const Hyperedge& edge : model.hyperedges)
        if (affected(edge) && isNamedAfterItsClasses(model, edge))
            derived[edge.id] = nameAfterClasses(model, edge.arcs);
    change();
    std::map<std::string, std::string> newNames;
    for (Hyperedge& edge : model.hyperedges) {
        if (!derived.contains(edge.id)) continue;
        if (const std::string wanted = nameAfterClasses(model, edge.arcs); wanted != derived.at(edge.id)) {
            std::string& name = newNames[edge.name] = unusedEdgeName(model, wanted);
            edge.name = name;
        }
    }
    followEdgeNames(model.hyperedges, newNames);
}

} // namespace

std::string FreshNames::take(const std::string& wanted) {
    if (taken_.insert(wanted).second) return wanted;
    const auto last = wanted.find_last_not_of("0123456789");
    const bool numbered = last != std::string::npos && last > 0 && wanted[last] == ' ';
    const std::string stem = numbered ? wanted.substr(0, last) : wanted;
    for (int& number = lastNumber_.try_emplace(stem, 1).first->second;;)
        if (std::string name = format("{} {}", stem, ++number); taken_.insert(name).second) return name;
}

Point clearOfOthers(const Model& model, Point point) {
    const auto near = [&](const auto& node) {
        return node.position && std::hypot(node.position->x - point.x, node.position->y - point.y) < 36;
    };
    for (int tries = 0;
         tries < 50 && (std::ranges::any_of(model.classes, near) || std::ranges::any_of(model.hyperedges, near));
         ++tries) {
        point.x += 70;
        point.y += 50;
    }
    return point;
}

std::string letterName(int index) {
    return (index >= 26 ? letterName(index / 26 - 1) : "") + static_cast<char>('a' + index % 26);
}

Id addClass(Model& model, std::optional<Point> position, std::string name) {
    for (int i = 0; name.empty(); ++i)
        if (!findByName(model.classes, letterName(i))) name = letterName(i);
    model.classes.push_back({.id = model.newId(), .name = std::move(name), .position = position});
    return model.lastId;
}

Id addParameter(Model& model, Parameter parameter) {
    bracketClass(model, parameter.name);
    parameter.id = model.newId();
    model.parameters.push_back(std::move(parameter));
    return model.lastId;
}

Id joinClasses(Model& model, const std::vector<Id>& items) {
    Hyperedge edge{.id = model.newId()};
    Point centre{items.size() == 1 ? 100.0 : 0.0, 0};
    bool placed = true;
    for (const Id item : items) {
        edge.arcs.push_back({item, {"1"}});
        const auto& position = byId(model.classes, item).position;
        placed = placed && position;
        centre.x += position.value_or(Point()).x / count(items);
        centre.y += position.value_or(Point()).y / count(items);
    }
    if (placed) edge.position = clearOfOthers(model, {std::round(centre.x), std::round(centre.y)});
    edge.name = unusedEdgeName(model, nameAfterClasses(model, edge.arcs));
    model.hyperedges.push_back(std::move(edge));
    return model.lastId;
}

void setArc(Model& model, Id edge, Id item, const Number& weight) {
    setAmount(byId(model.hyperedges, edge).arcs, byId(model.classes, item).id, weight);
}

void setHeld(Model& model, Id edge, Id item, const Number& amount) {
    setAmount(byId(model.hyperedges, edge).holds, byId(model.classes, item).id, amount);
}

void setMade(Model& model, Id edge, int outcome, Id item, const Number& amount) {
    auto& outcomes = byId(model.hyperedges, edge).outcomes;
    if (outcome >= count(outcomes)) throw InputError("that outcome has been deleted");
    setAmount(outcomes[outcome].makes, byId(model.classes, item).id, amount);
}

void drawArc(Model& model, Id edge, Id item, const Number& weight) {
    keepingDerivedNames(
        model, [edge](const Hyperedge& each) { return each.id == edge; }, [&] { setArc(model, edge, item, weight); });
}

Number negated(const Number& number) {
    const std::string& text = number.text;
    const auto isProduct = [](std::string_view part) {
        return part.find_first_of("+-") == std::string_view::npos && part.find("−") == std::string_view::npos;
    };
    if (text.starts_with("-(") && text.find_first_of("()", 2) == text.size() - 1)
        return Number::typed(text.substr(2, text.size() - 3));
    if (text.starts_with('-') && (!number.quoted || isProduct(text.substr(1)))) return Number::typed(text.substr(1));
    return Number::typed(!number.quoted || isProduct(text) ? "-" + text : format("-({})", text));
}

void reverseArc(Model& model, Id edge, Id item) {
    if (Arc* arc = findByItem(byId(model.hyperedges, edge).arcs, item))
        drawArc(model, edge, item, negated(arc->weight));
}

void removeParts(Model& model, const Ids& ids) {
    const auto chosen = [&](const auto& part) { return ids.contains(part.id); };
    const auto orphaned = [&](const auto& link) { return ids.contains(link.item); };
    for (const Parameter& parameter : model.parameters)
        if (chosen(parameter)) substituteEverywhere(model, parameter.name, format("({})", parameter.value.text));
    std::erase_if(model.parameters, chosen);
    // A hyperedge or a source goes with its last class.
    std::set<std::pair<Named, std::string>> gone;
    std::erase_if(model.hyperedges, [&](const Hyperedge& edge) {
        const std::vector<Id> items = edge.classes();
        const bool goes =
            chosen(edge) || (!items.empty() && std::ranges::all_of(items, [&](Id id) { return ids.contains(id); }));
        if (goes) gone.emplace(Named::Hyperedge, edge.name);
        return goes;
    });
    for (const ItemClass& item : model.classes)
        if (chosen(item)) gone.emplace(Named::Class, item.name);
    respellFormulas(model.hyperedges, namesOf(model.parameters), [&](const std::string& word, Named named) {
        return gone.contains({named, word}) ? std::optional<std::string>("0") : std::nullopt;
    });
    std::erase_if(model.sources, [&](const Source& source) {
        return chosen(source) || (!source.items.empty() && std::ranges::all_of(source.items, orphaned));
    });
    keepingDerivedNames(
        model, [&](const Hyperedge& edge) { return std::ranges::any_of(edge.arcs, orphaned); },
        [&] {
            for (Hyperedge& edge : model.hyperedges)
                forEachListOfArcs(edge, [&](std::vector<Arc>& arcs) { std::erase_if(arcs, orphaned); });
        });
    std::erase_if(model.classes, chosen);
    for (Source& source : model.sources) std::erase_if(source.items, orphaned);
}

std::string nameOfPart(const Model& model, Id id) {
    if (const ItemClass* item = findById(model.classes, id)) return item->name;
    if (const Hyperedge* edge = findById(model.hyperedges, id)) return edge->name;
    if (const Parameter* parameter = findById(model.parameters, id)) return parameter->name;
    return byId(model.sources, id).name;
}

void renamePart(Model& model, Id id, const std::string& name) {
    if (Parameter* parameter = findById(model.parameters, id)) {
        bracketClass(model, name);
        if (isIdentifier(name)) substituteEverywhere(model, parameter->name, name);
        parameter->name = name;
    } else if (ItemClass* item = findById(model.classes, id)) {
        const Strings parameters = namesOf(model.parameters);
        respellFormulas(model.hyperedges, parameters, [&](const std::string& word, Named named) {
            return named == Named::Class && word == item->name ? std::optional(classInFormula(name, parameters))
                                                               : std::nullopt;
        });
        keepingDerivedNames(
            model, [id](const Hyperedge& edge) { return findByItem(edge.arcs, id); }, [&] { item->name = name; });
    } else if (Hyperedge* edge = findById(model.hyperedges, id)) {
        followEdgeNames(model.hyperedges, {{std::exchange(edge->name, name), name}});
    } else {
        byId(model.sources, id).name = name;
    }
}

std::optional<Point>* positionOf(Model& model, Id id) {
    if (ItemClass* item = findById(model.classes, id)) return &item->position;
    Hyperedge* edge = findById(model.hyperedges, id);
    return edge ? &edge->position : nullptr;
}

void moveParts(Model& model, const std::map<Id, Point>& places) {
    const auto move = [&](auto& node) {
        const auto place = places.find(node.id);
        if (place != places.end())
            node.position = Point{std::clamp(place->second.x, -1e9, 1e9), std::clamp(place->second.y, -1e9, 1e9)};
    };
    std::ranges::for_each(model.classes, move);
    std::ranges::for_each(model.hyperedges, move);
}

Model extract(const Model& model, const Ids& ids) {
    Ids kept = ids;
    for (const Hyperedge& edge : model.hyperedges) {
        const std::vector<Id> items = edge.classes();
        if (items.size() > 1 && std::ranges::all_of(items, [&](Id id) { return ids.contains(id); }))
            kept.insert(edge.id);
        if (ids.contains(edge.id)) kept.insert(items.begin(), items.end());
    }
    std::vector<Hyperedge> taken;
    std::ranges::copy_if(model.hyperedges, std::back_inserter(taken),
                         [&](const Hyperedge& edge) { return kept.contains(edge.id); });
    respellFormulas(taken, namesOf(model.parameters), [&](const std::string& word, Named named) {
        if (const ItemClass* item = named == Named::Class ? findByName(model.classes, word) : nullptr)
            kept.insert(item->id);
        return std::nullopt;
    });
    Model part{.continuous = model.continuous,
               .unit = model.unit,
               .parameters = model.parameters,
               .classes = model.classes,
               .hyperedges = model.hyperedges,
               .sources = model.sources,
               .lastId = model.lastId};
    Ids dropped;
    for (const ItemClass& item : model.classes)
        if (!kept.contains(item.id)) dropped.insert(item.id);
    for (const Hyperedge& edge : model.hyperedges)
        if (!kept.contains(edge.id)) dropped.insert(edge.id);
    for (const Source& source : model.sources)
        if (source.items.empty()) dropped.insert(source.id);
    removeParts(part, dropped);
    for (int p = count(part.parameters) - 1; p >= 0; --p) {
        Model probe = part;
        if (!substituteEverywhere(probe, part.parameters[p].name, "0"))
            part.parameters.erase(part.parameters.begin() + p);
    }
    return part;
}

Ids insert(Model& model, const Model& part, Point offset) {
    if (model.unit.empty() && model.classes.empty()) model.unit = part.unit; // its times may be typed with units
    std::map<Id, Id> newIds;
    Ids added;
    const auto copyNodes = [&](auto& into, auto nodes) {
        FreshNames names(namesOf(into));
        for (auto& node : nodes) {
            node.id = newIds[node.id] = model.newId();
            node.name = names.take(node.name);
            if (node.position) node.position = Point{node.position->x + offset.x, node.position->y + offset.y};
            added.insert(node.id);
            into.push_back(std::move(node));
        }
    };
    for (const Parameter& parameter : part.parameters)
        if (!findByName(model.parameters, parameter.name)) addParameter(model, parameter);
    copyNodes(model.classes, part.classes);
    for (const ItemClass& item : part.classes) model.continuous = model.continuous || item.patience;
    auto edges = part.hyperedges;
    std::map<std::string, std::string> newNames;
    FreshNames edgeNames(namesOf(model.hyperedges));
    for (Hyperedge& edge : edges) {
        forEachListOfArcs(edge, [&](std::vector<Arc>& arcs) {
            for (Arc& arc : arcs) arc.item = newIds.at(arc.item);
        });
        edge.name = newNames[std::string(edge.name)] = edgeNames.take(edge.name);
        model.continuous = model.continuous || edge.duration;
    }
    followEdgeNames(edges, newNames);
    const Strings parameters = namesOf(model.parameters);
    respellFormulas(edges, namesOf(part.parameters), [&](const std::string& word, Named named) {
        const ItemClass* item = named == Named::Class ? findByName(part.classes, word) : nullptr;
        return item ? std::optional(classInFormula(byId(model.classes, newIds.at(item->id)).name, parameters))
                    : std::nullopt;
    });
    copyNodes(model.hyperedges, std::move(edges));
    for (Source source : part.sources) {
        source.id = model.newId();
        for (Delivery& delivery : source.items) delivery.item = newIds.at(delivery.item);
        model.continuous = model.continuous || source.kind != SourceKind::Batch || source.schedule || source.gaps;
        model.sources.push_back(std::move(source));
    }
    return added;
}

} // namespace hm
