#include "app/commands/arguments.h"

#include "engine/base/error.h"
#include "engine/formats/logs/schedule_fit.h"
#include "engine/formats/tables/table.h"
#include "engine/presentation/figures/figure.h"

#include <CLI/CLI.hpp>

namespace hm::commands {
namespace {

class Grammar {
public:
    Grammar() {
        app.set_version_flag("--version", "Hypermatch " HYPERMATCH_VERSION);
        app.require_subcommand(0, 1);
        app.allow_windows_style_options(false); // a word that starts with a slash is a path
        app.footer("MODEL is a .hmatch file, a table, a workbook, rules, HIF, a Petri net, or example:NAME.\n"
                   "Exit status: 0 for any answer, 2 for bad input, 1 for anything else.\n\n"
                   "Examples:\n  hypermatch-cli check example:triangle\n  hypermatch-cli simulate example:candy "
                   "--policy longest --steps 100000\n"
                   "  hypermatch-cli simulate --help");
        withModel(command("check", "Say whether the model can be stabilised, with the proof",
                          "check example:tablets --set load=4 --json"));
        addAnalyse();
        addRuns();
        addRecommend();
        addSolve();
        addFit();
        withModel(command("convert", "Write the model in the format of OUT's extension",
                          "convert example:bicycles bicycles.pnml"))
            ->add_option("OUT", arguments.out,
                         ".hmatch, .csv, .tsv, .rules, .hif, .pnml, .xml, .svg, .pdf, .png, .tex, .dot, .html or .py")
            ->required();
        option(withModel(command("report", "Write a report, with the model's policy and its saved studies",
                                 "report example:bicycles --out bicycles.pdf")),
               "--out", arguments.out, "FILE", ".html or .pdf")
            ->required();
        command("examples", "List the built-in models", "examples");
        command("policies", "List the policies and their options", "policies");
    }

    CLI::App app{"Hypermatch: stability and simulation of stochastic hypergraph matching", "hypermatch-cli"};
    Arguments arguments;

private:
    CLI::App* command(const std::string& name, const std::string& description, const std::string& example) {
        CLI::App* sub = app.add_subcommand(name, description);
        sub->footer("Example:\n  hypermatch-cli " + example);
        sub->add_flag("--json", arguments.json, "Print one JSON object");
        return sub;
    }

    template <class T>
    static CLI::Option* option(CLI::App* sub, const std::string& name, T& value, const std::string& type,
                               const std::string& description) {
        CLI::Option* added = sub->add_option(name, value, description)->type_name(type)->allow_extra_args(false);
        if constexpr (std::is_same_v<T, std::string>) added->capture_default_str();
        return added;
    }

    CLI::App* withModel(CLI::App* sub) {
        sub->add_option("MODEL", arguments.model, "A file, or example:NAME")->required();
        return withReadingFlags(sub);
    }

    CLI::App* withReadingFlags(CLI::App* sub) {
        option(sub, "--set", arguments.set, "NAME=VALUE",
               "Change a parameter, or the rate of a class or a named source");
        sub->add_flag("--transpose", arguments.transpose, "Read a matrix whose rows are the hyperedges");
        sub->add_flag("--flip-signs", arguments.flipSigns, "Read weights as chemistry has them: consumed is negative");
        option(sub, "--shape", arguments.shape, "SHAPE", "A table's: " + listed(namesOf(tableShapes()), 20, "or"));
        option(sub, "--column", arguments.columns, "ROLE=HEADING",
               "Which column of a list has that role, as in quantity=Qty");
        option(sub, "--sheet", arguments.sheet, "NAME", "The sheet of a workbook, by name or number");
        sub->add_flag("--skip-hidden", arguments.skipHidden, "Leave out a workbook's hidden rows and columns");
        option(sub, "--encoding", arguments.encoding, "NAME",
               "A table's, if it is not Unicode: GBK, Shift_JIS, windows-1251…");
        return sub;
    }

