#include "app/cli/terminal.h"
#include "app/commands/options.h"

#include <CLI/CLI.hpp>

namespace hm::commands {
namespace {

/// Adds an option to a command, with the way that its type is read from words.
struct FlagMaker {
    CLI::Option* operator()(type::Switch place) const { return command.add_flag(flag, place.value); }
    CLI::Option* operator()(type::Text place) const {
        return command.add_option(flag, place.value)->capture_default_str();
    }
    CLI::Option* operator()(type::Path place) const { return command.add_option(flag, place.value); }
    CLI::Option* operator()(type::List place) const {
        CLI::Option* added = command.add_option(flag, place.value);
        return added->get_positional() ? added : added->delimiter(',')->allow_extra_args(false);
    }
    CLI::Option* operator()(type::Pair place) const {
        const auto read = [=](const std::string& word) { place.value = split(word, place.mark); };
        return command.add_option_function<std::string>(flag, read)->default_str(join(place.value, {&place.mark, 1}));
    }
    CLI::Option* operator()(type::Pairs place) const {
        return repeated([=](const std::string& word) { place.value.push_back(split(word, place.mark)); });
    }
    CLI::Option* operator()(type::Dictionary place) const {
        return repeated([*this, place](const std::string& word) { place.value.push_back(assignment(word)); });
    }
    CLI::Option* operator()(type::Ranges place) const {
        return repeated([*this, place](const std::string& word) {
            const auto [name, range] = assignment(word);
            const Strings& parts = place.value.emplace_back(name, split(range, ':')).second;
            if (parts.size() != 3 && (parts.size() != 4 || parts[3] != "log")) throw misfit(word);
        });
    }

    CLI::Option* repeated(const std::function<void(const std::string&)>& read) const {
        const auto readAll = [read](const Strings& words) { std::ranges::for_each(words, read); };
        return command.add_option_function<Strings>(flag, readAll)->allow_extra_args(false);
    }
    [[nodiscard]] std::pair<std::string, std::string> assignment(const std::string& word) const {
        const auto sign = word.rfind('=');
        if (sign == std::string::npos) throw misfit(word);
        return {word.substr(0, sign), word.substr(sign + 1)};
    }
    [[nodiscard]] InputError misfit(const std::string& word) const {
        return InputError(format("{} needs {}, not {}", flag, placeholder, inQuotes(word)));
    }

    CLI::App& command;
    std::string flag;
    std::string placeholder;
};

std::string flagOf(const Option& option) {
    return option.positional() ? option.name : asFlag({option.name});
}

void addCommand(CLI::App& app, const Command& command, Arguments& arguments) {
    CLI::App& added = *app.add_subcommand(command.name, command.help);
    added.footer("Example:\n  hypermatch-cli " + command.example);
    added.add_flag("--json", arguments.json, "Print one JSON object");
    for (const Option& option : optionsOf(command.name, arguments)) {
        std::string help = option.help;
        if (!option.needs.empty()) help += format(" (needs {})", asFlag({option.needs}));
        if (!option.excludes.empty()) help += format(" (not with {})", asFlag({option.excludes}));
        std::visit(FlagMaker{added, flagOf(option), option.placeholder}, option.place)
            ->description(help)
            ->type_name(option.placeholder + (option.choices.empty() ? "" : ":{" + join(option.choices, ",") + "}"))
            ->required(option.required || option.positional())
            ->group(option.group);
    }
}

/// CLI11 would take the next flag for the missing value, and write a file of that name.
Strings withValuesChecked(Strings words, const CLI::App& command) {
    for (int k = 0; k < count(words) && words[k] != "--"; ++k) {
        if (!words[k].starts_with("--")) continue;
        const bool empty = words[k].find('=') + 1 == words[k].size();
        const std::string flag = empty ? words[k].substr(0, words[k].size() - 1) : words[k];
        const CLI::Option* option = command.get_option_no_throw(flag);
        if (!option || option->get_expected_min() == 0) continue;
        if (empty && flag == "--support") {
            words[k] = flag;
            words.insert(words.begin() + k + 1, "");
        } else if (empty || (k + 1 < count(words) && words[k + 1].starts_with("--") &&
                             command.get_option_no_throw(split(words[k + 1], '=')[0]))) {
            throw InputError(format("{} needs a value: {}", flag, option->get_type_name()));
        }
    }
    return words;
}

} // namespace

std::optional<Arguments> parseArguments(const Strings& words) {
    Arguments arguments;
    CLI::App app("Hypermatch: stability and simulation of stochastic hypergraph matching", "hypermatch-cli");
    app.set_version_flag("--version", "Hypermatch " HYPERMATCH_VERSION);
    app.require_subcommand(0, 1);
    app.allow_windows_style_options(false); // a word that starts with a slash is a path
    app.footer("MODEL is a .hmatch file, a table, a workbook, rules, HIF, a Petri net, or example:NAME.\n"
               "Exit status: 0 for any answer, 2 for bad input, 1 for anything else.\n\n"
               "Examples:\n  hypermatch-cli check example:triangle\n"
               "  hypermatch-cli simulate example:candy --policy longest --steps 100000\n"
               "  hypermatch-cli simulate --help");
    for (const Command& command : allCommands()) addCommand(app, command, arguments);
    if (words.empty()) throw InputError("a command is needed.\n\n" + app.help());
    const bool named = !words[0].starts_with('-');
    if (const Strings commands = namesOf(allCommands()); named && std::ranges::count(commands, words[0]) == 0)
        throw InputError(format("no command is called {}.{} The commands are {}", inQuotes(words[0]),
                                suggestion(words[0], commands), listed(commands, 20)));
    const Strings checked = named ? withValuesChecked(words, *app.get_subcommand(words[0])) : words;
    try {
        app.parse(Strings(checked.rbegin(), checked.rend()));
    } catch (const CLI::Success& request) {
        app.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw InputError(format("{}. See hypermatch-cli {}--help", error.what(), named ? words[0] + " " : ""));
    }
    if (app.get_subcommands().empty()) throw InputError("a command is needed. See hypermatch-cli --help");
    const CLI::App& command = *app.get_subcommands().front();
    arguments.command = command.get_name();
    const std::vector<Option> options = optionsOf(arguments.command, arguments);
    for (const Option& option : options)
        if (command.count(flagOf(option)) > 0) arguments.given.insert(option.name);
    checkOptions(options, arguments.given, asFlag);
    return arguments;
}

} // namespace hm::commands
