#pragma once

#include "engine/formats/tables/conversion.h"

// A Petri net as any tool sees it, whatever the dialect of its file.
namespace hm::petri {

/// By the index of a place.
using Tokens = std::map<int, Rational>;

struct Place {
    std::string name;
    int line = 0;
    std::optional<Point> position;
    Rational marking;
    /// 0 for none.
    Rational capacity;
};

struct Delay {
    NumberOrLaw law;
    /// It is positive.
    Rational mean;

    static Delay exponential(const Rational& mean) {
        return {{.law = "exponential", .arguments = {Number::of(mean)}}, mean};
    }
    [[nodiscard]] bool memoryless() const { return law.law == "exponential"; }
    bool operator==(const Delay&) const = default;
};

struct Timing {
    /// Nothing for an immediate transition.
    std::optional<Delay> delay;
    bool infiniteServers = false;
    /// What makes a source of a transition with no input and no delay.
    std::optional<Rational> rate;
    /// Immediate transitions of one priority are chosen in proportion to these.
    std::optional<Rational> weight;
    Rational priority;
    bool operator==(const Timing&) const = default;
};

struct Transition {
    std::string name;
    int line = 0;
    std::optional<Point> position;
    Timing timing;
    Tokens consumed;
    Tokens produced;
};

struct Net {
    std::string title;
    std::string unit;
    std::vector<Place> places;
    std::vector<Transition> transitions;
    /// What its reader has to say.
    std::vector<Warning> warnings;
    std::string reading;

    void warn(std::string text, Id subject = 0) {
        if (warnings.size() < 20) warnings.push_back(about(subject, std::move(text)));
    }
};

/// Throws InputError, naming what a model cannot express.
Loaded modelOf(Net net);

} // namespace hm::petri