    void addPlotFlags(CLI::App* sub) {
        const auto add = [&](const std::string& name, std::string& value, const std::string& type,
                             const std::string& description) {
            return option(sub, name, value, type, description)->group("A plot");
        };
        CLI::Option* size = add("--size", arguments.size, "WxH", "Its size in pixels");
        add("--preset", arguments.preset, "SIZE", "Its size, and that of its letters, for print")
            ->check(CLI::IsMember({"column", "page", "slide"}))
            ->excludes(size);
        for (const char* flag : {"--title", "--x-label", "--y-label", "--caption"})
            sub->add_option_function<std::string>(
                   flag, [this, flag](const std::string& text) { arguments.plotTexts[flag] = text; },
                   "In place of the usual; \"\" leaves it out")
                ->group("A plot");
        add("--x-scale", arguments.xScale, "SCALE", "Across")->check(CLI::IsMember({"linear", "log"}));
        add("--y-scale", arguments.yScale, "SCALE", "Up")->check(CLI::IsMember({"linear", "log"}));
        add("--legend", arguments.legend, "PLACE", "Where it goes")->check(CLI::IsMember(legendPlaces()));
        sub->add_flag("!--no-source", arguments.plotSource, "Do not print the model, policy and seed under it")
            ->group("A plot");
    }

    void addLogFlags(CLI::App* sub) {
        LogOptions& log = arguments.logOptions;
        const auto add = [&](const std::string& name, auto& value, const std::string& type,
                             const std::string& description) {
            return option(sub, name, value, type, description)->group("A log");
        };
        add("--unit", log.unit, "UNIT", "The unit of time. By default it is the model's own, or else the hour")
            ->check(CLI::IsMember(timeUnits()));
        add("--times", log.times, "KIND",
            "Moments; gaps since the row before; or overnight, where a step back is a new day")
            ->check(CLI::IsMember({"moments", "gaps", "overnight"}));
        add("--time-column", log.timeColumn, "HEADING", "Or two, as in date,time");
        add("--class-column", log.classColumn, "HEADING", "Or none, if all the rows are of one class");
        add("--amount-column", log.amountColumn, "HEADING", "Or none, if each row is one item");
        add("--batch-column", log.batchColumn, "HEADING", "Rows with one value in it are one batch; or none");
        add("--ties", arguments.ties, "TIES", "Whether rows with one timestamp are a batch")
            ->check(CLI::IsMember({"separate", "batch"}));
        add("--dates", log.dates, "ORDER", "Whether the day or the month comes first")
            ->check(CLI::IsMember({"dmy", "mdy"}));
        add("--rename", arguments.renames, "OLD=NEW",
            "Rename a class, merge it with another or, with no NEW, leave it out");
        add("--log-sheet", log.sheet, "NAME", "The sheet, if the log is a workbook");
        sub->add_flag("--skip-bad-rows", log.skipBadRows,
                      "Leave out rows that cannot be read, or whose time is far from all others")
            ->group("A log");
    }

    void addFit() {
        CLI::App* sub = command("fit", "Make sources from a log of arrivals",
                                "fit orders.csv --model parts.csv --unit day --out line.hmatch");
        sub->add_option("LOG", arguments.log, "A table with a row for each arrival")->required();
        option(sub, "--out", arguments.out, "MODEL", "Where to write the model");
        option(sub, "--model", arguments.model, "BASE", "A model of which only the arrivals are replaced");
        option(sub, "--schedules", arguments.schedules, "BY",
               "The patterns that the rates may follow, if the log shows them; by default both")
            ->check(CLI::IsMember(patternNames()));
        sub->add_flag("--tables", arguments.tablesOnly,
                      "Keep the sizes as they were seen, even where a named law fits");
        option(sub, "--plot", arguments.plot, "FILE",
               "Plot the rate, and with BASE the verdict, as .pdf, .svg, .png or .csv");
        option(sub, "--plot-kind", arguments.plotKind, "KIND", "By default stretches")
            ->default_str("")
            ->check(CLI::IsMember({"stretches", "hours", "weekdays"}));
        addPlotFlags(sub);
        addLogFlags(withReadingFlags(sub));
    }

    void addAnalyse() {
        CLI::App* sub =
            withModel(command("analyse", "Add the three conditions, generalised matchings, ranges and repairs",
                              "analyse example:triangle --support a:ab --support c:bc --region a,b"));
        option(sub, "--support", arguments.support, "CLASS:HYPEREDGE",
               "A pair of a support to examine; \"\" for the empty support");
        option(sub, "--region", arguments.region, "CLASS,CLASS", "Give the stability polygon of these two rates");
        option(sub, "--margin", arguments.margin, "SHARE", "The margin of a repair");
        option(sub, "--budget", arguments.budget, "SECONDS",
               "The time allowed for the Hilbert basis, and before slow ranges are given up");
    }

    void addObjective(CLI::App* sub) {
        option(sub, "--objective", arguments.objective, "WHAT",
               "What is sought. The value is the rewards less the cost. By default the file's, or else value if the "
               "model has rewards")
            ->check(CLI::IsMember({"cost", "value"}));
    }

