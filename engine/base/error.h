#pragma once

#include <stdexcept>
#include <stop_token>
#include <string>

namespace hm {

/// Names a class, hyperedge, source or parameter for as long as a model is open. 0 names nothing.
using Id = int;

/// What a warning or a refusal is about. A front end goes by this, and never by the words, to add its own remedy: a
/// flag, a control or a keyword. The sentence ends with what to do, so that the remedy can follow it in brackets.
enum class Code : char {
    /// Only the input itself can be mended.
    Other,
    NothingArrives,
    /// Its `detail` is the offset and the length of the part at fault, in bytes, as in "4 2".
    Formula,
    // Of a table, or a log.
    Encoding,
    HiddenCells,
    Shape,
    ShapeUnknown,
    /// Its `detail` is the role.
    Column,
    Signs,
    LogAsModel,
    // Of a log.
    BadRow,
    DateOrder,
    TimeColumn,
    DateAndTimeColumns,
    ClassColumn,
    AmountColumn,
    BatchColumn,
    /// Its `detail` is the other way to read them.
    Times,
    TimeUnit,
    // Of a study or a solution.
    OnePolicy,
    Replaying,
    OptionWithheld,
    RunStopped,
    PolicyFallsShort,
    Imprecise,
    BudgetSpent,
    NeedsHorizon,
    NeedsLevel
};

/// A warning, or the reason for a refusal.
struct Diagnostic {
    /// A sentence, in the engine's words.
    std::string text;
    Code code = Code::Other;
    std::string detail;
    /// The part of the model that it leads to.
    Id subject = 0;
    /// "parts.csv: line 3"; empty if the sentence or the subject says where.
    std::string place;

    /// The place and then the sentence.
    [[nodiscard]] std::string message() const { return place.empty() ? text : place + ": " + text; }
    /// With a front end's remedy in brackets, before any full stop.
    [[nodiscard]] std::string message(const std::string& remedy) const {
        std::string whole = message();
        return remedy.empty() ? whole
                              : whole.insert(whole.size() - (whole.ends_with('.') ? 1 : 0), " (" + remedy + ")");
    }
    bool operator==(const Diagnostic&) const = default;
};

using Warning = Diagnostic;

inline Diagnostic about(Id subject, std::string text) {
    return {.text = std::move(text), .subject = subject};
}

/// Something the user gave cannot be used.
class InputError : public std::runtime_error {
public:
    explicit InputError(Diagnostic reason) : std::runtime_error(reason.message()), reason_(std::move(reason)) {}
    explicit InputError(std::string text, Code code = Code::Other) : InputError(Diagnostic{std::move(text), code}) {}

    [[nodiscard]] const Diagnostic& reason() const { return reason_; }
    /// The same, with this place before its own.
    [[nodiscard]] InputError within(const std::string& place) const {
        Diagnostic placed = reason_;
        placed.place = reason_.place.empty() ? place : place + ": " + reason_.place;
        return InputError(std::move(placed));
    }

private:
    Diagnostic reason_;
};

[[noreturn]] inline void refuseLine(int line, std::string why, Code code = Code::Other) {
    throw InputError(std::move(why), code).within("line " + std::to_string(line));
}

/// Runs `work`, and puts the place before that of any InputError.
template <class Work>
auto within(const std::string& place, const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw error.within(place);
    }
}

/// Thrown out of long work that was asked to stop. It is not a failure.
class Cancelled : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

using Stop = std::stop_token;

inline void throwIfStopped(const Stop& stop) {
    if (stop.stop_requested()) throw Cancelled();
}

/// Guards a step of a proof: a failure is a fault in the program, never in the model.
inline void ensure(bool holds, const char* claim) {
    if (!holds) throw std::logic_error(std::string("internal check failed: ") + claim);
}

} // namespace hm
