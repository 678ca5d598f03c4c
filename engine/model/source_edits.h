#pragma once

#include "engine/model/problem.h"

#include <set>

// Changes to what arrives.
namespace hm {

/// If one part is selected: that source, or the first that brings that class. Else null.
const Source* sourceInHand(const Model& model, const std::set<Id>& selected);

/// The source that brings this class alone, one item at a time, or null.
const Source* singleSource(const Model& model, Id item);
/// Sets the rate of single arrivals: the simple case. An empty rate removes their source.
void setSingleRate(Model& model, Id item, const Number& rate);
/// Makes the mean rate of a class exactly `rate` and leaves every other class's as it was.
void setMeanRate(Model& model, Id item, const Rational& rate);
/// The one rate field of a class: its single arrivals as typed or, if other sources bring it too, its mean rate.
std::string rateText(const Model& model, const Problem& problem, Id item);
void setRate(Model& model, Id item, const Number& rate);

/// A kind other than batches makes time continuous, and replaces each law by its mean.
void setSourceKind(Model& model, Id id, SourceKind kind);

/// Gives a source's batches of a class another law, or with null a fixed size. The class keeps its mean rate.
void setLaw(Model& model, Id source, Id item, const Law* law);

} // namespace hm
