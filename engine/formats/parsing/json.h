#pragma once

#include "engine/base/text.h"

#include <concepts>
#include <map>
#include <optional>

namespace hm {

/// A JSON value that keeps what a general library drops: the text of numbers, the order of keys, and lines.
struct Json {
    enum class Kind : char { Null, Boolean, Number, String, Array, Object };

    /// What the text does not show, for a front end that has richer values: that a string is an exact amount, or that
    /// an object leaves out its zeros.
    enum class Hint : char { None, Amount, Sparse };

    Kind kind = Kind::Null;
    Hint hint = Hint::None;
    int line = 0;
    /// Its key, if it is a member of an object.
    std::string key;
    std::string text;
    std::vector<Json> children;

    Json() = default;
    // NOLINTBEGIN(google-explicit-constructor): answers are written as literals
    Json(std::string value) : kind(Kind::String), text(std::move(value)) {}
    Json(const char* value) : Json(std::string(value)) {}
    Json(bool value) : kind(Kind::Boolean), text(value ? "true" : "false") {}
    /// Null if it is not finite.
    Json(double value);
    template <std::integral Whole>
    Json(Whole value) : kind(Kind::Number), text(std::to_string(value)) {}
    template <class T>
    Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}
    // NOLINTEND(google-explicit-constructor)

    /// Text that is already JSON, to be written as it is.
    static Json raw(std::string text);
    static Json array(std::vector<Json> elements = {});
    static Json object(std::initializer_list<std::pair<const char*, Json>> members = {});
    /// An array of `convert` applied to each element.
    template <class List, class Convert>
    static Json arrayOf(const List& list, const Convert& convert) {
        Json result = array();
        for (const auto& element : list) result.children.emplace_back(convert(element));
        return result;
    }

    Json& add(std::string name, Json value);
    /// The member with this key, or null.
    [[nodiscard]] const Json* find(std::string_view name) const;
    /// The outermost `openLevels` of nesting get a line for each element.
    [[nodiscard]] std::string dump(int openLevels = 0) const;
};

/// Throws InputError with the line, the column and the likely mend. A top-level array with a key in `mostElements`
/// is refused as soon as it passes that length.
Json parseJson(std::string_view text, const std::map<std::string, int>& mostElements = {});

} // namespace hm
