#include "engine/formats/tables/model_builder.h"

#include "engine/base/limits.h"

namespace hm {
namespace {

void addTo(Number& total, const Number& more, const std::string& item, const std::string& edge) {
    const bool plain = !total.quoted && !more.quoted;
    total = plain ? Number::of(evaluate(total.text).number + evaluate(more.text).number)
                  : Number::typed(format("{} + ({})", total.text, more.text));
    if (total.text.size() > 2000)
        throw InputError(format("{} is listed too often in {}", inQuotes(item), inQuotes(edge)));
}

} // namespace

ModelBuilder::ModelBuilder(Model& model, Scope parameters) : model_(model), parameters_(std::move(parameters)) {
    for (const ItemClass& item : model.classes) classes_.emplace(item.name, count(classes_));
    for (const Hyperedge& edge : model.hyperedges) {
        edges_.emplace(edge.name, count(edges_));
        for (int k = 0; k < count(edge.arcs); ++k) arcs_[{edge.id, edge.arcs[k].item}] = k;
    }
}

ItemClass& ModelBuilder::item(const std::string& name) {
    if (name.empty()) throw InputError("a class has no name");
    const auto [place, added] = classes_.emplace(name, count(classes_));
    if (count(classes_) > limits::classes) throw InputError("there are more than 2,000 classes, which is the limit");
    if (added) addClass(model_, std::nullopt, name);
    return model_.classes[place->second];
}

Hyperedge& ModelBuilder::hyperedge(const std::string& name) {
    if (name.empty()) throw InputError("a hyperedge has no name");
    const auto [place, added] = edges_.emplace(name, count(edges_));
    if (count(edges_) > limits::hyperedges)
        throw InputError("there are more than 20,000 hyperedges, which is the limit");
    if (added) model_.hyperedges.push_back({.id = model_.newId(), .name = name});
    return model_.hyperedges[place->second];
}

std::string ModelBuilder::freeName(const std::string& wanted) {
    std::string name = wanted;
    while (hasHyperedge(name)) name = format("{} ({})", wanted, ++lastNumber_[wanted] + 1);
    return name;
}

ModelBuilder::Mention ModelBuilder::addArc(const std::string& edge, const std::string& item, const Number& weight) {
    const Id id = this->item(item).id;
    Hyperedge& target = hyperedge(edge);
    const auto [place, added] = arcs_.emplace(std::pair(target.id, id), count(target.arcs));
    if (added) {
        target.arcs.push_back({id, weight});
        return Mention::First;
    }
    Number& total = target.arcs[place->second].weight;
    const Number before = total;
    addTo(total, weight, item, edge);
    const Rational earlier = evaluate(before.text, parameters_).number;
    const Rational later = evaluate(weight.text, parameters_).number;
    if (earlier * later >= 0) return Mention::OnTheSameSide;
    const Number& lesser = abs(earlier) <= abs(later) ? before : weight;
    const Number shared = evaluate(lesser.text, parameters_).number < 0 ? negated(lesser) : lesser;
    if (Arc* held = findByItem(target.holds, id))
        addTo(held->weight, shared, item, edge);
    else
        target.holds.push_back({id, shared});
    if (total.text == "0" || before == negated(weight)) removeArc(target, id);
    return Mention::OnTheOtherSide;
}

/// The last arc takes its place, so that no other moves.
void ModelBuilder::removeArc(Hyperedge& edge, Id item) {
    const int place = arcs_.at({edge.id, item});
    arcs_[{edge.id, edge.arcs.back().item}] = place;
    std::swap(edge.arcs[place], edge.arcs.back());
    edge.arcs.pop_back();
    arcs_.erase({edge.id, item});
}

void ModelBuilder::clear(const std::string& edge) {
    Hyperedge& target = hyperedge(edge);
    for (const Arc& arc : target.arcs) arcs_.erase({target.id, arc.item});
    target.arcs.clear();
    target.holds.clear();
    target.duration.reset();
    target.outcomes.clear();
}

} // namespace hm
