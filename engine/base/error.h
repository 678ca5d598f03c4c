#pragma once

#include <stdexcept>
#include <stop_token>
#include <string>

namespace hm {

/// Names a class, hyperedge, source or parameter for as long as a model is open. 0 names nothing.
using Id = int;

/// Something the user gave cannot be used. The message names the place and the cause.
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& message, Id subject = 0) : std::runtime_error(message), subject_(subject) {}
    [[nodiscard]] Id subject() const { return subject_; }

private:
    Id subject_;
};

/// Runs `work`, and puts the place before the message of any InputError.
template <class Work>
auto within(const std::string& place, const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw InputError(place + ": " + error.what(), error.subject());
    }
}

/// A remark on a model that leads to its cause.
struct Warning {
    std::string text;
    Id subject = 0;
    bool operator==(const Warning&) const = default;
};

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
