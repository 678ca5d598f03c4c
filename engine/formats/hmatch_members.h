#pragma once

#include "engine/formats/parsing/json.h"
#include "engine/model/model.h"

// The values in a model's file, checked as they are read.
namespace hm::hmatch {

using Kind = Json::Kind;

inline constexpr int mostWarnings = 20;

/// No version may give this key a meaning. It holds the unknown keys whose names the format has since taken.
inline constexpr std::string_view unusedKey = "unused";

[[noreturn]] inline void refuse(const Json& at, const std::string& why) {
    refuseLine(at.line, why);
}

inline const Json& expect(const Json& value, Kind kind, std::string_view what = {}) {
    static const Strings names{"null",           "true or false", "a number",
                               "text in quotes", "a list in [ ]", "an object in { }"};
    if (value.kind != kind)
        refuse(value, format("{} must be {}, but is {}", what.empty() ? inQuotes(value.key) : what,
                             names[static_cast<int>(kind)], names[static_cast<int>(value.kind)]));
    return value;
}

inline Number numberFrom(const Json& value) {
    if (value.kind != Kind::String) expect(value, Kind::Number, value.key.empty() ? "each entry" : "");
    return {value.text, value.kind == Kind::String};
}

template <class T>
std::optional<T> parsed(const Json& value) {
    T result{};
    const char* end = value.text.data() + value.text.size();
    const auto [stop, error] = readNumber(value.text, result);
    return value.kind == Kind::Number && error == std::errc() && stop == end ? std::optional(result) : std::nullopt;
}

template <class T>
T positive(const Json* value, T fallback) {
    const std::optional<T> number = value ? parsed<T>(*value) : fallback;
    if (value && number.value_or(0) <= 0)
        refuse(*value,
               format("{} must be a positive {}number", inQuotes(value->key), std::integral<T> ? "whole " : ""));
    return *number;
}

/// The members of one object. Those that are never asked for are the unknown keys.
class Members {
public:
    Members(const Json& object, std::string what)
        : object_(expect(object, Kind::Object, what)), what_(std::move(what)) {}

    const Json* optional(const std::string& key) {
        known_.push_back(key);
        return object_.find(key);
    }

    const Json& required(const std::string& key) {
        if (const Json* member = optional(key)) return *member;
        for (const Json& member : object_.children)
            if (std::ranges::count(known_, member.key) == 0 && !suggestion(member.key, {key}).empty())
                refuse(member, format("{} has no {}, but has {}.{}", what_, inQuotes(key), inQuotes(member.key),
                                      suggestion(member.key, {key})));
        refuse(object_, format("{} needs the key {}", what_, inQuotes(key)));
    }

    std::string text(const std::string& key) {
        const Json* member = optional(key);
        return member ? expect(*member, Kind::String).text : "";
    }

    std::optional<Number> number(const std::string& key) {
        const Json* member = optional(key);
        return member ? std::optional(numberFrom(*member)) : std::nullopt;
    }

    const std::vector<Json>& list(const std::string& key, bool needed) {
        static const std::vector<Json> none;
        const Json* member = needed ? &required(key) : optional(key);
        return member ? expect(*member, Kind::Array).children : none;
    }

    Strings names(const std::string& key) {
        Strings all;
        for (const Json& entry : list(key, false)) all.push_back(expect(entry, Kind::String, "each entry").text);
        return all;
    }

    /// For an object whose unknown keys could not be kept.
    void refuseOthers() const {
        for (const Json& member : object_.children)
            if (std::ranges::count(known_, member.key) == 0)
                refuse(member, format("{} cannot have the key {}.{}", what_, inQuotes(member.key),
                                      suggestion(member.key, known_)));
    }

    /// The index in `names` of the member's text; 0 if it is not there.
    int choice(const std::string& key, const Strings& names) {
        const Json* member = optional(key);
        if (!member) return 0;
        const auto found = std::ranges::find(names, expect(*member, Kind::String).text);
        if (found == names.end())
            refuse(*member, format("{} cannot be {}.{} It may be {}", inQuotes(key), inQuotes(member->text),
                                   suggestion(member->text, names), join(names, " or ")));
        return static_cast<int>(found - names.begin());
    }

    std::optional<Point> position() {
        const Json* member = optional("position");
        if (!member) return std::nullopt;
        const auto coordinate = [&](int k) {
            const auto value = member->kind == Kind::Array && member->children.size() == 2
                                   ? parsed<double>(member->children[k])
                                   : std::nullopt;
            if (!value || std::abs(*value) > 1e9)
                refuse(*member, "a position must be two numbers under 1e9, as in [120, 40]");
            return *value;
        };
        return Point{coordinate(0), coordinate(1)};
    }

    /// A view setting. Other programs may use the same key their own way, so one that `fits` rejects is just unknown.
    template <class Test>
    const Json* setting(const std::string& key, const Test& fits) {
        const Json* member = object_.find(key);
        return member && fits(*member) ? optional(key) : nullptr;
    }

    /// Those under `unusedKey` were warned of when they were put there.
    Extras extras(std::vector<Warning>& warnings, Id subject) const {
        Extras extras;
        for (const Json& member : object_.children) {
            if (std::ranges::count(known_, member.key) > 0) continue;
            extras.emplace_back(member.key, member.dump());
            if (member.key != unusedKey && count(warnings) < mostWarnings)
                warnings.push_back(
                    about(subject, format("Line {}: the key {} is unknown; it is kept, but has no effect.{}",
                                          member.line, inQuotes(member.key), suggestion(member.key, known_))));
        }
        return extras;
    }

private:
    const Json& object_;
    std::string what_;
    Strings known_;
};

} // namespace hm::hmatch
