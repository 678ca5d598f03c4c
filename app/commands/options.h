#pragma once

#include "app/commands/arguments.h"
#include "app/commands/remedies.h"

#include <variant>

// The one table of options. The command line's flags and Python's keywords are both made from it.
namespace hm::commands {

/// Where an option's value is stored. `Tag` tells apart the types that are stored alike.
template <class Value, class Tag = void>
struct Place {
    Value& value;
    /// Of a pair. The command line splits it at each of these, so names that hold one make more parts than two.
    char mark = ',';
};

namespace type {
using Switch = Place<bool>;
/// A word or a number.
using Text = Place<std::string>;
using Path = Place<std::string, struct OfAFile>;
using List = Place<Strings>;
using Pair = Place<Strings, struct OfTwo>;
using Pairs = Place<std::vector<Strings>>;
using Dictionary = Place<ByName<std::string>>;
/// Each has from, to and how many, and perhaps "log".
using Ranges = Place<ByName<Strings>>;

using Any = std::variant<Switch, Text, Path, List, Pair, Pairs, Dictionary, Ranges>;
} // namespace type

struct Option {
    /// One in capitals is given by its position, and is required.
    std::string name;
    type::Any place;
    /// What stands for its value in the help.
    std::string placeholder;
    /// Those that take it, with spaces between them.
    std::string commands;
    std::string help;
    /// Of text, if it cannot be just anything.
    Strings choices;
    // Each of these two names another option.
    std::string needs;
    std::string excludes;
    bool required = false;
    /// Its heading in the help.
    std::string group = "Options";

    [[nodiscard]] bool positional() const { return name != lowerCase(name); }
};

/// Those of one command, which refer to `arguments`.
std::vector<Option> optionsOf(const std::string& command, Arguments& arguments);

/// Refuses those that were `given` against the table's rules.
void checkOptions(const std::vector<Option>& options, const std::set<std::string>& given, Spelling spell);

} // namespace hm::commands
