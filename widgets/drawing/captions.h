#pragma once

#include "widgets/drawing/diagram.h"

// The words on a drawing.
namespace hm {

QString oneLine(const std::string& text);
/// As typed if that is short, so that "sqrt(2)" stays readable; without its sign. Empty for 1.
QString weightText(const Number& typed, const Rational& value);
std::string rateCaption(const Problem& problem, const Rational& rate);
/// "3 units".
std::string unitsCaption(const Problem& problem, int resource);
/// "20 %".
std::string chanceCaption(const Rational& chance);

QString classCaption(const Model& model, const Problem& problem, int v, bool scheduled, const DiagramOptions& options);
QString hyperedgeCaption(const Model& model, const Problem& problem, int e);
QString outcomeCaption(const Outcome& outcome, const Problem& problem);

} // namespace hm
