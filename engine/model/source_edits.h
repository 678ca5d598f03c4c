#pragma once

#include "engine/model/problem.h"

#include <set>

// Changes to what arrives.
namespace hm {

/// If one part is selected: that source, or the first that brings that class. Else null.
const Source* sourceInHand(const Model& model, const std::set<Id>& selected);

/// The source that brings this class alone, one item at a time and at a steady rate, or null.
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

/// A number that can have a law. A source and a class give the size of its batches, and a source alone its gaps. A
/// class alone gives its patience, and a hyperedge its duration.
struct SizePlace {
    enum class Kind : char { Size, Gaps, Patience, Duration };

    Id source = 0;
    Id item = 0;
    Id edge = 0;

    [[nodiscard]] Kind kind() const;
    /// Null if it has been taken out of the model.
    [[nodiscard]] const NumberOrLaw* findIn(const Model& model) const;
    /// These throw InputError instead.
    [[nodiscard]] const NumberOrLaw& in(const Model& model) const;
    NumberOrLaw& in(Model& model) const;
    [[nodiscard]] const Distribution& valueIn(const Model& model, const Problem& problem) const;
};

/// Gives it another law, or with null a fixed value. A class keeps its mean rate, and a time its mean.
void setLaw(Model& model, SizePlace place, const Law* law);

/// The mean of a patience or a duration, as typed where that is one number; empty for none.
std::string meanTimeText(const Model& model, const Problem& problem, SizePlace place);
/// Keeps the kind of law, and makes time continuous. An empty mean removes the patience or the duration.
void setMeanTime(Model& model, SizePlace place, const Number& mean);

} // namespace hm
