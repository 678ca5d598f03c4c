#include "app/commands/options.h"

#include "engine/formats/logs/schedule_fit.h"
#include "engine/formats/tables/table.h"
#include "engine/presentation/figures/figure.h"

namespace hm::commands {
namespace {

/// In the order of the help. An option has a row for each meaning that it has.
std::vector<Option> optionTable(Arguments& to) {
    using namespace type;
    const std::string studies = "compare sweep";
    const std::string runs = studies + " simulate";
    const std::string models = runs + " check analyse recommend solve convert report";
    const std::string readers = models + " fit";
    const std::string plots = runs + " solve fit";
    const std::string logs = "simulate compare fit";
    const std::string usualText = "In place of the usual; \"\" leaves it out";
    LogOptions& log = to.logOptions;

    // clang-format off
    std::vector<Option> table{
        {"MODEL", Path{to.model}, "", models, "A file, or example:NAME"},
        {"OUT", Path{to.out}, "", "convert",
         ".hmatch, .csv, .tsv, .rules, .hif, .pnml, .xml, .svg, .pdf, .png, .tex, .dot, .html or .py"},
        {"LOG", Path{to.log}, "", "fit", "A table with a row for each arrival"},
        {"CSV", List{to.tables}, "", "merge", "The shards' tables"},

        {"set", Dictionary{to.set}, "NAME=VALUE", readers,
         "Change a parameter, or the rate of a class or a named source"},
        {"transpose", Switch{to.reading.transpose}, "", readers, "Read a matrix whose rows are the hyperedges"},
        {"flip-signs", Switch{to.reading.flipSigns}, "", readers,
         "Read weights as chemistry has them: consumed is negative"},
        {"shape", Text{to.reading.shape}, "SHAPE", readers, "A table's: " + listed(namesOf(tableShapes()), 20, "or")},
        {"column", Dictionary{to.columns}, "ROLE=HEADING", readers,
         "Which column of a list has that role, as in quantity=Qty"},
        {"sheet", Text{to.reading.sheet}, "NAME", readers, "The sheet of a workbook, by name or number"},
        {"skip-hidden", Switch{to.reading.skipHidden}, "", readers, "Leave out a workbook's hidden rows and columns"},
        {"encoding", Text{to.reading.encoding}, "NAME", readers,
         "A table's, if it is not UTF-8: GBK, Shift_JIS, windows-1251…"},

        {"support", Pairs{to.support, ':'}, "CLASS:HYPEREDGE", "analyse",
         "A pair of a support to examine; \"\" for the empty support"},
        {"region", Pair{to.region, ','}, "CLASS,CLASS", "analyse", "Give the stability polygon of these two rates"},
        {"margin", Text{to.margin}, "SHARE", "analyse", "The margin of a repair"},
        {"budget", Text{to.budget}, "SECONDS", "analyse", "The time allowed for the Hilbert basis, and before slow ranges are given up"},

        {"policy", Text{to.policy}, "POLICY", runs,
         "See the command policies. By default the file's, or else one that suits the model"},
        {"policy", Text{to.policy}, "POLICY", "recommend", "The one to beat; by default the one in the model's file"},
        {"policy", Text{to.policy}, "POLICY", "solve", "By default optimal"},
        {"objective", Text{to.objective}, "WHAT", runs + " recommend solve",
         "What is sought. The value is the rewards less the cost. By default the file's, or else value if the model "
         "has rewards", {"cost", "value"}},
        {"option", Dictionary{to.options}, "KEY=VALUE", runs,
         "An option of the policies that have it, or as POLICY.KEY=VALUE of one"},
        {"option", Dictionary{to.options}, "KEY=VALUE", "recommend solve", "An option of that policy"},
        {"steps", Text{to.steps}, "N", runs, "The length of the run; by default 100000"},
        {"time", Text{to.time}, "T", runs, "Its length in the model's time", {}, "", "steps"},
        {"precision", Text{to.precision}, "SHARE", runs,
         "Run longer, until the mean total queue has settled to within this share of itself: 0.05 or 5%"},
        {"precision", Text{to.precision}, "SHARE", "solve",
         "Stop once the error is this share of the answer; by default 1e-5"},
        {"warm-up", Text{to.warmUp}, "N", runs,
         "The steps, or the time if that is the run's length, left out of the measures; by default the file's"},
        {"review", Text{to.review}, "PERIOD", runs + " recommend",
         "In continuous time, how often the policy acts; 0 is at every batch"},
        {"review", Text{to.review}, "PERIOD", "solve", "0, to solve a model whose file has a review period"},
        {"irregular", Switch{to.irregular}, "", runs, "Review after gaps of half a period to one and a half"},
        {"seed", Text{to.seed}, "S", runs + " recommend",
         "The first seed of the arrivals; by default the file's, or else 1"},
        {"effort", Text{to.effort}, "TIMES", "recommend", "How long to search, as a multiple of the usual"},
        {"states", Text{to.states}, "N", "solve", "The budget of states"},
        {"memory-cap", Text{to.solverMemory}, "MB", "solve", "The budget of memory"},
        {"memory-cap", Text{to.memoryCap}, "MB", runs, "Stop when the policy remembers this much"},
        {"waits", Switch{to.waits}, "", "simulate",
         "Also measure the distribution of each class's waits, and fold the measures over any schedule's period"},
        {"within", Text{to.within}, "TIME", "simulate", "With that, give the share served within this time"},
        {"trace", Path{to.trace}, "CSV", runs, "Write the queues after each step"},
        {"trace-every", Text{to.traceEvery}, "N", runs, "Trace only every Nth step"},
        {"replay", Path{to.log}, "LOG", "simulate compare", "Run on the log's own arrivals, to its end",
         {}, "", "precision"},

        {"policies", List{to.policies}, "P,Q", studies,
         "The policies to run; usual is the window's set, and saved the file's policy"},
        {"replications", Text{to.replications}, "R", studies,
         "Runs of each policy; by default 5, 1 in a replay, or 100 to a finite horizon"},
        {"threads", Text{to.threads}, "N", studies, "0 uses every core; the numbers do not depend on it"},
        {"exact", Switch{to.exact}, "", studies, "Solve in place of running, wherever that is cheap"},
        {"finite", Switch{to.finite}, "", studies, "Ask about just the run's length, from the initial amounts"},
        {"points", Text{to.points}, "N", studies, "Give curves at so many even times", {}, "finite"},
        {"passes", Text{to.passes}, "LEVEL", studies, "Give the chance that a queue passes this level", {}, "finite"},
        {"measure", Text{to.measure}, "KEY", studies,
         "What to plot and to add to the table, such as value_rate or mean_queue.NAME"},
        {"x-measure", Text{to.xMeasure}, "KEY", studies, "Plot that measure against this one"},
        {"against", Path{to.against}, "OTHER", "compare",
         "Run another model, or a scenario of this one, and say how MODEL differs", {}, "", "replay"},
        {"vary", Ranges{to.vary}, "NAME=FROM:TO:COUNT[:log]", "sweep",
         "A parameter, a class (its rate), a named source, load, an option or review. Give two for a grid",
         {}, "", "", true},
        {"shard", Pair{to.shard, '/'}, "I/N", "sweep", "Do only part I, counted from 1, of N"},

        {"model", Path{to.model}, "BASE", "fit", "A model of which only the arrivals are replaced"},
        {"schedules", Text{to.schedules}, "BY", "fit",
         "The patterns that the rates may follow, if the log shows them; by default both", patternNames()},
        {"tables", Switch{to.tablesOnly}, "", "fit", "Keep the sizes as they were seen, even where a named law fits"},

        {"out", Path{to.out}, "MODEL", "fit", "Where to write the model"},
        {"out", Path{to.out}, "MODEL", "recommend", "Write the model, with the best policy saved in it"},
        {"out", Path{to.out}, "CSV", "sweep", "Where to write the table"},
        {"out", Path{to.out}, "CSV", "merge", "Write the table there instead"},
        {"out", Path{to.out}, "FILE", "report", ".html or .pdf", {}, "", "", true},
        {"plot", Path{to.plot}, "FILE", runs, "Write a plot as .pdf, .svg, .png or .csv"},
        {"plot", Path{to.plot}, "FILE", "solve", "Plot the distributions of the queues, as .pdf, .svg, .png or .csv"},
        {"plot", Path{to.plot}, "FILE", "fit", "Plot the rate, and with BASE the verdict, as .pdf, .svg, .png or .csv"},
        {"plot-kind", Text{to.plotKind}, "KIND", "simulate", "What to plot",
         {"queues", "stacked", "multiples", "heat", "distribution", "tail", "rates", "path", "waits", "prices",
          "period-queues", "period-waits", "period-losses"}},
        {"plot-kind", Text{to.logPlotKind}, "KIND", "fit", "What to plot", {"stretches", "hours", "weekdays"}},
        {"map", Pair{to.map, ','}, "CLASS,CLASS", "solve",
         "Plot instead what the policy and optimal do, over these two queues"}};

    const auto addGroup = [&](const char* heading, std::initializer_list<Option> rows) {
        for (const Option& row : rows) table.emplace_back(row).group = heading;
    };
    addGroup("A plot", {
        {"size", Pair{to.size, 'x'}, "WxH", plots, "Its size in pixels"},
        {"preset", Text{to.preset}, "SIZE", plots, "Its size, and that of its letters, for print",
         {"column", "page", "slide"}, "", "size"},
        {"title", Text{to.title}, "TEXT", plots, usualText},
        {"x-label", Text{to.xLabel}, "TEXT", plots, usualText},
        {"y-label", Text{to.yLabel}, "TEXT", plots, usualText},
        {"caption", Text{to.caption}, "TEXT", plots, usualText},
        {"x-scale", Text{to.xScale}, "SCALE", plots, "Across", {"linear", "log"}},
        {"y-scale", Text{to.yScale}, "SCALE", plots, "Up", {"linear", "log"}},
        {"legend", Text{to.legend}, "PLACE", plots, "Where it goes", legendPlaces()},
        {"no-source", Switch{to.noSource}, "", plots, "Do not print the model, policy and seed under it"}});
    addGroup("A log", {
        {"unit", Text{log.unit}, "UNIT", logs, "The unit of time. By default it is the model's own, or else the hour",
         timeUnits()},
        {"times", Text{log.times}, "KIND", logs,
         "Moments; gaps since the row before; or overnight, where a step back is a new day",
         {"moments", "gaps", "overnight"}},
        {"time-column", Text{log.timeColumn}, "HEADING", logs, "Or two, as in date,time"},
        {"class-column", Text{log.classColumn}, "HEADING", logs, "Or none, if all the rows are of one class"},
        {"amount-column", Text{log.amountColumn}, "HEADING", logs, "Or none, if each row is one item"},
        {"batch-column", Text{log.batchColumn}, "HEADING", logs, "Rows with one value in it are one batch; or none"},
        {"ties", Text{to.ties}, "TIES", logs, "Whether rows with one timestamp are a batch", {"separate", "batch"}},
        {"dates", Text{log.dates}, "ORDER", logs, "Whether the day or the month comes first", {"dmy", "mdy"}},
        {"rename", Dictionary{to.renames}, "OLD=NEW", logs,
         "Rename a class, merge it with another or, with no NEW, leave it out"},
        {"log-sheet", Text{log.sheet}, "NAME", logs, "The sheet, if the log is a workbook"},
        {"skip-bad-rows", Switch{log.skipBadRows}, "", logs,
         "Leave out rows that cannot be read, or whose time is far from all others"}});
    // clang-format on
    return table;
}

} // namespace

std::vector<Option> optionsOf(const std::string& command, Arguments& arguments) {
    std::vector<Option> options;
    for (Option& option : optionTable(arguments))
        if (std::ranges::count(split(option.commands, ' '), command) > 0) options.push_back(std::move(option));
    return options;
}

void checkOptions(const std::vector<Option>& options, const std::set<std::string>& given, Spelling spell) {
    for (const Option& option : options) {
        const std::string name = option.positional() ? option.name : spell({option.name});
        if (!given.contains(option.name)) {
            if (option.required || option.positional()) throw InputError(name + " is required");
            continue;
        }
        if (!option.needs.empty() && !given.contains(option.needs))
            throw InputError(format("{} needs {}", name, spell({option.needs})));
        if (given.contains(option.excludes))
            throw InputError(format("{} cannot go with {}", name, spell({option.excludes})));
        if (option.choices.empty()) continue;
        if (const std::string& word = std::get<type::Text>(option.place).value;
            std::ranges::count(option.choices, word) == 0)
            throw InputError(format("{} must be {}, not {}", name, listed(option.choices, 20, "or"), inQuotes(word)));
    }
}

} // namespace hm::commands