    void addRecommend() {
        CLI::App* sub = withModel(command("recommend", "Find the best policy and its options",
                                          "recommend example:taxi-stand --out best.hmatch"));
        addObjective(sub);
        option(sub, "--policy", arguments.policy, "POLICY", "The one to beat; by default the one in the model's file");
        option(sub, "--option", arguments.options, "KEY=VALUE", "An option of that policy");
        option(sub, "--review", arguments.review, "PERIOD",
               "In continuous time, how often the policies act; 0 is at every batch");
        option(sub, "--seed", arguments.seed, "S", "The first seed of the arrivals; by default the file's, or else 1");
        option(sub, "--effort", arguments.effort, "TIMES", "How long to search, as a multiple of the usual");
        option(sub, "--out", arguments.out, "MODEL", "Write the model, with the best policy saved in it");
    }

    CLI::App* withRun(CLI::App* sub) {
        withModel(sub);
        option(sub, "--policy", arguments.policy, "POLICY",
               "See the command policies. By default the file's, or else one that suits the model");
        addObjective(sub);
        option(sub, "--option", arguments.options, "KEY=VALUE",
               "An option of the policies that have it, or as POLICY.KEY=VALUE of one");
        CLI::Option* steps = option(sub, "--steps", arguments.steps, "N", "The length of the run; by default 100000");
        option(sub, "--time", arguments.time, "T", "Its length in the model's time")->excludes(steps);
        option(sub, "--precision", arguments.precision, "SHARE",
               "Run longer, until the mean total queue has settled to within this share of itself: 0.05 or 5%");
        option(sub, "--warm-up", arguments.warmUp, "N",
               "Steps, or with --time a time, left out of the measures; by default the file's");
        option(sub, "--review", arguments.review, "PERIOD",
               "In continuous time, how often the policy acts; 0 is at every batch");
        sub->add_flag("--irregular", arguments.irregular, "Review after gaps of half a period to one and a half");
        option(sub, "--seed", arguments.seed, "S", "The seed of the arrivals; by default the file's, or else 1");
        option(sub, "--memory-cap", arguments.memoryCap, "MB", "Stop when the policy remembers this much");
        option(sub, "--trace", arguments.trace, "CSV", "Write the queues after each step");
        option(sub, "--trace-every", arguments.traceEvery, "N", "Trace only every Nth step");
        option(sub, "--plot", arguments.plot, "FILE", "Write a plot as .pdf, .svg, .png or .csv");
        addPlotFlags(sub);
        return sub;
    }

    CLI::App* withExperiment(CLI::App* sub) {
        withRun(sub);
        option(sub, "--policies", arguments.policies, "P,Q",
               "The policies to run; usual is the window's set, and saved the file's policy")
            ->delimiter(',');
        option(sub, "--replications", arguments.replications, "R",
               "Runs of each policy; by default 5, 1 in a replay, or 100 with --finite");
        option(sub, "--threads", arguments.threads, "N", "0 uses every core; the numbers do not depend on it");
        sub->add_flag("--exact", arguments.exact, "Solve in place of running, wherever that is cheap");
        CLI::Option* finite =
            sub->add_flag("--finite", arguments.finite, "Ask about just the run's length, from the initial amounts");
        option(sub, "--points", arguments.points, "N", "With that, give curves at so many even times")->needs(finite);
        option(sub, "--passes", arguments.passes, "LEVEL", "With that, give the chance that a queue passes this level")
            ->needs(finite);
        option(sub, "--measure", arguments.measure, "KEY",
               "What to plot and to add to the table, such as value_rate or mean_queue.NAME");
        option(sub, "--x-measure", arguments.xMeasure, "KEY", "Plot that measure against this one");
        return sub;
    }

    void addReplay(CLI::App* sub) {
        option(sub, "--replay", arguments.log, "LOG", "Run on the log's own arrivals, to its end")
            ->excludes("--precision");
        addLogFlags(sub);
    }

