#pragma once

#include "engine/model/edits.h"

// Changes to what a hyperedge holds, and to the ways in which it can end.
namespace hm {

/// An arc, by its ends and by the list of its hyperedge that it is in. With no item, it is an outcome itself.
struct ArcId {
    static constexpr int weights = -2;
    static constexpr int holds = -1;

    Id edge = 0;
    Id item = 0;
    /// One of those two, or the number of the outcome that makes the item.
    int list = weights;

    [[nodiscard]] bool isWeight() const { return list == weights; }
    [[nodiscard]] bool isHold() const { return list == holds; }
    [[nodiscard]] bool isOutcome() const { return item == 0; }
    auto operator<=>(const ArcId&) const = default;
};

/// Null if the model has no such arc.
const Arc* findArc(const Model& model, ArcId arc);
bool isInModel(const Model& model, ArcId arc);
/// As `drawArc`, for an arc of any list.
void setArcAmount(Model& model, ArcId arc, const Number& amount);
/// Or the outcome.
void removeArc(Model& model, ArcId arc);

/// The resources, as far as the text shows. Layouts and figures use this, since they have no Problem.
Ids resourcesOf(const Model& model);
/// A class that is then only held becomes a resource: it stops arriving, and gets enough units if it had none.
void holdClass(Model& model, Id edge, Id item, const Number& amount);
/// A weight becomes a hold of the same amount, and a hold a weight that is consumed. Returns the new arc.
ArcId switchHold(Model& model, ArcId arc);
/// A new resource of one unit, which this hyperedge holds.
Id addResource(Model& model, Id edge);

/// Throws InputError if it has been deleted.
template <class AnyModel>
auto& outcomeIn(AnyModel& model, ArcId outcome) {
    auto& outcomes = byId(model.hyperedges, outcome.edge).outcomes;
    if (outcome.list >= count(outcomes)) throw InputError("that outcome has been deleted");
    return outcomes[outcome.list];
}

/// What the chances of its outcomes leave over.
Rational chanceLeft(const Hyperedge& edge, const Scope& parameters);
/// It gets the chance that is left over, or else half of the last outcome's.
ArcId addOutcome(Model& model, Id edge);
/// Takes "0.2" or "20 %". If the chances would add up to more than 1, the other plain ones give way, the last first.
void setChance(Model& model, ArcId outcome, std::string_view text);
/// If the hyperedge always made this class, it now does so only by this outcome.
void makeByOutcome(Model& model, ArcId arc);

} // namespace hm
