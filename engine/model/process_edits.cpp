#include "engine/model/process_edits.h"

namespace hm {
namespace {

/// The classes that some hyperedge holds, that none takes or makes, and that cannot be lost.
Ids classesOnlyHeld(const Model& model) {
    Ids held;
    for (const Hyperedge& edge : model.hyperedges)
        for (const Arc& arc : edge.holds) held.insert(arc.item);
    if (held.empty()) return held;
    for (const Hyperedge& edge : model.hyperedges)
        forEachListOfArcs(edge, [&](const std::vector<Arc>& arcs) {
            for (const Arc& arc : arcs)
                if (&arcs != &edge.holds) held.erase(arc.item);
        });
    for (const ItemClass& item : model.classes)
        if (item.leaky()) held.erase(item.id);
    return held;
}

void stopBringing(Model& model, Id item) {
    std::erase_if(model.sources,
                  [&](const Source& source) { return source.items.size() == 1 && source.items[0].item == item; });
    for (Source& source : model.sources)
        std::erase_if(source.items, [&](const Delivery& delivery) { return delivery.item == item; });
}

Number unsignedWeight(const Arc& arc) {
    return arc.looksProduced() ? negated(arc.weight) : arc.weight;
}

} // namespace

const Arc* findArc(const Model& model, ArcId arc) {
    const Hyperedge* edge = findById(model.hyperedges, arc.edge);
    if (!edge || arc.list >= count(edge->outcomes)) return nullptr;
    if (arc.isWeight()) return findByItem(edge->arcs, arc.item);
    return findByItem(arc.isHold() ? edge->holds : edge->outcomes[arc.list].makes, arc.item);
}

bool isInModel(const Model& model, ArcId arc) {
    if (!arc.isOutcome()) return findArc(model, arc) != nullptr;
    const Hyperedge* edge = findById(model.hyperedges, arc.edge);
    return edge && arc.list < count(edge->outcomes);
}

void setArcAmount(Model& model, ArcId arc, const Number& amount) {
    if (arc.isWeight())
        drawArc(model, arc.edge, arc.item, amount);
    else if (arc.isHold())
        setHeld(model, arc.edge, arc.item, amount);
    else
        setMade(model, arc.edge, arc.list, arc.item, amount);
}

void removeArc(Model& model, ArcId arc) {
    if (!arc.isOutcome()) return setArcAmount(model, arc, {});
    auto& outcomes = byId(model.hyperedges, arc.edge).outcomes;
    if (arc.list < count(outcomes)) outcomes.erase(outcomes.begin() + arc.list);
}

Ids resourcesOf(const Model& model) {
    Ids resources = classesOnlyHeld(model);
    for (const Source& source : model.sources)
        for (const Delivery& delivery : source.items)
            if (source.rate.text != "0") resources.erase(delivery.item);
    return resources;
}

void holdClass(Model& model, Id edge, Id item, const Number& amount) {
    setHeld(model, edge, item, amount);
    if (!classesOnlyHeld(model).contains(item)) return;
    stopBringing(model, item); // nothing could ever take those arrivals away
    if (auto& units = byId(model.classes, item).initial; !units) units = amount;
}

ArcId switchHold(Model& model, ArcId arc) {
    const Arc* found = findArc(model, arc);
    if (!found) throw InputError("that arc has been deleted");
    const ArcId other{arc.edge, arc.item, arc.isHold() ? ArcId::weights : ArcId::holds};
    if (findArc(model, other))
        throw InputError(format("{} both holds {} and has an arc to it. Remove one of the two first",
                                inQuotes(nameOfPart(model, arc.edge)), inQuotes(nameOfPart(model, arc.item))));
    const Number amount = unsignedWeight(*found);
    removeArc(model, arc);
    other.isHold() ? holdClass(model, arc.edge, arc.item, amount) : setArcAmount(model, other, amount);
    return other;
}

Id addResource(Model& model, Id edge) {
    std::optional<Point> place = byId(model.hyperedges, edge).position;
    if (place) place = clearOfOthers(model, {place->x, place->y + 130});
    const Id item = addClass(model, place, FreshNames(namesOf(model.classes)).take("machine"));
    holdClass(model, edge, item, {"1"});
    return item;
}

Rational chanceLeft(const Hyperedge& edge, const Scope& parameters) {
    Rational left = 1;
    for (const Outcome& outcome : edge.outcomes) left -= evaluate(outcome.chance.text, parameters).number;
    return left;
}

ArcId addOutcome(Model& model, Id edge) {
    const Scope parameters = compile(model).parameters;
    Hyperedge& owner = byId(model.hyperedges, edge);
    Rational chance = owner.outcomes.empty() ? Rational(1, 2) : chanceLeft(owner, parameters);
    if (chance == 0 && !usesAnyName(owner.outcomes.back().chance.text, parameters)) {
        chance = evaluate(owner.outcomes.back().chance.text, parameters).number / 2;
        owner.outcomes.back().chance = Number::of(chance);
    }
    owner.outcomes.push_back({.chance = Number::of(chance)});
    return {edge, 0, count(owner.outcomes) - 1};
}

void setChance(Model& model, ArcId outcome, std::string_view text) {
    const Scope parameters = compile(model).parameters;
    text = trimmed(text);
    Outcome& changed = outcomeIn(model, outcome);
    changed.chance = text.ends_with('%')
                         ? Number::of(evaluate(text.substr(0, text.size() - 1), parameters).number / 100)
                         : Number::typed(text);
    if (evaluate(changed.chance.text, parameters).number > 1)
        throw InputError("a chance is at most 1. Type it as 0.2, or as 20 %");
    Hyperedge& edge = byId(model.hyperedges, outcome.edge);
    for (int k = count(edge.outcomes) - 1; k >= 0; --k) {
        const Rational left = chanceLeft(edge, parameters);
        Number& other = edge.outcomes[k].chance;
        if (left < 0 && k != outcome.list && !usesAnyName(other.text, parameters))
            other = Number::of(std::max<Rational>(0, evaluate(other.text, parameters).number + left));
    }
}

void makeByOutcome(Model& model, ArcId arc) {
    const ArcId always{arc.edge, arc.item};
    const Arc* product = findArc(model, always);
    const bool moves = product && product->looksProduced();
    setArcAmount(model, arc, moves ? unsignedWeight(*product) : Number{"1"});
    if (moves) setArc(model, arc.edge, arc.item, {});
}

} // namespace hm
