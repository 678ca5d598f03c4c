#pragma once

#include "engine/model/problem.h"

#include <set>

// Changes to a model that keep its parts consistent with each other.
namespace hm {

using Ids = std::set<Id>;

/// Hands out names that are not yet taken.
class FreshNames {
public:
    explicit FreshNames(const Strings& taken = {}) : taken_(taken.begin(), taken.end()) {}
    /// `wanted` itself if it is free, else with the next free number after it.
    std::string take(const std::string& wanted);

private:
    std::set<std::string> taken_;
    std::map<std::string, int> lastNumber_;
};

/// "a" … "z", "aa", and so on.
std::string letterName(int index);

/// A place near `point` where a new hub hides no other node.
Point clearOfOthers(const Model& model, Point point);

/// An empty name gets the first free letter.
Id addClass(Model& model, std::optional<Point> position, std::string name = {});
/// It gets a new id.
Id addParameter(Model& model, Parameter parameter);
/// A hyperedge that consumes one of each class, named after them and placed among them.
Id joinClasses(Model& model, const std::vector<Id>& items);
/// Adds the arc or changes its weight. An empty weight, or "0", removes it.
void setArc(Model& model, Id edge, Id item, const Number& weight);
/// The same for what a hyperedge holds, and for what one of its outcomes makes.
void setHeld(Model& model, Id edge, Id item, const Number& amount);
void setMade(Model& model, Id edge, int outcome, Id item, const Number& amount);
/// As `setArc`, but a hyperedge that is named after its classes follows them: "a + b" becomes "a + b + c".
void drawArc(Model& model, Id edge, Id item, const Number& weight);
Number negated(const Number& number);
void reverseArc(Model& model, Id edge, Id item);
/// Removes these parts and whatever referred to them. A parameter gives way to its value, and a class or a hyperedge in
/// a formula to 0.
void removeParts(Model& model, const Ids& ids);
std::string nameOfPart(const Model& model, Id id);
void renamePart(Model& model, Id id, const std::string& name);
/// Where a class or a hyperedge is drawn; null for any other id.
std::optional<Point>* positionOf(Model& model, Id id);
void moveParts(Model& model, const std::map<Id, Point>& places);

/// A model of its own holding these classes and hyperedges, the classes that those touch or name, and their arrivals.
Model extract(const Model& model, const Ids& ids);
/// Adds a copy of `part`, moved by `offset` and with fresh names. Returns the new classes and hyperedges.
Ids insert(Model& model, const Model& part, Point offset);

} // namespace hm