    void addSolve() {
        CLI::App* sub = withModel(command("solve", "Find the long-run means with no simulation, on a small model",
                                          "solve example:triangle --policy fcfm"));
        option(sub, "--policy", arguments.policy, "POLICY", "By default optimal");
        addObjective(sub);
        option(sub, "--option", arguments.options, "KEY=VALUE", "An option of the policy");
        option(sub, "--review", arguments.review, "PERIOD", "0, to solve a model whose file has a review period");
        option(sub, "--precision", arguments.precision, "SHARE",
               "Stop once the error is this share of the answer; by default 1e-5");
        option(sub, "--states", arguments.states, "N", "The budget of states");
        option(sub, "--memory-cap", arguments.solverMemory, "MB", "The budget of memory");
        option(sub, "--plot", arguments.plot, "FILE",
               "Plot the distributions of the queues, as .pdf, .svg, .png or .csv");
        option(sub, "--map", arguments.map, "CLASS,CLASS",
               "Plot instead what the policy and optimal do, over these two queues")
            ->needs("--plot");
        addPlotFlags(sub);
    }

    void addRuns() {
        CLI::App* simulate = withRun(command("simulate", "Make one run",
                                             "simulate example:candy --policy longest --steps 1e6 --plot candy.pdf"));
        addReplay(simulate);
        option(simulate, "--plot-kind", arguments.plotKind, "KIND", "What to plot")
            ->check(CLI::IsMember({"queues", "stacked", "multiples", "heat", "distribution", "tail", "rates", "path",
                                   "waits", "prices", "period-queues", "period-waits", "period-losses"}));
        simulate->add_flag(
            "--waits", arguments.waits,
            "Also measure the distribution of each class's waits, and fold the measures over any schedule's period");
        option(simulate, "--within", arguments.within, "TIME", "With that, give the share served within this time");
        CLI::App* compare =
            withExperiment(command("compare", "Rank policies on the same arrivals",
                                   "compare example:bicycles --policies maxweight,projection --replications 10"));
        addReplay(compare);
        option(compare, "--against", arguments.against, "OTHER",
               "Run another model, or a scenario of this one, and say how MODEL differs")
            ->excludes("--replay");
        CLI::App* sweep =
            withExperiment(command("sweep", "Vary one number, or two on a grid",
                                   "sweep example:triangle --vary c=4:8:9 --out sweep.csv --plot sweep.pdf"));
        option(sweep, "--vary", arguments.vary, "NAME=FROM:TO:COUNT[:log]",
               "A parameter, a class (its rate), a named source, load, an option or review. Give two for a grid")
            ->required();
        option(sweep, "--shard", arguments.shard, "I/N", "Do only part I, counted from 1, of N");
        option(sweep, "--out", arguments.out, "CSV", "Where to write the table");
        CLI::App* merge = command("merge", "Print the table of a sweep from its shards", "merge part1.csv part2.csv");
        merge->add_option("CSV", arguments.tables, "The shards' tables")->required();
        option(merge, "--out", arguments.out, "CSV", "Write the table there instead");
    }
};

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
    Grammar grammar;
    Strings commands;
    for (const CLI::App* sub : grammar.app.get_subcommands({})) commands.push_back(sub->get_name());
    if (words.empty()) throw InputError("a command is needed.\n\n" + grammar.app.help());
    if (!words[0].starts_with('-') && std::ranges::count(commands, words[0]) == 0)
        throw InputError(format("no command is called {}.{} The commands are {}", inQuotes(words[0]),
                                suggestion(words[0], commands), listed(commands, 20)));
    const Strings checked =
        words[0].starts_with('-') ? words : withValuesChecked(words, *grammar.app.get_subcommand(words[0]));
    try {
        grammar.app.parse(Strings(checked.rbegin(), checked.rend()));
    } catch (const CLI::Success& request) {
        grammar.app.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw InputError(
            format("{}. See hypermatch-cli {}--help", error.what(), words[0].starts_with('-') ? "" : words[0] + " "));
    }
    if (grammar.app.get_subcommands().empty()) throw InputError("a command is needed. See hypermatch-cli --help");
    grammar.arguments.command = grammar.app.get_subcommands().front()->get_name();
    return grammar.arguments;
}

Arguments parseCall(const Strings& words) {
    Grammar grammar;
    try {
        grammar.app.parse(Strings(words.rbegin(), words.rend()));
    } catch (const CLI::ParseError& error) {
        throw InputError(error.what());
    }
    grammar.arguments.command = words.at(0);
    return grammar.arguments;
}

std::map<std::string, bool> flagsOf(const std::string& command) {
    Grammar grammar;
    std::map<std::string, bool> flags;
    for (const CLI::Option* option : grammar.app.get_subcommand(command)->get_options())
        for (const std::string& name : option->get_lnames()) flags[name] = option->get_expected_min() > 0;
    flags.erase("help");
    flags.erase("json");
    return flags;
}

} // namespace hm::commands
